"""Overlapping outcomes in files, in saved panels and in identification."""

import json
from io import StringIO
from pathlib import Path

import numpy as np
import oracle
import pandas as pd
import pytest
from loose_cells import instance_of, loose_table, reading_of

import testcover as tc
from testcover import Between, Either
from testcover.cli import main
from testcover.io import read_samples, write_key

FLORA = """taxon,petals,leaf_mm,hairs
alba,white,10-20,absent
rubra,red,15-25,present
varia,red or white,12-22,glandular
mixta,red/white,10-25,glandular
"""
BACTERIA = "species,indole,urease,citrate\nEcoli,+,-,-\nKpn,-,+,+\nCfreundii,v,v,+\n"
PRESSURE = """fault,p1,p2,p3
leakA,0.501,0.10,0.9
leakB,0.502,0.80,0.9
leakC,0.503,0.80,0.1
leakD,0.504,0.10,0.1
"""
PERCENT = "species,indole,urease\nEcoli,98,1\nKoxytoca,99,90\nKpn,0,95\nPmir,2,1\n"
SIGN = Either("+", "-")


def read(text, **options):
    return tc.read(StringIO(text), **options)


def column(cells, **options):
    """The cells of a table with one test, and its notes."""
    rows = "".join(f"item{k}\t{cell}\n" for k, cell in enumerate(cells))
    instance = read(f"name\tx\n{rows}", separator="tab", header=True, **options)
    return instance.to_table()["x"].tolist(), " ".join(instance.notes)


@pytest.mark.parametrize(
    ("cells", "options", "meant"),
    [
        (["Red", "red or white"], {}, ["Red", Either("Red", "white")]),
        (["a or b", "b OR a", "c, a or b"], {}, [*[Either(*"ab")] * 2, Either(*"abc")]),
        (["red", "red or ?", "red or red"], {}, ["red", None, "red"]),
        (["+", "-", "v", "d", "+/-", "±"], {}, ["+", "-", *[SIGN] * 4]),
        (["+", "\N{MINUS SIGN}", "V"], {}, ["+", "−", Either("+", "−")]),
        (["+", "v", "v-"], {}, ["+", SIGN, SIGN]),
        (["pos", "neg", "v"], {}, ["pos", "neg", Either("pos", "neg")]),
        (
            ["a", "b or c", "variable", "e"],
            {},
            ["a", Either(*"bc"), Either(*"abce"), "e"],
        ),
        (["red", "variable"], {}, ["red", None]),
        (
            ["a and/or b", "a (or b)", "usually a or b", "a,b or a"],
            {},
            [Either(*"ab")] * 4,
        ),
        (
            ["pale red", "pale or dark red"],
            {},
            ["pale red", Either("pale red", "dark red")],
        ),
        (["red", "red/white"], {"either": "/"}, ["red", Either("red", "white")]),
        (
            ["1", "1,2", "2&3"],
            {"either": [",", "&"]},
            ["1", Either(*"12"), Either(*"23")],
        ),
        (["0", "1", "2"] * 9 + ["0 or 1"], {}, ["0", "1", "2"] * 9 + [Either(*"01")]),
        (
            ["10-20", "15", "5 to 7"],
            {"ranges": True},
            [Between(10, 20), 15, Between(5, 7)],
        ),
        (["1–2 mm", "3mm"], {"ranges": True}, [Between(1, 2), 3]),
        (["<5", "7+"], {"ranges": True}, [Between(-np.inf, 5), Between(7, np.inf)]),
        (["1-2 or 8", "3"], {"ranges": True}, [Either(Between(1, 2), 8), 3]),
        (["０．５", "2"], {"tolerance": 1}, [0.5, 2]),
        (["-3--1", "0.5"], {"tolerance": 1}, [Between(-3, -1), 0.5]),
        (["1,234", "0,5", "007"], {"tolerance": 0.1}, [1.234, 0.5, 7]),
        (["1.5", "2", "trace"], {"tolerance": 0.1}, [1.5, 2, "trace"]),
        (
            ["a or b", "a/b"],
            {"either": "/", "verbatim": True},
            ["a or b", Either(*"ab")],
        ),
    ],
)
def test_what_cells_mean(cells, options, meant):
    assert column(cells, **options)[0] == meant


@pytest.mark.parametrize(
    ("cells", "options"),
    [
        (["red", "red or white", "+", "v"], {"verbatim": True}),
        (["3", "4 or more", "more or less"], {"ranges": False}),
        (["Latino", "Not Hispanic or Latino"], {}),
        (["+/+", "+/-", "-/-"], {}),
        (["a", "d", "v"], {}),
        (["10-20", "15-25"], {"ranges": False}),
        (["2020-01", "2020-02"], {}),
    ],
)
def test_what_stays_as_written_without_a_note(cells, options):
    found, notes = column(cells, **options)
    assert found == cells and "either" not in notes and "--ranges" not in notes


