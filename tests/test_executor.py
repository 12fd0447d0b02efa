"""`solve` with an executor, and the tasks that it sends there."""

import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest

import testcover as tc
from testcover.core.instance._definition import separating_tests
from testcover.solver.ask._presolve import presolve
from testcover.solver.ask._request import make_request
from testcover.solver.prove import _executor
from testcover.solver.prove._bounds import relaxation
from testcover.solver.prove._branch import Branch
from testcover.solver.run._board import Board, Clock


def cheapest_by_trying_all(instance, costs):
    masks = np.arange(2 ** len(costs))
    full = np.ones(len(masks), bool)
    for tests in filter(None, separating_tests(instance).values()):
        full &= masks & sum(1 << test for test in tests) > 0
    return (((masks[full, None] >> np.arange(len(costs))) & 1) @ costs).min()


def by_tasks_alone(instance, executor, costs=None, seconds=60):
    small = presolve(make_request(instance, costs))
    board = Board(small.problem, np.ones_like(small.problem.fixed), Clock(seconds))
    branch = Branch(board, relaxation(small.problem))
    _executor.Dispatcher(executor, branch, np.random.default_rng(0)).run()
    return small.full_cost(board.bound), small.full_cost(board.value), board.notes


@pytest.mark.parametrize("seed", range(24))
def test_subtrees_split_at_every_node_still_prove_the_optimum(seed, monkeypatch):
    monkeypatch.setattr(_executor, "EFFORT_PER_SLICE", 1)
    monkeypatch.setattr(_executor, "LONGEST_TASK", 0.0)
    monkeypatch.setattr(_executor, "can_search", lambda *_: False)
    rng = np.random.default_rng(seed)
    instance = tc.Instance.from_table(rng.integers(2 + seed % 2, size=(14, 13)))
    costs = [np.ones(13), rng.integers(1, 6, 13), 1 + rng.random(13)][seed % 3]
    optimum = cheapest_by_trying_all(instance, costs)
    with ThreadPoolExecutor(2) as pool:
        bound, value, notes = by_tasks_alone(instance, pool, list(costs))
    assert not notes and bound <= optimum
    assert bound == pytest.approx(optimum) and value == pytest.approx(optimum)


def test_processes_prove_what_one_process_does():
    coins = tc.examples.coin_flips(50, 50, 0.25, seed=1)
    optimum = tc.solve(coins).value
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert by_tasks_alone(coins, pool, seconds=200) == (optimum, optimum, [])


def test_dask_proves_what_one_process_does():
    distributed = pytest.importorskip("distributed")
    coins = tc.examples.coin_flips(50, 50, 0.25, seed=1)
    optimum = tc.solve(coins).value
    options = {"processes": False, "n_workers": 2, "protocol": "tcp://"}
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.Client(**options, **loopback) as client:
        executor = client.get_executor()
        assert by_tasks_alone(coins, executor) == (optimum, optimum, [])
        panel = tc.solve(coins, executor=executor)
    assert (panel.value, panel.optimal, panel.notes) == (optimum, True, ())


class Broken(Executor):
    def __init__(self, error=None):
        self.error, self.threads = error, []

    def submit(self, *_):
        self.threads.append(threading.current_thread())
        future = Future()
        if self.error is None:
            future.cancel()
        else:
            future.set_exception(self.error)
        return future


def test_a_failing_executor_costs_nothing_but_a_note():
    hard = tc.examples.coin_flips(200, 300, seed=1)
    executor = Broken(OSError("the worker is gone"))
    panel = tc.solve(hard, executor=executor, time_limit=1)
    assert panel.num_unresolved == 0
    assert any("the worker is gone" in note for note in panel.notes)
    # A pool forks at its first task, which is safe only before the race begins.
    assert executor.threads[0] is threading.current_thread()


@pytest.mark.parametrize("error", [KeyboardInterrupt(), SystemExit(), None])
def test_interrupted_and_cancelled_tasks_end_in_a_note(error):
    coins = tc.examples.coin_flips(30, 30)
    bound, _, (note,) = by_tasks_alone(coins, Broken(error), seconds=5)
    assert bound == 0
    assert (repr(error) if error else "CancelledError") in note


def test_the_executor_stays_open():
    with ThreadPoolExecutor(1) as pool:
        assert tc.solve(tc.examples.coin_flips(30, 30), executor=pool).optimal
        assert pool.submit(abs, -1).result() == 1


def test_bad_executors_are_refused():
    with pytest.raises(tc.InputError, match="get_executor"):
        tc.solve(tc.examples.animals(), executor="local")
    with pytest.raises(tc.InputError, match="iterations"):
        tc.solve(tc.examples.animals(), executor=Broken(), iterations=5)
