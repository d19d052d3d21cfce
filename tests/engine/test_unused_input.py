"""What enters no result is named, and loads without cycles prove nothing."""

import pytest

import weldlife
from jobs import assess, history, one_point, states

IIW = {"gamma_m": 1}
LIFT = {"combinations": {"group": ["a", "a"], "cycles": [1e5] * 2, "hoist": [0, 1]}}


def job(loads, *, hoist=50, checks=None, **tables):
    stresses = {
        "point": ["P", "P", "Q", "Q"],
        "load_case": ["hoist", "wind"] * 2,
        "transverse": [hoist, 9, 0, 0],
    }
    base = {
        "model": {
            "points": {"point": ["P", "Q"], "detail": ["d"] * 2, "thickness": [10] * 2},
            "stresses": stresses,
        },
        "details": {"d": {"iiw": {"transverse": 71}, "dvs1612": {"transverse": "E5"}}},
        "material": {"grade": "S355"},
        "loads": {"service": loads},
        "checks": checks or {"iiw": IIW, "dvs1612": {}},
    }
    return weldlife.Job(**base | tables)


def verdicts(results, point="P"):
    return [results[point, check].verdict for check in results.checks]


def kinds(result):
    return {doubt.kind for doubt in result.doubts if doubt.matters}


def rows(groups, cycles, hoist):
    return {"combinations": {"group": list(groups), "cycles": cycles, "hoist": hoist}}


@pytest.mark.parametrize(
    ("loads", "hoist"),
    [
        (rows("ab", [1e6, 1e6], [1, 0.5]), 50),
        (rows("aa", [1e6, 1e6], [1, 1]), 50),
        (LIFT, 0),
        ({"history": {"hoist": [1.0] * 5}}, 50),
        ({"history": {"hoist": [0, 1, 0]}}, 0),
        ({"spectrum": {"cycles": [0], "range": [1], "mean": [0]}, "load_case": "hoist"}, 50),
        ({"spectrum": {"cycles": [1e6, 0], "range": [0, 40], "mean": [0, 0]}, "stress_unit": "MPa"}, 50),
    ],
)
def test_loads_without_cycles_prove_nothing(loads, hoist):
    results = assess(job(loads, hoist=hoist))
    assert verdicts(results) == ["incomplete"] * 2
    assert "no-cycles" in kinds(results["P", "iiw"])


def test_trains_on_lines_without_stress_prove_nothing():
    lines = {"point": ["P", "P", "Q", "Q"], "position": [0, 10] * 2, "transverse": [0] * 4}
    loads = {"traffic": "en1991-2/type-5", "influence_lines": lines, "determinant_length": 10}
    assert kinds(assess(job(loads, checks={"iiw": IIW}))["P", "iiw"]) == {"no-cycles"}


def test_a_point_without_stress_beside_others_passes():
    assert assess(job(LIFT)).passed


def test_a_check_for_unlimited_life_needs_no_count_of_cycles():
    assert verdicts(assess(job(rows("aa", [0, 0], [0, 1])))) == ["incomplete", "passed"]


@pytest.mark.parametrize(
    ("repeats", "doubts"), [(1e-3, {"implausible-input"}), (0.3, {"implausible-input"}), (1, set())]
)
def test_a_recording_that_occurs_less_than_once_may_be_given_by_its_share(repeats, doubts):
    loads = history([(0, 0, 0), (90, 0, 0)] * 20, repeats=repeats)
    result = assess(one_point("iiw", {"transverse": 71}, loads, gamma_m=1.0))["P", "iiw"]
    assert (kinds(result), result.passed) == (doubts, not doubts)


def test_one_lone_state_leaves_its_cycles_uncounted_where_it_causes_stress():
    results = assess(job(rows("aab", [10, 10, 1e7], [0, 1, 1])))
    assert (verdicts(results), verdicts(results, "Q")) == (["incomplete", "passed"], ["passed"] * 2)
    assert kinds(results["P", "iiw"]) == {"uncounted-cycles"}
    assert assess(job(rows("aab", [10, 10, 1], [0, 1, 1]))).passed


@pytest.mark.parametrize("stated", [{}, {"stress_unit": "MPa"}])
@pytest.mark.parametrize("size", [1, 500])
def test_a_spectrum_that_leaves_the_unit_stresses_unused_is_incomplete(size, stated):
    results = assess(job({"spectrum": {"cycles": [10], "range": [size]}, **stated}, checks={"iiw": IIW}))
    [doubt] = results["P", "iiw"].doubts
    assert (results.verdict, doubt.kind) == ("incomplete", "unused-input")
    assert "`load_case`" in doubt.cure


@pytest.mark.parametrize(
    ("column", "size", "verdict"),
    [("range", 1, "incomplete"), ("range [MPa]", 1, "passed"), ("range", 300, "passed")],
)
def test_beside_other_loads_a_spectrum_is_doubted_only_if_it_may_hold_factors(column, size, verdict):
    checks = {name: {"standard": "iiw", "loads": name, **IIW} for name in ("lift", "steps")}
    loads = {"lift": LIFT, "steps": {"spectrum": {"cycles": [10], column: [size]}}}
    both = weldlife.Job(**dict(job(LIFT, checks=checks)) | {"loads": loads})
    assert verdicts(assess(both)) == ["passed", verdict]
    assert weldlife.explain(both, "P", "steps")[0].result.verdict == verdict


def test_a_column_of_a_load_case_that_channels_leaves_out_is_a_doubt():
    history = {"Fz": [0, 1, 0], "wind": [0, 30, 0]}
    results = assess(job({"history": history, "channels": {"hoist": "Fz"}}))
    assert (kinds(results["P", "iiw"]), kinds(results["Q", "iiw"])) == ({"unused-input"}, set())
    assert assess(job({"history": history, "channels": {"hoist": "Fz", "wind": {"constant": 0}}})).passed


def test_what_is_left_over_is_named():
    given = job({"history": {"Fz": [0, 1, 0], "Fy": [0, 1, 0]}, "channels": {"hoist": "Fz"}})
    given.model["points"]["weld_angle"] = [30, 30]
    tables = {
        "details": {**given.details, "spare": {"iiw": {"transverse": 36}}},
        "loads": {**given.loads, "storm": LIFT},
        "checks": {"iiw": {"loads": "service", **IIW}},
    }
    warnings = "\n".join(assess(weldlife.Job(**dict(given) | tables)).warnings)
    for text in ("loads storm", "cases wind", "details spare", "under dvs1612", "not used: Fy", "weld_angle"):
        assert text in warnings


def test_a_job_that_uses_all_it_gives_draws_no_warning():
    assert not assess(one_point("iiw", {"transverse": 71}, states((1e5, 0, 50)), **IIW)).warnings


@pytest.mark.parametrize(
    ("detail", "options", "text"),
    [
        ({"misalignment": {"factor": 1.2, "restraint": 3}}, {}, "act on: restraint"),
        ({"misalignment": {"offset": 1, "ends": "fixed"}}, {}, "act on: ends"),
        ({"iiw": {"transverse": 71, "thickness_exponent": 0}}, {"thickness_exponent": 0.3}, "gives its own"),
        ({}, {"phase": "proportional", "smallest_change": 5}, "smallest_change is not used"),
    ],
)
def test_a_key_that_another_puts_out_of_use_is_named(detail, options, text):
    given = one_point("iiw", {"transverse": 71}, states((1e5, 0, 50)), detail=detail, **IIW, **options)
    assert any(text in warning for warning in assess(given).warnings)
