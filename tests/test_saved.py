"""Saved panels, checksums, and the rules for writing any file."""

import datetime as dt
import enum
import gzip
import hashlib
import json
import math
import os
import random
import threading
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from uuid import UUID
from zoneinfo import ZoneInfo

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import testcover as tc
from testcover.core.base._writing import replacing
from testcover.core.panel import _checksum
from testcover.solver import swap_search

VERSION_1 = Path(__file__).parent / "fixtures" / "panel-version-1.json"
FACTS = """tests indices cost value bound optimal redundancy budget target inseparable
num_inseparable unresolved num_unresolved below_redundancy num_below_redundancy options
notes checksum needless failures_survived unprotected num_unprotected""".split()


def crop():
    return tc.examples.genotypes(14, 20, missing=0.1)


def labelled():
    return tc.Instance.from_table(crop().to_table(), label=[*"ab"] * 7)


def whole(instance):
    return tc.check(instance, list(instance.tests))


PANELS = {
    "solve": lambda: tc.solve(crop(), time_limit=math.inf),
    "greedy": lambda: tc.greedy(crop()),
    "graph": lambda: tc.greedy(tc.Instance.from_graph(nx.petersen_graph())),
    "sensors": lambda: tc.greedy(tc.Instance.from_sensors(nx.path_graph(5))),
    "costs": lambda: tc.solve(crop(), costs=np.arange(1, 21) / 10, iterations=50),
    "budget": lambda: tc.solve(crop(), budget=2, iterations=50),
    "no limit": lambda: tc.solve(crop(), budget=math.inf, iterations=50),
    "target": lambda: tc.solve(crop(), target="v3", redundancy=2, iterations=50),
    "labels": lambda: tc.solve(labelled(), exclude="m1", iterations=50),
    "spacing": lambda: tc.solve(
        crop().with_positions({f"m{t}": ("1", t) for t in range(1, 19)}),
        min_spacing=9,
        iterations=50,
    ),
    "swaps": lambda: swap_search(crop()),
    "no tests": lambda: tc.check(crop(), []),
    "no items": lambda: whole(tc.Instance.from_table(np.empty((0, 2)))),
    "all missing": lambda: whole(tc.Instance.from_table([[None, 1], [None, 2]])),
}


def refuse(constant):
    raise AssertionError(f"{constant} is not JSON")


def reloaded(panel, folder):
    first, second = folder / "first.json", folder / "second.json"
    panel.save(first)
    json.loads(first.read_text("utf-8"), parse_constant=refuse)
    loaded = tc.Panel.load(first)
    loaded.save(second)
    assert first.read_bytes() == second.read_bytes()
    return loaded


@pytest.mark.parametrize("kind", PANELS)
def test_a_loaded_panel_is_whole(kind, tmp_path):
    panel = PANELS[kind]()
    loaded = reloaded(panel, tmp_path)
    for fact in FACTS:
        assert repr(getattr(loaded, fact)) == repr(getattr(panel, fact)), fact
    assert (repr(loaded), loaded._repr_html_()) == (repr(panel), panel._repr_html_())
    for table in ("key", "curve", "weakest_pairs"):
        assert getattr(loaded, table)().equals(getattr(panel, table)())
    assert loaded.identify(panel.instance).equals(panel.identify(panel.key()))
    assert loaded.instance.labels == panel.instance.labels
    if kind != "swaps":
        assert repr(loaded.trace) == repr(panel.trace)
        assert type(tc.show(loaded)) is type(tc.show(panel))
    with pytest.raises(tc.InputError, match="does not hold the other tests"):
        loaded.replacements()


OSLO = ZoneInfo("Europe/Oslo")
VALUES = [
    *["", "1", 'é\n"\\\udc80', 2, 2**80, 2.5, 3.0, True, math.inf, -math.inf, 1 + 2j],
    *[(), ("a", (1, None)), frozenset({1, "a"}), b"\0\xff", UUID(int=5)],
    *[Decimal("1.10"), Fraction(1, 3), dt.date(2020, 2, 29), dt.time(1, 2, 3, 4)],
    *[dt.datetime(2020, 1, 1, 5), dt.datetime(2020, 6, 1, tzinfo=OSLO)],
    *[dt.timedelta(-1, 5, 7), pd.Timedelta(5, "ns"), pd.Interval(0.5, 2.0, "left")],
    *[pd.Timestamp("2021-01-01 00:00:00.000000001"), pd.Timestamp("2021", tz=OSLO)],
    *[pd.Timestamp("2022-01-01T00:00+05:30"), pd.Timestamp("2023", tz="UTC")],
    *[np.int8(7), np.uint64(2**63), np.float32(0.1), np.bool_(False), np.str_("s")],
    *[np.datetime64("2019-03"), np.timedelta64(11, "ms")],
]


