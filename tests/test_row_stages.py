"""The stages on rows, alone and within `solve`, against the problem's definition."""

from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import networkx as nx
import numpy as np
import oracle
import pytest
from scipy.optimize import LinearConstraint, milp

import testcover as tc
from testcover.solver.ask._presolve import presolve
from testcover.solver.ask._request import make_request
from testcover.solver.prove import _executor, _parts
from testcover.solver.prove._bounds import relaxation
from testcover.solver.prove._branch import Branch
from testcover.solver.prove._census import Census
from testcover.solver.rows import _crowds, _hubs, _listing, _row_search
from testcover.solver.rows._cover import written_out
from testcover.solver.rows._ledger import Ledger, engine_for
from testcover.solver.run._board import Board, Clock


def sensor_table(graph, binary):
    """The readings of sensors, with a last row for no fault."""
    near = nx.to_numpy_array(graph, dtype=int)
    table = near + np.eye(len(near), dtype=int) * (1 if binary else 2)
    return np.vstack([table, 0 * table[0]]).astype(object)


def random_question(seed, vertices):
    """A sparse table with twins at hubs, its labels, and options of `solve`."""
    rng = np.random.default_rng(seed)
    core = vertices - int(rng.integers(vertices // 2))
    graph = nx.gnm_random_graph(core, core + int(rng.integers(core // 2)), seed=seed)
    for leaf in range(core, vertices):
        graph.add_edges_from((leaf, hub) for hub in [[0], [1], [0, 1]][rng.integers(3)])
    table = sensor_table(graph, binary=rng.random() < 0.3)
    if rng.random() < 0.3:
        table[:-1][rng.random((vertices, vertices)) < 0.5 / vertices] = None
    labels = None
    if rng.random() < 0.3:
        labels = rng.integers(rng.choice([3, 4 * vertices]), size=vertices + 1)
    some = rng.permutation(vertices).tolist()
    options = {
        "costs": [*oracle.COSTS.values()][seed % 5](rng, vertices) or [1] * vertices,
        "redundancy": int(rng.choice([1, 1, 1, 2, 3])),
        "include": some[: rng.choice([0, 2])],
        "exclude": some[2 : rng.choice([2, 4])],
    }
    return table, labels, options


def small_engine(seed, monkeypatch):
    """An engine whose board holds all tests, the way back, and the optimum."""
    monkeypatch.setattr(_hubs, "LEAST_AT_A_HUB", 0)
    if seed % 4 == 1:
        monkeypatch.setattr(_listing, "MOST_TERMS", 20)
    table, labels, options = random_question(seed, 14)
    small = presolve(
        make_request(tc.Instance.from_table(table, label=labels), **options)
    )
    problem, rng = small.problem, np.random.default_rng(seed)
    rows = _listing.Listing(written_out([], problem.costs))
    if seed % 4:  # Otherwise all rows come on demand.
        columns = problem.columns
        reactions = np.bincount(columns.members, minlength=columns.num_items)
        rows = _listing.sparse_rows(problem, reactions)
    board = Board(problem, np.ones_like(problem.fixed), Clock())
    engine = engine_for(board, Ledger(rows, problem.scale, board.chosen), rng)
    pairs = oracle.separating(table, labels, options.pop("exclude"))
    return engine, small.full_cost, oracle.optimum(pairs, **options)


@pytest.mark.parametrize("method", ["parts", "prices", "program", "all"])
@pytest.mark.parametrize("seed", range(80))
def test_each_proof_alone_holds_when_cut_short(seed, method, monkeypatch):
    monkeypatch.setattr(_parts, "WORK_PER_SLICE", 1)
    if method in ("prices", "program"):
        monkeypatch.setattr(_parts, "settle_small_parts", lambda *_: None)
    if method in ("parts", "program"):
        monkeypatch.setattr(_parts, "LEVELS", [])
    if method in ("parts", "prices"):
        monkeypatch.setattr(_parts, "REACH", 0)
    engine, full_cost, best = small_engine(seed, monkeypatch)
    board, prover = engine.board, _parts.RowProver(engine, np.random.default_rng(0))
    for _ in range(200):
        prover.advance(lambda: None, nodes=10_000)
        assert full_cost(board.bound) <= best + 1e-12
    assert board.accepts(board.chosen)
    if method != "prices":
        assert board.proved and full_cost(board.value) == pytest.approx(best)


@pytest.mark.parametrize("seed", range(60))
def test_the_search_alone_finds_the_optimum(seed, monkeypatch):
    engine, full_cost, best = small_engine(seed, monkeypatch)
    search = _row_search.RowSearch(engine, np.random.default_rng(0))
    for _ in range(40):
        search.run(1000)
    # Among a handful of tests with fine costs, the walk may circle just above it.
    tolerance = 1e-9 if engine.board.scale.whole else 0.03
    assert full_cost(engine.board.value) == pytest.approx(best, tolerance)


@pytest.mark.parametrize("seed", range(40))
def test_the_census_holds_on_listed_rows(seed, monkeypatch):
    engine, full_cost, best = small_engine(seed, monkeypatch)
    engine.submit("walk")
    board, rng = engine.board, np.random.default_rng(0)
    census = Census(board, relaxation(board.problem), rng, engine.ledger.rows)
    while not board.over and census.advance(lambda: None):
        assert full_cost(board.bound) <= best + 1e-12
    assert full_cost(board.bound) <= best + 1e-12


@pytest.mark.parametrize("seed", [seed for seed in range(200) if seed % 4 == 1])
def test_stand_in_rows_cost_no_more_than_their_excess(seed, monkeypatch):
    monkeypatch.setattr(_listing, "LEAST_AT_A_LARGE_HUB", 4)
    monkeypatch.setattr(_crowds, "MOST_IN_A_SMALL_CROWD", seed % 3)
    engine, full_cost, best = small_engine(seed, monkeypatch)
    board, prover = engine.board, _parts.RowProver(engine, np.random.default_rng(0))
    while not board.over and prover.advance(lambda: None):
        pass
    assert full_cost(board.bound) <= best + 1e-12
    assert board.value - board.bound <= engine.ledger.excess + 1e-6


def test_a_large_wheel_is_within_one_of_two_fifths():
    wheel = tc.Instance.from_sensors(nx.wheel_graph(1501))
    panel = tc.solve(wheel, iterations=100_000)
    assert panel.bound == 599 and 600 <= panel.value <= 610


def optimum_on_all_pairs(table, labels, costs, redundancy, include, exclude):
    rows = {*map(frozenset, oracle.separating(table, labels, exclude).values())}
    matrix = np.array([[test in row for test in range(len(costs))] for row in rows])
    served = LinearConstraint(matrix, np.minimum(redundancy, matrix.sum(axis=1)))
    limits = np.isin(np.arange(len(costs)), include), 1
    exactly = {"mip_rel_gap": 0}
    return milp(
        costs, constraints=served, integrality=1, bounds=limits, options=exactly
    ).fun


@pytest.mark.parametrize("seed", range(30))
def test_solve_proves_what_the_program_on_all_pairs_does(seed, monkeypatch):
    if seed % 3 == 0:
        monkeypatch.setattr(_listing, "MOST_TERMS", 400)
    table, labels, options = random_question(seed, 80)
    effort = {"iterations": 50_000} if seed % 2 else {"time_limit": 600}
    panel = tc.solve(tc.Instance.from_table(table, label=labels), **options, **effort)
    best = optimum_on_all_pairs(table, labels, **options)
    assert panel.optimal and panel.value == pytest.approx(best, abs=1e-5)


def stages_of(result):
    return {post.stage for post in result.trace}


def test_a_ring_needs_two_fifths_and_the_run_repeats():
    ring = tc.Instance.from_sensors(nx.cycle_graph(200))
    first, second = (tc.solve(ring, iterations=100_000, seed=3) for _ in range(2))
    assert (first.value, first.bound) == (80, 80) and "lagrange" in stages_of(first)
    assert (first.tests, first.trace) == (second.tests, second.trace)


@pytest.mark.parametrize("shape", [(5000, 400, 0.1), (5000, 200, 0.03)])
def test_a_tall_sparse_table_whose_tests_are_all_large_is_not_listed(shape):
    table = tc.examples.coin_flips(*shape).with_blank()
    assert _listing.first_rows(presolve(make_request(table)).problem) is None


def test_the_leaves_of_a_hub_are_not_listed_pair_by_pair():
    star = tc.Instance.from_sensors(nx.star_graph(5000))
    problem = presolve(make_request(star)).problem
    assert len(_listing.first_rows(problem).rows.demands) < 11_000
    panel = tc.solve(star, iterations=100)
    assert (panel.value, panel.bound) == (5000, 5000)


def engine_on_pairs_and_one_more(extra, cost):
    """Ten elements, their 45 sets of two at a cost of 4, and one further set."""
    sets = [*map(set, combinations(range(10), 2)), extra]
    instance = tc.Instance.from_sets(sets, range(11))
    problem = presolve(make_request(instance, [4] * 45 + [cost], target=10)).problem
    rows = [{t for t in range(46) if k in sets[t]} for k in range(10)]
    board = Board(problem, np.arange(46) < 45, Clock())
    listing = _listing.Listing(written_out(rows, problem.costs))
    ledger = Ledger(listing, problem.scale, board.chosen)
    return engine_for(board, ledger, np.random.default_rng(0))


def test_a_core_that_lacks_the_optimum_is_widened():
    engine = engine_on_pairs_and_one_more({0, 1, 2, 3}, cost=5)
    engine.ledger.reduced = np.arange(46.0)  # Misleading prices put it last.
    search = _row_search.RowSearch(engine, np.random.default_rng(0))
    search.run(_row_search.PATIENCE)
    assert engine.board.value == 20
    for _ in range(3):
        search.run(_row_search.PATIENCE)
    assert engine.board.value == 17


def test_prices_find_a_dear_test_that_replaces_many(monkeypatch):
    monkeypatch.setattr(_parts, "settle_small_parts", lambda *_: None)
    monkeypatch.setattr(_parts, "REACH", 0)
    engine = engine_on_pairs_and_one_more({*range(10)}, cost=19)
    _parts.RowProver(engine, np.random.default_rng(0)).advance(lambda: None, nodes=1)
    assert engine.board.value == engine.board.bound == 19


def test_an_executor_searches_the_rows():
    problem = presolve(
        make_request(tc.Instance.from_sensors(nx.path_graph(100)))
    ).problem
    board = Board(problem, np.ones_like(problem.fixed), Clock(600))
    board.prove(40, "entropy")
    branch, rng = Branch(board, relaxation(problem)), np.random.default_rng(0)
    with ThreadPoolExecutor(2) as pool:
        _executor.Dispatcher(pool, branch, rng, on_rows=True).run()
    assert (board.value, board.history[-1].stage, board.notes) == (40, "walk", [])
