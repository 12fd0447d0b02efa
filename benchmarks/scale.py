"""Solve proteomes, genotyped collections and tables at full size.

Each run is a process of its own, which reads a file and solves it. The generated
files come from `generating.py`.
"""

import json
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from measuring import fill_cache, heading, measure, parser_with_data, row, span
from real_files import FILES

HERE = Path(__file__).parent
YEAST, E_COLI = FILES["yeast, 3-mers"][0], FILES["E. coli, 3-mers"][0]
# The file, the length of a k-mer, and the seconds allowed.
PROTEOMES = {
    "yeast, 3-mers": (YEAST, 3, 60),
    "yeast, 4-mers": (YEAST, 4, 60),
    "E. coli, 3-mers": (E_COLI, 3, 20),
}
# The kind of file, its shape, and the seconds allowed.
GENERATED = {
    "100,000 proteins, 3-mers": ("fasta", [100_000], 50),
    "10,000 samples × 12,000 markers": ("bed", [10_000, 12_000], 50),
    "1,000 samples × 200,000 markers": ("bed", [1000, 200_000], 50),
    "1,000,000 rows × 40 columns": ("csv", [10**6, 40], 10),
}
TENTHS = {
    "100,000 proteins, 3-mers": ("items", [10_000]),
    "10,000 samples × 12,000 markers": ("items", [1000, 12_000]),
    "1,000 samples × 200,000 markers": ("tests", [1000, 20_000]),
    "1,000,000 rows × 40 columns": ("items", [10**5, 40]),
}
Job = dict[str, Any]


def solve_here(file: str, kmer: str, seconds: str, seed: str) -> None:
    import testcover as tc

    tc.solve(tc.examples.animals())
    started = time.perf_counter()
    instance = tc.read(file, kmer=int(kmer) or None)
    read = time.perf_counter()
    panel = tc.solve(
        instance, time_limit=float(seconds), seed=int(seed), progress=False
    )
    times = {"read": read - started, "solve": time.perf_counter() - read}
    trace = [(post.seconds, post.value, post.bound) for post in panel.trace]
    print(json.dumps({**times, "trace": trace}))


def job(file: Path, kmer: int, seconds: float, seed: int) -> Job:
    run = measure(__file__, "--here", file, kmer, seconds, seed)
    found: Job = json.loads(run.output)
    return found | {"memory": run.megabytes, "first": found["trace"][0][0]}


def median(jobs: list[Job], key: str) -> float:
    return statistics.median(job[key] for job in jobs)


def size_at(seconds: float, jobs: list[Job]) -> str:
    sizes = [[value for t, value, _ in job["trace"] if t <= seconds] for job in jobs]
    return f"{statistics.median(map(min, sizes)):g}" if all(sizes) else "none"


def summary(name: str, jobs: list[Job], seconds: float) -> None:
    first = f"{jobs[0]['trace'][0][1]:g} after {median(jobs, 'first'):.1f} s"
    last = [job["trace"][-1] for job in jobs]
    midway = size_at(20, jobs) if seconds >= 20 else ""
    found = span(post[1] for post in last), span(post[2] for post in last)
    read, solve = (f"{median(jobs, key):.1f} s" for key in ("read", "solve"))
    memory = f"{max(job['memory'] for job in jobs):,.0f} MB"
    row(name, read, first, midway, *found, solve, memory)


def anytime_plot(runs: dict[str, list[Job]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 3), layout="constrained")
    for ax, (name, jobs) in zip(
        figure.subplots(1, len(runs)), runs.items(), strict=True
    ):
        for job in jobs:
            posts = [*job["trace"][1:], (job["solve"], *job["trace"][-1][1:])]
            seconds, values, bounds = zip(*posts, strict=True)
            lines = ax.step(
                seconds, values, "#0072B2", seconds, bounds, "#D55E00", where="post"
            )
        ax.set(title=name, xlabel="seconds", ylabel="tests", ylim=0, xlim=0)
        ax.spines[["top", "right"]].set_visible(False)
    figure.legend(
        lines,
        ["best panel", "proven bound"],
        loc="outside lower center",
        ncols=2,
        frameon=False,
    )
    figure.savefig(path, dpi=130)


def generated(folder: Path, kind: str, shape: list[int]) -> tuple[Path, int]:
    file = folder / f"{'x'.join(map(str, shape))}.{kind}"
    measure(HERE / "generating.py", file, *shape)
    return file, 3 * (kind == "fasta")


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("--runs", type=int, default=3, help="runs per proteome")
    parser.add_argument("--plot", type=Path, help="where to save the anytime plot")
    options = parser.parse_args()
    fill_cache()
    stages = "Reading", "First panel", "At 20 s", "At the end", "Bound", "`solve`"
    heading("Instance", *stages, "Memory")
    runs, growth = {}, []
    for name, (file, kmer, seconds) in PROTEOMES.items():
        seeds = range(options.runs)
        runs[name] = [job(options.data / file, kmer, seconds, seed) for seed in seeds]
        summary(name, runs[name], seconds)
    with tempfile.TemporaryDirectory() as folder:
        for name, (kind, shape, seconds) in GENERATED.items():
            runs[name] = [
                full := job(*generated(Path(folder), kind, shape), seconds, 0)
            ]
            summary(name, [full], seconds)
            fewer, smaller = TENTHS[name]
            tenth = job(*generated(Path(folder), kind, smaller), 5, 0)
            ratios = (f"{full[key] / tenth[key]:.1f}" for key in ("first", "memory"))
            growth.append((name, fewer, *ratios))
    heading(
        "Instance", "Against a tenth of the", "Time to a first panel, ×", "Memory, ×"
    )
    for cells in growth:
        row(*cells)
    if options.plot:
        drawn = "yeast, 3-mers", "yeast, 4-mers", "100,000 proteins, 3-mers"
        anytime_plot({name: runs[name] for name in drawn}, options.plot)


if __name__ == "__main__":
    solve_here(*sys.argv[2:]) if sys.argv[1:2] == ["--here"] else main()
