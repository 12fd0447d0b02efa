"""Either, Between and tolerances, against the problem's definition."""

import itertools
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import numpy as np
import oracle
import pandas as pd
import pytest
from loose_cells import instance_of, loose_table

import testcover as tc
from testcover import Between, Either
from testcover.core.pairs._pairs import close_pairs
from testcover.core.pairs._pinning import pinned
from testcover.core.pairs._survey import count_close
from testcover.solver.ask._presolve import presolve
from testcover.solver.ask._request import make_request
from testcover.solver.find import _greedy
from testcover.solver.find._search import HAVE, NEED, OPEN, Swapper


def case(seed, items=12, tests=9):
    rng = np.random.default_rng(seed)
    size = rng.integers(2, items + 1), rng.integers(1, tests + 1)
    rows, tolerances = loose_table(rng, *size)
    labels = rng.integers(3, size=len(rows)).tolist() if seed % 3 == 0 else None
    pairs = oracle.separating_cells(rows, tolerances, labels)
    return rng, instance_of(rows, tolerances, labels), pairs


EFFORTS = [{"iterations": 600}, {"iterations": 0}, {"time_limit": 0}, {"time_limit": 5}]


@pytest.mark.parametrize("seed", range(160))
def test_solve_agrees_with_brute_force(seed):
    rng, instance, pairs = case(seed)
    size, r = instance.num_tests, int(rng.choice([1, 1, 2, 3]))
    costs = [*oracle.COSTS.values()][seed % 5](rng, size)
    include, exclude = ([0], [size - 1]) if size > 2 and seed % 7 == 0 else ([], [])
    pairs = {pair: tests - {*exclude} for pair, tests in pairs.items()}
    effort = EFFORTS[seed % 4]
    asked = {"costs": costs, "redundancy": r, "include": include, "exclude": exclude}
    panel = tc.solve(instance, **asked, **effort)
    best = oracle.optimum(pairs, costs or [1] * size, include, r)
    assert not oracle.unresolved(pairs, panel.indices, r)
    assert panel.bound <= best + 1e-9 and best <= panel.value + 1e-9
    assert panel.optimal or not any(effort.values())
    assert {*panel.inseparable} == {pair for pair in pairs if not pairs[pair]}
    below = sum(len(tests & {*panel.indices}) < r for tests in pairs.values())
    assert panel.num_below_redundancy == below


@pytest.mark.parametrize("seed", range(100))
def test_budgets_agree_with_brute_force(seed):
    rng, instance, pairs = case(1000 + seed)
    costs = rng.integers(1, 4, instance.num_tests).tolist()
    costs = costs if seed % 2 else [1] * len(costs)
    r, budget = int(rng.choice([1, 1, 2])), int(rng.integers(5))
    effort = EFFORTS[seed % 3]
    panel = tc.solve(instance, costs=costs, budget=budget, redundancy=r, **effort)
    _, spent, left = oracle.scored_subsets(pairs, costs, redundancy=r)
    assert panel.cost <= budget
    assert panel.value == len(oracle.unresolved(pairs, panel.indices, r))
    assert panel.bound <= left[spent <= budget].min() <= panel.value
    assert panel.optimal or not any(effort.values())


@pytest.mark.parametrize("seed", range(30))
def test_targets_spacing_and_all_panels(seed):
    rng, instance, _ = case(3 * seed + 1)
    rows, size = instance.to_table().to_numpy().tolist(), instance.num_tests
    tolerances = {t: instance._source.tolerance(t) or 0 for t in range(size)}
    pairs = oracle.separating_cells(
        rows, tolerances, [k == 0 for k in range(len(rows))]
    )
    assert tc.solve(instance, target=0).value == oracle.optimum(pairs, [1] * size)

    pairs = oracle.separating_cells(rows, tolerances)
    holds, spent, left = oracle.scored_subsets(pairs, [1] * size)
    best = holds[(left == 0) & (spent == spent[left == 0].min())]
    found = [panel.indices for panel in tc.panels(instance, iterations=200)]
    assert sorted(found) == sorted(tuple(np.flatnonzero(row)) for row in best)

    placed = instance.with_positions({t: (1, t) for t in range(size)})
    panel = tc.solve(placed, min_spacing=2, iterations=300)
    close = [*itertools.pairwise(range(size))]
    _, spent, left = oracle.scored_subsets(pairs, [1] * size, conflicts=close)
    assert panel.num_unresolved == left.min()
    assert left.min() or panel.value == spent[left == 0].min()


