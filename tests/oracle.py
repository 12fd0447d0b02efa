"""The problem by its definition, sharing no code with the package."""

from fractions import Fraction
from itertools import combinations

import numpy as np


def random_table(rng, items, tests, outcomes=2, missing=0.0):
    """Rows of outcomes, with None for missing, and some repeated rows and columns."""
    odds = rng.dirichlet(np.ones(outcomes) * 2, size=tests)
    table = np.empty((items, tests), dtype=object)
    for test in range(tests):
        table[:, test] = rng.choice(outcomes, size=items, p=odds[test]).tolist()
    table[rng.random(table.shape) < missing] = None
    if items > 2 and rng.random() < 0.3:
        table[-1] = table[rng.integers(items - 1)]
    if tests > 2 and rng.random() < 0.3:
        table[:, -1] = table[:, rng.integers(tests - 1)]
    if items and missing and rng.random() < 0.2:
        table[rng.integers(items)] = None
    return table


def separating(table, labels=None, exclude=()):
    """For each pair that matters, the allowed tests that separate it."""
    rows = table.tolist()
    return {
        (i, j): {
            test
            for test, (a, b) in enumerate(zip(rows[i], rows[j], strict=True))
            if None not in (a, b) and a != b and test not in exclude
        }
        for i, j in combinations(range(len(rows)), 2)
        if labels is None or labels[i] != labels[j]
    }


def unresolved(pairs, panel, redundancy=1):
    return [
        pair
        for pair, tests in pairs.items()
        if len(tests & set(panel)) < min(redundancy, len(tests))
    ]


def optimum(pairs, costs, include=(), redundancy=1):
    """The least cost of a panel, over all subsets of the tests at once."""
    subsets = np.arange(2 ** len(costs))
    holds = subsets[:, None] >> np.arange(len(costs)) & 1
    feasible = holds[:, list(include)].all(axis=1)
    for tests in set(map(frozenset, pairs.values())):
        given = np.bitwise_count(subsets & sum(1 << test for test in tests))
        feasible &= given >= min(redundancy, len(tests))
    return (holds[feasible] @ np.array(costs, dtype=float)).min()


def scored_subsets(pairs, costs, include=(), exclude=(), redundancy=1, conflicts=()):
    """Each subset that obeys the rules, with its cost and its unresolved pairs."""
    subsets = np.arange(2 ** len(costs))
    holds = (subsets[:, None] >> np.arange(len(costs)) & 1).astype(bool)
    valid = holds[:, list(include)].all(axis=1) & ~holds[:, list(exclude)].any(axis=1)
    for pair in conflicts:
        valid &= ~holds[:, list(pair)].all(axis=1)
    left = np.zeros(len(subsets), int)
    for tests in pairs.values():
        given = np.bitwise_count(subsets & sum(1 << test for test in tests))
        left += given < min(redundancy, len(tests))
    return holds[valid], holds[valid] @ np.array(costs, dtype=float), left[valid]


COSTS = {
    "unit": lambda rng, n: None,
    "whole": lambda rng, n: rng.integers(1, 6, n).tolist(),
    "some free": lambda rng, n: rng.integers(0, 3, n).tolist(),
    "cents": lambda rng, n: (rng.integers(1, 300, n) / 100).tolist(),
    "float": lambda rng, n: rng.random(n).tolist(),
}


def ranges_and_words(cell):
    """What a cell may read as: exact ranges of numbers, and a set of other values."""
    ranges, words = [], set()
    for part in getattr(cell, "outcomes", [cell]):
        if isinstance(part, str):
            words.add(part)
        else:
            ends = (part.low, part.high) if hasattr(part, "low") else (part, part)
            ranges.append([x if abs(x) == np.inf else Fraction(str(x)) for x in ends])
    return ranges, words


def apart(one, other, tolerance=0):
    """Whether two cells have no reading in common."""
    if one is None or other is None:
        return False
    (ranges, words), (theirs, their_words) = map(ranges_and_words, (one, other))
    reach = Fraction(str(tolerance))
    near = (a <= d + reach and c <= b + reach for a, b in ranges for c, d in theirs)
    return not (words & their_words or any(near))


def separating_cells(rows, tolerances, labels=None, exclude=()):
    """As `separating`, for cells of every kind and a mapping of tolerances."""
    return {
        (i, j): {
            test
            for test, (a, b) in enumerate(zip(rows[i], rows[j], strict=True))
            if test not in exclude and apart(a, b, tolerances.get(test, 0))
        }
        for i, j in combinations(range(len(rows)), 2)
        if labels is None or labels[i] != labels[j]
    }
