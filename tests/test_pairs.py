"""Finding and counting pairs, on enough items that the finder has to split."""

import numpy as np
import oracle
import pytest

import testcover as tc
from testcover.core.pairs import _pairs, _sharing, _survey
from testcover.core.pairs._rows import (
    count_separated,
    count_separators,
    one_block,
    rows_of,
)
from testcover.solver.budget import _budget_board


def joined(batches):
    return np.concatenate([np.empty((0, 3), int), *batches])


def distances(table):
    codes = np.where(np.equal(table, None), -1, table).astype(int)
    apart = np.zeros((len(codes), len(codes)), int)
    for column in codes.T:
        apart += (column[:, None] != column) & (np.minimum.outer(column, column) >= 0)
    return apart


@pytest.mark.parametrize("seed", range(24))
def test_close_pairs_are_exactly_those_of_the_definition(seed, monkeypatch):
    monkeypatch.setattr(_pairs, "BATCH", 50)
    monkeypatch.setattr(_pairs, "FIRST_EFFORT", 200)
    monkeypatch.setattr(_pairs, "EFFORT_PER_BATCH", 3000)
    rng = np.random.default_rng(seed)
    tests, outcomes = rng.choice([3, 12, 70, 300]), rng.choice([2, 3, 9])
    founders = oracle.random_table(rng, 40, tests, outcomes)
    table = founders[rng.integers(40, size=700)]
    mutated = rng.random(table.shape) < 1.5 / tests
    table[mutated] = rng.integers(outcomes, size=mutated.sum()).tolist()
    table[rng.random(table.shape) < rng.choice([0, 0.03, 0.5])] = None
    labels = [np.arange(700), rng.integers(3, size=700), np.arange(700) // 690][
        seed % 3
    ]
    apart, matters = distances(table), np.triu(labels[:, None] != labels)
    columns = tc.Instance.from_table(table)._source.columns

    for below in (1, 2, 3):
        expected = np.argwhere(matters & (apart < below)).tolist()
        arguments = (columns, np.arange(tests), labels, below)
        found = joined(_pairs.close_pairs(*arguments))
        assert sorted(found[:, :2].tolist()) == expected
        assert (found[:, 2] == apart[found[:, 0], found[:, 1]]).all()
        sample = joined(_pairs.close_pairs(*arguments, per_item=1))
        assert bool(len(sample)) == bool(expected)
        assert (matters & (apart < below))[sample[:, 0], sample[:, 1]].all()


@pytest.mark.parametrize("as_sparse", [False, True])
@pytest.mark.parametrize("seed", range(60))
def test_check_counts_and_names_pairs_by_the_definition(seed, as_sparse, monkeypatch):
    if as_sparse:
        monkeypatch.setattr(_sharing, "LEAST_ITEMS", 0)
        monkeypatch.setattr(_sharing, "SHARE_OF_ALL_PAIRS", 100)
    rng = np.random.default_rng(seed)
    items, redundancy = int(rng.choice([12, 90])), 1 + seed % 3
    table = oracle.random_table(rng, items, 9, 2 + seed % 2, rng.choice([0, 0.3]))
    labels = rng.integers(5, size=items).tolist() if seed % 5 < 2 else None
    tests = rng.permutation(8)[: rng.integers(9)].tolist()
    instance = tc.Instance.from_table(table, label=labels)
    panel = tc.check(instance, tests, exclude=[8], redundancy=redundancy)

    pairs = oracle.separating(table, labels, exclude=[8])
    for kind, expected in {
        "inseparable": [pair for pair in pairs if not pairs[pair]],
        "unresolved": oracle.unresolved(pairs, tests, redundancy),
        "below_redundancy": [p for p in pairs if len(pairs[p] & {*tests}) < redundancy],
    }.items():
        named = getattr(panel, kind)
        assert getattr(panel, f"num_{kind}") == len(expected)
        assert set(named) <= set(expected)
        assert len(set(named)) == len(named) == min(1000, len(expected))
    best = oracle.optimum(pairs, [1] * 9, (), redundancy)
    assert panel.tests == tuple(tests) and panel.bound <= best
    assert not panel.optimal or (len(tests) == best and not panel.unresolved)


