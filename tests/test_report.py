"""The HTML report, read back as a document and compared with the data."""

import random
from html.parser import HTMLParser
from itertools import combinations
from xml.etree.ElementTree import TreeBuilder

import numpy as np
import pandas as pd
import pytest

import testcover as tc
from testcover.viz import write_report

HOSTILE = [
    "<script>alert(1)</script>",
    "</table></title><img src=x>",
    '" onmouseover="x',
    "$\\frac{$ & $5",
    "&lt;",
    "{0} %s",
]


class Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.tree = TreeBuilder()

    def handle_starttag(self, tag, attributes):
        self.tree.start(tag, dict(attributes))
        if tag in ("meta", "img"):
            self.tree.end(tag)

    def handle_endtag(self, tag):
        assert self.tree.end(tag).tag == tag

    def handle_data(self, data):
        self.tree.data(data)


def text(element):
    return "".join(element.itertext())


def cells(table):
    return [[*map(text, row)] for row in table.iter("tr")]


def section(page, title):
    (found,) = [part for part in page.iter("section") if text(part[0]) == title]
    return found


def key_of(page):
    """Each item's cells by heading, over all blocks of the key."""
    key = {}
    for table in section(page, "The key").iter("table"):
        headings = [cell.get("title") for cell in table.find("thead/tr")][1:]
        for name, *row in cells(table)[1:]:
            key.setdefault(name, {}).update(zip(headings, row, strict=True))
    return key


def listed(page, heading):
    """The pairs under a heading, with each group standing for all its pairs."""
    pairs, inside = set(), False
    for part in section(page, "What remains confused"):
        inside = heading in text(part) if part.tag == "h3" else inside
        for entry in part.iter("li") if inside else ():
            names = ", ".join(map(text, entry.iter("b"))).split(", ")
            pairs |= {*combinations(sorted(names), 2)}
    return pairs


@pytest.fixture
def report(tmp_path):
    def read_back(panel):
        write_report(panel, tmp_path / "report.html")
        parser = Parser()
        parser.feed((tmp_path / "report.html").read_text(encoding="utf-8"))
        return parser.tree.close()

    return read_back


@pytest.mark.parametrize("seed", range(12))
def test_the_report_agrees_with_brute_force(report, seed):
    rng, r = random.Random(seed), 1 + seed % 2
    kinds = [[rng.choice(["A", "B", "C", None]) for _ in range(5)] for _ in range(7)]
    rows = {f"i{k}": rng.choice(kinds) for k in range(9)}
    labels = {name: rng.choice("xyz") if seed % 3 == 1 else name for name in rows}
    table = pd.DataFrame(rows, [*"abcde"], dtype=object).T
    instance = tc.Instance.from_table(table, label=labels if seed % 3 == 1 else None)
    target = ["i0", "i1"] if seed % 3 == 2 else None
    if target:
        labels = {name: name in target for name in rows}
    page = report(tc.check(instance, [*"abc"], redundancy=r, target=target))

    def distance(pair, tests):
        both = [*zip(rows[pair[0]], rows[pair[1]], strict=True)][:tests]
        return sum(None not in two and two[0] != two[1] for two in both)

    pairs = [(a, b) for a, b in combinations(rows, 2) if labels[a] != labels[b]]
    assert listed(page, "no test") == {p for p in pairs if not distance(p, 5)}
    assert listed(page, "more tests") == {
        p for p in pairs if distance(p, 3) < min(r, distance(p, 5))
    }
    served = sum(distance(p, 3) >= r for p in pairs)
    assert f"tells apart {served} of the {len(pairs)} pairs" in text(page)
    for group in section(page, "What remains confused").iter("b"):
        assert len({tuple(rows[name]) for name in text(group).split(", ")}) == 1
    key = key_of(page)
    assert set(key) == set(rows)
    for name, shown in key.items():
        assert [shown[test] for test in "abc"] == [x or "?" for x in rows[name][:3]]
        alike = sum(name in p and not distance(p, 3) for p in pairs)
        assert int(shown.get("look-alikes") or 0) == alike


def test_names_stay_text_and_nothing_is_fetched(report):
    outcomes = [[HOSTILE[(i * t) % 6] for t in range(6)] for i in range(6)]
    names = pd.Index([*HOSTILE, "\udcff"], dtype=object)
    table = pd.DataFrame(outcomes + outcomes[:1], names, HOSTILE)
    instance = tc.Instance.from_table(table, label=[*HOSTILE, "<u>"])
    instance = instance.with_positions({name: (name, 5) for name in HOSTILE})
    for options in ({"include": HOSTILE}, {"target": HOSTILE[1]}):
        page = report(tc.solve(instance, iterations=20, **options))
        assert set(key_of(page)) == {*HOSTILE, "?"}
        assert not [*page.iter("script"), *page.iter("u"), *page.iter("link")]
        sources = [picture.get("src")[:14] for picture in page.iter("img")]
        assert sources == ["data:image/png"] * 2
        assert not any({"onmouseover", "href"} & {*e.attrib} for e in page.iter())


