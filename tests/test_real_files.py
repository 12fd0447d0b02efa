"""The main job on public files, against optima that were proved independently."""

import gzip
import json
import math

import numpy as np
import pandas as pd
import pytest

import testcover as tc
from testcover.cli import main


def solved(capsys, path, *flags):
    assert main(["solve", str(path), "--json", *flags]) == 0
    return json.loads(capsys.readouterr().out)


def unseparated(calls):
    """The pairs of rows that differ nowhere. Negative calls are missing."""
    known = calls >= 0
    return [
        (i, j)
        for i in range(len(calls))
        for j in np.flatnonzero(~((calls != calls[i]) & known & known[i]).any(axis=1))
        if i < j
    ]


def vcf_calls(path):
    """Samples by markers, parsed without the package's reader."""
    with gzip.open(path, "rt") as file:
        records = [line.split()[9:] for line in file if not line.startswith("#")]
    genotypes = [[call.split(":")[0] for call in record] for record in records]
    codes = {}
    return np.array(
        [
            [
                -1
                if "." in call
                else codes.setdefault(
                    "".join(sorted(call.replace("|", "/"))), len(codes)
                )
                for call in record
            ]
            for record in genotypes
        ]
    ).T


def test_apple(data_file, capsys):
    path = data_file("genotypes/AppleGenotypes.csv.gz")
    flags = "--items-in", "columns", "--missing=-1", "--time-limit", "inf"
    panel = solved(capsys, path, *flags)
    assert (panel["value"], panel["bound"], panel["optimal"]) == (16, 16, True)
    assert [set(pair) for pair in panel["inseparable"]] == [{"Willy", "Connie_2270"}]
    table = pd.read_csv(path, index_col=0).apply(pd.to_numeric, errors="coerce")
    calls = table.fillna(-1).to_numpy().T
    assert len(unseparated(calls[:, panel["indices"]])) == 1


@pytest.mark.parametrize(("redundancy", "size"), [(1, 55), (2, 94)])
def test_maize(data_file, capsys, redundancy, size):
    path = data_file("genotypes/maize_chr9_10.vcf.gz")
    panel = solved(capsys, path, "--redundancy", str(redundancy), "--time-limit", "inf")
    assert (panel["value"], panel["optimal"]) == (size, True)
    left = unseparated(vcf_calls(path)[:, panel["indices"]])
    assert len(left) == panel["num_inseparable"] == 165


def test_barley(data_file):
    barley = tc.read(data_file("genotypes/barley_1000.vcf.gz"))
    panel = tc.solve(barley, iterations=5000)
    assert panel.bound <= panel.value <= 16
    assert not panel.key().duplicated().any()


@pytest.mark.parametrize(
    ("name", "options", "size", "inseparable"),
    [
        ("zoo.arff", {"label": "type", "ignore": ["animal"]}, 5, 0),
        ("mushroom.arff.gz", {"label": "class"}, 4, 0),
        ("vote.arff", {"label": "Class"}, 13, 346),
        ("soybean.arff", {"label": "class"}, 15, 113),
        ("audiology.arff", {"label": "class"}, 15, 0),
    ],
)
def test_fewest_columns_that_decide_a_class(
    data_file, name, options, size, inseparable
):
    instance = tc.read(data_file(f"categorical/{name}"), **options)
    panel = tc.solve(instance, time_limit=math.inf)
    assert (panel.value, panel.optimal) == (size, True)
    assert panel.num_inseparable == inseparable


def test_a_power_grid_agrees_with_the_published_optimum(data_file):
    panel = tc.solve(
        tc.read(data_file("networks/power-494-bus.mtx.gz")), iterations=9000
    )
    assert (panel.value, panel.bound) == (226, 226)


@pytest.mark.parametrize(
    ("name", "shape", "missing", "size", "inseparable"),
    [
        ("rootrot2.csv", (187, 56), 0, 30, 160),
        ("nancycats.gen", (237, 9), 50, 5, 0),
        ("dart_snps_2row.csv.gz", (250, 255), 7868, 54, 405),
    ],
)
def test_the_files_of_labs(data_file, name, shape, missing, size, inseparable):
    instance = tc.read(data_file(f"lab/{name}"))
    table, panel = instance.to_table(), tc.solve(instance, time_limit=60)
    assert (table.shape, table.isna().to_numpy().sum()) == (shape, missing)
    assert (len(panel.tests), panel.bound) == (size, size)
    assert panel.num_inseparable == inseparable


def test_apple_clones(data_file):
    apple = tc.read(data_file("genotypes/AppleGenotypes.csv.gz"), items_in="columns")
    note = tc.solve(apple, iterations=0).notes[-1]
    assert all(words in note for words in ["65 pairs", "at most 49 of", "next in 232"])
    grouped = apple.group_clones(50)
    assert len({*grouped.labels}) == 220
    assert tc.solve(grouped, iterations=20_000).value == 8


def test_apple_under_other_rules(data_file):
    apple = tc.read(data_file("genotypes/AppleGenotypes.csv.gz"), items_in="columns")
    for options, value in [
        ({"redundancy": 2}, 31),
        ({"include": apple.tests[:3]}, 18),
        ({"costs": [1 + j % 5 for j in range(apple.num_tests)]}, 35),
        ({"target": "Bramley"}, 2),
    ]:
        panel = tc.solve(apple, time_limit=math.inf, **options)
        assert (panel.value, panel.optimal) == (value, True)
    protected = tc.solve(apple, redundancy=3, time_limit=0)
    assert {"Cox", "Queen Cox"} in map(set, protected.unprotected)
