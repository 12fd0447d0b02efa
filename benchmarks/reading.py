"""Measure the time and memory of reading files, and print Markdown tables.

Each figure comes from a new process: wall-clock seconds from its start to its end,
and its peak resident memory. Needs Linux or macOS, the public data files, and
about 2 GB of temporary disk space at ten times the barley file. The peers are
bed-reader, pyarrow and, if it is on the path, plink2.
"""

import argparse
import gzip
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measuring import heading, measure, parser_with_data, row

BARLEY = "genotypes/barley_1000.vcf.gz"
FOLDERS = ["genotypes", "alignments", "categorical", "proteomes", "networks"]
READ = """
import ast, sys, testcover
try:
    instance = testcover.read(sys.argv[1], **ast.literal_eval(sys.argv[2]))
    print(f"{instance.num_items:,} x {instance.num_tests:,}")
except testcover.InputError as error:
    print(str(error).partition(": ")[2].partition(".")[0])
"""
BED_READER = """
import sys, bed_reader
with bed_reader.open_bed(sys.argv[1]) as bed:
    print(bed.read(dtype="int8").shape, len(bed.iid), len(bed.sid))
"""
PYARROW = """
import sys, pyarrow.csv
table = pyarrow.csv.read_csv(sys.argv[1])
print(len([column.dictionary_encode().combine_chunks() for column in table.columns]))
"""
PLINK2 = """
import subprocess, sys
flags = ["--vcf", sys.argv[1], "--allow-extra-chr", "--out", sys.argv[1][:-7] + "2"]
subprocess.run(["plink2", *flags], check=True, stdout=subprocess.DEVNULL)
"""
HAPMAP = "rs# alleles chrom pos strand assembly# center protLSID assayLSID panel QCcode"
COPIES = {"0/0": 0, "0/1": 1, "1/0": 1, "1/1": 2}


def markers(barley: Path, scale: int) -> Iterator[list[str]]:
    """The header, then the records `scale` times, each time with the calls rotated."""
    for copy in range(scale):
        with gzip.open(barley, "rt") as file:
            for fields in (line.split() for line in file if line[:2] != "##"):
                if fields[0] != "#CHROM":
                    fields[2] += f"_{copy}"
                    yield fields[:9] + fields[9 + copy :] + fields[9 : 9 + copy]
                elif not copy:
                    yield fields


def write_scaled(barley: Path, scale: int, folder: Path) -> None:
    """The barley calls, with `scale` times the markers, in five formats."""
    import numpy as np
    from bed_reader import to_bed

    records, dosages = markers(barley, scale), []
    header = next(records)
    with (
        gzip.open(folder / "b.vcf.gz", "wt", compresslevel=1) as vcf,
        open(folder / "b.csv", "w") as csv,
        open(folder / "b.hmp.txt", "w") as hapmap,
    ):
        vcf.write("##fileformat=VCFv4.2\n" + "\t".join(header) + "\n")
        csv.write(",".join(["marker", *header[9:]]) + "\n")
        hapmap.write("\t".join(HAPMAP.split() + header[9:]) + "\n")
        for fields in records:
            chromosome, position, name, a, b = fields[:5]
            copies = bytes(map(COPIES.__getitem__, fields[9:]))
            facts = [name, f"{a}/{b}", chromosome, position, "+", *["NA"] * 6]
            calls = map([a + a, a + b, b + b].__getitem__, copies)
            vcf.write("\t".join(fields) + "\n")
            csv.write(",".join([name, *map("012".__getitem__, copies)]) + "\n")
            hapmap.write("\t".join([*facts, *calls]) + "\n")
            dosages.append(np.frombuffer(copies, np.int8))
    by_sample = np.array(dosages).T
    to_bed(folder / "b.bed", by_sample, {"iid": header[9:]})
    with open(folder / "b.fasta", "wb") as fasta:
        for name, own in zip(header[9:], by_sample, strict=True):
            letters = np.frombuffer(b"ARG", np.uint8)[own].tobytes()
            fasta.write(b">%s\n%s\n" % (name.encode(), letters))