def test_every_guess_and_doubt_has_a_note():
    notes = " ".join(read(FLORA).notes)
    assert all(word in notes for word in ["'red or white'", "--either '/'", "--ranges"])
    assert "'v'" in " ".join(read(BACTERIA).notes)
    assert "'trace'" in column(["1.5", "2", "trace"], tolerance=1)[1]
    assert "no effect" in column(["a", "b"], tolerance=1)[1]
    assert "several units" in column(["1 mm", "2 cm"], tolerance=1)[1]


@pytest.mark.parametrize(
    ("cells", "options", "words"),
    [
        (["1,234", "5"], {"tolerance": 1}, "decimals or thousands"),
        (["1-2 mm", "2 cm"], {"ranges": True}, "several units"),
        (["a", "b"], {"tolerance": {"x": 1}}, "no numbers"),
        (["1", "2"], {"tolerance": {"y": 1}}, "no test named 'y'"),
        (["1", "2"], {"tolerance": ["x=-1"]}, "from 0 up"),
        (["1", "2"], {"tolerance": ["5%"]}, "from 0 up"),
        (["1", "2"], {"tolerance": ["1", "2"]}, "two are given"),
        (["1", "2"], {"either": ""}, "separator"),
        (["1", "2"], {"either": True}, "separator"),
    ],
)
def test_what_is_refused(cells, options, words):
    with pytest.raises(tc.InputError, match=words):
        column(cells, **options)


def test_long_columns_of_decimals_are_read_as_from_a_table():
    rng = np.random.default_rng(0)
    table = pd.DataFrame(rng.normal(size=(600, 3)).round(2) * [1, 10, 0.001])
    table = (
        table.round(5)
        .mask(rng.random(table.shape) < 0.05)
        .rename(str)
        .rename(str, axis=1)
    )
    text = table.to_csv(index_label="name", na_rep="-99.5")
    instance = read(text, tolerance=0.1, missing="-99.5")
    direct = tc.Instance.from_table(table, tolerance=0.1)
    assert instance.to_table().equals(direct.to_table())
    assert (
        tc.check(instance, []).num_inseparable == tc.check(direct, []).num_inseparable
    )


def test_several_files_keep_their_overlap():
    files = [StringIO("n,x\na,1\nb,2\nc,9\n"), StringIO("n,y\nc,r\nb,r or w\na,w\n")]
    instance = tc.read(files, tolerance={"x": 1}, row_names=True)
    assert tc.solve(instance).inseparable == (("a", "b"),)


@pytest.mark.parametrize("seed", range(60))
def test_identify_agrees_with_the_rule(seed, tmp_path):
    rng = np.random.default_rng(seed)
    rows, tolerances = loose_table(rng, 10, 6)
    panel = tc.check(instance_of(rows, tolerances), range(6))
    panel.save(tmp_path / "panel.json")
    loaded = tc.Panel.load(tmp_path / "panel.json")
    assert loaded.key().equals(panel.key())
    assert loaded.num_unprotected == panel.num_unprotected
    drawn = [
        [reading_of(rng, cell, tolerances.get(t, 0)) for t, cell in enumerate(row)]
        for row in rows
    ]
    mixed = [
        [rows[rng.integers(10) if t < 2 else k][t] for t in range(6)] for k in range(10)
    ]
    samples = [*drawn, *rows, *mixed]
    found = loaded.identify(pd.DataFrame(samples, dtype=object))
    for k, (calls, result) in enumerate(zip(samples, found.itertuples(), strict=True)):
        clashes = [
            tuple(
                t
                for t in range(6)
                if oracle.apart(calls[t], row[t], tolerances.get(t, 0))
            )
            for row in rows
        ]
        fewest = min(map(len, clashes))
        best = tuple(i for i, own in enumerate(clashes) if len(own) == fewest)
        assert result.candidates == best or (result.status == "no match" and fewest)
        assert result.status != "match" or (fewest == 0 and len(best) == 1)
        assert all(clashes[item] == tests for item, tests in result.mismatches.items())
        if k < 2 * len(rows):
            assert k % len(rows) in result.candidates


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("seed", range(8))
def test_a_written_key_identifies_its_own_items(seed, suffix, tmp_path):
    rows, tolerances = loose_table(np.random.default_rng(seed), 8, 5)
    frame = pd.DataFrame(rows, [f"i{k}" for k in range(len(rows))], [*"abcde"], object)
    amounts = {"abcde"[t]: amount for t, amount in tolerances.items()}
    panel = tc.check(tc.Instance.from_table(frame, tolerance=amounts), [*"abcde"])
    write_key(panel, path := tmp_path / f"key{suffix}")
    found = panel.identify(read_samples(path, panel))
    assert found.equals(panel.identify(frame))


