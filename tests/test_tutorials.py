"""The tutorials use the public API, spare the reader's files, and mark rightly."""

import ast
import json
import re
from contextlib import redirect_stdout
from importlib import import_module
from io import StringIO
from itertools import combinations
from pathlib import Path

import pytest

import testcover as tc

TUTORIALS = sorted(Path(__file__).parents[1].glob("nbs/tutorials/*.ipynb"))
EXERCISES = next(path for path in TUTORIALS if path.stem.endswith("exercises"))
# The blank lines make JupyterLab and MyST read what is inside as Markdown.
FOLDED = r"<details>\n<summary>Solution \d+</summary>\n\n(.*?)\n\n</details>(?:\n\n|$)"


def cells(path, kind):
    notebook = json.loads(path.read_text(encoding="utf-8"))
    return ["".join(c["source"]) for c in notebook["cells"] if c["cell_type"] == kind]


def printed(code, names):
    with redirect_stdout(StringIO()) as out:
        exec(code, names)
    return out.getvalue()


@pytest.mark.parametrize("path", TUTORIALS, ids=lambda path: path.stem)
def test_a_tutorial_exports_nothing_and_uses_only_public_names(path):
    code = "\n".join(cells(path, "code"))
    assert "#|" not in code.replace("#| code-fold: ", "")
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Attribute):
            assert not node.attr.startswith("_")
        elif isinstance(node, ast.ImportFrom) and node.module.startswith("testcover"):
            assert "._" not in node.module
            public = import_module(node.module).__all__
            assert {alias.name for alias in node.names} <= set(public)


TABLE = "name,mine1,mine2,mine3\nAnn,yes,no,no\nBob,no,no,no\nCat,no,yes,no\n"
VCF = """##fileformat=VCFv4.2
##contig=<ID=1>
##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">
#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT Ann Bob
1 100 mine1 A G . . . GT 0/0 0/1
1 200 mine2 A G . . . GT 0/0 0/0
""".replace(" ", "\t")
# For each tutorial, a reader's file and words of its answer, worked out by hand.
OWN_FILES = {
    "01": ("trees.csv", TABLE, "Tests: mine1, mine2\n"),
    "02": ("trial.csv", "v,a,b\nmine1,S,S\nmine2,S,R\nmine3,R,R\n", "Tests: mine2\n"),
    "03": ("collection.vcf", VCF, "Tests: mine1\n"),
    "04": ("proteome.fasta", ">a\nWWW\n>b\nMKV\n", "2 of 2 tests, proved"),
    "05": ("batches.csv", TABLE, "Tests: mine1, mine2\n"),
    "06": ("pipes.csv", "source,target\nx,y\ny,z\n", "2 of 3 tests, proved"),
    "07": ("moths.csv", "name,mine1,mine2\nA,1-5,x\nB,4-9,y\n", "Tests: mine2\n"),
    "08": ("class.csv", TABLE, "3 pairs"),
}


def shown(code, names):
    """What a cell prints, and the value of its last line, as Jupyter shows them."""
    *body, last = ast.parse(code).body
    if isinstance(last, ast.Expr):
        last = ast.parse(f"print({ast.unparse(last)})").body[0]
    return printed(ast.unparse(ast.Module([*body, last], [])), names)


@pytest.mark.parametrize("tutorial", TUTORIALS, ids=lambda path: path.stem)
def test_a_readers_file_is_answered_and_left_alone(tutorial, tmp_path, monkeypatch):
    name, content, answer = OWN_FILES[tutorial.stem[:2]]
    code = cells(tutorial, "code")
    # The reader's folder also has a file of every name that the tutorial uses.
    others = re.findall(r'"(\w+\.(?:csv|fasta|html|json|vcf|xlsx))"', "".join(code))
    files = dict.fromkeys(others, "precious") | {name: content}
    monkeypatch.chdir(tmp_path)
    for file, text in files.items():
        Path(file).write_text(text)

    (own,) = [k for k, cell in enumerate(code) if re.search(r"(?m)^path = ", cell)]
    for variable, value in {"path": name, "label": None, "ignore": []}.items():
        code[own] = re.sub(
            rf"(?m)^{variable} = .*", f"{variable} = {value!r}", code[own]
        )
    names = {}
    outputs = [shown(cell, names) for cell in code]
    names["scratch"].cleanup()

    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == files
    assert answer in outputs[own]
    assert isinstance(names["mine"], tc.Instance) and names["mine"].num_items <= 4


@pytest.fixture(scope="module")
def classroom():
    """The names that the exercises define, with nothing answered."""
    names = {}
    for code in cells(EXERCISES, "code"):
        printed(code, names)
    yield names
    names["scratch"].cleanup()


def answer_cells():
    return [c for c in cells(EXERCISES, "code") if c.startswith("# Your answer")]


def test_an_unanswered_exercise_says_so(classroom):
    verdicts = [printed(code, dict(classroom)) for code in answer_cells()]
    assert verdicts == ["Not answered yet.\n"] * 8


def solutions():
    folded = re.findall(FOLDED, "\n\n".join(cells(EXERCISES, "markdown")), re.DOTALL)
    return [re.search(r"```python\n(.*?)```", text, re.DOTALL)[1] for text in folded]


def test_every_exercise_has_a_folded_solution_that_passes_its_check(classroom):
    names = dict(classroom)
    for answer, solution in zip(answer_cells(), solutions(), strict=True):
        assert solution.splitlines()[-1] == answer.splitlines()[-1]
        assert printed(solution, names) == "✓ Correct.\n", solution


def verdict(classroom, check, answer):
    return printed(f"mark(check_{check}, answer)", classroom | {"answer": answer})