@pytest.mark.parametrize("value", VALUES, ids=lambda value: type(value).__name__)
def test_names_and_outcomes_come_back_as_themselves(value, tmp_path):
    names = pd.Index([value, "other"], dtype=object, tupleize_cols=False)
    cells = np.full((2, 2), "x", object)
    cells[0, 0] = value
    table = pd.DataFrame(cells, names, names, dtype=object)
    panel = whole(tc.Instance.from_table(table, label=[value, "y"]))
    loaded = reloaded(panel, tmp_path)
    for take in (
        lambda p: p.instance.items[0],
        lambda p: p.tests[0],
        lambda p: p.instance.labels[0],
        lambda p: p.key().to_numpy()[0, 0],
    ):
        assert take(loaded) == take(panel) and type(take(loaded)) is type(take(panel))
        assert str(take(loaded)) == str(take(panel)) or type(value) is frozenset


@pytest.mark.parametrize("odd", [object(), enum.IntEnum("Colour", "RED").RED])
def test_other_types_are_refused_unless_unused(odd, tmp_path):
    instance = tc.Instance.from_table([[odd, 0], ["x", 1]])
    with pytest.raises(tc.InputError, match="cannot be saved"):
        whole(instance).save(tmp_path / "panel.json")
    assert not os.listdir(tmp_path)
    assert reloaded(tc.check(instance, [1]), tmp_path).tests == (1,)


def test_version_1_opens():
    panel = tc.Panel.load(VERSION_1)
    assert panel.tests == ("rs1", ("1H", 250), 7) and panel.indices == (0, 2, 3)
    assert (panel.cost, panel.bound, panel.optimal) == (4.5, 4.5, True)
    assert panel.inseparable == (("Willy", "Connie"),)
    assert panel.options["time_limit"] == math.inf
    assert panel.instance.positions == (("1H", 100), ("1H", 250), None)
    assert panel.key().loc["Åkerö"].tolist() == ["A/G", None, dt.date(2024, 9, 1)]
    sample = {"rs1": "AA", ("1H", 250): "yes", 7: "2024-09-01"}
    assert panel.identify(sample).candidates[0] == ("Cox",)
    assert whole(orchard()).checksum == panel.checksum
    assert tc.show(panel) is not None


def orchard():
    """The instance behind the file of version 1."""
    early, late = dt.date(2024, 9, 1), dt.date(2024, 10, 1)
    rows = {
        "Cox": ["A/A", 0, True, early],
        "Gala": ["A/A", 0, False, early],
        "Åkerö": ["A/G", 0, None, early],
        "Willy": ["A/A", 0, True, late],
        "Connie": ["A/A", 0, True, late],
    }
    tests = pd.Index(["rs1", "rs2", ("1H", 250), 7], tupleize_cols=False)
    table = pd.DataFrame([*rows.values()], [*rows], tests, dtype=object)
    sites = {"rs1": ("1H", 100), ("1H", 250): ("1H", 250)}
    return tc.Instance.from_table(table).with_positions(sites)


def test_layout_and_unknown_fields_do_not_matter(tmp_path):
    fields = json.loads(VERSION_1.read_bytes()) | {"remark": "later"}
    text = json.dumps(fields, indent=1, sort_keys=True).replace("\n", "\r\n")
    for encoding in ("utf-8-sig", "utf-16"):
        (tmp_path / "p.json").write_bytes(text.encode(encoding))
        assert tc.Panel.load(tmp_path / "p.json").cost == 4.5


@pytest.mark.parametrize(
    "content, message",
    [
        (b"", "not a saved panel"),
        (b"a,b\n1,2\n", "not a saved panel"),
        (b"[1]", "not a saved panel"),
        (b'{"tests": []}', "not a saved panel"),
        (b'{"a":' * 100_000, "not a saved panel"),
        (b'{"format": "testcover panel", "format_version": 3}', "newer"),
        (b'{"format": "testcover panel", "format_version": "1"}', "damaged"),
        (b'{"format": "testcover panel", "format_version": 1}', "no field 'tests'"),
    ],
    ids=range(8),
)
def test_other_files_get_one_clear_error(content, message, tmp_path):
    (tmp_path / "p.json").write_bytes(content)
    with pytest.raises(tc.InputError, match=message):
        tc.Panel.load(tmp_path / "p.json")


def test_damage_never_changes_a_panel_in_silence(tmp_path):
    good, path, rng = VERSION_1.read_bytes(), tmp_path / "p.json", random.Random(0)
    for _ in range(500):
        at = rng.randrange(len(good) - 2)
        rest = bytes([rng.choice(b'0129"[]{,a\xff')]) + good[at + 1 :]
        path.write_bytes(good[:at] + rng.choice([rest, rest, b""]))
        try:
            tc.Panel.load(path).save(path)
        except tc.InputError:
            continue
        assert json.loads(path.read_bytes()) == json.loads(good)


