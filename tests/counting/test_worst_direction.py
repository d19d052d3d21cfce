"""Directions that are ruled out uncounted, against a count along every one of the grid."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import Phase, assume, given, settings
from hypothesis import strategies as st

import weldlife
from weldlife._stress.cycles.bounds import is_continuous, made_convex
from weldlife._stress.cycles.counting.kernels.directions import go_on_searching
from weldlife._stress.cycles.counting.layout import as_input
from weldlife._stress.cycles.counting.search import Batch, Known, Row, Search
from weldlife._stress.cycles.counting.workspace import Workspace
from weldlife._stress.loads.kinds import Record
from weldlife._stress.states import fan, worst_direction
from weldlife._stress.states.cycle_cache import CycleCache
from weldlife._stress.states.loading import Loading, largest_range_among, worst_damage_by_group
from weldlife._stress.states.measure import Measure, directions_between, throat_directions
from weldlife._stress.states.of_histories import Channels, HistoryStates
from weldlife.plugin import SNCurve

LINE = SNCurve.through(71, cycles=2e6, slope=3)
CURVES = [
    LINE,
    LINE.with_knee(1e7, slope=5),
    LINE.with_knee(1e7, slope=22),
    LINE.with_knee(5e6, slope=5).with_knee(1e8, slope=7.5),
    LINE.with_knee(1e7, slope=5).shorter_of(SNCurve.through(100, cycles=2e6, slope=4)),
]
GRIDS = [
    directions_between(-45, 45),
    directions_between(45, 135),
    directions_between(-90, 82.5),
    throat_directions(0.2),
]
SIGNALS = {
    "noise": lambda random, shape: random.normal(size=shape),
    "walk": lambda random, shape: random.normal(size=shape).cumsum(axis=0) / 5,
    "spikes": lambda random, shape: random.standard_cauchy(shape).clip(-30, 30) / 5,
    "blocks": lambda random, shape: random.integers(-1, 2, shape).astype(float),
    "waves": lambda random, shape: np.sin(
        np.arange(shape[0])[:, None] * np.pi / 6 + random.uniform(0, 6, shape[1])
    ),
}
COMPONENTS = [(1, 1, 1), (1, 1, 0), (1, 0, 1), (0, 1, 1), (1, 1e-3, 1e-6)]
seeds, residues = st.integers(0, 2**32), st.sampled_from(["half", "repeat"])
seeded = settings(derandomize=True, deadline=None, max_examples=50, phases=[Phase.generate])


@pytest.fixture(autouse=True, scope="module")
def _also_on_short_histories():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(worst_direction, "_FEWEST_STEPS", 0)
        yield


def cache_of(*records):
    return CycleCache(HistoryStates(records, list(map(Channels, records))))


def record_of(random, signal, components, residue, points=9):
    samples = SIGNALS[signal](random, (random.integers(2, 400), random.integers(1, 5)))
    weights = random.normal(0, 12, (points, 3, samples.shape[1])) * np.array(components)[:, None]
    weights[0] = 0
    weights[1, 1:] = weights[1, 0] * np.array([[components[1]], [0]])
    return Record(name="track", samples=samples, weights=weights, repeats=1000.0, residue=residue)


def along_every_direction(record, measures, curve, scale):
    """The worst damage and the largest range, from a plain count of each signal."""
    signals = np.einsum(
        "md,pdc,sc->pms", [measure.weights for measure in measures], record.weights, record.samples
    )

    def damage(signal):
        cycles = weldlife.count_cycles(signal, residue=record.residue)
        return record.repeats * cycles.counts @ (1 / curve.life(cycles.ranges))

    worst = [max(map(damage, own * factor)) for own, factor in zip(signals, scale, strict=True)]
    return worst, np.ptp(signals, axis=2).max(axis=1)


@seeded
@given(seeds, *map(st.sampled_from, (list(SIGNALS), COMPONENTS, CURVES, GRIDS)), residues)
def test_the_worst_direction_is_that_of_the_full_grid(seed, signal, components, curve, grid, residue):
    random, measures = np.random.default_rng(seed), list(grid.values())
    assume(grid is not GRIDS[3] or (components[0] and components[2]))
    record = record_of(random, signal, components, residue)
    cache = cache_of(record)
    # The second search starts from what the first has counted and kept.
    for gain in 10 ** random.uniform(-1, 1, (2, len(record.weights))):
        damage, largest = along_every_direction(record, measures, curve, gain)
        loading = Loading(cache, gain)
        np.testing.assert_allclose(worst_damage_by_group(loading, measures, curve, 1.0)[0], damage, rtol=1e-9)
        np.testing.assert_allclose(largest_range_among(loading, measures), largest * gain, rtol=1e-9)


@seeded
@given(seeds, st.sampled_from(list(SIGNALS)), st.sampled_from(CURVES), residues)
def test_signals_within_a_damage_keep_every_mixture_of_them_within_it(seed, signal, curve, residue):
    random = np.random.default_rng(seed)
    signals = SIGNALS[signal](random, (200, 3)).T * 10 ** random.uniform(0.5, 2)
    known = Known.nothing(1, np.empty(signals.size)).with_measures(np.eye(3))
    search, space = Search.start(np.ones(1), known), Workspace.of(signals.T, residue)
    state = known, Row.of(np.eye(3), known), search, made_convex(curve)
    assert not go_on_searching(
        *state, space, as_input([np.eye(3)]), np.empty((3, 3)), Batch.empty(3, space.room), 2
    )

    def damage(signal):
        cycles = weldlife.count_cycles(signal, residue=residue)
        return cycles.counts @ (1 / curve.life(cycles.ranges))

    assert search.best[0] == pytest.approx(max(map(damage, signals)), rel=1e-12)
    for shares in [*np.eye(3), *random.dirichlet([0.3] * 3, 10) * random.choice([-1, 1], (10, 3))]:
        assert damage((shares / search.norms[0]) @ signals) <= search.best[0] * (1 + 1e-9)


def test_no_direction_is_ruled_out_where_the_powers_of_a_flat_curve_overflow():
    record = record_of(np.random.default_rng(0), "waves", (1, 1, 1), "repeat")
    curve, measures = LINE.with_knee(1e7, slope=40), list(GRIDS[0].values())
    assert worst_damage_by_group(Loading(cache_of(record), np.full(9, 1e9)), measures, curve, 1.0) is None
    found = worst_damage_by_group(Loading(cache_of(record)), measures, curve, 1.0)[0]
    np.testing.assert_allclose(
        found, along_every_direction(record, measures, curve, np.ones(9))[0], rtol=1e-9
    )


def test_each_record_takes_its_own_direction_also_without_room_for_cycles(monkeypatch):
    monkeypatch.setattr(fan, "_CYCLES_KEPT", 0)
    random, ones = np.random.default_rng(0), np.ones(9)
    records = [record_of(random, signal, (1, 1, 1), "half") for signal in ("noise", "walk")]
    measures, loading = list(GRIDS[0].values()), Loading(cache_of(*records))
    expected = [along_every_direction(record, measures, CURVES[1], ones)[0] for record in records]
    for _ in range(2):
        np.testing.assert_allclose(
            worst_damage_by_group(loading, measures, CURVES[1], 1.0), expected, rtol=1e-9
        )


@pytest.mark.parametrize("steps", [0, 1])
def test_a_record_without_a_change_does_no_damage_beside_another(steps):
    record, measures = (
        record_of(np.random.default_rng(6), "noise", (1, 1, 1), "half"),
        list(GRIDS[0].values()),
    )
    still = replace(record, name="still", samples=record.samples[:steps])
    expected, _ = along_every_direction(record, measures, CURVES[1], np.ones(9))
    found = worst_damage_by_group(Loading(cache_of(record, still)), measures, CURVES[1], 1.0)
    np.testing.assert_allclose(found, [expected, np.zeros(9)], rtol=1e-9)


@pytest.mark.parametrize("room", [0, 10_000])
def test_a_search_whose_powers_overflow_ends_and_gives_no_small_sum(room, monkeypatch):
    monkeypatch.setattr(fan, "_CYCLES_KEPT", room)
    record, stops = (
        record_of(np.random.default_rng(7), "noise", (1, 1, 1), "half", points=40),
        iter(range(50)),
    )
    own = fan.Fan(record, Channels(record), 1, lambda _: None, lambda: next(stops))
    weights, flat = (
        np.array([measure.weights for measure in GRIDS[2].values()]),
        LINE.with_knee(1e7, slope=40),
    )
    for scale in np.geomspace(3e5, 1e8, 12):
        found = own.worst_damage(weights, flat, np.full(40, scale))
        assert not (found[1:] < 1e10).any()


def test_chunks_share_their_room_for_cycles_only_one_after_another():
    record, measures = (
        record_of(np.random.default_rng(8), "noise", (1, 1, 1), "half"),
        list(GRIDS[0].values()),
    )
    channels, ones = Channels(record), np.ones(9)
    records = [replace(record, weights=np.roll(record.weights, shift, axis=0)) for shift in range(3)]
    for _ in range(2):
        chunks = [Loading(CycleCache(HistoryStates([own], [channels]))) for own in records]
        for scale in 1.0, 0.5:
            for own, chunk in zip(records, chunks, strict=True):
                expected, _ = along_every_direction(own, measures, CURVES[1], scale * ones)
                found = worst_damage_by_group(chunk, measures, CURVES[1], scale)
                np.testing.assert_allclose(found[0], expected, rtol=1e-9)
        del chunks, chunk
        assert len(channels._spare) == 3


def test_most_directions_are_not_counted():
    record = record_of(np.random.default_rng(1), "noise", (1, 1, 1), "half", points=64)
    own = fan.Fan(record, Channels(record), 1, lambda _: None, lambda: None)
    own.worst_damage(np.array([measure.weights for measure in GRIDS[3].values()]), CURVES[1], np.ones(64))
    assert 0 < own._known.counted.mean() < 1 / 4


def test_a_signal_with_more_turning_points_than_expected():
    random, measures = np.random.default_rng(4), list(GRIDS[0].values())
    samples, weights = random.normal(size=(6000, 3)), random.normal(0, 12, (3, 3, 3))
    # The components that are counted first are smooth, and the shear is rough.
    samples[:, :2], weights[:, :2, 2] = np.sin(np.arange(6000)[:, None] / [9, 14]), 0
    record = Record(name="track", samples=samples, weights=weights, repeats=1.0, residue="half")
    expected, _ = along_every_direction(record, measures, CURVES[1], np.ones(3))
    found = worst_damage_by_group(Loading(cache_of(record)), measures, CURVES[1], 1.0)
    np.testing.assert_allclose(found[0], expected, rtol=1e-9)


def test_a_curve_with_a_step_is_summed_along_every_direction():
    record = record_of(np.random.default_rng(2), "noise", (1, 1, 1), "half")
    cut_off = CURVES[1].with_cut_off(1e8)
    assert all(map(is_continuous, CURVES))
    assert worst_damage_by_group(Loading(cache_of(record)), list(GRIDS[0].values()), cut_off, 1.0) is None


@seeded
@given(seeds, st.sampled_from(list(SIGNALS)), st.sampled_from(COMPONENTS))
def test_some_state_reaches_the_shear_promised_for_any_axes(seed, signal, components):
    record = record_of(np.random.default_rng(seed), signal, components, "half")
    cache = cache_of(record)
    for double in np.linspace(0, np.pi, 12):
        shear = Measure(np.array([-np.sin(double) / 2, np.sin(double) / 2, np.cos(double)]))
        assert (Loading(cache).envelope(shear).magnitude >= cache.states.shear_on_any_axes() - 1e-5).all()


@seeded
@given(seeds, *map(st.sampled_from, (list(SIGNALS), CURVES, CURVES)), residues)
def test_a_sector_may_lean_on_the_counts_of_another_under_another_curve(seed, signal, first, second, residue):
    random = np.random.default_rng(seed)
    record = record_of(random, signal, (1, 1, 1), residue, points=5)
    loading = Loading(cache_of(record))
    for grid, curve in (GRIDS[0], first), (GRIDS[1], second), (GRIDS[3], first):
        measures, scale = list(grid.values()), 10 ** random.uniform(-1, 1, 5)
        damage, largest = along_every_direction(record, measures, curve, scale)
        np.testing.assert_allclose(
            worst_damage_by_group(loading, measures, curve, scale)[0], damage, rtol=1e-9
        )
        np.testing.assert_allclose(largest_range_among(loading, measures), largest, rtol=1e-9)


def test_axes_that_stay_are_found_among_many_that_turn():
    samples = np.random.default_rng(3).uniform(-1, 1, (3000, 4))
    samples[:, 3] = np.arange(3000) == 7
    weights = np.tile(30 * np.eye(3, 4), (8, 1, 1))
    weights[[2, 5]] = np.outer([30, -10, 20], [1, 2, -1, 0])  # One state, times a signal.
    weights[5, 2, 3] = 30  # A shear of its own at one step, which no mean square shows.
    cache = cache_of(Record(name="track", samples=samples, weights=weights, repeats=1.0, residue="half"))
    assert np.flatnonzero(cache.states.shear_on_any_axes() < 1).tolist() == [2, 5]
    assert np.flatnonzero(~Loading(cache).principal_axes_turn()).tolist() == [2]


def test_a_point_does_not_depend_on_its_neighbours():
    random, measures = np.random.default_rng(5), list(GRIDS[2].values())
    samples, weights = random.normal(size=(1500, 6)), random.normal(0, 12, (40, 3, 6))

    def worst(points):
        record = Record(name="track", samples=samples, weights=weights[points], repeats=1.0, residue="half")
        loading = Loading(cache_of(record))
        return [worst_damage_by_group(loading, measures, CURVES[1], scale)[0] for scale in (1.0, 0.3)]

    alone = np.hstack([worst([point]) for point in range(40)])
    assert np.array_equal(alone, worst(slice(None)))