@pytest.mark.parametrize("seed", range(40))
def test_check_and_its_diagnosis(seed):
    rng, instance, pairs = case(2000 + seed)
    size, r = instance.num_tests, 1 + seed % 2
    chosen = {*np.flatnonzero(rng.random(size) < 0.6).tolist()}
    panel = tc.check(instance, sorted(chosen), redundancy=r)
    assert [*panel.unresolved] == oracle.unresolved(pairs, chosen, r)
    assert panel.bound <= oracle.optimum(pairs, [1] * size, redundancy=r)
    counts = [len(tests & chosen) for tests in pairs.values()]
    assert panel.num_unprotected == sum(count < 3 for count in counts)
    assert (
        panel.failures_survived
        == min(filter(None, counts), default=len(chosen) + 1) - 1
    )
    assert (
        panel.curve().pairs_left.iloc[-1]
        == sum(c < r for c in counts) - panel.num_inseparable
    )
    for test, (_, needless, others) in panel.replacements().iterrows():
        relying = [s for s in pairs.values() if test in s and len(s & chosen) <= r]
        assert needless == (not relying)
        assert needless or {*others} == set.intersection(*relying) - chosen


@pytest.mark.parametrize("seed", range(30))
def test_greedy_takes_the_best_test_each_time(seed, monkeypatch):
    monkeypatch.setattr(_greedy, "MOST_PAIRS_HELD", 10 if seed % 2 else 10**6)
    _, instance, pairs = case(3000 + seed, 20)
    left = [*pairs.values()]
    for step in tc.greedy(instance).trace:
        gains = tuple(sum(t in s for s in left) for t in range(instance.num_tests))
        assert step.gains == gains and step.test == np.argmax(gains)
        left = [tests for tests in left if step.test not in tests]
    assert not any(left)


@pytest.mark.parametrize("seed", range(8))
def test_close_pairs_over_several_leaves_and_words(seed):
    rng = np.random.default_rng(seed)
    rows, tolerances = loose_table(rng, *[(200, 4), (30, 140)][seed % 2])
    labels = rng.integers(3, size=len(rows)) if seed % 4 > 1 else np.arange(len(rows))
    pairs = oracle.separating_cells(rows, tolerances, labels)
    columns = instance_of(rows, tolerances)._source.columns
    tests = np.arange(columns.num_tests)
    middle = int(np.median([*map(len, pairs.values())]))
    for below in 1, 2, middle + 1:
        expected = [[*p, len(s)] for p, s in pairs.items() if len(s) < below]
        found = np.concatenate([*close_pairs(columns, tests, labels, below)])
        assert sorted(found.tolist()) == expected
        assert count_close(columns, tests, labels, below) == len(expected)
    if seed % 4 < 2:
        strengths = [sum(t in s for s in pairs.values()) for t in tests]
        assert columns.pairs_separated().tolist() == strengths
    plain, every = pinned(columns), np.array([*pairs])
    for test in tests:
        separated = columns.separates(test, every)
        assert separated.tolist() == [test in s for s in pairs.values()]
        assert plain.separates(test, every)[separated].all()


@pytest.mark.parametrize("items", [4095, 4096, 4097, 40_000])
def test_counts_over_several_blocks_of_leaves_and_wide_readings(items):
    values = np.random.default_rng(0).permutation(items)
    instance = tc.Instance.from_table(np.column_stack([values, values]), tolerance=2)
    assert tc.check(instance, [0]).num_inseparable == 2 * items - 3


@pytest.mark.parametrize("r", [1, 2])
def test_the_search_keeps_every_open_pair_in_view(r):
    rng = np.random.default_rng(r)
    values = rng.integers(100, size=(150, 70))
    request = make_request(tc.Instance.from_table(values, tolerance=12), redundancy=r)
    swapper = Swapper(problem := presolve(request).problem, rng)
    swapper.load(np.arange(problem.columns.num_tests) < 6, 6)
    for _ in range(20):
        swapper.swap(swapper.draws(3), 6)
        held = values[:, swapper.held()]
        apart = (abs(held[:, None] - held) > 12).sum(axis=2)
        watched = swapper.swaps.watched[: swapper.counts[OPEN]]
        assert (watched[:, HAVE] < watched[:, NEED]).all()
        assert (
            sorted(watched[:, :2].tolist())
            == np.argwhere(np.triu(apart < r, 1)).tolist()
        )


def test_an_executor_takes_overlap():
    values = np.random.default_rng(0).integers(100, size=(60, 80))
    instance = pickle.loads(pickle.dumps(tc.Instance.from_table(values, tolerance=20)))
    with ThreadPoolExecutor(1) as pool:
        panel = tc.solve(instance, time_limit=1, executor=pool)
    held = values[:, [*panel.indices]]
    assert (abs(held[:, None] - held) > 20).any(axis=2).sum() == 60 * 59
    assert panel.bound <= panel.value and not any("failed" in n for n in panel.notes)


