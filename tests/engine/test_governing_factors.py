"""The welds' least load factors, against closed forms and against the load factors of all points."""

import numpy as np
import polars as pl
import pytest

import weldlife
from jobs import DIRECTIONS, assess, history, states
from weldlife._cli.weld_table import print_results

IIW = {"gamma_m": 1.0, "amplitude": "constant", "phase": "non-proportional"}
CLASSES = {"transverse": 100, "longitudinal": 100, "shear": 100}


def welded(unit_stresses, welds, loads, checks):
    """`unit_stresses` are [direction, point, load case]."""
    size = len(welds)
    return weldlife.Job(
        material={"grade": "S355"},
        model={
            "points": {
                "point": [f"P{number}" for number in range(size)],
                "weld": welds,
                "detail": ["a"] * size,
                "thickness": [10] * size,
            },
            "load_cases": ["x", "y", "tau"],
            "stresses": dict(zip(DIRECTIONS, unit_stresses, strict=True)),
        },
        details={"a": {"iiw": CLASSES, "en1993-1-9": CLASSES, "bs7608": {"transverse": "F"}, "fkm": CLASSES}},
        loads={"service": loads},
        checks=checks,
    )


def two_points(loads, checks):
    """Under IIW, P0 has u = 0.8. P1 has less, but its comparison value falls to 0.5 once uτ = 0.14 reaches 0.15."""
    unit = np.zeros((3, 2, 3))
    unit[0, :, 0], unit[2, 1, 0] = (80, 75), 14
    return welded(unit, ["W", "W"], loads, checks)


def test_a_weld_has_the_load_factor_of_the_point_that_fails_first():
    results = assess(two_points(states((2e6, 0, 1)), {"iiw": IIW}))
    weld = results["W", "iiw"]
    assert (weld.point, weld.utilisation) == ("P0", pytest.approx(0.8))
    assert weld.load_factor == pytest.approx(0.15 / 0.14, rel=1e-6)
    assert results.to_frame(by="weld")["load_factor"].to_list() == [weld.load_factor]


def test_a_row_has_the_load_factor_of_the_check_that_fails_first(capsys):
    """The other check governs, with 1.1 · 0.8, and would give 1.13."""
    other = {"standard": "iiw", **IIW, "gamma_m": 1.1, "phase": "proportional"}
    print_results(assess(two_points(states((2e6, 0, 1)), {"iiw": IIW, "other": other})), 0)
    printed = capsys.readouterr().out
    assert all(text in printed for text in ("0.880", " 1.07 "))


def test_the_workbook_has_the_load_factor_of_the_check_that_fails_first(tmp_path):
    other = {"standard": "iiw", **IIW, "gamma_m": 1.1, "phase": "proportional"}
    assess(two_points(states((2e6, 0, 1)), {"iiw": IIW, "other": other})).save(tmp_path / "results.xlsx")
    [row] = pl.read_excel(tmp_path / "results.xlsx", columns=["check", "load_factor"]).rows()
    assert row == ("other", pytest.approx(0.15 / 0.14, rel=1e-6))


def two_slopes(welds):
    """In 10 years of 2e6 cycles, P0 has u = 1.15 on the slope 3. P1 has only 1.12, in shear on the slope 5."""
    unit = np.zeros((3, 2, 3))
    unit[0, 0, 0], unit[2, 1, 0] = 115, 112
    return welded(unit, welds, states((2e6, 0, 1)) | {"years": 10}, {"en1993-1-9": {"gamma_m": 1.0}})


def test_a_weld_has_the_life_of_the_point_that_fails_first(tmp_path):
    job = two_slopes(["W", "W"])
    results = assess(job)
    weld, years = results["W", "en1993-1-9"], 10 / 1.12**5
    assert (weld.point, weld.utilisation) == ("P0", pytest.approx(1.15))
    assert (weld.life_years, weld.remaining_years, weld.life_repeats) == pytest.approx(
        (years, years, years / 10)
    )
    assert results["P0", "en1993-1-9"].life_years == pytest.approx(10 / 1.15**3)
    assert results.to_frame(by="weld")["life_years"].to_list() == [weld.life_years]
    weldlife.write_report(job, tmp_path / "report.html", results, audit=False)
    text = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Life of the weld 5.67 years." in text


def test_a_row_has_the_life_under_the_check_that_fails_first(monkeypatch, capsys):
    """BS 7608 governs: 112 MPa at 45° on the mean curve of class F, log C = 12.237, last 10 / 1.176³ = 6.14 years."""
    monkeypatch.setenv("COLUMNS", "160")
    unit = np.zeros((3, 1, 3))
    unit[2, 0, 0] = 112
    checks = {"en1993-1-9": {"gamma_m": 1.0}, "bs7608": {"deviations": 0}}
    print_results(assess(welded(unit, ["W"], states((2e6, 0, 1)) | {"years": 10}, checks)), 0)
    printed = capsys.readouterr().out
    assert all(text in printed for text in ("1.176", "5.67 years"))


def test_a_shorter_life_further_down_the_table_is_named(capsys, tmp_path):
    job = two_slopes(["A", "B"])
    weldlife.write_report(job, tmp_path / "report.html", assess(job), audit=False)
    assert "The shortest life of all is 5.67 years, at B." in (tmp_path / "report.html").read_text(
        encoding="utf-8"
    )
    print_results(assess(job), 1)
    assert "Shortest life under EN 1993-1-9: 5.67 years, at B." in capsys.readouterr().out


