import codecs
import csv
import gzip
import io
import random

import pytest

import testcover as tc

TABLE = "tree,m1,m2\nCox,0,1\nRené,2,NA\nGala,1,1\n"
CELLS = {
    "Cox": {"m1": "0", "m2": "1"},
    "René": {"m1": "2", "m2": None},
    "Gala": {"m1": "1", "m2": "1"},
}


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "data"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return tc.read(path, **options)

    return read


def cells(instance):
    return instance.to_table().to_dict("index")


def noted(instance, words):
    return any(words in note for note in instance.notes)


FORMS = {
    "plain": TABLE,
    "no last line end": TABLE.strip(),
    "crlf": TABLE.replace("\n", "\r\n"),
    "cr": TABLE.replace("\n", "\r"),
    "tab": TABLE.replace(",", "\t"),
    "semicolon": TABLE.replace(",", ";"),
    "pipe": TABLE.replace(",", "|"),
    "excel hint": "sep=:\n" + TABLE.replace(",", ":"),
    "spaces": TABLE.replace(",", " , "),
    "padded quotes": TABLE.replace("Cox", ' "Cox" '),
    "trailing separators": TABLE.replace("\n", ",\n"),
    "empty first column": "," + TABLE.replace("\n", "\n,"),
    "blank rows": "\n" + TABLE.replace("\n", "\n\n,,\n"),
    "title": "Orchard\n" + TABLE,
    "padded title": "Orchard,,\n" + TABLE,
    "comments": "# one, two, three\n# four\n" + TABLE,
    "commented header": "#" + TABLE,
    "empty corner": TABLE.removeprefix("tree"),
    "r header": TABLE.removeprefix("tree,"),
    "names last": "m1,m2,name\n0,1,Cox\n2,NA,René\n1,1,Gala\n",
    "floats": TABLE.replace(",1\n", ",1.0\n", 1),
    "spaces as separators": TABLE.replace(",", "  "),
    "r's write.table": '"m1" "m2"\n"Cox" 0 1\n"René" 2 NA\n"Gala" 1 1\n',
    "r's write.csv": '"","tree","m1","m2"\n1,Cox,0,1\n2,René,2,NA\n3,Gala,1,1\n',
    "details of the export": "Plate,7\nBy,lab 2\n\n" + TABLE,
    "padded details": "Plate,7,\nBy,lab 2,\n,,\n" + TABLE,
    "groups above the header": ",chr 1,\n" + TABLE,
    "many comments": "# a, b; c\n" * 250 + TABLE,
    "comment below": TABLE + "# end of run\n",
    "joined files": TABLE.replace("Gala", "tree,m1,m2\nGala"),
    "totals": TABLE + "Total,3,2\n",
    "title with commas": "Apples of Kent, by plot, 2024\n"
    + TABLE.replace("tree", "id"),
    "title with a comma": "Orchard, 2024\n" + TABLE.replace("tree", "name"),
    "illumina's header": "[Header]\nContent,,x.bpm\nSNPs,2\n[Data]\n" + TABLE,
    "markdown": "|tree|m1|m2|\n|---|--:|:-:|\n|Cox|0|1|\n|René|2|NA|\n|Gala|1|1|\n",
    "means": TABLE + "Mean,1.00,1\n",
    "column of totals": "tree,m1,m2,Sum\nCox,0,1,1\nRené,2,NA,2\nGala,1,1,2\n",
    "code fence": f"```csv\n{TABLE}```\n",
    "decomposed accent": TABLE.replace("é", "e\u0301"),
    "invisible spaces": TABLE.replace("Cox,0", "Cox\u00a0,\u200b0"),
    "units": TABLE.replace("m2\n", "m2\n,copies,copies\n"),
    "quotes in a comment": '# from "A","B" and C\n' + TABLE,
    "dos end": TABLE + "\x1a",
    "gzip": gzip.compress(TABLE.encode()),
    "gzip of utf-16": gzip.compress(TABLE.encode("utf-16")),
    "big-endian mark": codecs.BOM_UTF16_BE + TABLE.encode("utf-16-be"),
    **{
        encoding: TABLE.encode(encoding)
        for encoding in ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"]
    },
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_table(read, form):
    assert cells(read(FORMS[form])) == CELLS


@pytest.mark.parametrize("seed", range(60))
def test_random_tables_survive_writing_and_reading(read, seed):
    rng = random.Random(seed)
    words = ["red", "a,b", "c;d", 'say "x"', "two\nlines", "é", "None", None]
    tests = [f"test {t}" for t in range(rng.randint(1, 6))]
    expected = {
        f"item, {i}": {test: rng.choice(words) for test in tests}
        for i in range(rng.randint(1, 70))
    }
    rows = [["name", *tests], *([i, *row.values()] for i, row in expected.items())]
    items_in = rng.choice(["rows", "columns"])
    text = io.StringIO()
    csv.writer(
        text,
        delimiter=rng.choice(",;\t|"),
        lineterminator=rng.choice(["\n", "\r\n", "\r"]),
        quoting=csv.QUOTE_ALL,
    ).writerows(rows if items_in == "rows" else zip(*rows, strict=True))
    content = text.getvalue().encode(rng.choice(["utf-8", "utf-16", "cp1252"]))
    content = gzip.compress(content) if seed % 2 else content
    assert cells(read(content, items_in=items_in)) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "data is empty"),
        (" \n\n", "data is empty"),
        (",,\n,,\n", "every cell is empty"),
        ("tree,m1\n", "line 1: a header with no rows"),
        (TABLE + "Fuji,1", "line 5 column 3: 2 cells, but line 1 has 3"),
        (TABLE + "Fuji", "line 5 column 2: 1 cell, but line 1 has 3"),
        (TABLE.replace("2,NA", "2,0,1"), "line 3 column 4: 4 cells"),
        (TABLE.replace("Cox,0,1", "Cox"), "line 2 column 2: 1 cell"),
        (TABLE.replace("René", '"René'), "line 3: a quote"),
        ('a,b\n"x,1\n"y,2\n', "line 2: a quote"),
        (TABLE * 30 + "\0\0", "line 121 column 1: binary"),
        (bytes(range(256)), "line 1: binary"),
        (b"PK\x03\x04", "cut short"),
        (TABLE.encode("utf-16")[:-1], "not valid utf-16"),
        ("one\ntwo\nthree\n", "no comma"),
        ("t,m,n\nu,AG,AG\nv,AA,AG\nw,AG,A", "line 4 column 3: .* cut short"),
        ("2 10\na ACGTACGTAC\nb ACGTACGTAA\n", "PHYLIP"),
        ('[{"a": 1, "b": 2},\n{"a": 1, "b": 3}]', "JSON"),
    ],
)
def test_a_damaged_file_is_an_error(read, content, message):
    with pytest.raises(tc.InputError, match=message):
        read(content)


