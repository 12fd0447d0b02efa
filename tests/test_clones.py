"""Clones, held-out items and the probability of identity."""

import itertools
import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import testcover as tc
from testcover.cli import main
from testcover.core.instance import _differences


def collection(seed=0, varieties=30, repeats=10, tests=300, missing=0.0):
    rng = np.random.default_rng(seed)
    calls = rng.integers(3, size=(varieties, tests)).astype(float)
    again = calls[rng.integers(varieties, size=repeats)]
    calls = np.vstack([calls, (again + (rng.random(again.shape) < 0.015)) % 3])
    calls[rng.random(calls.shape) < missing] = np.nan
    return calls


def counts(calls):
    """For each pair, the differences and the tests known for both."""
    known = ~np.isnan(calls[:, None] + calls)
    return ((calls[:, None] != calls) & known).sum(axis=2), known.sum(axis=2)


@pytest.mark.parametrize("within", [0, 3, 8, 0.01, 0.05, 300, 10**30])
@pytest.mark.parametrize("missing", [0, 0.1])
def test_groups_are_the_components_of_close_pairs(within, missing):
    calls = collection(missing=missing if within < 300 else 0)
    differences, shared = counts(calls)
    linked = differences <= (within if isinstance(within, int) else within * shared)
    groups = [*nx.connected_components(nx.Graph(linked))]
    instance = tc.Instance.from_table(calls)
    grouped = instance.group_clones(within)
    assert instance.labels is None
    assert all(grouped.labels[item] == min(group) for group in groups for item in group)
    expected = [
        (tuple(sorted(group)), differences[np.ix_([*group], [*group])].max())
        for group in groups
        if len(group) > 1
    ]
    assert grouped._clones.groups == expected
    assert sum(note.startswith("Clones: ") for note in grouped.notes) == len(expected)


@pytest.mark.parametrize("within", [0, 10, 0.05])
@pytest.mark.parametrize("blank", [None, tc.Either(0, 1, 2)])
def test_a_sample_with_hardly_any_calls_chains_nothing(within, blank):
    calls = collection(repeats=0).astype(object)
    failed = np.full((2, 300), blank)
    failed[0, :4] = calls[0, :4]
    grouped = tc.Instance.from_table(np.vstack([calls, failed])).group_clones(within)
    assert len({*grouped.labels}) == 32 and "30, 31" in grouped.notes[1]


def test_many_failed_samples_chain_nothing_and_gappy_copies_are_grouped():
    rng, calls = (
        np.random.default_rng(0),
        collection(varieties=41, repeats=0, tests=1000),
    )
    calls[10:][rng.random((31, 1000)) > 0.03] = np.nan
    calls[8:10] = np.where(rng.random((2, 1000)) < 0.65, calls[9], np.nan)
    assert tc.Instance.from_table(calls).group_clones(20)._clones.groups == [
        ((8, 9), 0)
    ]


def test_a_chain_gets_a_note():
    steps = tc.Instance.from_table(np.tri(8, 40))
    assert any("chains" in note for note in steps.group_clones(1).notes)


def test_two_platforms_without_a_common_marker_chain_nothing():
    calls = collection(repeats=0)
    calls[:15, :150] = calls[15:, 150:] = np.nan
    assert len({*tc.Instance.from_table(calls).group_clones(5).labels}) == 30


def test_labels_that_share_clones_are_merged_and_a_target_has_its_clones():
    rows = [[0, 0, 0, 0], [1, 1, 0, 0], [1, 1, 1, 1], [1, 1, 1, 1], [0, 0, 1, 1]]
    grouped = tc.Instance.from_table(rows, label=[*"aabcc"]).group_clones(0)
    assert grouped.labels == tuple("aabbb") and "c into b" in " ".join(grouped.notes)
    assert tc.solve(tc.Instance.from_table(rows).group_clones(0), target=3).target == (
        2,
        3,
    )


@pytest.mark.parametrize("within", [-1, 1.0, 2.5, np.nan, True, "5", None])
def test_a_bad_limit_is_refused(within):
    with pytest.raises(tc.InputError, match="within"):
        tc.examples.animals().group_clones(within)


@pytest.mark.parametrize("table", [[], [[1]], [[], []], [[None], [None]]])
def test_next_to_nothing_can_be_grouped_and_drawn(table):
    grouped = tc.Instance.from_table(table).group_clones(1)
    assert len(grouped.labels) == len(table) and tc.solve(grouped).tests == ()
    tc.show(grouped, view="differences")


@pytest.mark.parametrize("work", [10**8, 20_000])
def test_solve_notes_near_clones(work, monkeypatch):
    monkeypatch.setattr(_differences, "WORK_FOR_A_NOTE", work)
    instance = tc.Instance.from_table(calls := collection())
    (note,) = tc.solve(instance, iterations=200).notes
    differences = counts(calls)[0][np.triu_indices(40, 1)]
    near = differences[differences < 50]
    if work > 10**6:
        assert f"{len(near)} pairs" in note and f"--clones {near.max()}," in note
    else:
        assert 0 < int(note.split("at least ")[1].split()[0]) <= len(near)
    for calm in instance.group_clones(20), tc.Instance.from_table(calls[:30]):
        assert not any("Near" in note for note in tc.solve(calm, iterations=200).notes)