def test_the_tests_with_positions_costs_and_replacements(report):
    sets = {"x": {0, 1}, "y": {0, 2}, "copy": {0, 1}, "dear": {0, 1}}
    instance = tc.Instance.from_sets(sets, range(4))
    instance = instance.with_positions({"x": ("2H", 1_500_000)})
    page = report(tc.solve(instance, costs=[1.5, 2, 3, 9], include="y", iterations=20))
    assert cells(section(page, "The tests")) == [
        ["No.", "Test", "Chromosome", "Position", "Cost", "Could be replaced by"],
        ["1", "x", "2H", "1,500,000", "1.5", "copy, dear"],
        ["2", "y (required)", "", "", "2", "indispensable"],
    ]
    assert "at a cost of 3.5, proved to be the cheapest" in text(page)
    assert ["Required tests", "y"] in cells(section(page, "Settings and notes"))


def test_outcomes_that_would_look_alike_get_letters(report):
    table = pd.DataFrame({"t": ["?", None, "x"], "u": [1, "1", 2]}, dtype=object)
    key = key_of(report(tc.check(tc.Instance.from_table(table), ["t", "u"])))
    assert [len({row[test] for row in key.values()}) for test in "tu"] == [3, 3]


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (tc.greedy, "tells apart all 28 pairs among 8 items"),
        (lambda a: tc.solve(a, budget=2, iterations=50), "24 of the 28 pairs"),
        (lambda a: tc.solve(a, budget=0, iterations=50), "The panel has no tests."),
        (
            lambda a: tc.solve(a, target="duck", iterations=50),
            "all 7 pairs of a target",
        ),
        (lambda a: tc.check(a, a.tests, redundancy=99), "all of the few tests"),
        (lambda a: tc.check(a, []), "0 of the 28 pairs"),
    ],
)
def test_every_kind_of_panel_saved_or_not(report, tmp_path, make, words):
    panel = make(tc.examples.animals())
    fresh = report(panel)
    panel.save(tmp_path / "panel.json")
    loaded = report(tc.Panel.load(tmp_path / "panel.json"))
    assert words in text(fresh) and words in text(loaded)
    assert key_of(fresh) == key_of(loaded)
    assert "Could be replaced by" not in text(loaded)


def test_a_loaded_panel_does_not_call_items_identical(report, tmp_path):
    table = pd.DataFrame([[0, 0], [0, None], [1, 0]], [*"abc"], [*"st"])
    tc.check(tc.Instance.from_table(table), "s").save(tmp_path / "panel.json")
    page = report(tc.Panel.load(tmp_path / "panel.json"))
    assert listed(page, "no test") == {("a", "b")} and "identical" not in text(page)


@pytest.mark.parametrize("shape", [(0, 0), (0, 2), (1, 2), (3, 0), (3, 2)])
def test_instances_with_nothing_to_tell(report, shape):
    instance = tc.Instance.from_table(np.zeros(shape))
    for panel in (tc.greedy(instance), tc.check(instance, instance.tests)):
        words = "no two items" if shape[0] < 2 else "For 3 pairs, no available test"
        assert words in text(report(panel))


def test_a_huge_key_is_cut_and_says_so(report):
    table = np.random.default_rng(0).integers(0, 2, (1200, 64))
    table[-1] = table[-2]
    page = report(tc.check(tc.Instance.from_table(table), range(64)))
    key = key_of(page)
    assert "1,000 of 1,200 items and 60 of 64 tests" in text(page)
    assert len(key) == 1000 and len(key["0"]) == 60 + 1
    assert key["1198"]["look-alikes"] == key["1199"]["look-alikes"] == "1"


def test_a_long_list_is_cut_and_counted(report):
    page = report(tc.check(tc.Instance.from_table(np.eye(60)), []))
    assert len(listed(page, "1,770 pairs that more tests")) == 200
    assert "Not listed: 1,570 pairs." in text(page)


def test_bad_requests_write_nothing(tmp_path):
    data = tmp_path / "data.csv"
    data.write_text("name,m1\na,x\nb,y\n")
    panel = tc.greedy(tc.read(data))
    for thing, path, words in [
        (panel, data, "is an input file"),
        (panel, tmp_path / "absent" / "r.html", "no folder"),
        (panel.instance, tmp_path / "r.html", "Expected a Panel"),
    ]:
        with pytest.raises(tc.InputError, match=words):
            write_report(thing, path)
    assert [*tmp_path.iterdir()] == [data] and data.read_text().startswith("name")


def test_apple(report, data_file):
    apple = tc.read(data_file("genotypes/AppleGenotypes.csv.gz"), items_in="columns")
    page = report(panel := tc.greedy(apple))
    settings = dict(cells(section(page, "Settings and notes")))
    assert settings["Read from"] == "AppleGenotypes.csv.gz"
    assert settings["Checksum of the data"] == panel.checksum
    assert listed(page, "no test") == {("Connie_2270", "Willy")}
    assert "33,669 of the 33,670 pairs among 260 items" in text(page)
    shown = pd.DataFrame(key_of(page)).T.loc[[*apple.items], [*panel.tests]]
    assert shown.values.tolist() == panel.key().fillna("?").values.tolist()


@pytest.mark.parametrize(
    ("tests", "price", "ending"),
    [
        ("x", None, "not enough. A full panel needs at least 2 tests."),
        ("xz", None, "That needs a different choice, of at least 2 tests."),
        ("xz", 3, "That needs a different choice, at a cost of at least 6."),
    ],
)
def test_a_verdict_blames_the_size_only_below_the_bound(tests, price, ending):
    instance = tc.Instance.from_sets({"x": "ab", "y": "ac", "z": "d"})
    panel = tc.check(instance, [*tests], costs=price and [price] * 3)
    assert repr(panel).splitlines()[0].endswith(ending)
