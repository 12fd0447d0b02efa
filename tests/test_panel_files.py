"""Reading samples for a panel, and writing its key and its records."""

import csv
import gzip
import re
from io import StringIO

import networkx as nx
import openpyxl
import pandas as pd
import pytest

import testcover as tc
from testcover.io import read_samples, write_key, write_vcf

VCF = """##fileformat=VCFv4.2
##contig=<ID=1>
##INFO=<ID=DP,Number=1,Type=Integer,Description="Depth~in~all">
##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">
#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT Cox Gala Fuji Jazz
1 100 m1 A G 9 . DP=3 GT 0/0 0/0 0/1 0/1
1 200 . C A 9 . DP=4 GT 0/0 0/0 0/0 ./.
1 200 . C T 9 . DP=5 GT 0/0 0|1 1/0 0/0
1 300 m2 C T 9 . DP=6 GT 0/0 0/1 0/1 0/0
""".replace(" ", "\t").replace("~", " ")


def whole(instance):
    return tc.check(instance, list(instance.tests))


@pytest.fixture(scope="module")
def panel():
    return tc.check(tc.read(StringIO(VCF)), ["m1", "m2"])


@pytest.mark.parametrize(
    "text, name",
    [
        ("sample,m1,m2\nleaf,AG,CC\n", "leaf"),
        ("sample\tm2\tm1\nleaf\tC\tR", "leaf"),
        ("sample m1 m2\nleaf AG CC\n", "leaf"),
        (",m1,m2\n17,AG,CC\n", "17"),
        ("m1,m2\nAG,CC\n", "1"),
        ('"m1","m2"\n"leaf","AG","CC"\n', "leaf"),
        ("m1,m2\nAG,CC,\n", "1"),
        ("Plate 7\n\nwell;m1;id;m2\nA1;G/A;leaf;C/C\n", "leaf"),
        ("x,m1,m2\nleaf,AG,CC\nx,m1,m2\nTotal,1,1\n", "leaf"),
        ("marker,leaf\nm1,AG\nm2,CC\n", "leaf"),
        ("marker\tleaf\nm1\tAG\nm2\tCC\n", "leaf"),
        ("m1,AG\nm2,CC\n", "1"),
        ("SAMPLE,M1,M2\nleaf,AG,CC\n", "leaf"),
        ("marker,leaf,\nm1,AG,\nm2,CC,\n", "leaf"),
        ("leaf,marker\nAG,m1\nCC,m2\n", "leaf"),
        ("Plate 7\nno,marker,chrom,pos,leaf\n1,m2,1,3,CC\n2,m1,1,1,GA\n", "leaf"),
        ("marker,chrom,pos,leaf\nx,1,100,AG\ny,1,300,CC\nz,1,900,TT\n", "leaf"),
        (
            "rs#\talleles\tchrom\tpos\tstrand\tassembly#\tcenter\tprotLSID\tassayLSID"
            "\tpanelLSID\tQCcode\tleaf\n"
            + "".join(
                f"{m}\tA/G\t1\t5\t+" + "\tNA" * 6 + f"\t{call}\n"
                for m, call in [("m1", "R"), ("m2", "C")]
            ),
            "leaf",
        ),
    ],
)
def test_one_sample_in_many_layouts(text, name, panel):
    samples = read_samples(StringIO(text), panel)
    assert samples.to_table().T.to_dict("list") == {name: ["A/G", "C/C"]}
    assert panel.identify(samples).candidates[name] == ("Jazz",)


def test_notes_say_what_did_not_carry_over(panel):
    text = "id,m1\na,NN\nb,TT\nc,9\nd,AA\n"
    samples = read_samples(StringIO(text), panel, missing=9, ignore="d")
    assert samples.to_table().m1.to_dict() == {"a": None, "b": "TT", "c": None}
    for remark in (
        "3 samples in rows",
        r"1 test \(m2\)",
        "calls: 'NN'",
        "1 call .'TT'",
    ):
        assert re.search(remark, "\n".join(samples.notes))