def test_gzip_cut_anywhere_is_an_error(read):
    whole = gzip.compress(TABLE.encode())
    for size in range(len(whole)):
        with pytest.raises(tc.InputError):
            read(whole[:size])


def test_what_is_not_a_file_is_an_error(tmp_path):
    for path in [tmp_path / "absent.csv", tmp_path, "", None, 0]:
        with pytest.raises(tc.InputError):
            tc.read(path)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"format": "xml"}, "format must be"),
        ({"format": "vcf"}, "#CHROM"),
        ({"format": "arff"}, "@attribute"),
        ({"items_in": "cols"}, "items_in must be"),
        ({"label": "m11"}, "Did you mean 'm1'"),
        ({"label": "m2"}, "line 3 column 3: item 'René' has no label"),
        ({"ignore": ["m3"]}, "no column or row named 'm3'"),
    ],
)
def test_a_bad_option_is_an_error(read, options, message):
    with pytest.raises(tc.InputError, match=message):
        read(TABLE, **options)


@pytest.mark.parametrize(
    ("column", "missing", "expected"),
    [
        ("x,NA,?,None,", None, "x,,,None,"),
        ("x,NA,?,None,", "?", "x,NA,,None,"),
        ("x,NA,?,None,", (), "x,NA,?,None,"),
        ("0,1,2,-1,-9", None, "0,1,2,,"),
        ("0,1,2,-1.0,-9", -1, "0,1,2,,-9"),
        ("-1,0,1,1", None, "-1,0,1,1"),
        ("-2,-1,0,1,2", None, "-2,-1,0,1,2"),
        ("AA,AG,NN,--", None, "A/A,A/G,,"),
        ("AA,AG,A-,N/G,00,NoCall,./.", None, "A/A,A/G,,,,,"),
        ("AA,AG,NN", "NA", "A/A,A/G,NN"),
        ("0,1,2,3,4,-1", None, "0,1,2,3,4,"),
        ("0/1,1|0,1/1,./1", None, "0/1,0/1,1/1,"),
        ("Y,N,N", None, "Y,N,N"),
        ("MM,MN,NN", None, "MM,MN,NN"),
        ("NN,Nn,nn", None, "NN,Nn,nn"),
        ("red,green,-,#VALUE!", None, "red,green,,"),
        ("1,-,1", None, "1,-,1"),
        ("x,-,x", None, "x,-,x"),
        ("++,+-,--", None, "++,+-,--"),
        ("0,1,2," * 9 + "T/C,-1", -1, "0,1,2," * 9 + ","),
        ("0,1,2," * 9 + "T/C,-1", (), "0,1,2," * 9 + "T/C,-1"),
        ("0,1,2," * 9 + "3", None, "0,1,2," * 9 + "3"),
        ("0,1,2,many", None, "0,1,2,many"),
    ],
)
def test_missing_marks(read, column, missing, expected):
    rows = (f"i{i},{word}\n" for i, word in enumerate(column.split(",")))
    instance = read("name,t\n" + "".join(rows), missing=missing)
    assert list(instance.to_table()["t"]) == [w or None for w in expected.split(",")]


