"""Tables of measurements with a tolerance, clones, and held-out items.

Each table is built and solved in a process of its own.
"""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np
from measuring import heading, measure, parser_with_data, row
from numpy.typing import NDArray
from real_files import FILES

SECONDS = 5
# How the values are drawn, the shape, the tolerance, and whether it is read from CSV.
TABLES = {
    "5,000 × 500, uniform, 0.1": ("random", (5000, 500), 0.1, False),
    "5,000 × 500, normal, 0.05": ("standard_normal", (5000, 500), 0.05, False),
    "5,000 × 500, normal, 1": ("standard_normal", (5000, 500), 1, False),
    "The same in CSV, to 3 decimals": ("standard_normal", (5000, 500), 1, True),
    "50,000 × 50, uniform, 0.1": ("random", (50_000, 50), 0.1, False),
    "100 × 100, uniform, 0.5": ("random", (100, 100), 0.5, False),
}


def values_of(name: str) -> NDArray[np.float64]:
    draw, shape, _, in_file = TABLES[name]
    values: NDArray[np.float64] = getattr(np.random.default_rng(0), draw)(shape)
    return values.round(3) if in_file else values


def solve_here(name: str, file: str, seconds: str) -> None:
    import testcover as tc

    *_, tolerance, in_file = TABLES[name]
    if in_file:
        instance = tc.read(file, tolerance=tolerance)
    else:
        instance = tc.Instance.from_table(values_of(name), tolerance=tolerance)
    panel = tc.solve(instance, time_limit=float(seconds), progress=False)
    print(json.dumps([panel.indices, panel.bound, panel.num_inseparable]))


def pairs_left(values: NDArray[np.float64], tolerance: float) -> int:
    """The pairs within the tolerance in every column, found without testcover."""
    from scipy.spatial import KDTree

    return len(KDTree(values).query_pairs(tolerance + 1e-12, p=np.inf))


def tables() -> None:
    import pandas as pd

    heading("Table and tolerance", "Panel", "Bound", "Whole process", "Memory")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "table.csv"
        for name, (*_, tolerance, in_file) in TABLES.items():
            if in_file:
                frame = pd.DataFrame(values_of(name)).add_prefix("m")
                frame.rename("s{}".format).to_csv(file, index_label="name")
            measure(__file__, "--here", name, file, SECONDS)  # to compile
            run = measure(__file__, "--here", name, file, SECONDS)
            tests, bound, inseparable = json.loads(run.output)
            assert pairs_left(values_of(name)[:, tests], tolerance) == inseparable
            row(
                name,
                len(tests),
                bound,
                f"{run.seconds:.1f} s",
                f"{run.megabytes:.0f} MB",
            )


def collections(data: Path) -> None:
    import testcover as tc

    apple, barley = (
        tc.read(data / FILES[name][0], **FILES[name][1]) for name in ("apple", "barley")
    )
    grouped = apple.group_clones(50)
    questions = [
        ("apple", apple, 1),
        *(("apple, `--clones 50`", grouped, r) for r in (1, 2)),
        *(("barley", barley, r) for r in (1, 2, 3)),
    ]
    names = "Redundancy", "Panel", "Bound", "Wrong `match`", "Wrongly `corrected`"
    heading("Collection", "Groups", *names)
    for name, instance, r in questions:
        panel = tc.solve(instance, redundancy=r, progress=False)
        table = tc.holdout(instance, redundancy=r, time_limit=2, progress=False)
        wrong = (table.wrong & (table.status == s) for s in ("match", "corrected"))
        groups = f"{len({*(instance.labels or instance.items)}):,}"
        row(
            name,
            groups,
            r,
            panel.value,
            panel.bound,
            *(f"{w.mean():.1%}" for w in wrong),
        )


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("part", choices=["tables", "collections"])
    options = parser.parse_args()
    tables() if options.part == "tables" else collections(options.data)


if __name__ == "__main__":
    solve_here(*sys.argv[2:]) if sys.argv[1:2] == ["--here"] else main()