@pytest.mark.parametrize(
    ("one", "other", "tolerance", "separated"),
    [
        (0.501, 0.551, 0.05, False),
        (0.1, 0.4, 0.3, False),
        (0.25, 0.1 + 0.2, 0.05, True),
        (1 / 3, 1 / 3 + 0.5, 0.5, False),
        (2**60, 2**60 + 2, 1, True),
        (2**60, 2**60 + 1, 1, False),
        (10**400, 0, 1, True),
        (1e-300, 3e-300, 2e-300, False),
        (-1e308, 1e308, 1.5e308, True),
        (Decimal("0.1"), Fraction(2, 5), 0.3, False),
        (np.inf, 5.0, 1, True),
        (Between(-np.inf, 1), Between(2, np.inf), 1, False),
        (Between(10, 20), 20, None, False),
        (Between(10, 20), Between(21, 30), None, True),
        (Between(10, 20), Between(21, 30), 1, False),
        (Either(1, 9), 5, 3, True),
        (Either("1", "2"), 1, None, True),
        (frozenset("ab"), frozenset("bc"), None, True),
        (pd.Interval(0, 2), pd.Interval(1, 3), None, True),
        ("A/G", "A", None, True),
    ],
    ids=lambda value: type(value).__name__,
)
def test_the_edges_of_the_rule(one, other, tolerance, separated):
    instance = tc.Instance.from_table([[one], [other]], tolerance=tolerance)
    assert tc.check(instance, [0]).num_inseparable == (not separated)


def test_narrow_floats_count_as_they_print():
    table = np.array([[0.1], [0.4]], np.float32)
    assert tc.solve(tc.Instance.from_table(table, tolerance=0.3)).num_inseparable == 1


def test_a_sparse_table_takes_a_tolerance():
    from scipy.sparse import csr_array

    instance = tc.Instance.from_table(csr_array([[0, 0], [0.1, 5]]), tolerance=0.5)
    assert tc.solve(instance).tests == (1,)


def test_cells_are_values():
    assert Either("a", Either("b", "a")) == Either("b", "a") != Either("a")
    assert (
        len({Between(1, 2), Between(1.0, np.int8(2)), Either(2, 1), Either(1, 2)}) == 2
    )
    assert repr(Either(np.str_("b"), "a")) == "Either('a', 'b')"


@pytest.mark.parametrize(
    "bad",
    [
        lambda: Either(),
        lambda: Either(["a", "b"]),
        lambda: Either("a", None),
        lambda: Either("a", np.nan),
        lambda: Either("a", pd.NA),
        lambda: Between(2, 1),
        lambda: Between("1", "2"),
        lambda: Between(np.nan, 1),
        lambda: tc.Instance.from_table([[1]], tolerance=-1),
        lambda: tc.Instance.from_table([[1]], tolerance=np.inf),
        lambda: tc.Instance.from_table([[1]], tolerance=True),
        lambda: tc.Instance.from_table([[1]], tolerance=[1]),
        lambda: tc.Instance.from_table([[1]], tolerance={"absent": 1}),
        lambda: tc.Instance.from_table([["1"]], tolerance=1),
        lambda: tc.Instance.from_table([[10], ["10-20"]], tolerance=1),
        lambda: tc.Instance.from_table([[1, "a"]], tolerance={1: 1}),
    ],
)
def test_bad_cells_and_tolerances_are_refused(bad):
    with pytest.raises(tc.InputError):
        bad()


def test_a_blank_is_not_told_from_an_item_that_may_be_negative():
    rows = [["+", Either("+", "-")], [Either("+", "-"), "+"], [Either("+", "-")] * 2]
    instance = tc.Instance.from_table(rows).with_blank()
    assert instance.to_table().loc["blank"].tolist() == ["-", "-"]
    assert (2, "blank") in tc.solve(instance).inseparable
    assert tc.solve(instance).tests == (0, 1)


def test_a_choice_counts_for_no_allele():
    rows = [["A/A"]] * 3 + [[Either("A/G", "G/G")]] * 3
    assert (
        "Left out 1 test"
        in tc.solve(tc.Instance.from_table(rows), min_maf=0.1).notes[0]
    )


def test_what_needs_plain_tests_refuses_and_the_rest_is_right(tmp_path):
    instance = tc.Instance.from_table([[True], [Either(True, False)], [True]])
    for needy in tc.setcover.two_phase_greedy, tc.reductions.to_graph:
        with pytest.raises(tc.InputError, match="overlapping"):
            needy(instance)
    (path := tmp_path / "a.csv").write_text("name,x\na,red\nb,red or white\n")
    with pytest.raises(tc.InputError, match="one process"):
        tc.cluster.read(path)
    _, instance, pairs = case(4)
    sets = tc.reductions.to_set_cover(instance)._sets
    assert sets == {t: {p for p in pairs if t in pairs[p]} for t in instance.tests}


@pytest.mark.parametrize("seed", [1, 3])
def test_pictures_and_the_report_count_look_alikes(seed, tmp_path):
    from testcover.viz.kit._matrix import look_alikes

    _, instance, pairs = case(seed)
    panel, items = tc.solve(instance), range(instance.num_items)
    expected = [sum(i in p and 0 not in pairs[p] for p in pairs) for i in items]
    assert look_alikes(instance._source, items, [0]) == expected
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for thing in instance, tc.greedy(instance), tc.check(instance, panel.tests):
            tc.show(thing).save(tmp_path / "picture.png")
        tc.viz.write_report(panel, tmp_path / "report.html")
    overlaps = instance._source.columns.overlapping()[[*panel.indices]].any()
    assert ("that overlap" in (tmp_path / "report.html").read_text()) == overlaps
