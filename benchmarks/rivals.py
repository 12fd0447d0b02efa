"""The peers, each given the all-pairs model ready made. Needs the extra `bench`.

A rival takes a model and returns a runner. The runner gets a seed, a time limit and
`report(value, proved)`, which it calls for each solution as it is found.
"""

import time
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import highspy
import numpy as np
from ortools.sat.python import cp_model
from ortools.set_cover import set_cover_pb2
from ortools.set_cover.python import set_cover
from scipy.sparse import csr_array, vstack

import testcover as tc
from testcover.core.instance._instance import label_codes

Report = Callable[[float, bool], None]
Runner = Callable[[int, float, Report], None]
MOST_TERMS = 60_000_000


class Model(NamedTuple):
    """Choose the cheapest columns such that each row has one."""

    rows: csr_array
    costs: np.ndarray


def all_pairs(instance: tc.Instance) -> Model | None:
    """A row for each pair, without repeated rows or columns. None if too large."""
    source = instance._source
    codes = np.unique(
        [source.columns.codes(t).astype(np.int16) for t in range(instance.num_tests)],
        axis=0,
    ).T.copy()
    labels, distinct, terms = label_codes(source), set[bytes](), 0
    for item, own in enumerate(codes):
        others = codes[:item][labels[:item] != labels[item]]
        differ = (others != own) & (others >= 0) & (own >= 0)
        packed = np.packbits(differ[differ.any(axis=1)], axis=1)
        new = set(packed.view(f"V{packed.shape[1]}").ravel().tolist()) - distinct
        terms += int.from_bytes(b"".join(new), "big").bit_count()
        distinct |= new
        if terms > MOST_TERMS:
            return None
    packed = np.frombuffer(b"".join(sorted(distinct)), np.uint8)
    pieces = np.array_split(packed.reshape(len(distinct), -1), 1 + terms // 10**6)
    width = codes.shape[1]
    rows = vstack([csr_array(np.unpackbits(p, axis=1, count=width)) for p in pieces])
    return Model(csr_array(rows), np.ones(width, int))


def from_sets(sets: list[Any], costs: list[float] | None) -> Model:
    elements = np.unique([e for s in sets for e in s], return_inverse=True)[1]
    owners = np.arange(len(sets)).repeat([len(s) for s in sets])
    rows = csr_array((np.ones(len(owners), np.uint8), (elements, owners)))
    return Model(rows, np.array(costs or [1] * len(sets), int))


def lists_of(matrix: csr_array) -> Iterator[list[int]]:
    return (part.tolist() for part in np.split(matrix.indices, matrix.indptr[1:-1]))


def cp_sat(model: Model) -> Runner:
    built = cp_model.CpModel()
    chosen = [built.new_bool_var("") for _ in model.costs]
    for row in lists_of(model.rows):
        built.proto.constraints.add().bool_or.literals.extend(row)
    built.minimize(cp_model.LinearExpr.weighted_sum(chosen, model.costs.tolist()))

    def run(seed: int, seconds: float, report: Report) -> None:
        class Listener(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                report(self.objective_value, False)

        solver = cp_model.CpSolver()
        solver.parameters.num_workers = 2
        solver.parameters.random_seed = seed
        solver.parameters.max_time_in_seconds = seconds
        if solver.solve(built, Listener()) == cp_model.OPTIMAL:
            report(solver.objective_value, True)

    return run


def highs_solver(model: Model, seed: int, seconds: float) -> Any:
    """HiGHS with the model in it, ready to run."""
    lp: Any = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = rows, columns = model.rows.shape
    lp.col_cost_ = model.costs.astype(float)
    lp.col_lower_, lp.col_upper_ = np.zeros(columns), np.ones(columns)
    lp.row_lower_, lp.row_upper_ = np.ones(rows), np.full(rows, np.inf)
    lp.integrality_ = [highspy.HighsVarType.kInteger] * columns
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_, lp.a_matrix_.index_ = model.rows.indptr, model.rows.indices
    lp.a_matrix_.value_ = np.ones(model.rows.nnz)
    solver: Any = highspy.Highs()
    options = {"output_flag": False, "threads": 2, "mip_rel_gap": 0.0}
    options |= {"random_seed": seed, "time_limit": float(seconds)}
    for option, value in options.items():
        solver.setOptionValue(option, value)
    solver.passModel(lp)
    return solver


def highs(model: Model) -> Runner:
    def run(seed: int, seconds: float, report: Report) -> None:
        solver = highs_solver(model, seed, seconds)
        solver.cbMipImprovingSolution.subscribe(
            lambda event: report(event.data_out.objective_function_value, False)
        )
        solver.run()
        if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            report(solver.getObjectiveValue(), True)

    return run


def heuristics(model: Model) -> list[Runner]:
    """OR-Tools' greedy and steepest descent. Then one core runs its guided local
    search, and the other clears a part of the cover and refills it, again and again."""
    proto = set_cover_pb2.SetCoverProto()
    for cost, elements in zip(model.costs, lists_of(model.rows.T.tocsr()), strict=True):
        proto.subset.add(cost=cost, element=elements)
    built = set_cover.SetCoverModel()
    built.import_model_from_proto(proto)

    def refill(cover: Any, report: Report) -> None:
        for method in set_cover.GreedySolutionGenerator, set_cover.SteepestSearch:
            method(cover).next_solution()
            if cover.num_uncovered_elements() == 0:
                report(cover.cost(), False)

    def guided(seed: int, seconds: float, report: Report) -> None:
        cover, steps = set_cover.SetCoverInvariant(built), 100
        refill(cover, report)
        while True:
            search = set_cover.GuidedLocalSearch(cover)
            search.set_max_iterations(steps := 2 * steps)
            search.next_solution()
            refill(cover, report)

    def refilling(seed: int, seconds: float, report: Report) -> None:
        cover, rng = set_cover.SetCoverInvariant(built), np.random.default_rng(seed)
        level = set_cover.consistency_level.FREE_AND_UNCOVERED
        end = time.monotonic() + seconds
        refill(cover, report)
        best, lowest = np.flatnonzero(cover.is_selected()), cover.cost()
        while time.monotonic() < end:
            cover.clear()
            cover.recompute(level)
            for subset in best[rng.random(len(best)) > rng.uniform(0.05, 0.4)].tolist():
                cover.select(subset, level)
            refill(cover, report)
            if cover.cost() <= lowest:
                best, lowest = np.flatnonzero(cover.is_selected()), cover.cost()

    return [guided, refilling]