def cuts(items, tests):
    return {
        name: {(a, b) for a in test for b in items - test}
        for name, test in tests.items()
    }


def pairs_that_touch(items, tests):
    return {
        name: {pair for pair in combinations(items, 2) if test & set(pair)}
        for name, test in tests.items()
    }


BITS = ["bit 0", "bit 1", "bit 2"]
TWO_PATHS_AND_MORE = [(0, 1), (0, 2), (0, 3), (0, 4), (5, 6), (5, 7), (7, 8), (8, 9)]
WRONG = [
    ("gain", lambda classes, test: None, "gave None, but should be 1"),
    ("gain", lambda classes, test: len(test), "should be 6"),
    (
        "gain",
        lambda classes, test: len(test) * len(set().union(*classes) - test),
        "gave 4, but should be 0",
    ),
    ("greedy", lambda items, tests: None, "Round 1 should take 'four legs'"),
    ("greedy", lambda items, tests: list(tests), "Round 2 should take 'lays eggs'"),
    ("trap", [], "None of your tests separates a from b"),
    ("trap", ["a", "cd", "ce"], "no 2 of your tests would do"),
    ("trap", ["az"], "'z'"),
    ("reduction", lambda items, tests: [], "Return a dictionary"),
    ("reduction", lambda items, tests: tests, "should hold pairs"),
    ("reduction", lambda items, tests: dict.fromkeys(tests, ()), "also separates"),
    ("reduction", pairs_that_touch, "does not separate (1, 2)"),
    ("reduction", cuts, "written both ways"),
    ("test_cover", ["Q", "R"], "Nothing separates"),
    ("test_cover", [*BITS, "P", "R", "S"], "find a smaller"),
    ("test_cover", ["bit 9"], "bit 9"),
    ("stuck", [], "one path"),
    ("stuck", [(0, 1, 5)], "still room"),
    ("stuck", [(0, 1, 2)], "no edge between"),
    ("trade", [(1, 0, 2), (4, 3, 5)], "no larger"),
    ("trade", [(6, 0, 7), (0, 2, 8), (9, 3, 10)], "on two of the paths"),
    ("edges", [(0, 1), (0, 2)], "not a test cover"),
    ("edges", [(0, 10)], "not an edge"),
    ("edges", TWO_PATHS_AND_MORE, "fewer will do"),
    ("edges", [*TWO_PATHS_AND_MORE, (4, 5), (2, 3), (5, 9), (8, 10)], "(0, 1) is not"),
    ("stuck", (1, 0, 2), "a list such as [(3, 0, 4)]"),
    ("trap", ["a", "b", "c", "d"], "Greedy takes ['a', 'b', 'c', 'd']"),
]


@pytest.mark.parametrize(("check", "answer", "advice"), WRONG)
def test_a_wrong_answer_is_told_what_is_wrong(classroom, check, answer, advice):
    said = verdict(classroom, check, answer)
    assert said.startswith("✗") and advice in said
    for kind in (tuple, set) if isinstance(answer, list) else ():
        said = verdict(classroom, check, kind(answer))
        assert said.startswith("✗") and "Error" not in said and "[]" not in said


@pytest.mark.parametrize("check", sorted({check for check, _, _ in WRONG}))
def test_an_answer_of_the_wrong_shape_raises_nothing(classroom, check):
    for answer in 3, "ab", [1, 2], [None], {"a": 1}, [[[0], [1]]], len, lambda a, b: 7:
        assert verdict(classroom, check, answer).startswith("✗")


@pytest.mark.parametrize("kind", [list, tuple, set])
def test_a_function_may_return_any_collection(classroom, kind):
    names = dict(classroom)
    printed("\n".join(solutions()[:4]), names)

    def greedy(items, tests):
        return kind(names["greedy"](items, tests))

    def reduction(items, tests):
        return {t: kind(s) for t, s in names["as_set_cover"](items, tests).items()}

    assert verdict(classroom, "greedy", greedy) == "✓ Correct.\n"
    assert verdict(classroom, "reduction", reduction) == "✓ Correct.\n"


def test_a_greedy_that_does_not_stop_is_caught(classroom):
    names = dict(classroom)
    printed("\n".join(solutions()[:2]), names)

    def one_more(items, tests):
        chosen = names["greedy"](items, tests)
        signatures = {tuple(item in tests[t] for t in chosen) for item in items}
        return chosen if len(signatures) == len(items) else [*chosen, chosen[0]]

    assert "nothing left to gain" in verdict(classroom, "greedy", one_more)


@pytest.mark.parametrize(
    ("check", "answer"),
    [
        ("trap", ["de", "c", "e", "cb", "ca"]),
        ("trap", {"ab", "c", "a", "cd", "ce"}),
        ("test_cover", {"R", "Q", *BITS}),
        ("stuck", {(2, 0, 1)}),
        ("trade", {(6, 0, 7), (5, 2, 8), (9, 3, 10)}),
        ("edges", {(1, 0), (0, 2), (4, 5), (5, 6), (9, 8), (8, 10), (2, 3)}),
        ("test_cover", ["R", "Q", *BITS]),
        ("stuck", [[2, 0, 1]]),
        ("trade", [(6, 0, 7), (5, 2, 8), (9, 3, 10)]),
        ("edges", [(1, 0), (0, 2), (4, 5), (5, 6), (9, 8), (8, 10), (2, 3)]),
    ],
)
def test_other_right_answers_pass(classroom, check, answer):
    if isinstance(answer, list):
        assert verdict(classroom, check, tuple(answer)) == "✓ Correct.\n"
    assert verdict(classroom, check, answer) == "✓ Correct.\n"
