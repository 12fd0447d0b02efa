"""testcover beside CP-SAT, HiGHS and OR-Tools' set cover heuristics.

Every run is a child process with both cores, a time limit and 8 GB. A peer's clock
starts when its model is built; testcover's starts at the instance. Each child first
solves a tiny problem off the clock, because a new process is slow to touch its pages.
"""

import gc
import math
import multiprocessing
import resource
import statistics
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import NamedTuple

import numpy as np
import rivals
from measuring import heading, parser_with_data, row
from real_files import FILES
from rivals import Model, Runner

import testcover as tc

RANDOM = [(50, 50, 0.25), (49, 49, 0.1)]
PATIENT_WITH, PATIENCE, SECONDS = ("apple", "random 50 × 50 at 0.25"), 60, 10
MEMORY = 8 * 2**30
TRIANGLE = [{0, 1}, {1, 2}, {0, 2}]


class Case(NamedTuple):
    name: str
    solve: Callable[..., tc.Result]
    model: Callable[[], Model | None]


class Event(NamedTuple):
    seconds: float
    value: float
    proved: bool


def cases(data: Path) -> Iterator[Case]:
    def of(name: str, instance: tc.Instance) -> Case:
        return Case(
            name, partial(tc.solve, instance), partial(rivals.all_pairs, instance)
        )

    for m, n, p in RANDOM:
        table = np.random.default_rng(1).random((m, n)) < p
        yield of(f"random {m} × {n} at {p}", tc.Instance.from_table(table))
    for name, (file, options) in FILES.items():
        yield of(name, tc.read(data / file, **options))
    for file in sorted((data / "setcover").iterdir()):
        if file.suffix == ".gz":  # The large ones are in specialists.py.
            continue
        sets, costs = tc.io.read_set_cover(file)
        solve = partial(tc.setcover.solve, sets, costs)
        yield Case(file.stem, solve, partial(rivals.from_sets, sets, costs))


def child(work: Callable[[Connection], None], pipe: Connection) -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    work(pipe)


def events_of(works: Sequence[Callable[[Connection], None]], cap: float) -> list[Event]:
    """What these jobs send from processes of their own, within `cap` seconds."""
    fork, events, end = multiprocessing.get_context("fork"), [], time.monotonic() + cap
    running = {}
    gc.freeze()  # Else a collection in a child copies the whole of this process.
    for work in works:
        receiver, sender = fork.Pipe(duplex=False)
        running[receiver] = fork.Process(target=child, args=(work, sender))
        running[receiver].start()
        sender.close()
    listening = list(running)
    while listening and (ready := wait(listening, max(0, end - time.monotonic()))):
        for receiver in ready:
            try:
                events.append(receiver.recv())
            except EOFError:
                listening.remove(receiver)
    for process in running.values():
        process.kill()
        process.join()
    return events


def peer_run(runner: Runner, seed: int, seconds: float, pipe: Connection) -> None:
    for rival in rivals.cp_sat, rivals.highs:
        rival(rivals.from_sets(TRIANGLE, None))(seed, seconds, lambda *_: None)
    best, started = math.inf, time.perf_counter()

    def report(value: float, proved: bool) -> None:
        nonlocal best
        if value < best or proved:
            best = value
            pipe.send(Event(time.perf_counter() - started, round(value), proved))

    runner(seed, seconds, report)


def own_run(case: Case, seed: int, pipe: Connection) -> None:
    tc.solve(tc.examples.coin_flips(30, 30))
    tc.setcover.solve(TRIANGLE)
    started = time.perf_counter()
    result = case.solve(seed=seed, time_limit=SECONDS, progress=False)
    seconds = time.perf_counter() - started
    for post in result.trace:
        pipe.send(Event(post.seconds, post.value, False))
    pipe.send(Event(seconds, result.value, result.optimal))


def own_runs(case: Case, seeds: range) -> list[list[Event]]:
    return [events_of([partial(own_run, case, seed)], 6 * SECONDS) for seed in seeds]


