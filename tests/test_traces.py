"""The recorded swap search and branch and bound, and their steppers."""

import pytest

import testcover as tc
from testcover.core.instance._definition import brute_force, separating_tests
from testcover.solver import branch_and_bound, swap_search
from testcover.viz import Picture, Stepper


def small(seed):
    if seed % 2:
        return tc.examples.genotypes(12, 11, missing=0.1 * (seed % 3), seed=seed)
    return tc.examples.coin_flips(12, 11, 0.4, seed=seed)


@pytest.mark.parametrize("seed", range(24))
def test_swaps_replay_to_the_recorded_state(seed):
    instance = small(seed)
    pairs = [tests for tests in separating_tests(instance).values() if tests]
    panel = swap_search(instance, iterations=30, seed=seed)
    held, best = set(), instance.num_tests
    for swap in panel.trace:
        assert held >= set(swap.dropped) and held.isdisjoint(swap.added)
        held = held - set(swap.dropped) | set(swap.added)
        positions = {instance.tests.index(test) for test in held}
        complete = all(tests & positions for tests in pairs)
        assert complete == (swap.num_open == 0)
        best = min(best, len(held)) if complete else best
        assert swap.best == best
    assert panel.bound <= len(brute_force(separating_tests(instance))) <= best
    assert panel.value == best and panel.num_unresolved == 0


@pytest.mark.parametrize("seed", range(40))
def test_every_verdict_is_true(seed):
    instance = small(seed)
    optimum = len(brute_force(separating_tests(instance)))
    panel = branch_and_bound(instance)
    assert panel.bound <= optimum <= panel.value and panel.num_unresolved == 0
    for verdict in (step for step in panel.trace if hasattr(step, "outcome")):
        if verdict.outcome == "none":
            assert verdict.size < optimum
        if verdict.outcome == "found":
            assert verdict.size == optimum and set(verdict.tests) <= set(panel.tests)


def test_a_tree_that_grows_too_large_is_left_undecided():
    panel = branch_and_bound(tc.examples.coin_flips(100, 100, 0.1), nodes=10)
    assert panel.trace[-1].outcome == "unfinished" and not panel.optimal
    stepper = tc.show(panel)
    stepper.step = -1
    assert "undecided" in stepper.caption


@pytest.mark.parametrize("record", [swap_search, branch_and_bound])
def test_each_step_has_its_own_frame(record):
    stepper = tc.show(record(tc.examples.coin_flips(12, 10, 0.4, seed=1)))
    assert isinstance(stepper, Stepper)
    assert len({stepper._png(step) for step in range(4)}) == 4


@pytest.mark.parametrize("record", [swap_search, branch_and_bound])
@pytest.mark.parametrize("shape", [(0, 0), (1, 3), (4, 0), (2, 1)])
def test_trivial_instances_can_be_shown(record, shape):
    panel = record(tc.examples.coin_flips(*shape))
    assert panel.optimal and isinstance(tc.show(panel), Picture | Stepper)
