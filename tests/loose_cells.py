"""Random tables with cells of every kind."""

import numpy as np

import testcover as tc
from testcover import Between, Either

COLOURS = ["red", "white", "blue", "pink", "green"]


def tenths(rng):
    """Few values, so that many gaps are exactly a tolerance."""
    return int(rng.integers(-5, 25)) / 10


def some_range(rng):
    low, high = sorted([tenths(rng), tenths(rng)])
    high = min(high, round(low + 0.8, 1))
    return Between(low, np.inf if rng.random() < 0.05 else high)


def colours(rng):
    picked = rng.choice(COLOURS, rng.choice([1, 1, 2, 3]), replace=False).tolist()
    return picked[0] if len(picked) == 1 else Either(*picked)


def anything(rng):
    parts = [[tenths, some_range, colours][k](rng) for k in rng.integers(3, size=2)]
    return parts[0] if rng.random() < 0.5 else Either(*parts)


KINDS = [  # how to draw a cell, and the tolerances that the test may have
    (lambda rng: "ab"[rng.integers(2)], [0]),
    (lambda rng: int(rng.integers(3)), [0, 1]),
    (lambda rng: ["+", "-", "+", "-", Either("+", "-")][rng.integers(5)], [0]),
    (colours, [0]),
    (tenths, [0, 0.1, 0.3, 0.7]),
    (lambda rng: float(rng.random()), [0.05, 0.3]),
    (some_range, [0, 0.2]),
    (anything, [0, 0.1]),
]


def loose_table(rng, items, tests):
    """Rows of cells, and a mapping from tests to their tolerances."""
    missing, columns, tolerances = rng.choice([0, 0.15]), [], {}
    for test in range(tests):
        draw, amounts = KINDS[rng.integers(len(KINDS))]
        cells = [None if rng.random() < missing else draw(rng) for _ in range(items)]
        parts = [part for cell in cells for part in getattr(cell, "outcomes", [cell])]
        if any(part is not None and not isinstance(part, str) for part in parts):
            tolerances[test] = amounts[rng.integers(len(amounts))]
        columns.append(cells)
    rows = [[*row] for row in zip(*columns, strict=True)]
    if items > 4 and rng.random() < 0.3:
        rows.append(rows[rng.integers(items)])
    return rows, tolerances


def instance_of(rows, tolerances, labels=None):
    return tc.Instance.from_table(rows, label=labels, tolerance=tolerances)


def reading_of(rng, cell, tolerance):
    """One thing that a lab may report for an item with this cell."""
    if cell is None:
        return [None, "red", 0.3][rng.integers(3)]
    parts = getattr(cell, "outcomes", [cell])
    part = parts[rng.integers(len(parts))]
    if isinstance(part, Between):
        high = min(part.high, 100)
        part = [part.low, high, round((part.low + high) / 2, 2)][rng.integers(3)]
    if isinstance(part, str) or not tolerance:
        return part
    is_short = round(part, 2) == part
    error = tolerance * int(rng.integers(-1, 2))
    return round(part + error, 2) if is_short else part + 0.99 * error
