"""The engine's tools on small covers, each against all subsets of the tests."""

import numpy as np
import pytest

from testcover.solver.ask._costs import in_grains
from testcover.solver.prove import _parts
from testcover.solver.rows import _pieces, _reduce
from testcover.solver.rows._cover import written_out
from testcover.solver.rows._ledger import Ledger
from testcover.solver.rows._listing import Listing
from testcover.solver.rows._prices import Market, proved_by
from testcover.solver.rows._walk import crossed, new_walk, take_steps

TESTS = 13
SUBSETS = (np.arange(2**TESTS)[:, None] >> np.arange(TESTS) & 1).astype(bool)
COSTS = [
    lambda rng: np.ones(TESTS),
    lambda rng: rng.integers(1, 5, TESTS) * 1.0,
    lambda rng: 0.1 + rng.random(TESTS),
    lambda rng: 10.0 ** rng.integers(0, 14, TESTS) + rng.integers(3, size=TESTS),
    lambda rng: 10.0 ** rng.uniform(-60, 60, TESTS),
]


def random_cover(seed):
    """A cover with its scale, and all the subsets of the tests that serve it."""
    rng = np.random.default_rng(seed)
    reach, count = rng.choice([3, 5, TESTS]), rng.integers(4, 30)
    rows = [
        {*((start + rng.choice(reach, rng.integers(2, 6))) % TESTS).tolist()}
        for start in rng.integers(TESTS, size=count)
    ]
    costs, scale = in_grains(COSTS[seed % len(COSTS)](rng))
    cover = written_out(rows, costs)
    wanted = rng.choice([1, 1, 2, 3], count) if seed % 3 == 0 else 1
    cover = cover._replace(demands=np.minimum(wanted, cover.rows.sizes()))
    return cover, scale, SUBSETS[serves(cover.rows.plain(), cover.demands, SUBSETS)]


def serves(rows, demands, subsets):
    given = [subsets[:, row].sum(axis=1) for row in rows]
    return (np.reshape(given, (len(rows), len(subsets))).T >= demands).all(axis=1)


def is_full(cover, chosen):
    return serves(cover.rows.plain(), cover.demands, chosen[None])[0]


@pytest.mark.parametrize("seed", range(150))
def test_reducing_keeps_the_optimum(seed, monkeypatch):
    if seed % 4 == 0:
        monkeypatch.setattr(_reduce, "LEAST_PROGRESS", 1)  # Stop after one round.
    cover, _, covers = random_cover(seed)
    small = _reduce.reduce(cover.with_rows(_reduce.needed_rows(cover)))
    rest = SUBSETS[: 2 ** len(small.tests), : len(small.tests)]
    rest = rest[serves(small.cover.rows.plain(), small.cover.demands, rest)]
    chosen = small.forced.copy()
    chosen[small.tests] = rest[np.argmin(rest @ small.cover.costs)]
    assert is_full(cover, chosen) and small.cover.columns.sizes().all()
    assert chosen @ cover.costs == pytest.approx(min(covers @ cover.costs), 1e-14, 0)


@pytest.mark.parametrize("seed", range(150))
def test_prices_and_pieces_hold_at_every_moment(seed, monkeypatch):
    if seed % 4 == 0:
        monkeypatch.setattr(_pieces, "EFFORT_PER_PIECE", 40)
    cover, _, covers = random_cover(seed)
    parts, market = _reduce.parts_of(cover), Market(cover)
    spent = np.array([covers @ (cover.costs * (parts == p)) for p in np.unique(parts)])
    with_test = [spent[parts[t], covers[:, t]].min() for t in range(TESTS)]
    for steps in 1, 3, 20, 50, 200, 200:
        market.trade(steps)
        bounds, floors = proved_by(market.cover, market.prices, parts)
        assert (bounds <= spent.min(axis=1)).all()
        assert (floors <= np.multiply(with_test, 1 + 1e-15)).all()
        rows, demands = _pieces.implied_rows(
            cover, market.shares, np.arange(TESTS), 4 + seed % 10
        )
        assert serves(rows.plain(), demands, covers).all()
        assert (rows.totals(market.shares) < demands).all()
        market.admit(rows, demands)


def test_pieces_close_the_gap_of_a_clique():
    pairs = [{i, j} for i in range(TESTS) for j in range(i)]
    market = Market(cover := written_out(pairs, [1] * TESTS))
    for _ in range(12):
        market.trade(300)
        bounds, _ = proved_by(market.cover, market.prices, np.zeros(TESTS, int))
        seeds = np.arange(TESTS)
        market.admit(*_pieces.implied_rows(cover, market.shares, seeds, TESTS))
    assert TESTS - 2 < bounds[0] <= TESTS - 1


@pytest.mark.parametrize("effort", [30, 10**6])
@pytest.mark.parametrize("seed", range(100))
def test_small_parts_are_solved_or_left_alone(seed, effort, monkeypatch):
    monkeypatch.setattr(_parts, "EFFORT_PER_PIECE", effort)
    cover, scale, covers = random_cover(seed)
    ledger, best = (
        Ledger(Listing(cover), scale, np.ones(TESTS, bool)),
        min(covers @ cover.costs),
    )
    if len(ledger.tests):
        ledger.best[:] = True
        _parts.settle_small_parts(ledger, lambda: False)
    assert is_full(cover, ledger.panel()) and ledger.bound() <= best * (1 + 1e-15)
    if effort > 1000:
        assert not ledger.unsettled().any()
        assert ledger.panel() @ cover.costs == pytest.approx(best, 1e-9, 0)


@pytest.mark.parametrize("seed", range(100))
def test_the_walk_keeps_a_full_cover_and_finds_the_optimum(seed):
    cover, scale, covers = random_cover(seed)
    walk = new_walk(cover, np.ones(TESTS, bool), seed)
    saving = 1.0 if scale.whole else 1e-9
    for steps in 1, 10, 20_000:
        take_steps(walk, cover, steps, saving, cover.costs.min(), True)
        assert is_full(cover, walk.best)
    if cover.costs.max() < 100 * cover.costs.min():
        assert walk.best @ cover.costs == pytest.approx(min(covers @ cover.costs))


@pytest.mark.parametrize("seed", range(100))
def test_a_crossing_is_full_and_no_dearer_than_a_full_parent(seed):
    cover, _, covers = random_cover(seed)
    rng = np.random.default_rng(seed)
    for other in rng.choice(covers), rng.choice(SUBSETS):
        child = crossed(cover, best := rng.choice(covers), other)
        parents = [p @ cover.costs for p in (best, other) if is_full(cover, p)]
        assert is_full(cover, child)
        assert child @ cover.costs <= min(parents) * (1 + 1e-15)
