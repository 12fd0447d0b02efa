"""Networks, large set covers and a tall table, beside HiGHS and HPIValid.

Each solver runs in a process of its own, so that its memory can be measured.
Needs the extra `bench`.
"""

import json
import math
import time
from pathlib import Path
from typing import Any

from measuring import heading, measure, parser_with_data, row, span

SECONDS, MOST_TERMS = 10, 10**7
# The file, and whether its costs count.
CASES = {
    "road-minnesota": ("networks/road-minnesota.mtx.gz", False),
    "power-US-Grid": ("networks/power-US-Grid.mtx.gz", False),
    "web-edu": ("networks/web-edu.mtx.gz", False),
    "ca-CondMat": ("networks/ca-CondMat.mtx.gz", False),
    "road-luxembourg-osm": ("networks/road-luxembourg-osm.mtx.gz", False),
    "scpnrg1": ("setcover/scpnrg1.txt.gz", True),
    "scpnrg1, unit costs": ("setcover/scpnrg1.txt.gz", False),
    "scpa1, unit costs": ("setcover/scpa1.txt.gz", False),
    "scpcyc10": ("setcover/scpcyc10.txt.gz", False),
    "stn405": ("setcover/stn405.txt.gz", False),
    "rail507": ("setcover/rail507.txt.gz", True),
}
ROWS, COLUMNS = 100_000, 20


def read(data: Path, name: str) -> tuple[Any, Any]:
    """An instance, or else sets with their costs."""
    import testcover as tc

    file, priced = CASES[name]
    if file.startswith("networks"):
        return tc.read(data / file), None
    sets, costs = tc.io.read_set_cover(data / file)
    return sets, costs if priced else [1] * len(sets)


def own_runs(data: Path, name: str, runs: int) -> list[tuple[float, float, float]]:
    import testcover as tc

    given, costs = read(data, name)
    solve, results = tc.solve if costs is None else tc.setcover.solve, []
    for seed in range(runs):
        started = time.perf_counter()
        result = solve(given, costs=costs, seed=seed, progress=False)
        results.append((result.value, result.bound, time.perf_counter() - started))
    return results


def network_model(instance: Any) -> Any:
    """The rows of vertices that share a sensor, and of each against "no fault"."""
    import numpy as np
    from rivals import Model
    from scipy.sparse import csr_array, eye_array, triu, vstack

    columns, count = instance._source.columns, instance.num_tests
    ends = columns.group_start[columns.first_group]
    near = csr_array((np.ones(ends[-1], int), columns.members, ends), (count, count))
    one, other = triu(near @ near.T, 1).nonzero()
    sizes, itself = near.sum(axis=1), eye_array(count, dtype=int, format="csr")
    if sizes[one].sum() + sizes[other].sum() > MOST_TERMS:
        return None
    rows = abs(near[one] - near[other]) + itself[one] + itself[other]
    return Model(csr_array(vstack([near, rows > 0])), np.ones(count, int))


def highs_run(data: Path, name: str) -> str:
    import rivals

    given, costs = read(data, name)
    model = network_model(given) if costs is None else rivals.from_sets(given, costs)
    if model is None:
        return "too large"
    solver = rivals.highs_solver(model, 0, SECONDS)
    solver.run()
    info = solver.getInfo()
    value, bound = info.objective_function_value, max(0, info.mip_dual_bound)
    panel = f"{round(value):,}" if math.isfinite(value) else "none"
    return f"{panel} / {math.ceil(bound - 1e-6):,}"


def tall_table(seed: int) -> Any:
    import numpy as np
    import pandas as pd

    rng, sizes = np.random.default_rng(seed), np.geomspace(48, 1000, COLUMNS).round()
    columns = [(rng.zipf(1.3, ROWS) - 1) % int(size) for size in sizes]
    return pd.DataFrame({f"c{j}": column for j, column in enumerate(columns)})


def own_keys(seed: int) -> list[str]:
    import testcover as tc

    tc.solve(tc.Instance.from_table(tall_table(seed)[:40_000]), time_limit=1)
    table, started = tall_table(seed), time.perf_counter()
    panel = tc.solve(tc.Instance.from_table(table), progress=False)
    return [f"{panel.value} / {panel.bound}", f"{time.perf_counter() - started:.1f} s"]


def all_keys(seed: int) -> list[str]:
    import desbordante

    finder = desbordante.ucc.algorithms.HPIValid()
    table, started = tall_table(seed), time.perf_counter()
    finder.load_data(table=table)
    finder.execute()
    seconds = time.perf_counter() - started
    sizes = [len(key.indices) for key in finder.get_uccs()]
    return [f"{len(sizes):,}", str(min(sizes)), f"{seconds:.1f} s"]


def in_a_child(function: str, *arguments: object) -> tuple[Any, str]:
    """What a function of this script returns, and the peak memory of its process."""
    script = (
        f"import sys; sys.path.insert(0, {str(Path(__file__).parent)!r})\n"
        "import json, specialists; from pathlib import *\n"
        f"print(json.dumps(specialists.{function}(*{arguments!r})))"
    )
    run = measure("-c", script)
    return json.loads(run.output.splitlines()[-1]), f"{run.megabytes:,.0f} MB"


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("table", choices=["rows", "tall"])
    parser.add_argument("--runs", type=int, default=3, help="seeds per figure")
    options = parser.parse_args()
    if options.table == "tall":
        ours = "testcover, key / bound", "Time", "Memory"
        heading("Seed", *ours, "HPIValid, minimal keys", "Smallest", "Time", "Memory")
        for seed in range(options.runs):
            own, memory = in_a_child("own_keys", seed)
            theirs, their_memory = in_a_child("all_keys", seed)
            row(seed, *own, memory, *theirs, their_memory)
        return
    heading("Input", "Panel", "Bound", "Time (s)", "Memory", "HiGHS, panel / bound")
    in_a_child("own_runs", options.data, "power-US-Grid", 1)  # compiles
    for name in CASES:
        runs, memory = in_a_child("own_runs", options.data, name, options.runs)
        values, bounds, seconds = zip(*runs, strict=True)
        times = span(round(each, 1) for each in seconds)
        peer, _ = in_a_child("highs_run", options.data, name)
        row(name, span(values), span(bounds), times, memory, peer)


if __name__ == "__main__":
    main()