def peer_runs(
    runners: Sequence[Runner],
    seeds: range,
    seconds: float,
    outcome: Callable[[list[Event]], float],
) -> list[list[Event]]:
    """A run per seed, but only one if it has no `outcome` at all."""
    runs = []
    for seed in seeds:
        works = [partial(peer_run, runner, seed, seconds) for runner in runners]
        runs.append(events_of(works, seconds + 0.3))
        if math.isinf(outcome(runs[0])):
            break
    return runs


def proof_time(events: list[Event]) -> float:
    return min((e.seconds for e in events if e.proved), default=math.inf)


def value_at(seconds: float, events: list[Event]) -> float:
    return min((e.value for e in events if e.seconds <= seconds), default=math.inf)


def sizes(runs: list[list[Event]]) -> str:
    medians = [
        statistics.median(value_at(t, run) for run in runs) for t in (1, SECONDS)
    ]
    return ", ".join("none" if math.isinf(size) else f"{size:g}" for size in medians)


def proof_row(case: Case, ours: list[list[Event]], seeds: range) -> list[object]:
    own, optimum = statistics.median(map(proof_time, ours)), ours[0][-1].value
    cap = PATIENCE if case.name in PATIENT_WITH else SECONDS
    known, started = [case.name, f"{optimum:g}", f"{own:.3f}"], time.perf_counter()
    if (model := case.model()) is None:
        return [*known, "too large", "too large", "", ""]
    building, times = time.perf_counter() - started, []
    for rival in rivals.cp_sat, rivals.highs:
        runs = peer_runs([rival(model)], seeds, cap, proof_time)
        if any(e.value != optimum for run in runs for e in run if e.proved):
            raise AssertionError(f"{rival.__name__} has another optimum: {case.name}")
        times.append(statistics.median(map(proof_time, runs)))
    shown = [f"over {cap}" if math.isinf(t) else f"{t:.3f}" for t in times]
    ratio = min(*times, cap) / own
    lead = "over " * (min(times) > cap) + (
        f"{ratio:,.0f}" if ratio > 10 else f"{ratio:.1f}"
    )
    return [*known, *shown, lead, f"{building:.3f}"]


def size_row(case: Case, ours: list[list[Event]], seeds: range) -> list[object]:
    if (model := case.model()) is None:
        return [case.name, sizes(ours), *["too large"] * 3]
    teams = (
        lambda: [rivals.cp_sat(model)],
        lambda: [rivals.highs(model)],
        lambda: rivals.heuristics(model),
    )
    last = partial(value_at, SECONDS)
    theirs = (sizes(peer_runs(team(), seeds, SECONDS, last)) for team in teams)
    return [case.name, sizes(ours), *theirs]


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("table", choices=["proofs", "sizes"])
    parser.add_argument("--only", nargs="+", help="the names of some instances")
    parser.add_argument("--runs", type=int, default=3, help="runs per figure")
    options = parser.parse_args()
    seeds = range(options.runs)
    if options.table == "proofs":
        solvers = "testcover", "CP-SAT", "HiGHS"
        heading("Instance", "Optimum", *solvers, "Times faster", "Listing the pairs")
    else:
        heading("Instance", "testcover", "CP-SAT", "HiGHS", "OR-Tools heuristics")
    gaps = tc.examples.genotypes(90, 100, missing=0.3)
    for instance in gaps, *map(tc.examples.coin_flips, (50, 3000), (60, 40)):
        tc.solve(instance, iterations=100)  # The children inherit the loaded kernels.
    tc.setcover.solve(*tc.io.read_set_cover(options.data / "setcover/scp61.txt"))
    for case in cases(options.data):
        if options.only and case.name not in options.only:
            continue
        ours = own_runs(case, seeds[:1])
        if options.table == "proofs" and math.isfinite(proof_time(ours[0])):
            row(*proof_row(case, ours + own_runs(case, seeds[1:]), seeds))
        elif options.table == "sizes":
            ours += own_runs(case, seeds[1:])
            if any(proof_time(run) > 1 for run in ours):
                row(*size_row(case, ours, seeds))


if __name__ == "__main__":
    main()