def test_one_column_with_a_2_does_not_make_minus_one_missing(read):
    text = "name,a,b,c,d,e,n\nu,-1,1,-1,1,-1,0\nv,1,-1,1,-1,1,2\nw,1,1,0,1,1,1\n"
    assert read(text).to_table().notna().all(axis=None)


def test_doubts_about_the_layout_get_a_note(read):
    assert noted(read("a;b,c\nu;1,5\nv;2,5\n"), "split at ';'; --separator")
    assert noted(read("m1,m2,\nCox,0,1\nGala,2,1\n"), "Column 3 has no heading")


def test_details_above_samples_that_are_numbers(read):
    table = "\t101\t102\t103\nrs1\tAA\tAB\tBB\nrs2\tB\t--\tBA\n"
    for details in ["[Header]\nVersion\t2.0\nChip\tx\n[Data]\n", "Plate\t7\t\t\n"]:
        instance = read(details + table, items_in="columns")
        assert instance.items == ("101", "102", "103")
        assert list(instance.to_table()["rs2"]) == ["B/B", None, "A/B"]


def test_a_usual_mark_that_is_kept_gets_a_note(read):
    assert noted(read(TABLE, missing="?"), "Read as an outcome: 'NA'")


@pytest.mark.parametrize(
    ("text", "items", "tests"),
    [
        ("a,b\n0,1\n1,1\n2,0\n", "1 2 3", "a b"),
        ("a,b\nAA,AG\nAG,GG\nGG,AA\n", "1 2 3", "a b"),
        ("id,b\n7,x\n9,y\n", "7 9", "b"),
        ("mass,b\n1.5,x\n2.5,y\n", "1 2", "mass b"),
        ("name,b\nNA,x\nfrog,y\nfrog,x\n", "NA frog frog#2", "b"),
        ("name,b,b\nu,x,y\nv,y,y\n", "u v", "b b#2"),
        ("0,1,1\n1,0,1\n1,1,0\n", "1 2 3", "1 2 3"),
        ("p,x,s\ne,x,s\np,b,y\n", "1 2 3", "1 2 3"),
        ("0,1\n1,1\n0,0\n", "1 2 3", "1 2"),
        ("0,1,2\n0,1,0\n1,1,0\n", "1 2", "0 1 2"),
        ("AG,GG,AA\nGG,AG,AG\nAG,GG,AA\n", "1 2 3", "1 2 3"),
        ("p,x,s\ne,x,y\np,x,s\np,b,s\n", "1 2 3 4", "1 2 3"),
        ("3 2 1\n1 1 5\n1 3 5\n1 3 5\n4 5 2\n", "1 2 3 4 5", "1 2 3"),
        ("Al,5,2,1\nBo,1,4,3\nCy,4,3,3\n", "Al Bo Cy", "2 3 4"),
        ("5.1,3.5\n4.9,3.0\n", "1 2", "1 2"),
        ("a,0,1,2\nb,1,1,0\nc,0,0,2\n", "a b c", "2 3 4"),
        ("Cox,NA,2\nGala,1,0\nFuji,2,1\n", "Cox Gala Fuji", "2 3"),
        ("Cox,AA,CT\nGala,AG,CC\nFuji,GG,TT\n", "Cox Gala Fuji", "2 3"),
        ("cat,yes,fur\ndog,no,fur\nhen,yes,down\n", "cat dog hen", "2 3"),
        ("who,1,2,3\nAl,1,2,1\nBo,2,2,3\nCy,3,1,3\n", "Al Bo Cy", "1 2 3"),
        ("A,B,C\nA,B,A\nB,B,C\nA,A,C\n", "1 2 3", "A B C"),
        ("hue,b\nred,0\ntan,1\nblue,0\nred,1\n", "1 2 3 4", "hue b"),
        ("pet,b\nRex,0\nTom,1\nKit,0\nRex,1\n", "Rex Tom Kit Rex#2", "b"),
        ("plant,b\n101,0\n107,1\n", "101 107", "b"),
        ("patient,b\n1,0\n2,1\n3,0\n", "1 2 3", "b"),
        (",name,b\n0,cat,1\n2,dog,1\n5,hen,0\n", "cat dog hen", "b"),
        ("n,chr,pos,strand,kind\nu,1,5,+,x\nv,2,7,-,y\n", "u v", "chr pos strand kind"),
        ("sample,t\nu,0\nu,1\nv,1\nv,1\n", "u u#2 v v#2", "t"),
        ("id,a,b\n,1,1\n,0.5,9\n1,A,H\n2,B,H\n", "1 2", "a b"),
        ("u,1,1\nv,0,1\nw,1,0\n", "u v w", "2 3"),
        (",0,1\n0,1,0\n1,0,1\n", "0 1", "0 1"),
    ],
)
def test_names_are_guessed(read, text, items, tests):
    instance = read(text)
    assert instance.items == tuple(items.split())
    assert instance.tests == tuple(tests.split())