def test_billions_of_pairs_are_counted_without_being_held():
    table = np.arange(100_000)[:, None] >> np.arange(17) & 1
    panel = tc.check(tc.Instance.from_table(table), [0])
    assert panel.num_unresolved == 2 * (50_000 * 49_999 // 2)
    assert len(panel.unresolved) == 1000 and panel.bound == 17


def test_check_rejects_unknown_and_excluded_tests():
    animals = tc.examples.animals()
    with pytest.raises(tc.InputError, match="no test named 'barks'"):
        tc.check(animals, ["barks"])
    with pytest.raises(tc.InputError, match="excluded test: hunts"):
        tc.check(animals, ["hunts"], exclude=["hunts"])
    with pytest.raises(tc.InfeasibleError):
        tc.check(animals, ["hunts"], strict=True)


def test_the_layout_for_tall_tables_has_the_same_separators():
    rng = np.random.default_rng(0)
    table = rng.integers(5, size=(30, 64)).astype(float)
    table[rng.random(table.shape) < 0.2], table[0] = np.nan, 0
    rows = one_block(tc.Instance.from_table(table)._source.columns, width=4)
    pairs = np.column_stack(np.triu_indices(30, 1))
    differ = np.abs(table[pairs[:, 0]] - table[pairs[:, 1]]) > 0
    every = np.ones(64, bool)
    assert (count_separators(rows, pairs, every) == differ.sum(axis=1)).all()
    assert (count_separated(rows, pairs, every) == differ.sum(axis=0)).all()


def resampled(seed, items=900):
    """Few varieties sampled often, with gaps and some wrong calls, and any labels."""
    rng = np.random.default_rng(seed)
    tests, outcomes = rng.choice([5, 20, 64, 70, 300]), rng.choice([2, 3, 9])
    varieties = rng.integers(rng.choice([1, 3, 40]), size=items)
    table = oracle.random_table(rng, 40, tests, outcomes)[varieties]
    wrong = rng.random(table.shape) < rng.choice([0, 0.02, 1.5]) / tests
    table[wrong] = rng.integers(outcomes, size=wrong.sum()).tolist()
    table[rng.random(table.shape) < rng.choice([0, 0.05, 0.6, 0.9])] = None
    every = np.arange(items)
    labels = [every, rng.integers(3, size=items), every // (items - 9), varieties]
    return table, labels[seed % 4], rng.random(tests) < rng.choice([0.2, 0.9, 1])


@pytest.mark.parametrize("seed", range(60))
def test_counting_and_sifting_whole_blocks_agree_with_the_definition(seed, monkeypatch):
    monkeypatch.setattr(_survey, "BATCH", 50)
    table, labels, chosen = resampled(seed)
    columns = tc.Instance.from_table(table)._source.columns
    matters, panel = np.triu(labels[:, None] != labels), np.flatnonzero(chosen)
    inside, outside = distances(table[:, chosen]), distances(table[:, ~chosen])
    every, sieve = np.arange(len(chosen)), _pairs.new_sieve(rows_of(columns), ~chosen)
    for below in (1, 2, 4):
        close = matters & (inside < below)
        assert _survey.count_close(columns, panel, labels, below) == close.sum()
        content = _survey.count_close(columns, every, labels, below, barred=~chosen)
        assert content == np.sum(close & (outside == 0))
        found = joined(_pairs.close_pairs(columns, panel, labels, below, sieve=sieve))
        numbers = np.sort(found[:, 0] * len(table) + found[:, 1])
        assert np.array_equal(numbers, np.flatnonzero(close & (outside > 0)))
    kept = _survey.separable_items(columns, labels, np.arange(len(table)))
    inseparable = matters & (inside + outside == 0)
    assert not inseparable[np.ix_(kept, kept)].any()
    assert {*np.flatnonzero(~inseparable.any(axis=0))} <= {*kept}


@pytest.mark.parametrize("seed", range(12))
def test_a_count_that_pauses_inside_a_block_misses_no_pair(seed, monkeypatch):
    monkeypatch.setattr(_survey, "PAIRS_PER_SLICE", 5000)
    table, labels, _ = resampled(seed, items=170)
    columns = tc.Instance.from_table(table)._source.columns
    count = _survey.count_close(columns, np.arange(table.shape[1]), labels, 3)
    assert count == np.triu((labels[:, None] != labels) & (distances(table) < 3)).sum()


@pytest.mark.parametrize("seed", range(12))
def test_a_budget_is_scored_without_a_list_of_the_scarce_pairs(seed, monkeypatch):
    monkeypatch.setattr(_budget_board, "MOST_SCARCE", 0)
    table = oracle.random_table(np.random.default_rng(seed), 15, 9, 3, missing=0.5)
    table, r = table[[0, 0, *range(15)]], 2 + seed % 2
    _, sizes, left = oracle.scored_subsets(
        oracle.separating(table), [1] * 9, redundancy=r
    )
    instance = tc.Instance.from_table(table)
    panel = tc.solve(instance, budget=4, redundancy=r, iterations=2000)
    assert panel.bound <= left[sizes <= 4].min() == panel.value


def test_varieties_sampled_many_times_are_solved_as_if_labelled():
    rng = np.random.default_rng(0)
    varieties = rng.integers(6, size=20_000)
    table = rng.integers(3, size=(6, 40)).astype(float)[varieties]
    table[rng.random(table.shape) < 0.05] = np.nan
    panel = tc.solve(tc.Instance.from_table(table), iterations=0)
    sizes = np.bincount(varieties)
    assert panel.num_inseparable == sizes @ (sizes - 1) // 2
    labelled = tc.Instance.from_table(table, label=varieties)
    assert tc.check(labelled, panel.tests).num_below_redundancy == 0
