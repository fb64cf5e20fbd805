"""How the live page takes clicks and keys, and how it fits a window, in a real browser."""

import pytest
from exploring import LIFT

pytestmark = pytest.mark.slow

COUNTER = "variables: {n: 0..9}\ninitial: n = 0\nactions: {up: {set: {n: n + 1}}}"
# The frame of the picture, and where the scenery is in it.
LAYOUT = """() => document.querySelector("#picture svg").getAttribute("viewBox") + ["amoeba", "nucleus"].flatMap(
    name => ["x", "y"].map(axis => document.querySelector(`#picture [data-object=${name}]`).getAttribute(axis)))"""


def test_a_double_click_takes_one_step_and_each_quick_key_takes_one(visit):
    user = visit(COUNTER)
    user.tab.hover("#steps .step")
    for count in (1, 2):  # The next list is there before the second click, as it is on a quick machine.
        user.tab.mouse.down(click_count=count)
        user.tab.mouse.up(click_count=count)
        user.wait()
    assert user.reads("#caption h2") == "Stage 1"
    user.hurry("1", "1", "1", "1")
    assert user.reads("#caption h2") == "Stage 5"


def test_the_last_step_can_be_taken_back(visit):
    user = visit(LIFT)
    user.press("f", "Backspace")
    assert (user.reads("#caption h2"), user.reads("#timeline td")) == ("Stage 1", "0 1")
    user.press("Home", "Backspace")  # Only the end of a run is taken back.
    user.step("open false → true")
    assert user.reads("#runs option") == "Run 1: 1 step Run 2: 1 step"
    user.click("#undo")
    assert (user.reads("#caption h2"), user.reads("#runs option")) == ("Stage 0", "Run 1: 1 step")


def test_after_a_run_is_chosen_an_arrow_goes_to_its_next_stage(visit):
    user = visit(LIFT)
    user.press("f", "Home")
    user.step("open false → true")
    user.press("Home")
    user.tab.focus("#runs")
    user.press("ArrowUp", "ArrowRight")
    assert (user.reads("#runs :checked"), user.reads("#caption h2")) == ("Run 1: 2 steps", "Stage 1")


def test_a_click_on_a_long_bar_goes_to_the_stage_under_the_pointer(visit):
    user = visit(LIFT.replace("floor = 2 and", "floor = 3 and"))
    user.press("f")
    bar = user.tab.locator("#timeline td[colspan='3']")
    width = bar.bounding_box()["width"]
    for stage, x in [(2, width - 4), (1, width / 2), (0, 4)]:
        bar.click(position={"x": x, "y": 5})
        assert user.reads("#caption h2") == f"Stage {stage}"


def test_a_run_has_one_layout_however_it_is_gone_through(visit):
    user = visit("phagocytosis")
    user.press("f")
    layouts = {user.tab.evaluate(LAYOUT)}
    for key in ("Home", "ArrowRight", "End", "ArrowLeft"):
        user.press(key)
        layouts.add(user.tab.evaluate(LAYOUT))
    assert len(layouts) == 1


def test_the_step_of_the_run_and_one_towards_the_goal_are_listed_among_very_many(visit):
    user = visit(
        "variables:\n  lamp[1..8]: boolean\n  n: 0..2\ninitial: n = 0 and forall i in 1..8. not lamp[i]\n"
        "transitions: next n > n -> forall i in 1..8. lamp[i] xor next lamp[i]\ngoal: n = 2"
    )
    assert (user.reads("#steps .nearer"), user.tab.locator("#steps .step").count()) == ("1 to the goal", 31)
    user.click("#build-tab")
    for lamp in range(1, 5):
        user.click(f".entry[aria-label='lamp[{lamp}]'] :text('true')")
    user.click("#built .step")
    user.click("#steps-tab")
    user.press("Home")
    assert user.reads("#steps .tags >> nth=0") == "2 to the goal in this run"
    assert user.reads("#steps .nearer >> nth=0") == "1 to the goal"
    user.click("#steps .step:has(.nearer)")
    assert user.reads("#standing .tag") == "1 step to the goal"


@pytest.mark.parametrize("size", [(1366, 700), (768, 1024), (390, 800)], ids=["laptop", "tablet", "phone"])
def test_what_is_cut_off_has_a_sign_and_the_picture_stays_in_view(visit, size):
    user = visit("phagocytosis" if size[0] > 1000 else "piano")
    user.tab.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
    user.press("f", "Home")
    sign = "part => getComputedStyle(part, '::after').content"
    cut = "part => part.scrollHeight > part.clientHeight + 4"
    parts = [user.tab.locator(selector) for selector in (".timeline", "#steps", "figcaption")]
    assert [part.evaluate(sign) == '"more ↓"' for part in parts] == [part.evaluate(cut) for part in parts]
    assert any(part.evaluate(cut) for part in parts)
    user.tab.locator("#steps button >> nth=-1").scroll_into_view_if_needed()
    user.tab.wait_for_selector("#steps:not(.has-more)")
    assert user.sees("#picture svg")
