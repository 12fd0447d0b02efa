"""Samples under a lab's names, as dosages or A/B, and on the other strand."""

import json
from io import StringIO

import numpy as np
import pytest

import testcover as tc
from testcover.cli._main import main
from testcover.io import read_samples

PAIRS = ["AG", "TC", "CA", "GT", "AT", "GC", "GA", "CT", "TG", "AC"]
MARKERS = [f"rs{m}" for m in range(len(PAIRS))]
OTHER_STRAND = str.maketrans("ACGT", "TGCA")
COPIES = np.random.default_rng(5).integers(0, 3, (30, len(PAIRS)))
TREES = [f"tree{i}" for i in range(len(COPIES))]


def vcf_text():
    head = ["#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT " + " ".join(TREES)]
    rows = [
        f"1 {m + 1} rs{m} {ref} {alt} . . . GT "
        + " ".join(["0/0", "0/1", "1/1"][n] for n in COPIES[:, m])
        for m, (ref, alt) in enumerate(PAIRS)
    ]
    return "\n".join(["##fileformat=VCFv4.2", *head, *rows, ""]).replace(" ", "\t")


@pytest.fixture(scope="module")
def panel(tmp_path_factory):
    path = tmp_path_factory.mktemp("codings") / "panel.json"
    tc.check(tc.read(StringIO(vcf_text())), MARKERS).save(path)
    return tc.Panel.load(path)


def sheet(spell, rows=range(12), headings=MARKERS):
    """The calls of some trees, each spelled from its marker and its copies of ALT."""
    lines = [
        [f"leaf{i}", *(str(spell(m, n)) for m, n in enumerate(COPIES[i]))] for i in rows
    ]
    return StringIO(
        "".join(",".join(row) + "\n" for row in [["id", *headings], *lines])
    )


def bases(m, n):
    return PAIRS[m][0] * (2 - n) + PAIRS[m][1] * n


def illumina(m, n):
    n = n if PAIRS[m][1] in "CG" else 2 - n
    return "A" * (2 - n) + "B" * n


def assert_no_wrong_call(samples, panel):
    key = panel.instance.to_table()
    for name, row in samples.to_table().iterrows():
        truth = key.loc[name.replace("leaf", "tree")]
        assert (row.isna() | (row == truth)).all()


def assert_all_named(samples, panel):
    assert_no_wrong_call(samples, panel)
    found = panel.identify(samples).candidates
    assert found.tolist() == [(n.replace("leaf", "tree"),) for n in found.index]


def test_the_alleles_are_saved_outside_the_seal(panel, tmp_path):
    panel.save(path := tmp_path / "panel.json")
    fields = json.loads(path.read_text())
    assert fields["alleles"] == [[*pair] for pair in PAIRS]
    assert fields["format_version"] == 1
    path.write_text(json.dumps({k: v for k, v in fields.items() if k != "alleles"}))
    assert tc.Panel.load(path).tests == panel.tests
    path.write_text(json.dumps(fields | {"alleles": [["A"]] * len(PAIRS)}))
    with pytest.raises(tc.InputError, match="'alleles' is not valid"):
        tc.Panel.load(path)


@pytest.mark.parametrize(
    ("spell", "note"),
    [
        (lambda m, n: n, "count the alternative allele"),
        (lambda m, n: 2 - n, "count the reference allele"),
        (lambda m, n: "A" * (2 - n) + "B" * n, "B is the alternative allele"),
        (illumina, "B is the C or G"),
        (lambda m, n: bases(m, n).translate(OTHER_STRAND), "other strand"),
        (lambda m, n: bases(m, n).translate(OTHER_STRAND if m % 2 else {}), "strand"),
    ],
)
def test_other_codes_are_converted(panel, spell, note):
    samples = read_samples(sheet(spell), panel)
    assert note in " ".join(samples.notes)
    assert_all_named(samples, panel)


def test_the_strand_of_a_t_and_c_g_markers_is_never_guessed(panel):
    turned = sheet(lambda m, n: bases(m, n).translate(OTHER_STRAND))
    table = read_samples(turned, panel).to_table()
    for m in (4, 5):
        assert table[f"rs{m}"].notna().tolist() == (COPIES[:12, m] == 1).tolist()
    assert read_samples(sheet(bases), panel).to_table().notna().all(axis=None)


def test_one_stray_call_is_no_change_of_strand(panel):
    samples = read_samples(sheet(lambda m, n: bases(m, n) if m else "TT", [0]), panel)
    assert samples.to_table().loc["leaf0", "rs0"] == "TT"
    assert panel.identify(samples).status.tolist() == ["corrected"]


@pytest.mark.parametrize("seed", range(20))
def test_dosages_of_any_allele_give_no_wrong_call(panel, seed):
    rng = np.random.default_rng(seed)
    is_turned = rng.random(len(PAIRS)) < rng.choice([0.1, 0.5, 0.9])
    rows = range(rng.choice([1, 3, 30]))
    samples = read_samples(
        sheet(lambda m, n: 2 - n if is_turned[m] else n, rows), panel
    )
    assert_no_wrong_call(samples, panel)


def test_a_heading_says_which_allele_is_counted(panel):
    headings = [f"rs{m}_{pair[m % 2]}" for m, pair in enumerate(PAIRS)]
    given = sheet(lambda m, n: n if m % 2 else 2 - n, [3], headings)
    samples = read_samples(given, panel)
    assert samples.to_table().notna().all(axis=None)
    assert_all_named(samples, panel)


