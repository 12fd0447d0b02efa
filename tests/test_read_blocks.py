"""Reading in blocks gives what reading one record or cell at a time gives."""

import random
from io import BytesIO, StringIO

import numpy as np
import pytest

import testcover as tc
from testcover.core.model._sources import coded_source
from testcover.core.model._stretches import in_stretches
from testcover.io.formats import _vcf
from testcover.io.tables import _quick

HEADER = """##fileformat=VCFv4.3
##contig=<ID=1>
##FORMAT=<ID=GT,Number=1,Type=String,Description="">
##FORMAT=<ID=DP,Number=1,Type=Integer,Description="">
"""
SAMPLES = 7


def random_vcf(rng, records=40):
    fixed = "#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT".split()
    lines = [fixed + [f"s{i}" for i in range(SAMPLES)]]
    is_plain = rng.random() < 0.3
    for position in range(1, records + 1):
        alts = ["A" + "C" * n for n in range(1, rng.choice([2, 2, 2, 3, 10, 13]))]
        numbers = [*map(str, range(len(alts) + 1))] * 4 + ["."]
        ploidies = [2] if is_plain else rng.choice([[2], [2], [2], [1], [1, 2], [3]])
        has_depth = not is_plain and rng.random() < 0.4
        calls = [
            rng.choice("/|").join(rng.choices(numbers, k=rng.choice(ploidies)))
            + has_depth * rng.choice(["", ":.", ":7", ":123"])
            for _ in range(SAMPLES)
        ]
        keys = "GT:DP" if has_depth else "GT"
        lines.append(
            ["1", str(position), ".", "A", ",".join(alts), *"...", keys, *calls]
        )
    return HEADER + "".join("\t".join(line) + "\n" for line in lines)


def outcome_of(content, **options):
    """All that a reader says of a file: its table and notes, or its error."""
    try:
        instance = tc.read(BytesIO(content), **options)
    except tc.InputError as error:
        return str(error)
    return instance.to_table().to_dict("split"), instance.notes


@pytest.mark.parametrize("seed", range(25))
def test_each_vcf_record_is_as_htslib_reads_it(seed, tmp_path, monkeypatch):
    cyvcf2 = pytest.importorskip("cyvcf2")
    monkeypatch.setattr(_vcf, "LETTERS_AT_ONCE", [100, 500, 10**6][seed % 3])
    (path := tmp_path / "calls.vcf").write_text(random_vcf(random.Random(seed)))
    table, count = tc.read(path).to_table(), 0
    for record in cyvcf2.VCF(str(path)):
        alleles, count = [record.REF, *record.ALT], count + 1
        calls = [[a for a in row[:-1] if a != -2] for row in record.genotype.array()]
        assert table[f"1:{record.POS}"].tolist() == [
            None if -1 in call else "/".join(sorted(alleles[a] for a in call))
            for call in calls
        ]
    assert count == table.shape[1] == 40


def mutated(rng, text, start, letters):
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(start, len(text))
        text = text[:at] + rng.choice(letters) + text[at + rng.choice([0, 1, 1, 2]) :]
    return text.encode()


@pytest.mark.parametrize("seed", range(10))
def test_a_damaged_vcf_is_read_alike_without_the_scanner(seed, monkeypatch):
    rng = random.Random(seed)
    letters = ["", *"0129./|:\t\n -xé", "10", "./.", "\t0/1"]
    for _ in range(30):
        text = random_vcf(rng, records=6)
        content = mutated(rng, text, text.index("\n1\t") + 1, letters)
        with monkeypatch.context() as patch:
            patch.setattr(_vcf, "LETTERS_AT_ONCE", 150)
            scanned = outcome_of(content)
            patch.setattr(_vcf, "runs_in", lambda count, lines: lines)
            assert scanned == outcome_of(content), content


@pytest.mark.parametrize("seed", range(10))
def test_a_damaged_table_is_read_alike_without_the_shortcut(seed, monkeypatch):
    rng, grids, whole = random.Random(seed), [], _quick.filled_grid
    letters = ["", *',;\t\n\r "#`-|é\0\ufeff', "\r\n", "\n\n", '""', '"a,b"', "NA"]

    def watched(*given):
        grids.append(whole(*given))
        return grids[-1]

    monkeypatch.setattr(_quick, "filled_grid", watched)
    monkeypatch.setattr(_quick, "BYTES_AT_ONCE", 200)
    for is_damaged in [False] + [True] * 12:
        mark, words = rng.choice(",;\t|"), ["AA", "AG", "GG", "", "NN", "7"]
        rows = [["id", "m1", "m2", "m3"]]
        rows += [[f"t{r}", *rng.choices(words, k=3)] for r in range(150)]
        text = "".join(mark.join(row) + "\n" for row in rows)
        content = text.encode()
        if is_damaged:
            content = mutated(rng, text, len(text) * 3 // 4, letters)
        monkeypatch.setattr(_quick, "LEAST_BYTES", 0)
        quick = outcome_of(content)
        monkeypatch.setattr(_quick, "LEAST_BYTES", 10**9)
        assert quick == outcome_of(content), content
    assert grids


@pytest.mark.parametrize("seed", range(20))
def test_stretches_are_laid_out_as_single_tests_are(seed):
    rng = np.random.default_rng(seed)
    items, tests = range(rng.integers(1, 40)), []
    for name in range(60):
        words = [*"abcdefghijk"[: rng.integers(0, 12)]]
        codes = rng.integers(-1 if name % 2 or not words else 0, len(words), len(items))
        tests.append((name, codes, words))
    ours, plain = coded_source(items, in_stretches(tests)), coded_source(items, tests)
    assert (ours.tests, ours.outcomes) == (plain.tests, plain.outcomes)
    for field in ("first_group", "group_start", "members"):
        assert np.array_equal(
            getattr(ours.columns, field), getattr(plain.columns, field)
        )


LOCI = "loc1,loc2,loc3\nA/A,G/C,A/T\nA/A,G/G,A/A\nA/C,G/G,A/T\nA/A,C/C,A/A"
FACTS = "ind,pop,lat,Sex\na,Hill,-30.1,F\nb,Hill,-30.2,M\nc,Vale,-31,F\nd,Vale,-32,M"


def beside(*tables):
    rows = zip(*(table.split("\n") for table in tables), strict=True)
    return StringIO("".join(",".join(row) + "\n" for row in rows))


def test_facts_about_samples_are_warned_of():
    assert "samples: 'pop', 'lat', 'Sex';" in " ".join(
        tc.read(beside(FACTS, LOCI)).notes
    )
    by_place = tc.read(beside(FACTS, LOCI), label="pop", ignore=["lat", "Sex"])
    assert by_place.tests == ("loc1", "loc2", "loc3")
    assert "describe" not in " ".join(by_place.notes)


def test_facts_beside_numbers_are_warned_of_only_among_markers():
    bands = tc.read(beside(FACTS, "m1,m2\n0,1\n1,1\n0,0\n1,0"))
    assert bands.num_tests == 5 and "describe the samples" in " ".join(bands.notes)
    survey = tc.read(beside(FACTS, "smokes,runs\n0,1\n1,1\n0,0\n1,0"))
    assert survey.num_tests == 5 and "describe" not in " ".join(survey.notes)
