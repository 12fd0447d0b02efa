"""One matrix of genotypes, written in each layout, must come back as it was."""

import random
from io import BytesIO, StringIO

import openpyxl
import pytest

import testcover as tc
from testcover.io import read_samples

SAMPLES = [f"tree{s}" for s in range(12)]
MARKERS = [f"snp{m}" for m in range(7)]


class Orchard:
    """Random calls, each a pair of bases in any order, or None."""

    def __init__(self, seed):
        rng = random.Random(seed)
        self.bases = {m: rng.sample("ACGT", 2) for m in MARKERS}
        self.calls = {
            (s, m): None if rng.random() < 0.1 else rng.choices(self.bases[m], k=2)
            for s in SAMPLES
            for m in MARKERS
        }

    def call(self, sample, marker, between, failed, name=str):
        call = self.calls[sample, marker]
        return between.join(map(name, call)) if call else failed

    def copies(self, sample, marker):
        call = self.calls[sample, marker]
        return call.count(self.bases[marker][1]) if call else -1

    def table(self, name=str):
        def cell(call):
            return call and "/".join(sorted(map(name, call)))

        return {s: [cell(self.calls[s, m]) for m in MARKERS] for s in SAMPLES}


def length(base):
    return str(120 + 2 * "ACGT".index(base))


def lines(rows, between=","):
    return "".join(between.join(map(str, row)) + "\n" for row in rows)


def read(text, **options):
    return tc.read(StringIO(text), **options)


def cells(instance):
    table = instance.to_table()
    return dict(zip(table.index, table.values.tolist(), strict=True))


def has_note(instance, words):
    return any(words in note for note in instance.notes)


def kasp_report(o):
    top = "KBiosciences genotyping report\nTitle,trees\n\nSNPs\nSNPID,AlleleY,AlleleX\n"
    top += lines([m, *o.bases[m]] for m in MARKERS)
    top += "\nData\nMasterPlate,MasterWell,Call,X,Y,SNPID,SubjectID\n"
    rows = [["P", "A1", o.call(s, m, ":", "?"), 1, 2, m, s] for s, m in o.calls]
    return top + lines(rows + [["P", "H12", "NTC", 0, 0, m, "w"] for m in MARKERS])


def kasp_grid(o):
    rows = [[s, *(o.call(s, m, ":", "Dupe") for m in MARKERS)] for s in SAMPLES]
    top = [["KBiosciences grid report"], [], ["DNA \\ Assay", *MARKERS]]
    return lines([*top, *rows, ["NTC"] * 8])


def fluidigm(o):
    top = "Chip Run Info,run.bml,1,96.96\nExport Type,Detailed Table Results\n\n"
    top += "ID,Assay,Allele X,Allele Y,Name,Type,Final,Converted\n"
    rows = [
        ["S1-A1", m, *o.bases[m], s, "Unknown", "XY", o.call(s, m, ":", "Invalid")]
        for s, m in o.calls
    ]
    return top + lines(rows) + "\nDose Meter Reading Data\nID,Value\n1,2\n"


ILLUMINA = "[Header]\nGSGT Version\t2.0\nNum SNPs\t7\nNum Samples\t12\n[Data]\n"


def final_report(o):
    header = ["SNP Name", "Sample ID", "Allele1 - Top", "Allele2 - Top", "GC Score"]
    rows = [[m, s, o.call(s, m, "\t", "-\t-"), 0.8] for s, m in o.calls]
    return ILLUMINA + lines([header, *rows], "\t")


def final_matrix(o):
    rows = [[m, *(o.call(s, m, "", "--") for s in SAMPLES)] for m in MARKERS]
    return ILLUMINA + lines([["", *SAMPLES], *rows], "\t")


def three_columns(o):
    rows = [[s, m, o.call(s, m, "", "NA")] for s, m in o.calls]
    return lines([["Baum", "Ort", "Befund"], *rows])


def row_per_allele(o):
    rows = [[s, m, base] for (s, m), call in o.calls.items() for base in call or "00"]
    return lines([["sample", "locus", "allele"], *rows])


