"""Superposed rows against the signals that numpy makes of them."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from counting import reference
from counting.reference import lengths_at_borders, residues, seeds, stepped, tally
from weldlife._stress.cycles.counting.batch import (
    count_rows,
    have_opposite_signs,
    largest_principal,
    row_extremes,
)

seeded = settings(derandomize=True, deadline=None, max_examples=60)


@st.composite
def superpositions(draw, *components):
    rows, channels = draw(st.sampled_from([1, 2, 15, 16, 17, 33])), draw(st.integers(1, 5))
    weights = stepped(draw(seeds), (rows, *components, channels), levels=3, longest_rest=1)
    samples = stepped(draw(seeds), (draw(lengths_at_borders), channels), 3, draw(st.sampled_from([1, 3, 80])))
    return weights, samples


def row_of(counted, row):
    start, halves, stop = counted.slices[:, row]
    counts = np.where(np.arange(start, stop) < halves, 1.0, 0.5)
    return np.array([counted.ranges[start:stop], counted.means[start:stop], counts])


def assert_counted_plainly(weights, samples, residue):
    counted, signals = count_rows(weights, samples, residue), weights @ samples.T
    for row, signal in enumerate(signals):
        assert tally(*row_of(counted, row)) == reference.count(signal, residue)
    assert np.array_equal(counted.lowest, signals.min(axis=1))
    assert np.array_equal(counted.highest, signals.max(axis=1))


@seeded
@given(superpositions(), residues)
def test_rows_agree_with_the_plain_counter(superposition, residue):
    assert_counted_plainly(*superposition, residue)


@pytest.mark.parametrize("quiet_steps", [0, 4000])
def test_more_turning_points_than_expected(quiet_steps):
    zigzag = np.arange(6000.0) * (-1.0) ** np.arange(6000)
    zigzag[:quiet_steps] = 0
    weights = np.zeros((18, 1))
    weights[[0, 15, 17], 0] = 1, -2, 3
    assert_counted_plainly(weights, zigzag[:, None], "half")


def test_nothing_but_half_cycles_in_every_row():
    zigzag = np.arange(500.0) * (-1.0) ** np.arange(500)
    assert_counted_plainly(np.arange(1.0, 21)[:, None], zigzag[:, None], "half")


def test_more_turning_points_than_expected_in_a_later_group_only():
    steps = np.arange(6000.0)
    weights = np.tile([1.0, 0.0], (35, 1))
    weights[33] = 0, 2
    assert_counted_plainly(weights, np.column_stack([steps % 500, steps % 7 * (-1) ** steps]), "repeat")


def test_a_row_does_not_depend_on_its_neighbours_or_thread():
    random = np.random.default_rng(1)
    weights, samples = random.normal(size=(37, 12)), random.normal(size=(3001, 12))
    together = count_rows(weights, samples, "repeat")
    with ThreadPoolExecutor(4) as pool:
        alone = list(pool.map(lambda row: count_rows(row[None], samples, "repeat"), weights))
    for row, counted in enumerate(alone):
        assert np.array_equal(row_of(counted, 0), row_of(together, row))
    assert np.array_equal(row_extremes(weights, samples), (together.lowest, together.highest))


def test_constant_loads_give_no_cycles():
    random = np.random.default_rng(2)
    counted = count_rows(random.normal(size=(19, 13)), np.tile(random.normal(size=13), (203, 1)), "half")
    assert len(counted.ranges) == 0
    assert np.array_equal(counted.lowest, counted.highest)


def test_channels_that_cancel_give_no_cycles_but_small_true_ones_count():
    share = np.random.default_rng(3).random(1000)
    samples = np.column_stack([share, 1 - share, np.arange(1000) % 2])
    counted = count_rows(np.array([[77.7, 77.7, 0], [77.7, 77.7, 1e-9]]), samples, "repeat")
    assert counted.slices[2].tolist() == [0, 500]
    assert counted.ranges == pytest.approx(1e-9, rel=1e-3)


def test_error_in_the_weights_gives_no_cycles():
    counted = count_rows(np.array([[6.8, 13.6 + 2e-13]]), np.array([[2.0, 0], [0, 1]] * 5), "repeat")
    assert len(counted.ranges) == 0


@pytest.mark.parametrize(("rows", "steps", "channels"), [(0, 5, 2), (3, 0, 2), (3, 5, 0)])
def test_nothing_to_count(rows, steps, channels):
    counted = count_rows(np.ones((rows, channels)), np.ones((steps, channels)), "repeat")
    assert counted.slices.tolist() == [[0] * rows] * 3
    assert counted.highest.tolist() == [0] * rows


def test_shapes_that_do_not_fit_never_reach_a_kernel():
    with pytest.raises(ValueError, match="do not fit"):
        count_rows(np.ones((2, 3)), np.ones((5, 2)), "half")
    with pytest.raises(ValueError, match="do not fit"):
        largest_principal(np.ones((2, 2, 3)), np.ones((5, 3)))


@seeded
@given(superpositions())
def test_extremes(superposition):
    weights, samples = superposition
    signals = weights @ samples.T
    assert np.array_equal(row_extremes(weights, samples), (signals.min(axis=1), signals.max(axis=1)))


@seeded
@given(superpositions(2), seeds)
def test_opposite_signs(superposition, seed):
    weights, samples = superposition
    worst = (weights @ samples.T).prod(axis=1).min(axis=1)
    # Each point either just has a step beyond its tolerance, or just has none.
    expected = np.random.default_rng(seed).random(len(weights)) < 0.5
    assert np.array_equal(have_opposite_signs(weights, samples, -worst - expected), expected)


@seeded
@given(superpositions(3))
def test_largest_principal(superposition):
    weights, samples = superposition
    states = weights @ samples.T
    x, y, shear = states.transpose(1, 0, 2)
    first = ((x + y) / 2 + np.sqrt(((x - y) / 2) ** 2 + shear**2)).argmax(axis=1)
    assert np.array_equal(largest_principal(weights, samples), states[np.arange(len(states)), :, first])