def test_a_loose_call_meets_a_plain_key():
    panel = tc.check(read("n,c,k\na,red,12\nb,white,17\nc,blue,25\n"), ["c", "k"])
    calls = [
        {"c": "red or white"},
        {"c": Either("RED", "pink")},
        {"k": Between(15, 30)},
    ]
    found = panel.identify(dict(enumerate(calls)))
    assert found.candidates.tolist() == [("a", "b"), ("a",), ("b", "c")]


def test_samples_must_have_the_unit_of_the_key(tmp_path):
    key = read("n,leaf\na,1 to 2 mm\nb,5 to 9 mm\n", ranges=True)
    tc.solve(key).save(tmp_path / "panel.json")
    panel = tc.Panel.load(tmp_path / "panel.json")
    samples = read_samples(StringIO("n,leaf\nx,7 mm\n"), panel)
    assert panel.identify(samples).candidates.tolist() == [("b",)]
    with pytest.raises(tc.InputError, match="in mm, and the samples have it in cm"):
        panel.identify({"leaf": "7 cm"})
    bare = tc.solve(read("n,leaf\na,1-2\nb,5-9\n", ranges=True))
    with pytest.warns(UserWarning, match="cm"):
        bare.identify({"leaf": "7 cm"})


def test_a_doubtful_number_in_a_sample_counts_both_ways():
    panel = tc.solve(read("n,x\na,1-2\nb,1000-2000\n", ranges=True))
    assert panel.identify({"x": "1,500"}).candidates.tolist() == [("a", "b")]
    cells = [[Between(0.1, 0.4)], [Between(0.4, 0.9)]]
    narrow = pd.DataFrame(np.array([[0.4]], np.float32))
    found = tc.check(tc.Instance.from_table(cells), [0]).identify(narrow)
    assert found.candidates.tolist() == [(0, 1)]


def test_ranges_of_samples_against_plain_numbers():
    panel = tc.solve(read("name,x\na,3\nb,4\nc,5\n"))
    samples = read_samples(StringIO("n,x\ns,4-5\n"), panel, ranges=True)
    assert panel.identify(samples).candidates.tolist() == [("b", "c")]


def test_arff_has_choices_too():
    attributes = "@attribute c {red,'red or white'}\n@attribute i {+,v}"
    text = f"@relation r\n{attributes}\n@data\nred,+\n'red or white',v\n"
    assert tc.solve(read(text)).num_inseparable == 1
    assert tc.solve(read(text, verbatim=True)).num_inseparable == 0


def test_residues_are_no_signs():
    text = "id,p1,p2,host\nA,D,D,+\nB,-,V,-\nC,V,D,+\nE,E,V,-\n"
    assert read(text)._source.columns.overlap is None


@pytest.mark.parametrize(
    ("cells", "options", "words"),
    [
        (["<5", "3"], {}, "--ranges"),
        (["5 or more", "6"], {}, "--ranges"),
        (["red", "red to white"], {}, "--either 'to'"),
        (["with hairs", "smooth", "dull or very shiny"], {}, "dull | very shiny"),
    ],
)
def test_doubtful_phrases_get_a_note(cells, options, words):
    assert words in column(cells, **options)[1]


@pytest.mark.parametrize("other", ["<0.01", "0.6 or 0.7"])
@pytest.mark.parametrize("unit", ["", " mm"])
def test_a_loose_cell_does_not_silence_the_note_on_measurements(other, unit):
    panel = tc.solve(
        read(f"n,x\na,0.501{unit}\nb,0.502{unit}\nc,{other}\n", ranges=True)
    )
    assert "0.501" in panel.notes[-1] and "against 0.502" in panel.notes[-1]


def test_a_correction_needs_three_tests_that_do_not_overlap():
    rows = [["a"] * 4, ["b", "b", Either(*"ab"), Either(*"ab")], ["c"] * 4]
    panel = tc.check(tc.Instance.from_table(rows), range(4))
    found = panel.identify(pd.DataFrame([[*"aaax"], [*"cccx"]]))
    assert found.status.tolist() == ["nearest", "corrected"]


VERSION_2 = Path(__file__).parent / "fixtures" / "panel-version-2.json"