def test_guesses_can_be_overruled(read):
    assert read(TABLE, row_names=False).tests == ("tree", "m1", "m2")
    assert read("a,b\n0,1\n0,0\n", row_names=True).items == ("0", "0#2")
    assert read("0,1\n1,0\n1,1\n", header=False).num_items == 3
    assert read("0,1,1\n1,0,1\n1,1,0\n", header=True).num_items == 2
    assert read("a\nx\nx\n", format="csv").tests == ("a",)
    assert read("a;b\tc\nx;y\tz\nx;y\tw\n", format="csv").tests == ("a", "b\tc")


def test_label_and_ignore_in_either_orientation(read):
    rows = [
        ["kind", "m1", "m2"],
        ["sweet", "0", "1"],
        ["sharp", "1", "1"],
        ["sweet", "2", "0"],
    ]
    names = ["name", "Cox", "Gala", "Fuji"]
    rows = [[name, *row] for name, row in zip(names, rows, strict=True)]
    for items_in, table in [("rows", rows), ("columns", zip(*rows, strict=True))]:
        text = "\n".join(map(",".join, table))
        instance = read(text, items_in=items_in, label="kind", ignore=["m2", "Cox"])
        assert cells(instance) == {"Gala": {"m1": "1"}, "Fuji": {"m1": "2"}}
        assert instance.labels == ("sharp", "sweet")


def test_an_ignored_column_may_name_the_items(read):
    instance = read("m1,who\n0,Cox\n1,Gala\n1,Fuji\n", ignore="who")
    assert (instance.items, instance.tests) == (("Cox", "Gala", "Fuji"), ("m1",))


def column(read, words, **options):
    rows = "".join(f"i{i};{word}\n" for i, word in enumerate(words.split("; ")))
    return read("name;t\n" + rows, **options)