def paired_columns(o):
    header = ["tree", *(f"{m}_{k}" for m in MARKERS for k in "ab")]
    rows = [[s, *(o.call(s, m, ",", "0,0") for m in MARKERS)] for s in SAMPLES]
    return lines([header, *rows])


def dart_top():
    stars = ["*"] * 4 + ["plate"] * len(SAMPLES)
    return [stars, ["AlleleID", "CloneID", "SNP", "RepAvg", *SAMPLES]]


def dart_one_row(o):
    rows = [
        [m, m, "9:{}>{}".format(*o.bases[m]), 1]
        + ["021-"[o.copies(s, m)] for s in SAMPLES]
        for m in MARKERS
    ]
    return lines(dart_top() + rows)


def dart_two_rows(o):
    rows = [
        [m, m, change, 1, *(codes[o.copies(s, m)] for s in SAMPLES)]
        for m in MARKERS
        for change, codes in [("", "110-"), ("9:{}>{}".format(*o.bases[m]), "011-")]
    ]
    return lines(dart_top() + rows)


def dart_letters(o):
    rows = [
        [m, m, "", 1, *(o.call(s, m, ":", "-:-") for s in SAMPLES)] for m in MARKERS
    ]
    return lines(dart_top() + rows)


def axiom_numbers(o):
    header = ["probeset_id", *(f"{s}.CEL" for s in SAMPLES), "Allele_A", "Allele_B"]
    rows = [[m, *(o.copies(s, m) for s in SAMPLES), *o.bases[m]] for m in MARKERS]
    return "#%guid=1\n" + lines([header, *rows], "\t")


def axiom_bases(o):
    rows = [[m, *(o.call(s, m, "", "---") for s in SAMPLES)] for m in MARKERS]
    return lines([["probeset_id", *SAMPLES], *rows], "\t")


def flapjack(o):
    def call(s, m):
        return "/".join(dict.fromkeys(o.calls[s, m] or "-"))

    rows = [[s, *(call(s, m) for m in MARKERS)] for s in SAMPLES]
    return "# fjFile = GENOTYPE\n" + lines([["", *MARKERS], *rows], "\t")