def write_tall(path: Path, rows: int = 1_000_000, columns: int = 40) -> None:
    """A table of named rows, whose columns have from 2 to 41 different words."""
    import numpy as np

    rng = np.random.default_rng(0)
    with open(path, "w") as file:
        file.write(",".join(["id", *(f"field{c}" for c in range(columns))]) + "\n")
        for start in range(0, rows, 10_000):
            codes = rng.integers(0, np.arange(columns) + 2, (10_000, columns)).tolist()
            file.writelines(
                f"row{r},v" + ",v".join(map(str, own)) + "\n"
                for r, own in enumerate(codes, start)
            )


def report_files(data: Path) -> None:
    heading("File", "Items x tests", "Seconds", "MB")
    for path in (path for name in FOLDERS for path in sorted((data / name).iterdir())):
        options = {"items_in": "columns"} if ".csv" in path.suffixes else {}
        kmer = {"kmer": 3} if path.parent.name == "proteomes" else {}
        size, seconds, memory = measure("-c", READ, path, options | kmer)
        row(path.name, size, seconds, round(memory))


def report_scaling(data: Path, scales: list[int]) -> None:
    heading("Barley as", "Times", "Items x tests", "Seconds", "MB")
    for scale in scales:
        with tempfile.TemporaryDirectory() as folder:
            # A child starts with its parent's peak memory, so the parent stays small.
            measure(__file__, "--data", data, "--scales", scale, "--write", folder)
            for suffix in ["vcf.gz", "csv", "hmp.txt", "bed", "fasta"]:
                options = {"items_in": "columns"} if suffix == "csv" else {}
                path = Path(folder, f"b.{suffix}")
                size, seconds, memory = measure("-c", READ, path, options)
                row(suffix, scale, size, seconds, round(memory))


def report_peers(data: Path) -> None:
    """Each program runs three times, and its best time counts."""
    heading("File", "Items x tests", "Seconds", "MB", "Peer", "Seconds", "Ratio")
    peers = [("b.vcf.gz", "plink2", PLINK2)] if shutil.which("plink2") else []
    peers += [("b.bed", "bed-reader", BED_READER), ("tall.csv", "pyarrow", PYARROW)]
    with tempfile.TemporaryDirectory() as folder:
        measure(__file__, "--data", data, "--scales", 10, "--write", folder)
        write_tall(Path(folder, "tall.csv"))
        for name, peer, program in peers:
            path = Path(folder, name)
            runs = (measure("-c", READ, path, {}) for _ in range(3))
            size, seconds, memory = min(runs)
            theirs = min(measure("-c", program, path)[1] for _ in range(3))
            row(name, size, seconds, round(memory), peer, theirs, seconds / theirs)


def report_limits() -> None:
    heading("10 GB in gzip, as", "Refused for", "Seconds", "MB")
    wide = b"0," * 2**9 + b"0\n"
    pieces = {"one line": b"0,", "short rows": b"0,1\n", "wide rows": wide}
    with tempfile.TemporaryDirectory() as folder:
        for name, piece in pieces.items():
            megabyte = gzip.compress(piece * (2**20 // len(piece)))
            with open(path := Path(folder, "large.gz"), "wb") as file:
                file.writelines([megabyte] * 10_000)
            reason, seconds, memory = measure("-c", READ, path, {})
            row(name, reason, seconds, round(memory))


def main() -> None:
    parts = ["files", "scaling", "peers", "limits"]
    parser = parser_with_data(__doc__)
    add = parser.add_argument
    add(
        "--scales",
        type=int,
        nargs="+",
        default=[1, 3, 10],
        help="multiples of the barley file to read (default: 1 3 10)",
    )
    add("--only", nargs="+", choices=parts, default=parts, help="the tables to print")
    add("--write", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    data = arguments.data
    if arguments.write:
        return write_scaled(data / BARLEY, arguments.scales[0], arguments.write)
    reports = {
        "files": lambda: report_files(data),
        "scaling": lambda: report_scaling(data, arguments.scales),
        "peers": lambda: report_peers(data),
        "limits": report_limits,
    }
    for part in arguments.only:
        reports[part]()


if __name__ == "__main__":
    main()
