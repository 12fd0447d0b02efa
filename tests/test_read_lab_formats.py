"""PLINK's text and pgen files, Genepop, FSTAT, NEXUS, Parquet and Arrow tables."""

import os
import random
from io import BytesIO, StringIO

import numpy as np
import pandas as pd
import pytest

import testcover as tc

SAMPLES = [f"frog{s}" for s in range(9)]
MARKERS = [f"loc{m}" for m in range(5)]


def random_calls(alleles, seed=0):
    """For each sample and marker, two alleles or None."""
    rng = random.Random(seed)
    return [
        [None if rng.random() < 0.15 else rng.choices(alleles, k=2) for _ in MARKERS]
        for _ in SAMPLES
    ]


def named(calls):
    return [[c and "/".join(map(str, sorted(c))) for c in row] for row in calls]


def read(text, **options):
    return tc.read(StringIO(text), **options)


def cells(instance):
    return instance.to_table().values.tolist()


def spaced(calls, between=" "):
    return " ".join(between.join(call or "00") for call in calls)


MAP = [f"1 {marker} 0 {100 + m}" for m, marker in enumerate(MARKERS)]
PEDIGREE = [f"pond {sample} 0 0 1 -9" for sample in SAMPLES]


def write_plink(stem, suffixes, margins, rows, others, between=" "):
    path = stem.with_suffix(suffixes[0])
    pairs = zip(margins, rows, strict=True)
    path.write_text("".join(f"{a} {spaced(row, between)}\n" for a, row in pairs))
    stem.with_suffix(suffixes[1]).write_text("\n".join(others) + "\n")
    return path


@pytest.mark.parametrize("between", [" ", ""])
@pytest.mark.parametrize("alleles", ["AG", "12"])
def test_ped_and_tped(tmp_path, alleles, between):
    calls = random_calls(alleles)
    turned = zip(*calls, strict=True)
    for path in [
        write_plink(tmp_path / "a", [".ped", ".map"], PEDIGREE, calls, MAP, between),
        write_plink(tmp_path / "b", [".tped", ".tfam"], MAP, turned, PEDIGREE, between),
    ]:
        found = tc.read(path)
        assert (list(found.items), list(found.tests)) == (SAMPLES, MARKERS)
        assert cells(found) == named(calls)


def test_a_ped_file_must_fit_its_map_but_can_do_without(tmp_path):
    calls = random_calls("12")
    path = write_plink(tmp_path / "a", [".ped", ".map"], PEDIGREE, calls, MAP[:4])
    with pytest.raises(tc.InputError, match="4 markers take 14"):
        tc.read(path)
    path.with_suffix(".map").unlink()
    assert cells(tc.read(path)) == named(calls)


def test_a_tped_file_that_begins_with_a_failed_call():
    found = read("1 snp1 0 100 0 0 A G G G\n1 snp2 0 200 C C T C 0 0\n")
    assert cells(found) == [[None, "C/C"], ["A/G", "C/T"], ["G/G", None]]


@pytest.fixture
def pgen(tmp_path):
    pgenlib = pytest.importorskip("pgenlib")
    path, calls = tmp_path / "frogs.pgen", random_calls("AG")
    with pgenlib.PgenWriter(
        os.fsencode(path), len(SAMPLES), len(MARKERS), False
    ) as out:
        for row in zip(*calls, strict=True):
            out.append_biallelic(np.int8([c.count("A") if c else -9 for c in row]))
    markers = "".join(f"1\t{m + 1}\t{name}\tG\tA\n" for m, name in enumerate(MARKERS))
    path.with_suffix(".pvar").write_text("##a=b\n#CHROM\tPOS\tID\tREF\tALT\n" + markers)
    path.with_suffix(".psam").write_text("#IID\n" + "\n".join(SAMPLES) + "\n")
    return path


def test_pgen(pgen):
    found = tc.read(pgen)
    assert (list(found.items), list(found.tests)) == (SAMPLES, MARKERS)
    assert cells(found) == named(random_calls("AG"))


def test_a_pgen_file_must_be_whole_and_fit_its_companions(pgen):
    pgen.write_bytes(pgen.read_bytes()[:-3])
    with pytest.raises(tc.InputError, match="cut short"):
        tc.read(pgen)
    pgen.with_suffix(".psam").write_text("#IID\nfrog0\n")
    with pytest.raises(tc.InputError, match="9 samples"):
        tc.read(pgen)
    pgen.with_suffix(".pvar").unlink()
    with pytest.raises(tc.InputError, match="pvar"):
        tc.read(pgen)


def numbers(row, digits):
    return " ".join("".join(f"{a:0{digits}}" for a in call or (0, 0)) for call in row)


@pytest.mark.parametrize("between", ["\n", ", "])
@pytest.mark.parametrize(("digits", "alleles"), [(2, [1, 2, 11]), (3, [98, 120, 124])])
def test_genepop(digits, alleles, between):
    calls = random_calls(alleles)
    rows = [f"{s} , {numbers(r, digits)}" for s, r in zip(SAMPLES, calls, strict=True)]
    parts = [
        "Frogs, 2 ponds",
        between.join(MARKERS),
        "Pop",
        *rows[:4],
        "POP",
        *rows[4:],
    ]
    found = read("\n".join(parts), label="Pop")
    assert (list(found.items), list(found.tests)) == (SAMPLES, MARKERS)
    assert cells(found) == named(calls)
    assert "".join(found.labels) == "111122222"


