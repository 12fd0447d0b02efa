"""What the benchmarks share: the data folder, child processes and Markdown tables."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

DATA = Path(__file__).parents[2] / "shared" / "data"


class Run(NamedTuple):
    output: str
    seconds: float
    megabytes: float


def measure(*arguments: object, **environment: str) -> Run:
    """The output, wall-clock time and peak memory of Python with these arguments."""
    began = time.perf_counter()
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        process = subprocess.Popen(
            [sys.executable, *map(str, arguments)],
            stdout=output,
            stderr=errors,
            # An installed package has cached bytecode, which halves the start-up.
            env=os.environ | {"PYTHONDONTWRITEBYTECODE": ""} | environment,
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - began, status
        output.seek(0)
        errors.seek(0)
        if status:
            sys.exit(f"A run failed:\n{errors.read()}")
        unit = 1e6 if sys.platform == "darwin" else 1e3
        return Run(output.read().strip(), seconds, usage.ru_maxrss / unit)


def fill_cache() -> None:
    """Compile the kernels for dense instances, tall ones and budgets."""
    script = """
import testcover as tc
crop = tc.examples.genotypes(90, 200, missing=0.05)
for options in {}, {"budget": 5, "redundancy": 2}:
    for instance in crop, tc.examples.coin_flips(3000, 40):
        tc.solve(instance, iterations=600, **options)
"""
    measure("-c", script)


def row(*cells: object) -> None:
    texts = [f"{c:,.2f}" if isinstance(c, float) else str(c) for c in cells]
    print(f"| {' | '.join(texts)} |", flush=True)


def heading(*names: str) -> None:
    print()
    row(*names)
    print("|---" * len(names) + "|")


def span(values: Iterable[float]) -> str:
    low, *_, high = sorted([*values] * 2)
    return f"{low:,g}" if low == high else f"{low:,g} to {high:,g}"


def data_folder(name: str) -> Path:
    if not Path(name).is_dir():
        raise argparse.ArgumentTypeError(f"there is no folder {name}")
    return Path(name)


def parser_with_data(description: str | None) -> argparse.ArgumentParser:
    """A parser that has the flag for the folder of public data files."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "--data",
        type=data_folder,
        default=os.environ.get("TESTCOVER_DATA", str(DATA)),
        help="the folder of public data files (default: $TESTCOVER_DATA)",
    )
    return parser