def genalex(o):
    header = ["Sample", "Pop", *(f"{m}," for m in MARKERS), "", "X", "Y"]
    rows = [
        [
            s,
            "NS"[k // 6],
            *(o.call(s, m, ",", "0,0", length) for m in MARKERS),
            "",
            k,
            1,
        ]
        for k, s in enumerate(SAMPLES)
    ]
    return lines([[7, 12, 2, 6, 6], ["Trees", "", "", "N", "S"], header, *rows])


def structure_one_row(o):
    rows = [
        [s, 1, *(o.call(s, m, " ", "-9 -9", length) for m in MARKERS)] for s in SAMPLES
    ]
    return lines([MARKERS, *rows], " ")


def structure_two_rows(o):
    rows = [
        [s, "north", *(o.call(s, m, " ", "0 0", length).split()[k] for m in MARKERS)]
        for s in SAMPLES
        for k in (0, 1)
    ]
    return "# Written by a pipeline\n" + lines([["", "", *MARKERS], *rows], "\t")


IN_BASES = [kasp_report, kasp_grid, fluidigm, final_report, final_matrix]
IN_BASES += [three_columns, row_per_allele, paired_columns, flapjack]
IN_BASES += [dart_one_row, dart_two_rows, dart_letters, axiom_numbers, axiom_bases]
IN_LENGTHS = [genalex, structure_one_row, structure_two_rows]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("write", IN_BASES + IN_LENGTHS)
def test_every_layout_gives_the_same_table(write, seed):
    orchard = Orchard(seed)
    found = read(write(orchard))
    assert list(found.tests) == MARKERS
    assert cells(found) == orchard.table(length if write in IN_LENGTHS else str)


@pytest.mark.parametrize("write", [kasp_report, kasp_grid, genalex, dart_two_rows])
def test_a_worksheet_reads_like_its_text(write):
    text, book, saved = write(Orchard(0)), openpyxl.Workbook(), BytesIO()
    for line in text.splitlines():
        book.active.append([int(c) if c.isdigit() else c for c in line.split(",")])
    book.save(saved)
    assert cells(tc.read(BytesIO(saved.getvalue()))) == cells(read(text))


@pytest.mark.parametrize(
    "write",
    [kasp_report, final_report, dart_one_row, dart_two_rows, axiom_numbers, flapjack]
    + IN_LENGTHS,
)
def test_a_file_that_stops_within_a_line_is_refused(write):
    *whole, last = write(Orchard(0)).splitlines(keepends=True)
    with pytest.raises(tc.InputError):
        read("".join(whole) + last[: len(last) // 2])


@pytest.mark.parametrize(
    ("write", "message"),
    [
        (genalex, "12 samples"),
        (dart_two_rows, "cut off"),
        (structure_two_rows, "lacks one of its 2 rows"),
    ],
)
def test_a_lost_last_line_is_noticed_where_the_layout_shows_it(write, message):
    text = "".join(write(Orchard(0)).splitlines(keepends=True)[:-1])
    with pytest.raises(tc.InputError, match=message):
        read(text)


@pytest.mark.parametrize("write", IN_BASES + IN_LENGTHS)
def test_damage_gives_an_instance_or_an_input_error(write):
    rng, text, outcomes = random.Random(1), write(Orchard(0)), []
    for _ in range(15):
        start = rng.randrange(min(len(text), 300))
        damaged = text[:start] + text[start + rng.choice([1, 5, 40, 9999]) :]
        try:
            outcomes.append(len(read(damaged).items) > 0)
        except tc.InputError as error:
            outcomes.append(bool(str(error)))
    assert all(outcomes)


REPEATS = """SubjectID,SNPID,Call
a,m1,A:G
a,m1,G:A
a,m2,C:C
a,m2,C:T
b,m1,?
b,m1,G:G
b,m2,T:T
c,m1,A:A
c,m2,Uncallable
NTC,m1,A:A
Water 2,m2,?
"""


def test_controls_go_and_repeats_that_disagree_are_missing():
    found = read(REPEATS)
    assert cells(found) == {"a": ["A/G", None], "b": ["G/G", "T/T"], "c": ["A/A", None]}
    assert has_note(found, "controls: 'NTC', 'Water 2'")
    assert has_note(found, "repeats disagree: a in m2")
    assert "NTC" in read(REPEATS, layout="long", verbatim=True).items


def test_wells_of_different_plates_are_different_samples():
    rows = [["P1", "A01", "m1", "A:A"], ["P2", "A01", "m1", "A:G"]]
    found = read(lines([["MasterPlate", "MasterWell", "SNPID", "Call"], *rows]))
    assert cells(found) == {"P1 A01": ["A/A"], "P2 A01": ["A/G"]}


def test_the_order_of_named_alleles_separates_nothing():
    found = read(REPEATS + "a,m3,INS:DEL\nb,m3,DEL:INS\nc,m3,INS:INS\n")
    a, b, c = found.to_table()["m3"]
    assert a == b != c


def test_two_snps_of_one_dart_clone_are_two_markers():
    text = "AlleleID,CloneID,RepAvg,a,b\n"
    text += "7|F|0-5:A>G-5:A>G,7,1,0,1\n7|F|0-9:C>T-9:C>T,7,1,1,-\n"
    assert cells(read(text)) == {"a": ["A/A", "T/T"], "b": ["G/G", None]}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "id,m1_a,m1_b,m2_a,m2_b\na,120.0,98.0,0.0,0.0\nb,98.0,98.0,130.0,130.0\n",
            {"a": ["98/120", None], "b": ["98/98", "130/130"]},
        ),
        (
            "2\t2\t1\t2\nfrogs\nInd\tPop\tx\ty\n1\t1\t3\t4\n2\t1\t5\t0\n",
            {"1": ["3", "4"], "2": ["5", None]},
        ),
        (
            "2,2,1,2\n,,,N\nInd,Pop,b1,b2\na,N,0,1\nb,N,-1,0\n",
            {"a": ["0", "1"], "b": [None, "0"]},
        ),
        (
            "2,2,1,2,,\n,,,N,,\nInd,Pop,L1,L2,X,Y\na,N,3,4,1,1\nb,N,0,5,2,1\n",
            {"a": ["3", "4"], "b": [None, "5"]},
        ),
        (
            "1,2,1,2,\n,,,N,\nInd,Pop,L1,,\na,N,9,7,8\nb,N,0,7,8\n",
            {"a": ["7/8/9"], "b": ["7/8"]},
        ),
        (
            "a 1 0 1 2\na 1 1 1 0\nb 1 0 2 2\nb 1 0 1 0\nc 2 0 2 2\nc 2 1 1 2\n",
            {
                "a": ["0/1", "1/1", "0/2"],
                "b": ["0/0", "1/2", "0/2"],
                "c": ["0/1", "1/2", "2/2"],
            },
        ),
        (
            "Gene,Non-unique Gene name,Annotation,No. isolates,a,b\n"
            "g1,,x,2,a_1,b_1\ng2,,y,1,,b_2\n",
            {"a": [True, False], "b": [True, True]},
        ),
        ("Gene\ta\tb\ng1\t1\t1\ngroup_2\t0\t1\n", {"a": ["1", "0"], "b": ["1", "1"]}),
        (
            "Sample Name\tMarker\tAllele 1\tAllele 2\na\tD3\t16\t15\nb\tD3\t9.3\t\n",
            {"a": ["15/16"], "b": ["9.3/9.3"]},
        ),
    ],
    ids=[
        "floats",
        "tabs",
        "bands",
        "haploid",
        "triploid",
        "from 0",
        "roary",
        "rtab",
        "fragments",
    ],
)
def test_other_kinds_of_calls(text, expected):
    assert cells(read(text)) == expected