@pytest.mark.parametrize("extra", ["", " 2 F"])
@pytest.mark.parametrize("digits", [1, 2, 3])
def test_fstat(digits, extra):
    calls = random_calls([1, 2, 7])
    rows = [f"1 {numbers(row, digits)}{extra}" for row in calls]
    assert cells(read("\n".join([f"1 5 7 {digits}", *MARKERS, *rows]))) == named(calls)


@pytest.mark.parametrize(
    "text", ["1 2 4 1\nx\ny\n1 1 2\n1 3 0\n", "t\nx\ny\nPop\na, 01 02\nb, 03 00\n"]
)
def test_haploids(text):
    assert cells(read(text)) == [["1", "2"], ["3", None]]


@pytest.mark.parametrize(
    ("end", "message"),
    [("0101", "1 call,"), ("0101 02", "stops at '02'"), ("0101 x\n", "no genotype")],
)
def test_genepop_that_is_cut_or_damaged(end, message):
    with pytest.raises(tc.InputError, match=message):
        read(f"Frogs\nx\ny\nPop\na, 0102 0303\nb, {end}")


def nexus(matrix, format="", size="ntax=2 nchar=4"):
    block = (
        f"begin data; dimensions {size}; format {format};\nmatrix\n{matrix}\n;\nend;"
    )
    return f"#NEXUS\n{block}\n"


@pytest.mark.parametrize(
    ("matrix", "format"),
    [
        ("a/1 01(01)?\nb 1-02", ""),
        ("'a/1' 0 1 {0 1} ?\nb 1 - 0 2", 'symbols="0 1 2"'),
        ("a/1\n01[one; [two]]\n(0,1)?\nb\n1-\n02", ""),
        ("a/1 01\nb 1-\n\na/1 (0/1)?\nb 02", "interleave"),
        ("a/1 01xq\nb 1-02", 'missing=q equate="x=(01)"'),
    ],
)
def test_nexus_spells_one_matrix_in_many_ways(matrix, format):
    found = read(nexus(matrix, format))
    assert found.items == ("a/1", "b")
    assert cells(found) == [
        ["0", "1", tc.Either("0", "1"), None],
        ["1", None, "0", "2"],
    ]


def test_nexus_with_bases_beside_states():
    format = "datatype=mixed(standard:1-2,dna:3-4) matchchar=."
    assert cells(read(nexus("a 0NRN\nb 1.AC", format))) == [
        ["0", "N", tc.Either("A", "G"), None],
        ["1", "N", "A", "C"],
    ]


def test_nexus_blocks_are_matched_by_taxon():
    first = nexus("a 0\nb 1\nc 2", size="nchar=1")
    second = nexus("c 5\na 3\nb 4", size="nchar=1").removeprefix("#NEXUS")
    assert cells(read(first + second)) == [["0", "3"], ["1", "4"], ["2", "5"]]


@pytest.mark.parametrize(
    "text",
    [
        nexus("a 010\nb 1100"),
        nexus("a 0 1 0 0 1\nb 1 1 0 0 1"),
        nexus("a 0100"),
        nexus("a 01(00\nb 1100"),
        nexus("a 0100\nb 1100")[:-12],
        nexus("a 0100\nb 1100", size="ntax=2"),
        "#NEXUS\nbegin trees; tree t = (a,b); end;\n",
    ],
)
def test_nexus_that_does_not_add_up_is_refused(text):
    with pytest.raises(tc.InputError):
        read(text)


COLUMNS = {"m1": ["AG", "GA", None], "size": [1.5, 2.0, None], "use": list("xyx")}
TREES = ["Cox", "Gala", "Fuji"]


def test_parquet():
    data = pd.DataFrame(COLUMNS, TREES).astype({"use": "category"}).to_parquet()
    found = tc.read(BytesIO(data), label="use")
    assert (list(found.items), found.labels) == (TREES, tuple("xyx"))
    assert cells(found) == [["A/G", "1.5"], ["A/G", "2"], [None, None]]
    with pytest.raises(tc.InputError, match="cut short"):
        tc.read(BytesIO(data[:-20]))


def test_parquet_with_lists_is_refused():
    with pytest.raises(tc.InputError, match="'x' holds no plain values"):
        tc.read(BytesIO(pd.DataFrame({"x": [[1], [2]]}).to_parquet()))


@pytest.mark.parametrize(
    ("module", "kind"), [("polars", "DataFrame"), ("pyarrow", "table")]
)
def test_tables_of_other_libraries(module, kind):
    table = getattr(pytest.importorskip(module), kind)(COLUMNS)
    found = tc.Instance.from_table(table)
    assert found.tests == ("m1", "size", "use")
    assert cells(found) == [["AG", 1.5, "x"], ["GA", 2.0, "y"], [None, None, "x"]]
