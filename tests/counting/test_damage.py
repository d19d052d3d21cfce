"""Miner sums against closed forms and a cycle-by-cycle calculation."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from counting.reference import seeds
from weldlife._stress.cycles.counting.batch import largest_cycles, miner_sums

HAIGH_LINE = [(-1, 0.7, 0, 1, 0), (1, 1, 0.3, 1, 0), (3, 1.3, 0.13, 1.1, 0.01), (np.inf, 1.5, 0, 1, 0)]


def curve(reference_range, slopes, knees):
    """Segments through `reference_range` at two million cycles, each ending at its knee."""
    segments, stress_range, life = [], reference_range, 2e6
    for slope, knee in zip(slopes, knees, strict=True):
        constant = life * stress_range**slope
        stress_range, life = (constant / knee) ** (1 / slope), knee
        segments.append((stress_range, slope, constant))
    return segments


def damage_of_one_cycle(stress_range, segments, mean=0.0, pieces=()):
    return miner_sums([stress_range], [mean], [[0], [1], [1]], 1, 0, 1, segments, pieces, False)[0]


def equivalent_range(stress_range, mean, pieces, absolute_mean):
    if not pieces or stress_range == 0:
        return stress_range
    ratio = (abs(mean) if absolute_mean else mean) / (stress_range / 2)
    _, a, b, c, d = next(piece for piece in pieces if ratio <= piece[0])
    return stress_range * (a + b * ratio) / (c + d * ratio)


def test_a_range_is_not_taken_for_an_amplitude():
    assert damage_of_one_cycle(100, curve(71, [3], [np.inf])) == pytest.approx(1.396995e-6, rel=1e-6)


@pytest.mark.parametrize(("stress_range", "life"), [(100, 715_822), (40, 19_130_593), (20, 2.8991e11)])
def test_a_third_slope(stress_range, life):
    segments = curve(71, [3, 5, 22], [5e6, 1e8, np.inf])
    assert 1 / damage_of_one_cycle(stress_range, segments) == pytest.approx(life, rel=2e-5)


@pytest.mark.parametrize("slope", [*range(1, 34), 3.5, 5.5, 4.27])
def test_every_slope(slope):
    assert damage_of_one_cycle(1.7, [(0, slope, 1)]) == pytest.approx(1.7**slope, rel=1e-14)


def test_borders_belong_to_the_first_row_that_takes_them():
    assert damage_of_one_cycle(10, [(10, 1, 1), (5, 1, 2)]) == 10
    assert damage_of_one_cycle(5, [(10, 1, 1), (5, 1, 2)]) == 2.5
    assert damage_of_one_cycle(np.nextafter(5, 0), [(10, 1, 1), (5, 1, 2)]) == 0
    assert damage_of_one_cycle(10, [(0, 1, 1)], 5, [(1, 2, 0, 1, 0), (np.inf, 3, 0, 1, 0)]) == 20


@pytest.mark.parametrize("mean", [-50, 0, 50])
def test_no_range_does_no_damage_at_any_mean(mean):
    assert damage_of_one_cycle(0, [(0, 3, 1)], mean, HAIGH_LINE) == 0


@settings(derandomize=True, deadline=None, max_examples=40)
@given(
    seeds, st.sampled_from([(), HAIGH_LINE]), st.booleans(), st.sampled_from([(3, 5), (3.5, 5.5), (5, 22)])
)
def test_sets_agree_with_a_loop_over_cycles(seed, pieces, absolute_mean, slopes):
    random = np.random.default_rng(seed)
    ranges, means = random.uniform([0, -200], [150, 200], (1100, 2)).T
    slices = np.array([(0, 570, 1100), (3, 515, 515), (3, 3, 516), (40, 45, 47), (9, 9, 9), (5, 6, 8)]).T
    starts, halves, stops = slices
    gain, shift, scale = random.uniform([-2, -50, 0.5], [2, 50, 2], (6, 3)).T
    gain[-1] = 0
    segments = curve(71, slopes, [5e6, 1e8])

    sums = miner_sums(ranges, means, slices, gain, shift, scale, segments, pieces, absolute_mean)
    largest = largest_cycles(ranges, means, slices, gain, shift, pieces, absolute_mean)

    for i, cycles in enumerate(map(range, starts, stops)):
        equivalent = {
            k: equivalent_range(
                ranges[k] * abs(gain[i]), means[k] * gain[i] + shift[i], pieces, absolute_mean
            )
            for k in cycles
        }
        expected = 0
        for k in cycles:
            r = equivalent[k] * scale[i]
            expected += next(
                (
                    (1 if k < halves[i] else 0.5) * r**m / constant
                    for lower, m, constant in segments
                    if r >= lower
                ),
                0,
            )
        assert sums[i] == pytest.approx(expected, rel=1e-12, abs=0)
        assert largest[i] == max(equivalent, key=equivalent.get, default=-1)


@pytest.mark.parametrize(("gain", "absolute_mean", "expected"), [(1, False, 1), (-1, False, 2), (1, True, 2)])
def test_of_equal_cycles_the_highest_mean_governs(gain, absolute_mean, expected):
    ranges, means, flat = [10, 10 - 1e-12, 10, 9], [50, 60, -70, 99], [(np.inf, 1, 0, 1, 0)]
    assert largest_cycles(ranges, means, [[0], [3], [4]], gain, 0, flat, absolute_mean) == [expected]


def test_sets_beyond_the_cycles_never_reach_a_kernel():
    with pytest.raises(ValueError, match="do not lie within"):
        largest_cycles([1.0], [0.0], [[0], [1], [2]], 1, 0, (), False)