CROSS = [["id", "m1", "m2"], ["", 1, 2], ["", 0, 1.5]]
CROSS += [["a", "A", "C"], ["b", "H", "D"], ["c", "B", "-"]]


@pytest.mark.parametrize("rows", [CROSS, [*zip(*CROSS, strict=True)]])
def test_a_cross_has_dominant_codes(rows):
    assert cells(read(lines(rows))) == {
        "a": ["A", tc.Either("H", "B")],
        "b": ["H", tc.Either("A", "H")],
        "c": ["B", None],
    }


def test_a_population_can_be_the_label():
    assert read(genalex(Orchard(0)), label="Pop").labels == tuple("N" * 6 + "S" * 6)


@pytest.mark.parametrize(
    ("text", "items"),
    [
        ("1,0,1,1,0\n1,1,1,0,0\n0,0,1,1,1\n0,1,0,0,1\n", 4),
        ("a,1,0,1,1\na,1,1,1,0\nb,0,0,1,1\nb,0,1,1,0\nc,0,0,0,1\nc,1,0,0,1\n", 6),
        ("kind,w,x,y,z\ncat,1,2,3,4\ncat,2,2,3,4\ndog,5,2,3,4\ndog,1,2,7,4\n", 4),
        ("1,1,1,1,0\n0,NA,1,0,0\n1,0,0,1,1\n", 3),
        ("id,gene,result\np1,BRCA,pos\np2,BRCA,neg\np3,TP53,pos\n", 3),
        ("who,q1_a,q1_b,q2_a,q2_b\nx,1,2,3,4\ny,2,1,4,3\n", 2),
        ("probeset_id\ta.CEL\tb.CEL\n1_at\t5.5\t6.1\n2_at\t7.1\t3.2\n", 2),
        ("FID IID PAT MAT SEX PHENOTYPE m_A\nf a 0 0 1 -9 0\nf b 0 0 2 -9 2\n", 2),
    ],
)
def test_a_plain_table_is_no_layout(text, items):
    found = read(text)
    assert len(found.items) == items
    assert not has_note(found, "--layout table")


