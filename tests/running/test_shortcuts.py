"""The fast ways to an answer, against the plain ones."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from weldlife._catalogue.strength.curve import SNCurve
from weldlife._catalogue.strength.mean_stress import MeanStressRule
from weldlife._stress.loads.kinds import ChannelHistory, Record
from weldlife._stress.states.cycle_cache import CycleCache
from weldlife._stress.states.groups import Groups
from weldlife._stress.states.interface import States, most_tensile
from weldlife._stress.states.measure import COMPONENTS
from weldlife._stress.states.of_combinations import CombinedStates
from weldlife._stress.states.of_histories import Channels, HistoryStates

GROUPS = Groups(list("abc"), [np.array([0, 3]), np.array([1]), np.array([2, 4, 5])])
CURVE = SNCurve.through(20, cycles=2e6, slope=3).with_knee(1e7, slope=5)


def states_of(weights, samples):
    record = Record(name="track", weights=weights, samples=samples)
    return HistoryStates([record], [Channels(record)])


def assert_same_answers(fast, plain, weights):
    def answers(states):
        sets, extremes = states.measured(weights).cycles, states.extremes(weights)
        scale, rule = np.linspace(0.5, 2, 30), MeanStressRule.compression_share(0.6)
        sets = sets.changed(np.linspace(-1, 1, 30), 5.0)
        ranges, means, counts = sets.table()
        return [
            *extremes,
            (counts * ranges**2).sum(axis=0),
            (counts * ranges * means).sum(axis=0),
            sets.largest()[0],
            sets.total(),
            sets.power_sum(3.0, scale),
            sets.damage(CURVE, scale, rule, False),
            states.loaded,
            states.always_opposed(),
            states.have_opposite_signs(np.zeros(30)),
            states.turn_of_axes(np.ones(30)),
        ]

    for found, expected in zip(answers(fast), answers(plain), strict=True):
        np.testing.assert_allclose(found, expected, rtol=1e-11, atol=1e-11)
    x, y, shear = np.stack([fast.principal_state(), plain.principal_state()], axis=1)
    np.testing.assert_allclose(*(x + y + np.hypot(x - y, 2 * shear)), atol=1e-11)


@settings(max_examples=40)
@given(st.integers(0, 2**32))
def test_one_load_case_as_a_gain_on_shared_steps(seed):
    random = np.random.default_rng(seed)
    factors, unit = random.integers(-3, 4, (6, 2)).astype(float), random.integers(-2, 3, (3, 2, 30)) * 7.0
    cycles, weights = random.choice([0.0, 1e3, 1e6], (3, 1)), random.normal(size=(3, 1))
    fast = CombinedStates(factors, unit, GROUPS, cycles).of_load_cases([1])
    assert_same_answers(fast, CombinedStates(factors[:, 1:], unit[:, 1:], GROUPS, cycles), weights)


@settings(max_examples=40)
@given(st.integers(0, 2**32), st.sampled_from([0.0, 1.0]), st.sampled_from([0.0, 2.0]))
def test_one_load_case_as_a_gain_on_a_shared_count(seed, swing, offset):
    random = np.random.default_rng(seed)
    samples, unit = swing * random.normal(size=(100, 2)) + offset, random.integers(-2, 3, (30, 3, 2)) * 7.0
    fast = states_of(unit, samples).of_load_cases([1])
    assert_same_answers(fast, states_of(unit[:, :, 1:], samples[:, 1:]), random.normal(size=(3, 1)))


def test_the_newest_count_is_kept_when_memory_is_full(monkeypatch):
    random = np.random.default_rng(2)
    states = states_of(random.normal(size=(4, 3, 2)), random.normal(size=(50, 2)))
    monkeypatch.setattr("weldlife._stress.states.cycle_cache._CYCLES_KEPT", 1)
    cycle_cache = CycleCache(states)
    first, second, third = map(cycle_cache.cycles, COMPONENTS.values())
    assert cycle_cache.cycles(COMPONENTS["transverse"]) is first
    assert cycle_cache.cycles(COMPONENTS["shear"]) is third
    again = cycle_cache.cycles(COMPONENTS["longitudinal"])
    assert again is not second
    np.testing.assert_array_equal(again.table(), second.table())


def test_a_probe_gives_the_turn_of_the_whole_record():
    random = np.random.default_rng(1)
    weights = random.normal(size=(40, 3, 2)) * np.geomspace(0.01, 10, 40)[:, None, None]
    states = states_of(weights, random.normal(size=(20_000, 2)))
    for smallest_change in (1.0, 10.0, 0.0, 40.0):
        smallest = np.full(40, smallest_change)
        assert np.array_equal(states.turn_of_axes(smallest), States.turn_of_axes(states, smallest))


def test_a_single_step_between_the_probes_is_found():
    samples = np.column_stack([np.linspace(1, 100, 20_000), np.zeros(20_000)])
    samples[12_346, 1] = 200
    states = states_of(np.array([[[1.0, 0], [0.5, -1], [0, 1]], [[1, 0], [0.5, 0], [0, 0]]]), samples)
    assert not Channels(Record(name="", weights=None, samples=samples)).probe[:, 1].any()
    assert states.loaded[2].tolist() == [True, False]
    assert states.have_opposite_signs(np.zeros(2)).tolist() == [True, False]
    assert states.turn_of_axes(np.full(2, 10.0)).tolist() == [45, 0]


@pytest.mark.parametrize(("steps", "points"), [(10, 2048), (70_000, 256), (2_000_000, 16), (10**9, 1)])
def test_chunks_fill_the_kernels_lanes_while_memory_allows(steps, points):
    assert ChannelHistory(length=steps, samples=np.zeros((1, 1))).points_per_chunk() == points


def test_a_rough_channel_makes_the_chunks_smaller():
    """Two in three samples of white noise are turning points."""
    samples = np.column_stack([np.arange(9000.0), np.random.default_rng(3).normal(size=9000)])
    assert ChannelHistory(length=10**6, samples=samples[:, :1]).points_per_chunk() == 16
    assert ChannelHistory(length=10**6, samples=samples * [1, 1e-6] + [0, 1]).points_per_chunk() == 16
    assert ChannelHistory(length=10**6, samples=samples).points_per_chunk() in (5, 6)


def test_the_order_of_equally_tensile_states_does_not_matter():
    states = np.array([[100.0, 0, 0], [0, 100, 0], [50, 50, 50], [100, -20, 0]]).T[:, :, None]
    for order in (slice(None), slice(None, None, -1)):
        assert most_tensile(states[:, order], np.zeros(1)).ravel().tolist() == [100, 0, 0]
