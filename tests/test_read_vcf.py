import gzip
import random
import sys

import pytest

import testcover as tc

HEAD = "##fileformat=VCFv4.2\n#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT"
START = f"{HEAD} a b c\n1 5 s1 A G . . . GT 0/0 0/1 1/1\n"


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        path = tmp_path / "calls"
        path.write_text(text.replace(" ", "\t"))
        return tc.read(path, **options)

    return read


def outcome(call, alleles):
    numbers = call.partition(":")[0].replace("|", "/").split("/")
    if "." in numbers:
        return None
    return "/".join(sorted(alleles[int(n)] for n in numbers))


@pytest.mark.parametrize("seed", range(20))
def test_random_calls_match_a_plain_parser(read, seed):
    rng = random.Random(seed)
    lines, expected = [f"{HEAD} a b c d e"], {}
    for position in range(1, 15):
        alleles = ["A" * (n + 1) for n in range(rng.choice([1, 2, 2, 3, 4, 70]))]
        ploidies = rng.choice([[1], [2], [1, 2], [4], [2, 6], [40]])
        numbers = [*map(str, range(len(alleles)))] * 9 + ["."]
        calls = [
            rng.choice("/|").join(rng.choices(numbers, k=rng.choice(ploidies)))
            + rng.choice(["", ":7"])
            for _ in range(5)
        ]
        alt = ",".join(alleles[1:]) or "."
        lines.append(f"X {position} . A {alt} . . . GT:DP {' '.join(calls)}")
        expected[f"X:{position}"] = [outcome(call, alleles) for call in calls]
    assert read("\n".join(lines) + "\n").to_table().to_dict("list") == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (START + "1 6 . A G . . . GT 0/0 0/1\n", "line 4 column 12: 11 fields"),
        (START + "1 6 . A G . . . GT 0/0 0/1 0/0 0/0\n", "line 4 column 13: 13 fields"),
        (START + "1 6 . A G . . . GT 0/0 x/1 0/0\n", "line 4 column 11: .* malformed"),
        (START + "1 6 . A G . . . DP:GT 1 2 3\n", "line 4 column 9: GT must come"),
        (f"{HEAD} a\n1 6 . A G . . . DP 3\n", "GT field"),
        (f"{HEAD}\n", "no samples"),
        (f"{HEAD} a\n", "no records"),
        ("##fileformat=VCFv4.2\n", "ends before its #CHROM"),
    ],
)
def test_a_bad_file_is_one_error_and_htslib_is_silent(read, capfd, text, message):
    with pytest.raises(tc.InputError, match=message):
        read(text)
    assert capfd.readouterr() == ("", "")


def test_a_cut_within_a_record_is_an_error(read):
    last = "1 6 s2 A G . . . GT 0/0 0/1 1/1"
    assert read(START + last).tests == ("s1", "s2")
    for size in range(1, len(last)):
        with pytest.raises(tc.InputError, match="line 4"):
            read(START + last[:size])


def test_repeated_names_and_records_without_calls(read):
    instance = read(START.replace("a b c", "a a c") + "1 6 s1 A G . . . DP 1 2 3\n")
    assert (instance.items, instance.tests) == (("a", "a#2", "c"), ("s1", "s1#2"))
    assert list(instance.to_table()["s1#2"]) == [None] * 3


def test_a_file_that_went_through_a_spreadsheet(read):
    text = (
        '"##fileformat=VCFv4.2"  \n"##INFO=<ID=X,Number=1>"  \n'
        + START.partition("\n")[2]
        + '1 6 s2 a "g,t" . . . GT:AD "0/2:1,2" 0/1 1/1  \n'
    )
    assert list(read(text).to_table()["s2"]) == ["A/T", "A/G", "G/G"]


def test_options(read):
    instance = read(START + "1 6 s2 A G . . . GT 0/0 0/1 1/1\n", ignore=["a", "s1"])
    assert instance.to_table().to_dict() == {"s2": {"b": "A/G", "c": "G/G"}}
    for options in [{"label": "a"}, {"items_in": "rows"}, {"ignore": "z"}]:
        with pytest.raises(tc.InputError):
            read(START, **options)


def test_only_bcf_needs_cyvcf2_and_the_message_names_it(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "cyvcf2", None)
    assert read(START).tests == ("s1",)
    with pytest.raises(tc.InputError, match="pip install cyvcf2"):
        read("BCF\2\2\0\0\0\0")


def test_bgzip_cut_between_blocks_is_an_error(tmp_path):
    cyvcf2 = pytest.importorskip("cyvcf2")
    header, record = START.replace(" ", "\t").removesuffix("\n").rsplit("\n", 1)
    declared = '##contig=<ID=1>\n##FORMAT=<ID=GT,Number=1,Type=String,Description="">'
    header = header.replace("\n", f"\n{declared}\n")
    path = tmp_path / "calls.vcf.gz"
    writer = cyvcf2.Writer.from_string(str(path), header + "\n", mode="wz")
    writer.write_record(writer.variant_from_string(record))
    writer.close()
    assert tc.read(path).tests == ("s1",)
    path.write_bytes(path.read_bytes()[:-28])
    with pytest.raises(tc.InputError, match="cut short"):
        tc.read(path)


def test_maize_matches_a_plain_parser(data_file, capfd):
    path = data_file("genotypes/maize_chr9_10.vcf.gz")
    with gzip.open(path, "rt") as file:
        records = [line.split() for line in file if line[0] != "#"]
    expected = {
        fields[2]: [outcome(c, [fields[3], *fields[4].split(",")]) for c in fields[9:]]
        for fields in records
    }
    maize = tc.read(path)
    assert (maize.num_items, maize.num_tests) == (189, 493)
    assert maize.to_table().to_dict("list") == expected
    assert capfd.readouterr() == ("", "")