@pytest.mark.parametrize("mark", "#;")
def test_a_long_run_of_comment_marks_does_not_stall_the_patterns(mark):
    text = f"{mark * 80}\ntree;m1;m2\nCox;0;1\nGala;1;1\n"
    assert read(text).items == ("Cox", "Gala")


def test_a_layout_can_be_named():
    text = "a 1 7 5 3 3\nb 1 5 7 3 4\nc 2 5 5 4 4\nd 2 5 7 4 4\n"
    assert len(read(text).tests) == 5
    assert cells(read(text, layout="structure"))["b"] == ["5/7", "3/4"]
    assert len(read(REPEATS, layout="table").items) == 11
    assert cells(read("x,p,q\na,t,1\na,u,2\nb,t,3\n", layout="long"))["b"] == [
        "3",
        None,
    ]
    assert cells(read("x,q_1,q_2\na,2,1\nb,1,1\n", layout="alleles"))["a"] == ["1/2"]


@pytest.mark.parametrize(
    "layout",
    [
        "alleles",
        "long",
        "kasp",
        "genalex",
        "structure",
        "dart",
        "axiom",
        "rqtl",
        "roary",
    ],
)
def test_a_wrong_layout_is_refused(layout):
    with pytest.raises(tc.InputError):
        read("tree,use,skin,size\nCox,eat,red,big\nGala,eat,red,small\n", layout=layout)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ('[Profile]\nTitle="x"\n', "Arlequin"),
        ("data type f2 intercross\n3 2 0\n", "MapMaker"),
        ("name = x\npopt = F2\n", "JoinMap"),
        ("1 loci\n1 pop\nssr1\n2 098 120 \nnorth\n1\n   a 098120\n", "GENETIX"),
        ("# fjFile = MAP\nm1\t1\t0\n", "Flapjack"),
        (
            "AlleleID,CloneID,AlleleSequence,a\nm|Ref,m,ACG,57\nm|Alt,m,ACT,3\n",
            "counts",
        ),
    ],
)
def test_a_layout_that_is_not_read_is_named(text, name):
    with pytest.raises(tc.InputError, match=name):
        read(text)


@pytest.mark.parametrize(
    "write",
    [kasp_report, kasp_grid, three_columns, final_matrix, dart_two_rows, genalex],
)
def test_samples_for_a_panel_come_in_any_layout(write):
    orchard = Orchard(0)
    table = orchard.table(length if write is genalex else str)
    rows = [[s, *(cell or "" for cell in row)] for s, row in table.items()]
    panel = tc.greedy(read(lines([["tree", *MARKERS], *rows])))
    chosen = [MARKERS.index(test) for test in panel.tests]
    found = read_samples(StringIO(write(orchard)), panel)
    assert cells(found) == {s: [row[m] for m in chosen] for s, row in table.items()}


def test_one_heading_over_four_columns_is_no_structure_file():
    rows = ["a,120,124,0,0,98,102,104,0", "b,120,120,0,0,98,0,0,0"]
    rows += ["c,124,124,120,120,102,98,0,0"]
    instance = tc.read(StringIO("\n".join(["id,ssr1,,,,ssr2,,,", *rows, ""])))
    assert instance.tests == ("ssr1", "ssr2")
    assert instance.to_table().loc["c", "ssr1"] == "120/120/124/124"


@pytest.mark.parametrize("row", ["{0},{1},{2}\n", "{1},{0},{2}\n"])
def test_of_two_unnamed_columns_the_markers_have_fewer_alleles(row):
    calls = "a m1 AG,a m2 CC,b m1 GG,b m2 CT,c m1 AA,c m2 TT".split(",")
    text = "".join(row.format(*call.split()) for call in calls)
    instance = tc.read(StringIO(text), layout="long")
    assert (instance.items, instance.tests) == (("a", "b", "c"), ("m1", "m2"))
