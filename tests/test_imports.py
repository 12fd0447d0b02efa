"""Who may import whom: packages, the folders within them, and no circles."""

import ast
from functools import cache
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).parents[1]
ALGORITHMS = {
    "core": set(),
    "io": {"core"},
    "solver": {"core"},
    "reductions": {"core"},
    "setcover": {"core", "solver"},
    "paths": {"core"},
    "approx": {"core"},
    "cluster": {"core", "io", "solver"},
    "examples": {"core"},
}
MAY_IMPORT = ALGORITHMS | {"viz": set(ALGORITHMS), "cli": {*ALGORITHMS, "viz"}}

# A folder may import those before it. "." stands for the package's own modules.
LAYERS = {
    "core": "base model pairs instance panel".split(),
    "solver": "ask run find rows prove budget api".split(),
    "io": "files tables layouts formats benchmarks . writers samples".split(),
    "viz": "kit covers packings solving approx . report explorer".split(),
}
MOST_MODULES = 20


def imports_in(path):
    """The dotted names that a file imports, wherever in it."""
    folders = path.relative_to(ROOT).parts
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        match node:
            case ast.ImportFrom(module=module, level=level, names=names):
                start = [*folders[:-level]] if level else []
                start += module.split(".") if module else []
                yield from ((*start, alias.name) for alias in names)
            case ast.Import(names=names):
                yield from (tuple(alias.name.split(".")) for alias in names)


@cache
def modules_behind(name):
    """The modules that a dotted name comes from. A package stands for all it offers."""
    for end in range(len(name), 0, -1):
        place = ROOT.joinpath(*name[:end])
        if place.with_suffix(".py").is_file():
            return {place.with_suffix(".py")}
        if place.is_dir():
            listings = place.glob("__init__.py*")
            offered = {n for f in listings for n in imports_in(f) if n[0] == name[0]}
            wanted = [n for n in offered if name[end:] in ((), n[-1:])]
            return set().union(*map(modules_behind, wanted))


@pytest.fixture(scope="module")
def graph():
    modules = sorted(ROOT.glob("testcover/*/**/_[a-z]*.py"))
    return nx.DiGraph(
        {
            module: [
                other
                for name in imports_in(module)
                if name[0] == "testcover"
                for other in modules_behind(name)
                if other != module
            ]
            for module in modules
        }
    )


def place_of(module):
    """A module's package, and its folder there."""
    package, *below, _ = module.relative_to(ROOT / "testcover").parts
    return package, below[0] if below else "."


def test_every_folder_has_a_place_and_few_modules(graph):
    places = set(map(place_of, graph))
    assert {package for package, _ in places} == set(MAY_IMPORT)
    for package, layers in LAYERS.items():
        assert {folder for own, folder in places if own == package} == set(layers)
    for folder in {module.parent for module in graph}:
        assert len([*folder.glob("_[a-z]*.py")]) <= MOST_MODULES, folder


def is_allowed(module, other):
    (package, folder), (its_package, its_folder) = place_of(module), place_of(other)
    if package != its_package:
        return its_package in MAY_IMPORT[package]
    layers = LAYERS.get(package)
    return not layers or layers.index(its_folder) <= layers.index(folder)


def test_imports_run_downwards(graph):
    upwards = [f"{a} imports {b}" for a, b in graph.edges if not is_allowed(a, b)]
    assert graph.number_of_edges() > len(graph) and not upwards, "\n".join(upwards)


def test_no_modules_import_each_other_in_a_circle(graph):
    groups = nx.strongly_connected_components(graph)
    assert not [sorted(m.name for m in group) for group in groups if len(group) > 1]