@pytest.mark.parametrize(
    "text, options, message",
    [
        ("id,x,y\na,1,2\nb,2,1\n", {}, "none of the panel's tests"),
        ("id,m1,m2\n", {}, "no rows"),
        ("id,m1,m2\na,AG,CC\nb,CC\n", {}, "line 3"),
        ("id,m1,m2\na,AG,CC\nb,c,AG,CC\n", {}, "line 3"),
        ("marker,a,b\nm1,AG,AA\nm2,CC\n", {}, "line 3"),
        ("p,q,r,s\na,m1,AG,1\na,m2,CC,1\nb,m1,AA,1\nb,m2,CC,1\n", {}, "several times"),
        ("id,m1,m2\na,AG,CC\n", {"items_in": "columns"}, "the other way"),
        ("id,m1,m2\na,AG,CC\n", {"mising": "x"}, "Did you mean 'missing'"),
        ("id,m1,m2\na,AG,CC\n", {"kmer": 3}, "no sequences"),
        ("", {}, "empty"),
    ],
)
def test_bad_samples(text, options, message, panel):
    with pytest.raises(tc.InputError, match=message):
        read_samples(StringIO(text), panel, **options)


def test_numbered_tests_are_not_mistaken_for_calls():
    text = "1,2,0,1\n2,2,1,0\n0,1,2,2\n1,0,0,2\n3,3,3,1\n"
    known = tc.read(StringIO(text), header=False, row_names=False)
    panel = tc.check(known, ["1", "2"])
    for options in ({}, {"header": False}):
        assert (
            read_samples(StringIO(text), panel, **options)
            .to_table()
            .equals(panel.key())
        )


def test_sequences():
    fasta = ">p\nMKVL\n>q\nMKVK\n>r\nWWLM\n"
    for options in ({"kmer": 3}, {}):
        panel = tc.greedy(tc.read(StringIO(fasta), **options))
        samples = read_samples(StringIO(">new\nWWLM\n"), panel)
        assert samples.to_table().loc["new"].tolist() == panel.key().loc["r"].tolist()
    longer = read_samples(StringIO(">new\nMWWLM\n"), panel)
    assert any("must be aligned alike" in note for note in longer.notes)


AWKWARD = ["=1+1", "+/-", "-x", "@a", "'=b", " =c", "a;=d", "#N/A", 'é, "e"', "1/2"]
AWKWARD += ["f\ng", "_x0041_", "007", "NA", "-", "-1", "item"]


def awkward():
    rows = [AWKWARD[k:] + AWKWARD[:k] for k in range(len(AWKWARD))]
    return tc.Instance.from_table(pd.DataFrame(rows, AWKWARD, AWKWARD), label=AWKWARD)


INSTANCES = {
    "awkward": awkward,
    "dosages": lambda: tc.examples.genotypes(9, 5, missing=0.3),
    "presence": tc.examples.animals,
    "edges": lambda: tc.Instance.from_graph(nx.path_graph(5)),
    "sensors": lambda: tc.Instance.from_sensors(nx.path_graph(4)),
    "numbers": lambda: tc.Instance.from_table([[0.1 + 0.2, 2**60], [0.3, 2**60 + 1]]),
    "one cell": lambda: tc.Instance.from_table([[0]]),
    "dates": lambda: tc.Instance.from_table(
        pd.date_range("2020", periods=3).to_frame()
    ),
}


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
@pytest.mark.parametrize("kind", INSTANCES)
def test_the_key_reads_back_the_same(kind, suffix, tmp_path):
    panel, path = whole(INSTANCES[kind]()), tmp_path / f"key{suffix}"
    write_key(panel, path)
    back, key = read_samples(path, panel).to_table(), panel.key()
    assert [*back.index] == [str(item).strip() for item in key.index]
    assert [*back.columns] == [*key.columns]
    assert back.to_numpy().tolist() == key.to_numpy().tolist()