def test_fields_are_checked_without_the_seal(tmp_path):
    fields, path = json.loads(VERSION_1.read_bytes()), tmp_path / "p.json"
    del fields["seal"]
    path.write_text(json.dumps(fields))
    assert tc.Panel.load(path).optimal
    unknown = {"type": "builtins.print", "value": "x"}
    for name in fields:
        for wrong in (-1, [[9, 9, 9]] * 5, [unknown] * 3, {"a": unknown}):
            if name != "labels" or wrong != [[9, 9, 9]] * 5:
                path.write_text(json.dumps(fields | {name: wrong}))
                with pytest.raises(tc.InputError):
                    tc.Panel.load(path)


def documented_checksum(instance):
    """The recipe of docs/saved-panels.md, for plain values."""
    stream = hashlib.shake_256(b"testcover").digest(8 * instance.num_items)
    lines = [instance.items, instance.labels]
    for test, column in instance.to_table().items():
        sums = {}
        for i, outcome in enumerate(column):
            if outcome is not None:
                weight = int.from_bytes(stream[8 * i : 8 * i + 8], "little")
                sums[outcome] = (sums.get(outcome, 0) + weight) % 2**64
        lines.append([test, sorted([total, o] for o, total in sums.items())])
    text = "".join(json.dumps(line, separators=(",", ":")) + "\n" for line in lines)
    return "sha256:" + hashlib.sha256(text.encode()).hexdigest()


@pytest.mark.parametrize("at_once", [1, 7, 2**22])
def test_the_checksum_is_as_documented(at_once, monkeypatch):
    monkeypatch.setattr(_checksum, "MEMBERS_AT_ONCE", at_once)
    sets = tc.Instance.from_sets({"x": "abc", "y": "", "z": "a"})
    instances = [crop(), labelled(), sets, PANELS["all missing"]().instance]
    sums = [tc.check(instance, []).checksum for instance in instances]
    assert sums == [*map(documented_checksum, instances)] and len(set(sums)) == 4


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "table.txt"
    path.write_text("name,x,y\nCox,0,1\nGala,1,1\nFuji,1,0\n")
    return path


def test_the_checksum_ignores_how_a_file_is_stored(table):
    packed = table.with_suffix(".gz")
    packed.write_bytes(gzip.compress(table.read_bytes().replace(b"\n", b"\r\n")))
    assert whole(tc.read(table)).checksum == tc.greedy(tc.read(packed)).checksum


def test_inputs_are_never_replaced(table, monkeypatch):
    labels = table.with_name("labels.txt")
    labels.write_text("Cox,a\nGala,b\nFuji,b\n")
    monkeypatch.chdir(table.parent)
    instance = tc.read(table.name, label_file=labels.name)
    monkeypatch.chdir("/")
    panel, before = whole(instance.with_blank().with_positions({})), table.read_bytes()
    table.with_name("soft.json").symlink_to(table)
    table.with_name("hard.json").hardlink_to(table)
    for name in ("table.txt", "labels.txt", "soft.json", "hard.json"):
        with pytest.raises(tc.InputError, match="is an input file"):
            panel.save(table.with_name(name))
    assert table.read_bytes() == before


@pytest.mark.parametrize(
    "name, advice",
    [
        ("p.csv", "write_key"),
        ("p.XLSX", "write_key"),
        ("p.vcf.gz", "write_vcf"),
        ("p.html", "write_report"),
        ("p.json.gz", "plain JSON"),
        ("absent/p.json", "no folder"),
        (".", "is a folder"),
    ],
)
def test_wrong_places(name, advice, tmp_path):
    with pytest.raises(tc.InputError, match=advice):
        whole(crop()).save(tmp_path / name)
    assert not os.listdir(tmp_path)


def test_replacing_is_all_or_nothing(table):
    before = table.read_text()
    for failure, seen in [
        (KeyboardInterrupt(), KeyboardInterrupt),
        (OSError(28, "No space left"), tc.InputError),
    ]:
        with pytest.raises(seen), replacing(table) as draft:
            draft.write_text("half")
            raise failure
    assert table.read_text() == before and os.listdir(table.parent) == [table.name]


def test_replacing_keeps_links_permissions_and_pipes(table):
    link, new, pipe = (table.with_name(name) for name in ("link", "new", "pipe"))
    usual, received = table.stat().st_mode, []
    link.symlink_to(table)
    table.chmod(0o640)
    os.mkfifo(pipe)
    reader = threading.Thread(target=lambda: received.append(pipe.read_text()))
    reader.daemon = True
    reader.start()
    for path in (link, new, pipe):
        with replacing(path) as draft:
            draft.write_text("new")
    reader.join(10)
    assert link.is_symlink() and table.read_text() == "new"
    assert table.stat().st_mode & 0o777 == 0o640 and new.stat().st_mode == usual
    assert pipe.is_fifo() and received == ["new"]