def test_headings_on_the_other_strand(panel):
    headings = [f"rs{m}_{p[1].translate(OTHER_STRAND)}" for m, p in enumerate(PAIRS)]
    assert_all_named(read_samples(sheet(lambda m, n: n, [3], headings), panel), panel)


def key_of(**markers):
    """A panel of items a, b, ... from each marker's alleles and dosages."""
    rows = [
        f"1 {m + 1} {name} {own[0]} {own[1]} . . . GT "
        + " ".join(["0/0", "0/1", "1/1"][int(n)] for n in own[2:])
        for m, (name, own) in enumerate(markers.items())
    ]
    items = " ".join("abcd"[: rows[0].count("/")])
    text = f"#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT {items}\n" + "\n".join(rows)
    return tc.check(tc.read(StringIO(text.replace(" ", "\t") + "\n")), [*markers])


@pytest.mark.parametrize(
    ("markers", "rows"),
    [
        ("AG0021 CT0221 AC0111", "a,-1,-1,-1 b,-1,1,0 c,1,1,0 d,0,0,0"),
        ("AG0221 CT0021", "a,0,0 b,1,0 c,1,1"),
        ("AG0221 CT0021", "a,1,1 b,2,1 c,2,2"),
        ("AG012 CT210 AC002", "c,2,0,2 b,1,1,2"),
    ],
)
def test_other_numberings_and_thin_evidence_give_no_wrong_match(markers, rows):
    panel = key_of(**{f"m{m}": own for m, own in enumerate(markers.split())})
    text = "\n".join([",".join(["id", *panel.tests]), *rows.split(), ""])
    found = panel.identify(read_samples(StringIO(text), panel))
    for name, row in found[found.status == "match"].iterrows():
        assert row.candidates == (name,)


def test_dosages_are_not_read_as_diploid_for_a_tetraploid_key():
    text = "id,m1,m2\na,AAAA,CCCC\nb,AAGG,CCTT\nc,GGGG,TTTT\n"
    panel = tc.check(tc.read(StringIO(text)), ["m1", "m2"])
    with pytest.raises(tc.InputError, match="none of the panel's tests"):
        read_samples(StringIO("id,m1_G,m2_T\nb,2,2\n"), panel)


def test_verbatim_converts_nothing(panel):
    turned = sheet(lambda m, n: bases(m, n).translate(OTHER_STRAND))
    samples = read_samples(turned, panel, verbatim=True)
    assert set(panel.identify(samples).status) == {"no match"}


def test_a_new_base_in_a_sequence_is_no_change_of_strand():
    key = tc.check(tc.read(StringIO(">x\nAA\n>y\nGG\n")), ["1", "2"])
    samples = read_samples(StringIO(">new\nTT\n>other\nCC\n"), key)
    assert key.identify(samples).status.tolist() == ["no match"] * 2


ASSAYS = [f"K-{m:03}" for m in range(len(PAIRS))]
LINKS = "".join(f"{a},{m}\n" for a, m in zip(ASSAYS, MARKERS, strict=True))


def test_assays_name_the_tests_in_a_table_and_in_a_list_of_calls(panel):
    calls = [
        f"leaf{i},{assay},{':'.join(bases(m, COPIES[i, m]))}\n"
        for i in range(4)
        for m, assay in enumerate(ASSAYS)
    ]
    long = StringIO("".join(["SubjectID,SNPID,Call\n", *calls]))
    for given in (sheet(bases, headings=ASSAYS), long):
        samples = read_samples(given, panel, assays=StringIO(f"assay,snp\n{LINKS}"))
        assert samples.tests == panel.tests
        assert_all_named(samples, panel)


@pytest.mark.parametrize(
    ("links", "problem"),
    [
        ("a,b\nc,d\n", "names none of the panel's tests"),
        ("rs0,K1\nrs0,K2\n", "line 2: a second assay"),
        ("rs0,K1\nrs1,K1\n", "'K1' stands for 2 tests"),
        ("rs0,K1,x\nrs1,K2,y\n", "expected two cells"),
        ("rs0,K1\nrs1,\n", "line 2: expected two cells"),
    ],
)
def test_a_faulty_file_of_assays(panel, links, problem):
    with pytest.raises(tc.InputError, match=problem):
        read_samples(sheet(bases), panel, assays=StringIO(links))


def test_the_command_takes_files_of_assays_and_of_names(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    files = {
        "key.vcf": vcf_text(),
        "lab.csv": sheet(bases, [7], ASSAYS).getvalue(),
        "assays.csv": LINKS,
        "wanted.txt": "rs0\nrs1\n",
        "line.txt": "rs0,rs1\n",
        "banned.csv": "Marker,why\nrs4,strand\nrs5,strand\n",
        "typo.txt": "sr0\nrs1\n",
        "rs2": "rs3\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    flags = "--include wanted.txt --include rs2 --exclude banned.csv"
    assert main(f"solve key.vcf {flags} -o panel.json".split()) == 0
    options = tc.Panel.load("panel.json").options
    assert options["include"] == ("rs0", "rs1", "rs2")
    assert options["exclude"] == ("rs4", "rs5")
    capsys.readouterr()
    assert main("identify panel.json lab.csv --assays assays.csv".split()) == 0
    assert "tree7" in capsys.readouterr().out
    main("check key.vcf --tests line.txt --json".split())
    assert json.loads(capsys.readouterr().out)["tests"] == ["rs0", "rs1"]
    assert main("solve key.vcf --include typo.txt".split()) == 2
    assert "sr0" in capsys.readouterr().err
    assert main("solve key.vcf --exclude banned.csv -o banned.csv".split()) == 2
    assert (tmp_path / "banned.csv").read_text() == files["banned.csv"]
