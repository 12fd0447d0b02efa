"""Time the solver on public data files and on random instances.

Run it on an otherwise idle machine. Each figure is the median of several runs,
with seeds 0, 1, 2 and so on. The tables come out in Markdown.
"""

import json
import statistics
import tempfile
import time
from collections.abc import Iterable, Sequence
from pathlib import Path

from measuring import Run, heading, measure, parser_with_data, row, span
from real_files import FILES, flags

RANDOM = [(50, 50, 0.25), (50, 100, 0.5), (100, 100, 0.5)]


def command(*arguments: object, **environment: str) -> Run:
    return measure("-m", "testcover", *arguments, **environment)


def seconds(values: Iterable[float]) -> str:
    return f"{statistics.median(values):.2f} s"


def costs(runs: Sequence[Run]) -> tuple[str, str]:
    peak = max(run.megabytes for run in runs)
    return seconds(run.seconds for run in runs), f"{peak:.0f} MB"


def start_up(seeds: range) -> None:
    heading("Command", "Time", "Memory")
    row("`--help`", *costs([command("--help") for _ in seeds]))
    with tempfile.TemporaryDirectory() as cache:
        first, *later = (
            command("solve", "--example", NUMBA_CACHE_DIR=cache) for _ in [0, *seeds]
        )
    row("`solve --example`, first run", *costs([first]))
    row("`solve --example`, later runs", *costs(later))


def greedy_size(path: Path, options: dict[str, object]) -> str:
    """The size of greedy's panel, found in a process that does not grow this one."""
    instance = f"tc.read({str(path)!r}, **{options!r})"
    script = f"import testcover as tc; print(len(tc.greedy({instance}).tests))"
    return measure("-c", script).output.strip()


def whole_commands(data: Path, seeds: range) -> None:
    heading(
        "File", "Items × tests", "Greedy", "Panel", "Bound", "Whole command", "Memory"
    )
    for name, (file, options) in FILES.items():
        arguments = "solve", str(data / file), *flags(options), "--json"
        command(*arguments, "--time-limit", 0.5)  # compiles what this file needs
        runs = [command(*arguments, "--seed", str(seed)) for seed in seeds]
        panels = [json.loads(run.output) for run in runs]
        shape = f"{panels[0]['num_items']:,} × {panels[0]['num_tests']:,}"
        value, bound = (span(p[key] for p in panels) for key in ("value", "bound"))
        row(name, shape, greedy_size(data / file, options), value, bound, *costs(runs))


def inside_solve(data: Path, seeds: range) -> None:
    # Imported late, since a child's peak memory starts from its parent's.
    import numpy as np

    import testcover as tc

    instances = {
        f"random {m} × {n} at {p}": tc.Instance.from_table(
            np.random.default_rng(1).random((m, n)) < p
        )
        for m, n, p in RANDOM
    }
    questions = {name: (instance, {}) for name, instance in instances.items()}
    barley, apple = (
        tc.read(data / FILES[name][0], **FILES[name][1]) for name in ("barley", "apple")
    )
    questions["barley"] = barley, {}
    for name, options in {
        "redundancy 2": {"redundancy": 2},
        "first three included": {"include": apple.tests[:3]},
        "costs 1 to 5": {"costs": [1 + j % 5 for j in range(apple.num_tests)]},
        "target Bramley": {"target": "Bramley"},
        "budget 6 (pairs left)": {"budget": 6},
        "budget 12 (pairs left)": {"budget": 12},
    }.items():
        questions[f"apple, {name}"] = apple, options
    heading("Instance", "Value", "Bound", "Found after", "`solve` returns after")
    for name, (instance, options) in questions.items():
        panels, found, returned = [], [], []
        tc.solve(instance, iterations=100, progress=False, **options)  # loads kernels
        for seed in seeds:
            started = time.perf_counter()
            panel = tc.solve(instance, seed=seed, progress=False, **options)
            panels.append(panel)
            returned.append(time.perf_counter() - started)
            found.append(min(p.seconds for p in panel.trace if p.value == panel.value))
        value, bound = span(p.value for p in panels), span(p.bound for p in panels)
        row(name, value, bound, seconds(found), seconds(returned))
    other_draws()


def other_draws() -> None:
    """One random instance says little, so here is the first kind again, ten times."""
    import numpy as np

    import testcover as tc

    (m, n, p), cells = RANDOM[0], []
    for seed in range(10):
        instance = tc.Instance.from_table(
            np.random.default_rng(seed).random((m, n)) < p
        )
        started = time.perf_counter()
        panel = tc.solve(instance, progress=False)
        elapsed = f"{time.perf_counter() - started:.2f} s"
        cells.append((panel.value, elapsed if panel.optimal else "none"))
    heading(f"Random {m} × {n} at {p}, drawn with seed", *map(str, range(10)))
    row("Value", *(value for value, _ in cells))
    row("Proved after", *(elapsed for _, elapsed in cells))


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("table", nargs="?", choices=["start", "files", "options"])
    parser.add_argument("--runs", type=int, default=3, help="runs per figure")
    arguments = parser.parse_args()
    seeds = range(arguments.runs)
    tables = {
        "start": lambda: start_up(seeds),
        "files": lambda: whole_commands(arguments.data, seeds),
        "options": lambda: inside_solve(arguments.data, seeds),
    }
    for name in [arguments.table] if arguments.table else tables:
        tables[name]()


if __name__ == "__main__":
    main()
