"""Solve, with one second allowed, tables that have hundreds of millions of close pairs.

Each run is a process of its own. Its memory includes making the instance.
"""

import sys
import time
from typing import Any

import numpy as np
from measuring import fill_cache, heading, measure, row

# Items, varieties, tests, the share of missing values, whether the variety is the
# label, and the options of `solve`.
CASES: dict[str, tuple[int, int, int, float, bool, dict[str, Any]]] = {
    "20 varieties, 100,000 samples": (100_000, 20, 60, 0.05, False, {}),
    "The same, labelled by variety": (100_000, 20, 60, 0.05, True, {}),
    "15,000 × 30, `budget=10, redundancy=3`": (
        *(15_000, 15_000, 30, 0.6, False),
        {"budget": 10, "redundancy": 3},
    ),
}


def solve_here(name: str) -> None:
    import testcover as tc

    items, varieties, tests, missing, labelled, options = CASES[name]
    rng, variety = np.random.default_rng(0), np.arange(items) % varieties
    table = rng.integers(3, size=(varieties, tests)).astype(np.float32)[variety]
    table[rng.random(table.shape, np.float32) < missing] = np.nan
    instance = tc.Instance.from_table(table, label=variety if labelled else None)
    tc.solve(tc.examples.animals())
    started = time.perf_counter()
    panel = tc.solve(instance, time_limit=1, progress=False, **options)
    seconds = time.perf_counter() - started
    counts = len(panel.tests), panel.num_inseparable, panel.num_unresolved
    print(*(f"{count:,}" for count in counts), f"{seconds:.1f}")


def main() -> None:
    fill_cache()
    heading("Instance", "Tests", "Inseparable", "Unresolved", "`solve`", "Memory")
    for name in CASES:
        run = measure(__file__, "--here", name)
        *counts, seconds = run.output.split()
        row(name, *counts, f"{seconds} s", f"{run.megabytes:,.0f} MB")


if __name__ == "__main__":
    solve_here(sys.argv[2]) if sys.argv[1:2] == ["--here"] else main()