def test_no_cell_is_a_formula(tmp_path):
    panel = whole(awkward())
    write_key(panel, tmp_path / "key.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "key.xlsx").active
    assert {cell.data_type for row in sheet.rows for cell in row} == {"s"}
    assert sheet["A2"].value == sheet["B2"].value == sheet["C1"].value == "=1+1"
    write_key(panel, tmp_path / "key.csv")
    for separator in ",;":
        with open(tmp_path / "key.csv", encoding="utf-8-sig", newline="") as file:
            cells = {
                c.strip() for row in csv.reader(file, delimiter=separator) for c in row
            }
        assert not [c for c in cells if re.match(r"[=+@]|-(?!1?(,|$))", c)]


def test_keys_that_cannot_be_written(tmp_path):
    table = tmp_path / "table.csv"
    table.write_text("name,x\nCox,0\nGala,1\n")
    for panel, name, message in [
        (whole(tc.read(table)), "table.csv", "input file"),
        (whole(tc.read(table)), "key.json", "ends in .csv"),
        (tc.read(table), "key.csv", "Expected a Panel"),
        (whole(tc.Instance.from_table([[1], ["1"]])), "key.csv", "cannot tell"),
        (whole(tc.Instance.from_table([[""], ["a"]])), "key.csv", "empty cell"),
        (whole(tc.Instance.from_table([["\1"], ["a"]])), "key.csv", "not text"),
    ]:
        with pytest.raises(tc.InputError, match=message):
            write_key(panel, tmp_path / name)
    assert [*tmp_path.iterdir()] == [table]


@pytest.mark.parametrize("name", ["out.vcf", "out.vcf.gz"])
@pytest.mark.parametrize("binary", [False, True])
def test_the_chosen_records_are_copied(binary, name, tmp_path):
    import cyvcf2

    source, out = tmp_path / "in.vcf", tmp_path / name
    source.write_text(VCF)
    if binary:
        reader, source = cyvcf2.VCF(str(source)), tmp_path / "in.bcf"
        writer = cyvcf2.Writer(str(source), reader, mode="wb")
        for record in reader:
            writer.write_record(record)
        writer.close()
    panel = tc.check(tc.read(source, ignore=["Cox", "m2"]), ["1:200#2", "m1"])
    panel.save(tmp_path / "panel.json")
    write_vcf(tc.Panel.load(tmp_path / "panel.json"), source, out)
    content = out.read_bytes()
    lines = (
        (gzip.decompress(content) if ".gz" in name else content).decode().splitlines()
    )
    given = VCF.splitlines()
    assert [x for x in lines if "##FILTER" not in x] == [*given[:6], given[7]]
    assert [record.POS for record in cyvcf2.VCF(str(out))] == [100, 200]
    assert read_samples(out, panel, ignore="Cox").to_table().equals(panel.key())


@pytest.mark.parametrize(
    "text, name, message",
    [
        (VCF, "in.vcf", "input file"),
        (VCF, "out.bcf", "ends in .vcf"),
        ("name,m1,m2\nCox,0,1\n", "out.vcf", "not a VCF or BCF"),
        (VCF.replace("m2", "m3"), "out.vcf", "no record m2"),
        (VCF.replace("Jazz", "Envy"), "out.vcf", "no sample Jazz"),
        (VCF.replace("A\tG", "G\tA"), "out.vcf", "Cox has another call at m1"),
    ],
    ids=range(6),
)
def test_records_come_only_from_the_panels_file(text, name, message, panel, tmp_path):
    (source := tmp_path / "in.vcf").write_text(text)
    with pytest.raises(tc.InputError, match=message):
        write_vcf(panel, source, tmp_path / name)
    assert [*tmp_path.iterdir()] == [source] and source.read_text() == text


@pytest.mark.parametrize(
    "name, options",
    [
        ("genotypes/potato_tetraploid.csv.gz", {}),
        ("genotypes/maize_281.hmp.txt.gz", {}),
        ("genotypes/maize_chr9_10.vcf.gz", {}),
        ("categorical/soybean.arff", {"label": "class"}),
    ],
)
def test_a_real_file_gives_back_its_own_key(name, options, data_file, tmp_path):
    panel = tc.greedy(tc.read(data_file(name), **options))
    write_key(panel, tmp_path / "key.csv")
    for path in (data_file(name), tmp_path / "key.csv"):
        samples = read_samples(path, panel)
        assert samples.to_table().equals(panel.key())
        assert "--label" not in "".join(samples.notes)


def test_samples_may_be_named_like_tests():
    panel = whole(tc.Instance.from_sensors(nx.path_graph("abcd")))
    partial = panel.key().drop(columns="d")
    for samples in (partial, read_samples(StringIO(partial.to_csv()), panel)):
        found = panel.identify(samples)
        assert [*found.candidates] == [(item,) for item in partial.index]