@pytest.mark.parametrize(
    ("words", "groups"),
    [
        ("Yes; yes; YES; no; No", "aaabb"),
        ("Y; y; N", "aab"),
        ("+; -; \N{MINUS SIGN}; \N{EN DASH}", "abbb"),
        ("1; 1.0; 1,0; 1.5; 1,50; 15e-1; 10", "aaabbbc"),
        ("dark  red; Dark red; red", "aab"),
        ("AG; GA; A/G; A|G; g:a; AA; A", "aaaaabb"),
        ("AAAG; GAAA; A/G/A/A; AAGG", "aaab"),
        ("AB; BA; AA; BB", "aabc"),
        ("X:Y; Y:X; X:X", "aab"),
        ("AG|0.91; GA|0.85; AA|0.91", "aab"),
        ("A; AA; AAA; BB; C", "abcde"),
        ("AA; GG; A", "aba"),
        ("120/124; 124/120; 120/120", "aab"),
        ("AA; Aa; aa; aA", "abcb"),
        ("AA; aa", "ab"),
        ("AaBb; AABB; aabb; AAbb", "abcd"),
        ("Ab; aB; AB; ab", "abcd"),
        ("R; r; S", "abc"),
        ("ATG; GTA; TAG; CAT", "abcd"),
        ("007; 7; 1,000; 1", "abcd"),
    ],
)
def test_spellings(read, words, groups):
    outcomes = list(column(read, words).to_table()["t"])
    assert None not in outcomes
    assert [outcomes.index(o) for o in outcomes] == [groups.index(g) for g in groups]
    assert list(column(read, words, verbatim=True).to_table()["t"]) == words.split("; ")


@pytest.mark.parametrize(
    ("words", "warning"),
    [
        ("Yes; yes", "Read as one outcome: 'Yes' and 'yes'; --verbatim"),
        ("yellow; yellow; yelow", "'yelow' at line 4 column 2"),
        ("red; red.; green", "Only spelling may tell 'i0' from 'i1' in 't'"),
        ("Y; yes; no", "Only spelling"),
        ("R; r; S", "Only spelling"),
        ("120-124; 124-120", "Only spelling"),
        ("x; ; x", "fill it with 0"),
        ("red; unknown; red", "Read as an outcome: 'unknown'"),
        ("; ".join(f"{i}.5" for i in range(10)), "own value in 't'"),
        ("cm; 5; 7; 7; 5", "'i0' is like no other"),
        ("red; ; green", "Nothing is known of 'i1'"),
    ],
)
def test_doubtful_words_are_kept_with_a_warning(read, words, warning):
    assert noted(column(read, words), warning)


def test_a_clean_table_gets_no_warning(read):
    assert len(column(read, "AA; Aa; aa; aa; AA; Aa").notes) == 2


def test_other_layouts_get_a_warning(read):
    rows = "name,a,b,c\n" + "".join(f"i{i},1,{i % 2},1\n" for i in range(4))
    assert noted(read(rows + "All,4,3,4\n"), "'All' is like no other")
    assert not noted(read(rows + "i5,1,0,1\n"), "like no other")
    results = "".join(f"{t},{m},AG\n" for t in "uvw" for m in ["m1", "m2", "m3"])
    assert read("who,what,result\n" + results).tests == ("m1", "m2", "m3")
    counts = "who,what,result\n" + results.replace("AG", "7")
    assert noted(read(counts), "--layout long")
    for header in ["s1_a,s1_b,s2_a,s2_b", "s1,s1,s2,s2", "s1,,s2,"]:
        text = f"name,{header}\nu,12,14,9,9\nv,14,12,9,8\n"
        assert noted(read(text), "--layout alleles")
        assert read(text, layout="alleles").to_table()["s1"].tolist() == ["12/14"] * 2


MARKERS = [["m1", "AA", "AG", "GG"], ["m2", "CT", "CC", "CC"], ["m3", "TT", "TT", "AT"]]


@pytest.mark.parametrize(
    "facts",
    [
        {"Chrom": "1 1 2", "Position": "5 80 7"},
        {"chr": "1H 1H 2H", "cM": "0.5 1 2", "alleles": "A/G C/T A/T"},
        {"REF": "A C T", "ALT": "G T A"},
        {"gene": "FT1 CO1 GI1", "SNP": "[A/G] [C/T] [A/T]", "RepAvg": "1 0.98 1"},
    ],
)
def test_facts_about_markers_are_not_items(read, facts):
    columns = [[heading, *cells.split()] for heading, cells in facts.items()]
    names, *calls = zip(["marker", "Cox", "Gala", "Fuji"], *MARKERS, strict=True)
    for items_in, rows in [
        ("columns", zip(names, *columns, *calls, strict=True)),
        ("columns", zip(names, *calls, *columns, strict=True)),
        ("rows", [names, *columns, *calls]),
    ]:
        text = "".join(",".join(row) + "\n" for row in rows)
        instance = read(text, items_in=items_in)
        assert instance.items == ("Cox", "Gala", "Fuji")
        assert noted(instance, f"Left out as describing the tests: {columns[0][0]!r}")
        assert read(text, items_in=items_in, verbatim=True).num_items == 3 + len(facts)