def test_the_histogram_counts_every_pair_that_has_enough_calls():
    calls = collection(missing=0.05)
    calls[0, 5:] = np.nan
    found = _differences.histogram_of(tc.Instance.from_table(calls)._source.columns)
    expected = np.bincount(counts(calls[1:])[0][np.triu_indices(39, 1)])
    assert found.counts.tolist() == expected.tolist()


@pytest.mark.parametrize("labelled", [False, True])
def test_holdout_is_solve_and_identify_fold_by_fold(labelled):
    frame = pd.DataFrame(np.random.default_rng(0).integers(2, size=(41, 12)))
    labels = (
        (frame[0] + frame[1] * frame[2] + (frame.index < 3)).tolist()
        if labelled
        else None
    )
    options = {"iterations": 50, "seed": 3, "exclude": [5]}
    table = tc.holdout(tc.Instance.from_table(frame, label=labels), folds=4, **options)
    assert table.index.tolist() == [*range(41)] and table.wrong.any()
    assert sorted(table.fold.value_counts()) == [10, 10, 10, 11]
    groups = labels or range(41)
    for _, rows in table.groupby("fold"):
        for item, status, named in zip(
            rows.index, rows.status, rows.candidates, strict=True
        ):
            assert rows.index.intersection(named).empty
            is_wrong = status == "match" and groups[named[0]] != groups[item]
            assert rows.wrong[item] == is_wrong
        known = frame.drop(rows.index)
        design = tc.Instance.from_table(known, label=labels and dict(enumerate(labels)))
        best = tc.solve(design, exclude=[5]).value
        fitting = (
            tests
            for tests in itertools.combinations(frame.columns.drop(5), best)
            if all(
                tuple(
                    known.index[
                        (known[[*tests]] == frame.loc[item, [*tests]]).all(axis=1)
                    ]
                )
                == (named if status in ("match", "ambiguous") else ())
                for item, status, named in zip(
                    rows.index, rows.status, rows.candidates, strict=True
                )
            )
        )
        assert next(fitting, None) is not None


def test_holdout_keeps_tolerances_and_a_lone_target():
    instance = tc.Instance.from_table([[0.0], [0.1], [5.0], [5.1]], tolerance=0.5)
    assert tc.holdout(instance, folds=4).candidates.tolist() == [(1,), (0,), (3,), (2,)]
    table = tc.holdout(instance, folds=2, target=0)
    assert table.index.tolist() == [1, 2, 3] and table.wrong.tolist() == [
        True,
        False,
        False,
    ]


@pytest.mark.parametrize(
    "options", [{"folds": 1}, {"folds": 99}, {"seed": -1}, {"x": 1}]
)
def test_holdout_refuses_bad_arguments(options):
    with pytest.raises(tc.InputError):
        tc.holdout(tc.examples.animals(), **options)


def identity_of(rows):
    return tc.check(
        tc.Instance.from_table(rows), range(len(rows[0]))
    ).probability_of_identity


def test_the_probability_of_identity_against_all_families():
    found = identity_of([["A/A"], ["A/C"], ["C/G"], ["A/G"], [None]])
    share = {"A": 0.5, "C": 0.25, "G": 0.25}
    unrelated = siblings = 0
    for a, b, c, d in itertools.product(share, repeat=4):
        odds = share[a] * share[b] * share[c] * share[d]
        unrelated += odds * (sorted(a + b) == sorted(c + d))
        children = [sorted(x + y) for x in (a, b) for y in (c, d)]
        siblings += odds * sum(x == y for x in children for y in children) / 16
    assert found[:2] == pytest.approx((unrelated, siblings))
    assert "inbred" not in str(found)


def test_identity_multiplies_and_warns_of_inbred_lines():
    found = identity_of([[0, 2], [2, 0]])
    assert found[:2] == pytest.approx((0.375**2, 0.59375**2))
    assert "inbred lines it is 0.25" in str(found)
    assert identity_of([["AA", "CC"], ["GG", "TT"]]) == found


@pytest.mark.parametrize(
    "cells", [[0, 1], "AC", ["Red/White", "Red/Red"], ["S/M"], ["A/A/G"] * 2]
)
def test_other_outcomes_have_no_probability_of_identity(cells):
    assert identity_of([[cell] for cell in cells]) is None


def test_the_command(tmp_path, capsys):
    names = [f"tree{k}" for k in range(40)]
    frame = pd.DataFrame(collection().astype(int), names).add_prefix("m")
    frame.to_csv(path := tmp_path / "trees.csv")
    report, flags = tmp_path / "report.html", ["--iterations", "100", "--holdout"]
    assert main(["solve", str(path), "--clones", "10%", *flags, "-o", str(report)]) == 0
    out, err = capsys.readouterr()
    assert "groups of clones:" in out and "for siblings" in out.replace("\n  ", " ")
    assert "40 items make 30 groups" in err and "Clones:" not in err
    assert "The differences of 780 pairs" in report.read_text()
    assert main(["solve", str(path), "--clones", "30", *flags, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert sum(len(group["items"]) - 1 for group in found["clones"]) == 10
    assert [row["item"] for row in found["holdout"]] == names
    assert found["num_holdout_wrong"] == sum(row["wrong"] for row in found["holdout"])
    assert 0 < found["probability_of_identity"]["unrelated"] < 1
    for bad in (
        ["--clones", "0.5"],
        ["--clones", "100%"],
        ["--holdout", "--scheduler", "local"],
    ):
        assert main(["solve", str(path), *bad]) == 2
