import dataclasses
import io
import random

import pytest
from PIL import Image
from test_viz import INSTANCES, assert_readable

import testcover as tc
from testcover.core.instance._definition import brute_force, separating_tests
from testcover.viz import Game, Picture

pytestmark = pytest.mark.filterwarnings("error")


def play(instance):
    return tc.show(instance, view="game")


def scores(game):
    legend = game._picture(0)._figure.axes[1].get_legend()
    return [text.get_text() for text in legend.get_texts()]


@pytest.mark.parametrize("name", INSTANCES)
def test_any_instance_gets_a_readable_game_or_a_summary(name):
    instance = INSTANCES[name]()
    game = play(instance)
    if instance.num_items > 40 or instance.num_tests > 64:
        assert isinstance(game, Picture) and "at most 40 items" in game.description
        assert_readable(game)
        return
    sizes = set()
    for count in (0, 1, instance.num_tests):
        game.tests = list(instance.tests[:count])
        assert_readable(picture := game._picture(0))
        sizes.add(Image.open(io.BytesIO(picture._png)).size)
    assert len(sizes) == 1 and game.caption.startswith("Done")


@pytest.mark.parametrize("seed", range(25))
def test_the_verdict_matches_the_definition(seed):
    rng = random.Random(seed)
    table = [rng.choices([0, 0, 1, 1, 2, None], k=7) for _ in range(9)]
    labels = rng.choices("abc", k=9) if seed % 2 else None
    instance = tc.Instance.from_table(table, label=labels)
    pairs, game = separating_tests(instance), play(instance)
    best = len(brute_force(pairs))
    for count in range(1, 8):
        game.tests = ticked = rng.sample(range(7), count)
        if left := sum(bool(s) and s.isdisjoint(ticked) for s in pairs.values()):
            assert f"you have {left} pair" in game.caption
        else:
            ending = f"done with {best}." if count > best else "no panel is smaller."
            assert game.caption.endswith(ending)


def test_boxes_buttons_and_code_play_the_same_game():
    instance = tc.examples.animals()
    game = play(instance)
    assert isinstance(game, Game) and repr(game).startswith("Separate 28 pairs")
    controls = game._live_controls()
    boxes, (again, greedy, best) = (row.children for row in controls.box.children[:2])
    opening = bytes(controls.image.value)

    def ticked():
        return {box.description for box in boxes if box.value}

    boxes[4].value = boxes[0].value = True
    assert game.tests == ("swims", "four legs") and controls.image.value != opening
    boxes[4].value = False
    assert game.tests == ("four legs",) and "12 pairs left" in controls.status.value
    assert scores(game) == [
        "you: 1 test so far",
        "greedy: 4 tests",
        "the optimum: 3 tests",
    ]
    greedy.click()
    assert game.tests == tc.greedy(instance).tests and ticked() == set(game.tests)
    best.click()
    assert "1 fewer than greedy" in game.caption and len(ticked()) == 3
    game.tests = instance.tests
    assert "2 more than greedy" in game.caption and len(ticked()) == 6
    again.click()
    assert not ticked() and controls.image.value == opening


def test_an_unproved_panel_is_not_called_the_optimum(monkeypatch):
    def cut_short(instance, **_):
        return dataclasses.replace(tc.greedy(instance), bound=2)

    monkeypatch.setattr("testcover.viz.covers._game.solve", cut_short)
    game = play(tc.examples.animals())
    assert scores(game)[2] == "the best found: 4 tests"
    game.tests = tc.solve(tc.examples.animals(), iterations=100).tests
    assert game.caption.endswith("1 fewer than greedy: any panel needs at least 2.")


def test_an_unknown_test_leaves_the_game_as_it_was():
    game = play(tc.examples.animals())
    game.tests = "swims"
    with pytest.raises(tc.InputError, match="swim"):
        game.tests = ["flies", "swim"]
    assert game.tests == ("swims",)


def test_an_instance_of_the_papers_size_is_played_and_drawn_whole():
    trial = tc.examples.coin_flips(28, 63)
    assert_readable(play(trial)._picture(0))
    assert_readable(picture := tc.show(trial))
    assert picture.description == "28 items, 63 tests"