def test_samples_that_look_like_facts_stay(read):
    text = "marker,Ref,CM,failed,Cox\nm1,0,1,NA,2\nm2,1,1,NA,0\nm3,2,0,NA,2\n"
    assert read(text, items_in="columns").items == ("Ref", "CM", "failed", "Cox")


def test_positions_show_that_the_items_are_in_columns(read):
    text = "marker,chr,pos,Cox,Gala\nm1,1,5,0,1\nm2,1,9,2,1\n"
    assert read(text).items == ("Cox", "Gala") and noted(read(text), "--items-in rows")
    assert read(text, items_in="rows").items == ("m1", "m2")


def genotypes(alphabet, first_column):
    rows = [[f"i{i}", *(alphabet[(i + t) % 3] for t in range(20))] for i in range(12)]
    for row, word in enumerate(first_column):
        rows[row][1] = word
    lines = [["name", *(f"m{t}" for t in range(20))], *rows]
    return "".join(",".join(line) + "\n" for line in lines)


BASES = ["AA", "AG", "GG"]


@pytest.mark.parametrize(
    ("alphabet", "stray"), [("012", "T/C"), ("012", "22"), (BASES, "1"), (BASES, "AH")]
)
def test_stray_cells_are_missing_and_located(read, alphabet, stray):
    text = genotypes(alphabet, [stray])
    assert cells(read(text))["i0"]["m0"] is None
    assert noted(read(text), f"{stray!r} at line 2 column 2")
    assert cells(read(text, verbatim=True))["i0"]["m0"] == stray


def test_a_column_of_places_among_base_calls_is_left_out(read):
    text = genotypes(BASES, ["Kent", "Devon"] * 6)
    assert "m0" not in read(text).tests and noted(read(text), "no genotypes: 'm0'")
    assert "m0" in read(text, verbatim=True).tests
    assert set(read(text, label="m0").labels) == {"Kent", "Devon"}


SPELLED = [
    {"0": ["0", "0.0"], "1": ["1", "1.0", "1,0"], "2": ["2"], None: ["-1", "-9", ""]},
    {
        "A/A": ["AA", "A/A"],
        "A/G": ["AG", "GA", "A|G"],
        "G/G": ["GG"],
        None: ["NN", "--", "./.", "NoCall"],
    },
    {"yes": ["Yes", "yes"], "no": ["No", "NO"], "none": ["None"], None: ["?", ".", ""]},
    {"AA": ["AA"], "Aa": ["Aa"], "aa": ["aa"], None: ["NA", "N/A", "NaN"]},
]


def saved_untidily(rows, rng):
    corner = rng.choice(["name", "", None])
    rows = [[corner, *rows[0][1:]], *map(list, rows[1:])]
    if corner is None:
        del rows[0][0]
    else:
        left, right = [""] * rng.randint(0, 2), [""] * rng.randint(0, 2)
        rows = [left + row + right for row in rows]
    rows.insert(rng.randint(1, len(rows)), rng.choice([[], [""] * len(rows[-1])]))
    rows[:0] = rng.choice(
        [[], [["Orchard survey, 2024"], []], [["# run 7"], ["# raw"]]]
    )
    text, separator = io.StringIO(), rng.choice(",;\t|")
    end = rng.choice(["\n", "\r\n", "\r"])
    text.write(rng.choice(["", "", f"sep={separator}{end}"]))
    csv.writer(text, delimiter=separator, lineterminator=end).writerows(rows)
    return text.getvalue().encode(rng.choice(["utf-8-sig", "utf-16", "cp1252"]))


