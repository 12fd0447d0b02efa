"""Each stage alone, so that another cannot hide its faults."""

import gc
import threading
from itertools import combinations

import numpy as np
import oracle
import pytest

import testcover as tc
from testcover.solver.ask._presolve import presolve
from testcover.solver.ask._request import make_request
from testcover.solver.find._search import SwapSearch
from testcover.solver.prove import _hitting, _words
from testcover.solver.prove._bounds import relaxation
from testcover.solver.prove._branch import Branch
from testcover.solver.prove._hitting import Hitting, fits_in_a_word
from testcover.solver.prove._milp import Milp
from testcover.solver.run._board import Board, Clock


def random_case(seed, plain=False):
    """A presolved instance, a board holding all its tests, and its optimum."""
    rng = np.random.default_rng(seed)
    items, tests = int(rng.integers(6, 22)), 14
    missing = 0 if plain else rng.choice([0, 0.1])
    table = oracle.random_table(rng, items, tests, 2 + seed % 3, missing)
    labels = None if plain or rng.random() < 0.5 else rng.integers(9, size=items)
    redundancy = 1 if plain else int(rng.integers(1, 3))
    costs = [[1] * tests, rng.integers(1, 5, tests), rng.random(tests)][rng.integers(3)]
    include = [0] * (seed % 4 == 0)
    instance = tc.Instance.from_table(table, label=labels)
    request = make_request(instance, costs, include=include, redundancy=redundancy)
    small = presolve(request)
    board = Board(small.problem, np.ones_like(small.problem.fixed), Clock())
    best = oracle.optimum(oracle.separating(table, labels), costs, include, redundancy)
    return small, board, best


def finish(stage):
    while not stage.board.over and stage.advance(lambda: None):
        pass


@pytest.mark.parametrize("seed", range(100))
def test_milp_alone_proves_the_optimum(seed):
    small, board, best = random_case(seed)
    finish(Milp(board, np.random.default_rng(0)))
    assert board.proved and small.full_cost(board.value) == pytest.approx(best)


@pytest.mark.parametrize("seed", range(150))
def test_branch_alone_is_exact_on_complete_data_and_sound_otherwise(seed):
    small, board, best = random_case(seed, plain=True)
    finish(Branch(board, relaxation(small.problem)))
    assert board.proved and small.full_cost(board.value) == pytest.approx(best)
    small, board, best = random_case(seed)
    finish(Branch(board, relaxation(small.problem)))
    assert small.full_cost(board.bound) <= best + 1e-12


@pytest.mark.parametrize("seed", range(200))
def test_hitting_alone_proves_the_optimum(seed, monkeypatch):
    if seed % 3:  # Learn slowly, so that the search must often resume.
        monkeypatch.setattr(_words, "WORDS_PER_CHECK", 1)
        monkeypatch.setattr(_hitting, "EFFORT_PER_SLICE", 100)
    if seed % 2:  # Treat it as a tall table.
        monkeypatch.setattr(_words, "LEAST_TO_REFINE", 0)
        monkeypatch.setattr(_words, "ITEMS_IN_A_SAMPLE", 4)
    small, board, best = random_case(seed)
    if not fits_in_a_word(small.problem):
        small, board, best = random_case(seed, plain=True)
    finish(Hitting(board, np.random.default_rng(0)))
    assert board.proved and small.full_cost(board.value) == pytest.approx(best)


def wide_case(seed, tests):
    rng = np.random.default_rng(seed)
    instance = tc.Instance.from_table(
        rng.random((30, tests)) < 0.2, label=rng.integers(3, size=30)
    )
    costs = [None, rng.integers(1, 40, tests), 1 + rng.random(tests)][seed % 3]
    problem = presolve(make_request(instance, costs)).problem
    return Board(problem, np.ones_like(problem.fixed), Clock())


@pytest.mark.parametrize("seed", range(6))
def test_hitting_agrees_with_the_integer_program_on_a_full_word(seed):
    ours, theirs = wide_case(seed, 64), wide_case(seed, 64)
    assert np.sum(~ours.problem.fixed) == 64
    finish(Hitting(ours, np.random.default_rng(0)))
    finish(Milp(theirs, np.random.default_rng(0)))
    assert ours.proved and ours.value == pytest.approx(theirs.value)
    assert not fits_in_a_word(wide_case(seed, 70).problem)


def test_hitting_chooses_the_test_in_the_sign_bit():
    # The last test ranks lowest, and is still cheaper than all the others together.
    sets = [*({k} for k in range(1, 64)), range(1, 64)]
    instance = tc.Instance.from_sets(sets, range(64))
    problem = presolve(make_request(instance, [1] * 63 + [62], target=0)).problem
    board = Board(problem, np.ones_like(problem.fixed), Clock())
    assert _words.PairEncoder(board, np.random.default_rng(0)).tests[63] == 63
    finish(Hitting(board, np.random.default_rng(0)))
    assert board.proved and np.flatnonzero(board.chosen).tolist() == [63]