@pytest.mark.parametrize(
    ("size", "load_factor", "is_said"), [(50, False, False), (51, False, True), (51, True, False)]
)
def test_the_report_says_where_its_least_load_factor_is_not_that_of_all_welds(
    size, load_factor, is_said, tmp_path
):
    job = welded(
        np.full((3, size, 3), 30.0), [f"W{n}" for n in range(size)], states((2e6, 0, 1)), {"iiw": IIW}
    )
    weldlife.write_report(job, tmp_path / "report.html", assess(job, load_factor=load_factor), audit=False)
    assert ("another may have less" in (tmp_path / "report.html").read_text(encoding="utf-8")) == is_said


def test_under_a_long_history_too_a_weld_has_its_least_load_factor():
    unit, loads = np.zeros((3, 256, 3)), np.zeros((100_000, 3))
    unit[0, :2, 0], unit[2, 1, 0], loads[1::2, 0] = (80, 75), 14, 1
    service = {"history": loads, "channels": ["x", "y", "tau"], "repeats": 40}
    weld = assess(welded(unit, ["W"] * 256, service, {"iiw": IIW}))["W", "iiw"]
    assert (weld.point, weld.utilisation) == ("P0", pytest.approx(0.8))
    assert weld.load_factor == pytest.approx(0.15 / 0.14, rel=1e-6)


@pytest.mark.parametrize("chunk_size", [None, 17])
@pytest.mark.parametrize(
    "loads",
    [
        states((2e6, (0, 0, 0), (60, 10, 5), (10, -20, 12)), (1e9, (5, 0, 0), (-10, 8, 0))),
        history(np.random.default_rng(2).normal(size=(40, 3)) * (20, 10, 4), repeats=1e6),
    ],
    ids=["combinations", "history"],
)
def test_each_weld_has_the_least_of_all_its_points(loads, chunk_size):
    random, welds = np.random.default_rng(3), np.arange(60) % 10
    unit = random.uniform(0.5, 1, (3, 60, 3)) * np.eye(3)[:, None] * np.geomspace(0.1, 2, 10)[welds, None]
    checks = {
        "iiw": {"gamma_m": 1.0},
        "en1993-1-9": {"gamma_m": 1.0},
        "bs7608": {},
        "fkm": {"safety_factor": 1.0},
    }
    job = welded(unit, [f"W{number}" for number in welds], loads, checks)
    some, every = assess(job, chunk_size=chunk_size), assess(job, load_factor=True)
    not_governing = 0
    for name, check in every.checks.items():
        factors = check.numbers["load_factor"].reshape(6, 10)
        found = [some[f"W{number}", name].load_factor for number in range(10)]
        np.testing.assert_allclose(found, factors.min(axis=0), rtol=1e-9)
        not_governing += (factors.argmin(axis=0) != check.utilisation.reshape(6, 10).argmax(axis=0)).sum()
    assert not_governing > 0


def test_details_with_equal_classes_keep_their_own_stress_bending_and_thickness():
    random, details = np.random.default_rng(0), ["a", "b", "c", "a", "b", "c"]
    stresses = dict(zip(DIRECTIONS, random.uniform(0.3, 1, (3, 18)), strict=True))
    stresses |= {f"{name}_bending": random.uniform(0, 0.3, 18) for name in DIRECTIONS}
    classes = {
        name: {"bs7608": {"transverse": own}, "bs7910": {"attachment_length": 32}}
        for name, own in zip("abc", "FFD", strict=True)
    }
    job = weldlife.Job(
        material={"grade": "S355"},
        model={
            "points": {"point": list("PQRSTU"), "detail": details, "thickness": np.linspace(10, 40, 6)},
            "stresses": {
                "point": list("PQRSTU") * 3,
                "load_case": np.repeat(["x", "y", "tau"], 6),
                **stresses,
            },
        },
        details=classes,
        loads={"service": states((1e6, (0, 0, 0), (60, 10, 5)), (1e7, (5, 0, 0), (-10, 20, 0)))},
        checks={"bs7608": {}, "bs7910": {"initial_depth": 0.15}},
    )
    some, every = assess(job), assess(job, load_factor=True)
    for name, check in every.checks.items():
        assert np.isfinite(check.numbers["load_factor"]).all()
        np.testing.assert_allclose(some.checks[name]._known_factors, check.numbers["load_factor"], rtol=1e-9)


def test_the_last_points_of_a_search_find_alone_what_they_find_among_all():
    random, size = np.random.default_rng(1), 240
    job = weldlife.Job(
        material={"grade": "S355"},
        model={
            "points": {
                "point": np.arange(size),
                "detail": ["a"] * size,
                "thickness": np.linspace(10, 25, size),
            },
            "load_cases": ["x", "y", "tau"],
            "stresses": dict(zip(DIRECTIONS, random.normal(size=(3, size, 3)), strict=True)),
        },
        details={"a": {"en1993-1-9": {"transverse": 71, "longitudinal": 100, "shear": 100}}},
        loads={"service": states((1e6, (0, 0, 0), (60, 10, 5)), (1e7, (5, 0, 0), (-10, 20, 0)))},
        checks={"en1993-1-9": {"gamma_m": 1.0}},
    )
    whole, halves = (
        assess(job, load_factor=True, chunk_size=n).to_frame()["load_factor"] for n in (size, size // 2)
    )
    np.testing.assert_allclose(whole, halves, rtol=1e-9)
