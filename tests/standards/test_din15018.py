"""Expected values are closed forms from the standard's tables."""

import numpy as np
import pytest
from pytest import approx

from jobs import result, said, spectrum, states
from weldlife import InputError

CLASSES = {"transverse": "K4", "longitudinal": "K4", "shear": "weld"}
K4 = {"B1": 152.7, "B2": 108, "B3": 76.4, "B4": 54, "B5": 38.2, "B6": 27}
SPECTRA = {
    0: [1, 0.927, 0.836, 0.723, 0.576, 0.372, 0],
    1: [1, 0.952, 0.890, 0.814, 0.716, 0.579, 0.333],
    2: [1, 0.975, 0.944, 0.906, 0.856, 0.787, 0.666],
}


def din(loads, classes=CLASSES, **options):
    return result("din15018", classes, loads, **options)


def group_of(cycles, amplitudes):
    found = din(spectrum(cycles=cycles, range=20 * np.asarray(amplitudes), mean=0 * np.asarray(amplitudes)))
    return next(name for name, basic in K4.items() if found.utilisation == approx(10 / basic))


@pytest.mark.parametrize(
    ("cycles", "group"), [(2.1e4, "B4"), (2e5, "B4"), (2.1e5, "B5"), (6e5, "B5"), (7e5, "B6"), (1e9, "B6")]
)
def test_constant_amplitude_gives_the_groups_of_table_14(cycles, group):
    assert group_of(cycles, 1) == group


@pytest.mark.parametrize("fullness", SPECTRA)
@pytest.mark.parametrize(("cycles", "column"), [(1.9e5, 1), (5e5, 2), (1.9e6, 3), (5e6, 4)])
def test_an_idealised_spectrum_gives_its_cell_of_table_14(fullness, cycles, column):
    edges = np.linspace(0, 6, 121)
    amplitudes = np.interp((edges[1:] + edges[:-1]) / 2, range(7), SPECTRA[fullness])
    counts = np.diff(10**edges, prepend=0) * cycles / 1e6
    assert group_of(counts, [1, *amplitudes]) == f"B{fullness + column}"


def test_a_pass_that_is_owed_to_a_few_overloads_is_warned_of():
    def with_overloads(amplitude, overloads):
        return din(spectrum(cycles=[6.1e5, overloads], range=[2 * amplitude, 3 * amplitude], mean=[0, 0]))

    assert with_overloads(28, 0).utilisation == approx(28 / K4["B6"])
    lightened = with_overloads(28, 20)
    assert lightened.utilisation == approx(42 / K4["B4"])
    assert said(lightened, "would fail without them")
    assert not said(with_overloads(26, 20), "would fail without them")
    assert not said(din(spectrum(cycles=1e5, range=100, mean=0)), "would fail without them")


def test_many_small_cycles_do_not_lighten_the_group():
    assert group_of([1e6, 1e9], [1, 0.01]) == "B6"


def test_the_cross_term_is_added_unless_the_stresses_peak_together():
    loads = states((1, (-27, 0), (27, 0), (0, 27), (0, -27)))
    ruled, letter = din(loads, group="B6"), din(loads, group="B6", cross_term="extremes")
    assert (ruled.interaction, letter.interaction) == approx((3, 1))
    assert said(ruled, 'cross_term = "extremes"')


def test_the_aliases_of_the_shear_classes():
    loads = states((1, (0, 0, -10), (0, 0, 10)))
    assert din(loads, {"shear": "T1"}, group="B6").utilisation == approx(10 / (0.6 * 84 / 2**0.5))
    assert din(loads, {"shear": "T0"}, group="B6").utilisation == approx(10 / (84 / 2**0.5))


def test_stress_above_load_case_h_is_out_of_scope():
    found = din(states((1, 250, 251)), group="B1")
    assert found.utilisation < 1
    assert not found.passed


def test_another_steel_is_out_of_scope_until_the_job_chooses_a_table():
    loads, material = states((1, 0, 10)), {"grade": "S275"}
    assert not din(loads, group="B6", material=material).passed
    assert din(loads, group="B6", material=material, steel="St37").passed
    with pytest.raises(InputError, match="weaker than St52"):
        din(loads, group="B6", material=material, steel="St52")


def test_a_spectrum_without_means_is_refused():
    with pytest.raises(InputError, match="needs mean stresses"):
        din(spectrum(cycles=1, range=10), group="B6")


@pytest.mark.parametrize(
    ("weld", "load_case", "state", "expected"),
    [
        ("none", "H", (-105, 0, 0), 0.5),
        ("none", "HS", (100, 50, 40), (100**2 + 50**2 - 5000 + 3 * 40**2) ** 0.5 / 297),
        ("butt", "HZ", (100, -50, 0), (100**2 + 50**2 + 5000) ** 0.5 / 270),
        ("fillet", "H", (85, 0, 60), (120**2 + 2 * 60**2) ** 0.5 / 240),
        ("fillet", "H", (-195, 0, 0), 1),
    ],
)
def test_the_general_stress_check(weld, load_case, state, expected):
    found = din(states((0, state)), {**CLASSES, "weld": weld}, method="general", load_case=load_case)
    assert found.utilisation == approx(expected)


def test_a_missing_shear_mean_is_a_warning():
    assert said(din(spectrum(cycles=1, range=10, mean=5, shear=10), group="B6"), "no column shear_mean")
