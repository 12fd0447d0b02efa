"""The three guarantees of greedy test covers, against brute force."""

import math
import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations

import networkx as nx
import pytest

import testcover as tc
from testcover import setcover
from testcover.core.instance._definition import brute_force, separating_tests


def harmonic(k):
    return sum(Fraction(1, term) for term in range(1, k + 1))


def cut(test, count):
    """The pairs that a set separates."""
    pairs = combinations(range(count), 2)
    return {(a, b) for a, b in pairs if (a in test) != (b in test)}


def extend(chosen, sets):
    """Greedy set cover from the definition, continuing from `chosen`."""
    chosen, left = list(chosen), set().union(*sets)
    while left := left.difference(*(sets[at] for at in chosen)):
        chosen.append(max(range(len(sets)), key=lambda at: len(sets[at] & left)))
    return chosen


def optimum(instance):
    return len(brute_force(separating_tests(instance)))


@pytest.mark.parametrize("seed", range(40))
def test_greedy_is_set_cover_on_pairs_and_within_1_plus_2_ln_m(seed):
    rng = random.Random(seed)
    m, values = rng.randrange(2, 14), [0, 0, 1, 2, None][: 3 + seed % 3]
    table = [rng.choices(values, k=9) for _ in range(m)]
    labels = rng.choices("abc", k=m) if seed % 4 == 0 else None
    instance = tc.Instance.from_table(table, label=labels)
    pairs = separating_tests(instance)
    cover = setcover.greedy([{p for p in pairs if t in pairs[p]} for t in range(9)])
    assert cover.solution == tc.greedy(instance).indices
    assert cover.guarantee <= 1 + 2 * math.log(m)
    assert cover.bound <= optimum(instance)
    assert cover.value <= cover.guarantee * optimum(instance)


@pytest.mark.parametrize("k", [1, 2, 3, 5])
def test_two_phase_greedy(k):
    for seed in range(80):
        rng = random.Random(seed)
        m = rng.randrange(k, 12)
        sets = [
            set(rng.sample(range(m), rng.randint(seed % 2 * k, k)))
            for _ in range(rng.randint(1, 10))
        ]
        instance = tc.Instance.from_sets(sets, range(m))
        result, best = setcover.two_phase_greedy(instance), optimum(instance)
        cuts, size = [cut(test, m) for test in sets], max(map(len, sets))
        cover = extend([], sets) if best else []
        assert list(result.solution) == extend(cover, cuts)
        assert result.bound <= best <= result.value <= result.guarantee * best
        assert result.guarantee <= 3 + 3 * math.log(max(size, 1))

        assert len(cover) <= harmonic(size) * best + 1
        assert result.value - len(cover) <= harmonic(size * (size - 1)) * best
        answers = Counter(tuple(i in sets[t] for t in cover) for i in range(m))
        assert all(count <= size for answer, count in answers.items() if any(answer))

        left = set(combinations(range(m), 2))
        for step in result.trace[1:]:
            left -= cuts[step.test]
            assert step.pairs_left == len(left)


def test_two_phase_greedy_takes_the_rarer_outcome_of_a_table():
    sets = [{0, 1}, {1, 2}, {3, 4}, {4, 5}, {6}]
    table = [["rare" if i in test else "usual" for test in sets] for i in range(7)]
    ours = setcover.two_phase_greedy(tc.Instance.from_table(table))
    theirs = setcover.two_phase_greedy(tc.Instance.from_sets(sets))
    assert ours.solution == theirs.solution and ours.guarantee == 4


@pytest.mark.parametrize(
    ("instance", "message"),
    [
        (tc.Instance.from_table([[0], [1], [2]]), "more than two outcomes"),
        (tc.Instance.from_table([[0], [1], [None]]), "missing values"),
        (tc.Instance.from_table([[0], [1]], label=["a", "b"]), "without labels"),
        ([{1}, {2}], "Expected an Instance"),
    ],
)
def test_two_phase_greedy_refuses_what_its_proof_does_not_cover(instance, message):
    with pytest.raises(tc.InputError, match=message):
        setcover.two_phase_greedy(instance)


def worst_greedy_and_optimum(graph):
    """The longest greedy run over all tie-breaks and the shortest cover, if any."""
    pairs = [*combinations(graph, 2)]
    cuts = [
        sum(1 << at for at, (a, b) in enumerate(pairs) if (a in edge) != (b in edge))
        for edge in graph.edges
    ]

    @cache
    def longest(left):
        gains = [(left & pairs_cut).bit_count() for pairs_cut in cuts]
        if not (best := max(gains, default=0)):
            return math.inf if left else 0
        ties = {left & ~c for c, gain in zip(cuts, gains, strict=True) if gain == best}
        return 1 + max(map(longest, ties))

    if (worst := longest((1 << len(pairs)) - 1)) == math.inf:
        return None
    reached, fewest = {(1 << len(pairs)) - 1}, 0
    while 0 not in reached:
        # Some edge of any cover separates the first pair left.
        reached = {s & ~c for s in reached for c in cuts if c & s & -s}
        fewest += 1
    return worst, fewest


def test_greedy_on_graphs_is_within_11_8_however_ties_fall():
    graphs = [graph for graph in nx.graph_atlas_g() if len(graph) >= 3]
    for seed in range(150):
        graphs.append(nx.gnm_random_graph(8 + seed % 6, 8 + seed % 7, seed=seed))
    ratios = []
    for graph in graphs:
        if sizes := worst_greedy_and_optimum(graph):
            worst, fewest = sizes
            assert 3 * fewest >= 2 * (len(graph) - 1)
            ratios.append(Fraction(worst, fewest))
    assert len(ratios) > 1000 and 1 < max(ratios) <= Fraction(11, 8)


def test_greedy_on_graphs_runs_as_the_ties_allow():
    for graph in nx.graph_atlas_g()[4::7]:
        panel = tc.greedy(tc.Instance.from_graph(graph))
        cuts = [cut(edge, len(graph)) for edge in graph.edges]
        assert list(panel.indices) == extend([], cuts)


@pytest.mark.parametrize("copies", [1, 2, 3, 8, 40])
def test_the_trap_approaches_11_8(copies):
    graph = tc.examples.greedy_trap(copies)
    instance = tc.Instance.from_graph(graph)
    assert len(graph) == 12 * copies + 1
    assert tc.greedy(instance).value == 11 * copies - 1

    tails = [(u, v) for u, v in graph.edges if max(u % 12, v % 12) > 3]
    assert tc.check(instance, tails).num_unresolved == 0
    assert len(tails) == 8 * copies == setcover.two_phase_greedy(instance).bound


@pytest.mark.parametrize("copies", [0, -1, 1.5, "2", True])
def test_a_trap_needs_a_whole_number_of_copies(copies):
    with pytest.raises(tc.InputError, match="copies"):
        tc.examples.greedy_trap(copies)