def test_version_2_opens(tmp_path):
    panel = tc.Panel.load(VERSION_2)
    assert panel.key().loc["varia"].tolist() == [
        Either("red", "white"),
        Between(12, 22),
        3.1,
    ]
    found = panel.identify({"petals": "red", "leaf_mm": 23, "seed_mg": 1.7})
    assert found.candidates.tolist() == [("rubra",)]
    panel.save(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text() == VERSION_2.read_text()


@pytest.mark.parametrize("tolerances", [None, [1], [None, None, -1], [None, None, 0.6]])
def test_damaged_tolerances_are_noticed(tolerances, tmp_path):
    document = json.loads(VERSION_2.read_text()) | {"tolerances": tolerances}
    (path := tmp_path / "panel.json").write_text(json.dumps(document))
    with pytest.raises(tc.InputError, match="damaged"):
        tc.Panel.load(path)


@pytest.mark.parametrize(
    ("text", "options", "tests", "version"),
    [
        (BACTERIA, {}, ["citrate"], 1),
        (BACTERIA, {}, ["indole"], 2),
        (PRESSURE, {"tolerance": 0}, ["p1"], 1),
        (PRESSURE, {"tolerance": 0.05}, ["p2"], 2),
        (FLORA, {"ranges": True}, ["leaf_mm"], 2),
    ],
)
def test_only_a_panel_that_needs_it_is_version_2(
    text, options, tests, version, tmp_path
):
    tc.check(read(text, **options), tests).save(path := tmp_path / "panel.json")
    assert json.loads(path.read_text())["format_version"] == version


def test_the_checksum_covers_the_tolerance():
    sums = {tc.check(read(PRESSURE, tolerance=t), []).checksum for t in (0, 0.05, 0.1)}
    assert len(sums) == 3


@pytest.mark.parametrize(
    ("text", "words"), [(PRESSURE, "0.501 against 0.502"), (PERCENT, "98 against 99")]
)
def test_a_measurement_without_a_tolerance_gets_a_note(text, words):
    framed = tc.Instance.from_table(pd.read_csv(StringIO(text), index_col=0))
    for panel in tc.solve(read(text)), tc.solve(framed), tc.greedy(framed):
        assert sum(words in note for note in panel.notes) == 1
    assert "measurement" not in " ".join(tc.solve(read(text, tolerance=0)).notes)


@pytest.mark.parametrize("seed", range(30))
def test_the_note_names_the_closest_values_that_a_pair_relies_on(seed):
    rng, r = np.random.default_rng(seed), 1 + seed % 2
    rows = [
        [rng.integers(60) + 0.25, rng.integers(3), rng.integers(2)] for _ in range(25)
    ]
    table = np.array(rows, object)
    table[rng.random(table.shape) < 0.1 * (seed % 3)] = None
    labels = rng.integers(3, size=25).tolist() if seed % 5 < 2 else None
    panel = tc.check(
        tc.Instance.from_table(table, label=labels), range(3), redundancy=r
    )
    pairs = oracle.separating(table, labels)
    relying = [p for p, tests in pairs.items() if 0 in tests and len(tests) <= r]
    low, high = map(float, panel.notes[0].split("relies on ")[1].split()[:3:2])
    assert high - low == min(abs(table[i, 0] - table[j, 0]) for i, j in relying)


def test_codes_are_no_measurements():
    profiles = "FILE,a1,a2\nx,57,INF-3\ny,912,LNF\nz,4,88\n"
    codes = tc.Instance.from_table(np.arange(40).reshape(-1, 1))
    for instance in read(profiles), codes, tc.examples.genotypes(20, 30):
        assert not any("measurement" in note for note in tc.solve(instance).notes)


def test_the_command_from_table_to_sample(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    files = {
        "flora.csv": FLORA,
        "leaf.csv": "specimen,petals,leaf_mm,hairs\nx,red,17,glandular\n",
        "bacteria.csv": BACTERIA,
        "isolate.csv": "isolate,indole,urease,citrate\nx,+,-,+\n",
        "pressure.csv": PRESSURE,
    }
    for name, text in files.items():
        Path(name).write_text(text)

    def run(line):
        assert main([*line.split(), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    found = run("solve flora.csv --either / --ranges -o flora.json")
    assert (found["tests"], found["inseparable"]) == (["hairs"], [["varia", "mixta"]])
    assert run("identify flora.json leaf.csv")["samples"][0]["candidates"] == [
        "varia",
        "mixta",
    ]
    run("check bacteria.csv --tests indole,urease,citrate -o bacteria.json")
    (sample,) = run("identify bacteria.json isolate.csv")["samples"]
    assert (sample["status"], sample["candidates"]) == ("match", ["Cfreundii"])
    assert run("solve pressure.csv --tolerance 0.05 -o p.json")["tests"] == ["p2", "p3"]
    assert run("solve pressure.csv --tolerance 1 --tolerance p1=0")["tests"] == ["p1"]
    assert (
        run("check pressure.csv --panel p.json --tolerance 0.05")["num_unresolved"] == 0
    )
    assert main("check pressure.csv --panel p.json".split()) == 2
    assert "--tolerance" in capsys.readouterr().err