@pytest.mark.parametrize("seed", range(200))
def test_untidy_tables_give_the_clean_instance(read, seed):
    rng, spelled = random.Random(seed), SPELLED[seed % 4]
    items = ("NA", *(f"René {i}" for i in range(rng.randint(4, 12))))
    clean, rows = {}, [["", *items]]
    for test in range(rng.randint(2, 12)):
        outcomes = [*spelled, *rng.choices([*spelled][:3], k=len(items) - 4)]
        rng.shuffle(outcomes)
        clean[f"m{test}"] = outcomes
        words = (rng.choice(["", " "]) + rng.choice(spelled[o]) for o in outcomes)
        rows.append([f"m{test}", *words])
    items_in = rng.choice(["rows", "columns"])
    rows = rows if items_in == "columns" else list(zip(*rows, strict=True))
    instance = read(saved_untidily(rows, rng), items_in=items_in)
    table = instance.to_table()
    if "yes" in spelled:
        table = table.map(lambda word: word and word.lower()).astype(object)
    assert instance.items == items
    assert table.where(table.notna(), None).to_dict("list") == clean


@pytest.mark.parametrize(
    "text",
    [
        "name,a,b,total\nu,1,0,low\nv,0,1,high\n",
        "name,a,b,total\nu,1,0,5\nv,0,1,7\n",
        "name,a,b\nmax,1,0\nmin,0,1\nmean,1,1\nsum,0,0\n",
        "name,position,foot\nu,GK,left\nv,DF,right\n",
        "name,a,b,c\nu,-1,0,1\nv,0,1,-2\nw,2,-1,0\nx,1,2,-1\n",
        "name,a,b,legs\nu,-1,0,2\nv,0,1,4\nw,1,-1,0\n",
        "name,a,b,c,d\nu,a,n,c,t\nv,c,a,g,t\nw,g,n,n,y\nx,a,y,c,s\n",
        "name,a,b,c,d\nu,A,C,G,T\nv,R,K,N,S\nw,M,Y,W,L\n",
        "name,a,b\nu,R,S\nv,S,W\nw,M,R\n",
        "name,a,abo\nu,1,AB\nv,0,B\nw,0,AB\nx,1,A",
    ],
)
def test_a_clean_table_is_read_as_written(read, text):
    (_, *tests), *rows = csv.reader(text.splitlines())
    expected = {name: dict(zip(tests, row, strict=True)) for name, *row in rows}
    assert cells(read(text)) == expected


def test_measurements_in_the_first_column_stay_a_test(read):
    ages = "".join(f"{20 + 3 * i},{i % 2}\n" for i in range(12))
    assert read("age,b\n" + ages).tests == ("age", "b")
    assert read("tag,b\n" + ages).tests == ("b",)
    counts = "".join(f"{7 * i % 13},{5 * i % 17}\n" for i in range(12))
    assert read("a,b\n" + counts).tests == ("a", "b")


def test_verbatim_keeps_what_looks_like_damage(read):
    assert read("a,b,c\nx,y,z\na,b,c\n", header=True, verbatim=True).num_items == 2
    cut = "name,t\nu,AG\nv,AG\nw,A"
    assert cells(read(cut, verbatim=True))["w"] == {"t": "A"}


def test_plink_raw(read):
    text = "FID IID PAT MAT SEX PHENOTYPE rs1_A\n1 u 0 0 1 1 0\n2 v 0 0 2 2 NA\n"
    assert cells(read(text)) == {"u": {"rs1_A": "0"}, "v": {"rs1_A": None}}
    assert read(text, label="PHENOTYPE").labels == ("1", "2")


@pytest.mark.parametrize(
    ("text", "items", "tests"),
    [
        ("chr,pos,u,v\nc1,5,AA,AG\nc2,9,CC,TT\n", "u v", "c1:5 c2:9"),
        ("CHROM,POS,ID,u,v\n1,5,rs1,AA,AG\n1,9,.,CC,TT\n", "u v", "rs1 1:9"),
        (
            "# [1]CHROM,[2]POS,[3]u:GT,[4]v:GT\n1,5,A/A,A/G\n1,9,C/C,T/T\n",
            "u v",
            "1:5 1:9",
        ),
        (
            "Index,Name,Chr,Position,u.GType,u.Score,v.GType,v.Score\n"
            "1,rs1,1,5,AA,0.9,AG,0.8\n2,rs2,1,9,CC,0.7,TT,0.9\n",
            "u.GType v.GType",
            "rs1 rs2",
        ),
    ],
)
def test_tables_from_bcftools_gatk_and_genomestudio(read, text, items, tests):
    table = read(text).to_table()
    assert (list(table.index), list(table)) == (items.split(), tests.split())
    assert table.to_numpy().tolist() == [["A/A", "C/C"], ["A/G", "T/T"]]