def test_an_inseparable_pair_gives_no_word_beside_one_with_the_sign_bit():
    encoder = _words.PairEncoder(wide_case(0, 64), np.random.default_rng(0))
    codes = np.zeros((64, 3), np.int16)
    codes[0, 1], codes[63, 2] = -1, 1
    assert encoder.words_of(np.array([[0, 1], [0, 2]]), codes).tolist() == [-(2**63)]


@pytest.mark.parametrize("labelled", [False, True])
def test_a_tall_table_has_no_key_smaller_than_the_one_proved(labelled):
    rng = np.random.default_rng(0)
    table = (rng.zipf(1.2, (3000, 10)) - 1) % 300
    labels = rng.integers(2, size=3000) if labelled else np.arange(3000)
    panel = tc.solve(tc.Instance.from_table(table, label=labels), iterations=100_000)

    def is_key(columns):
        rows = [*map(tuple, table[:, columns].tolist())]
        return len(set(rows)) == len(set(zip(rows, labels.tolist(), strict=True)))

    assert panel.optimal and is_key(panel.indices)
    assert not any(map(is_key, combinations(range(10), panel.value - 1)))


def test_hitting_retires_with_a_true_bound_when_its_words_fill_the_room(monkeypatch):
    monkeypatch.setattr(_words, "WORDS_PER_CHECK", 5)
    monkeypatch.setattr(_hitting, "MOST_WORDS", 32)
    ours, theirs = wide_case(0, 64), wide_case(0, 64)
    finish(Hitting(ours, np.random.default_rng(0)))
    finish(Milp(theirs, np.random.default_rng(0)))
    assert not ours.proved and 0 < ours.bound <= theirs.value


@pytest.mark.parametrize("shape", [(300, 40, 0.5), (300, 400, 0.02), (300, 400, 0.008)])
def test_a_finished_run_is_freed_without_the_garbage_collector(shape):
    gc.collect()
    gc.disable()
    try:
        known = {id(each) for each in gc.get_objects() if isinstance(each, Board)}
        tc.solve(tc.examples.coin_flips(*shape), iterations=900)
        for thread in threading.enumerate():
            if thread.name.startswith("testcover"):
                thread.join()
        boards = [each for each in gc.get_objects() if isinstance(each, Board)]
        assert {*map(id, boards)} <= known
    finally:
        gc.enable()


@pytest.mark.parametrize("seed", range(100))
def test_search_alone_finds_the_optimum(seed):
    small, board, best = random_case(seed)
    SwapSearch(board, np.random.default_rng(0)).run(2000)
    assert small.full_cost(board.value) == pytest.approx(best)


@pytest.mark.parametrize("seed", range(40))
def test_greedy_takes_the_earliest_test_of_highest_gain(seed):
    rng = np.random.default_rng(seed)
    tests, missing = rng.choice([8, 230]), rng.choice([0, 0.05, 0.5])
    table = oracle.random_table(rng, 45, tests, rng.choice([2, 3, 7]), missing)
    labels = rng.integers(4, size=45) if seed % 2 else None
    panel = tc.greedy(tc.Instance.from_table(table, label=labels))
    left = list(oracle.separating(table, labels).values())
    for step in panel.trace:
        gains = [sum(test in s for s in left) for test in range(tests)]
        left = [s for s in left if step.test not in s]
        assert (step.test, step.gain) == (np.argmax(gains), max(gains))
        assert step.pairs_left == len(left)
        assert step.gains == (tuple(gains) if tests <= 200 else ())
    assert not any(left) and panel.num_inseparable == len(left)
    assert panel.tests == tuple(step.test for step in panel.trace)


@pytest.mark.parametrize("redundancy", [1, 2])
@pytest.mark.parametrize("labelled", [False, True])
def test_instances_with_too_many_pairs_to_list(redundancy, labelled):
    table = tc.examples.genotypes(1500, 60, missing=0.1).to_table()
    labels = np.arange(1500) % 2 if labelled else np.arange(1500)
    instance = tc.Instance.from_table(table, label=labels)
    panel = tc.solve(instance, redundancy=redundancy, iterations=20)
    codes = table.astype(float).to_numpy()
    for item, row in enumerate(codes):
        differ = (np.abs(codes - row) > 0)[labels != labels[item]]
        need = np.minimum(redundancy, differ.sum(axis=1))
        assert (differ[:, panel.indices].sum(axis=1) >= need).all()
