"""What a run says on standard error while it works."""

import io
import os
import subprocess
import sys

import pytest

import testcover as tc
from testcover.solver.run import _watching


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("stream", "progress", "shown"),
    [(Terminal, True, True), (Terminal, False, False), (io.StringIO, True, False)],
)
def test_the_bar_is_for_terminals(monkeypatch, stream, progress, shown):
    instance = tc.examples.coin_flips(200, 300)
    tc.solve(instance, iterations=0)
    monkeypatch.setattr(_watching, "SECONDS_BEFORE_THE_BAR", 0)
    monkeypatch.setattr(sys, "stderr", stream())
    tc.solve(instance, iterations=100, progress=progress)
    said = sys.stderr.getvalue()
    assert ("best" in said and "bound" in said) if shown else said == ""


def test_only_the_first_run_compiles_and_it_says_so_off_the_clock(tmp_path):
    script = """
import os, pathlib
import testcover as tc
from testcover.core.base._kernels import COMPILER
from testcover.solver.run._board import Clock

clock = Clock()
assert tc.solve(tc.examples.seven_segment()).optimal
cached = " ".join(map(str, pathlib.Path(os.environ["NUMBA_CACHE_DIR"]).rglob("*.nbi")))
assert "_presolve." in cached and "_search." not in cached
assert not COMPILER.under_way and COMPILER.told == (COMPILER.lost > clock.elapsed())
"""
    first, second = (
        subprocess.run(
            [sys.executable, "-c", script],
            env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)},
            capture_output=True,
            text=True,
        )
        for _ in range(2)
    )
    assert (first.returncode, first.stderr.count("compiling")) == (0, 1), first.stderr
    assert (second.returncode, second.stderr) == (0, "")
