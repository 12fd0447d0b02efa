"""Run the doctests and every file format on the oldest libraries that we declare."""

import os
import subprocess
import sys
import tempfile
import venv
from configparser import ConfigParser
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
GROUPS = ["requirements", "sdp_requirements", "dask_requirements"]
# conftest.py imports the first.
TEST_TOOLS = ["playwright", "pytest", "xlwt", "bed-reader", "polars"]
TESTS = [
    "testcover",
    "tests/test_cluster_dask.py::test_against_brute_force",
    "tests/test_kernel_cache.py",
    "tests/test_read_alleles.py",
    "tests/test_read_arff.py",
    "tests/test_read_costs_workbooks.py",
    "tests/test_read_genotypes.py",
    "tests/test_read_networks.py",
    "tests/test_read_sequences.py",
    "tests/test_read_vcf.py",
]


def oldest() -> list[str]:
    """The requirements in settings.ini, each pinned to its lowest version."""
    parser = ConfigParser()
    parser.read(ROOT / "settings.ini", encoding="utf-8")
    lines = [
        line for key in GROUPS for line in parser["DEFAULT"][key].strip().splitlines()
    ]
    if unbounded := [line for line in lines if ">=" not in line.partition(";")[0]]:
        sys.exit(f"settings.ini gives no lowest version for {', '.join(unbounded)}.")
    return [line.replace(">=", "==", 1) for line in lines]


def run(*command: str | Path, env: dict[str, str] | None = None) -> None:
    if subprocess.run(command, cwd=ROOT, env=env).returncode:
        sys.exit(f"FAILED: {' '.join(map(str, command))}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder, symlinks=True)
        python = Path(folder, "bin", "python")
        pip = [sys.executable, "-m", "pip", "--python", python, "install", "--quiet"]
        print(*oldest(), sep="\n", flush=True)
        run(*pip, "--no-compile", *oldest(), *TEST_TOOLS)
        # The other stages run beside this one, and must not meet its caches.
        caches = dict.fromkeys(["NUMBA_CACHE_DIR", "MPLCONFIGDIR"], folder)
        env = os.environ | caches | {"OPENBLAS_NUM_THREADS": "1"}
        options = ["-q", "-p", "no:cacheprovider", "--disable-warnings"]
        run(python, "-m", "pytest", *options, *TESTS, env=env)
