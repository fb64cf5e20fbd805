"""The web page, and the look of the storyboard, in a real browser."""

import shutil
from dataclasses import replace
from functools import cache
from itertools import combinations

import pytest
from sweeps import slow_but

import qsim_asp
from qsim_asp.diagnostics.monitor import Monitor
from qsim_asp.render import picture_formats
from qsim_asp.solver.options import Options

playwright = pytest.importorskip("playwright.sync_api", reason="the page is tested with playwright")
CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="there is no chromium on PATH")

HOSTILE = "</script><b>&</title><img src=x onerror=alert(1)>"
SHOWN = "section:not([hidden]) figure:not([hidden])"


@cache
def drawn(name, form="html", n=1, loop=False, title=None):
    scenario = qsim_asp.load(name)
    scenario = replace(scenario, name=title, description=title) if title else scenario
    result = qsim_asp.solve(scenario, n=n, loop=loop)
    listing = picture_formats.FORMATS[form](scenario, Options(loop=loop), Monitor(), n != 1)
    return "".join(map(listing.add, result.simulations)) + listing.finish(result)


@pytest.fixture(scope="module")
def tab():
    """One for all the tests, since a new one takes a second. Only the tests move its clock."""
    with playwright.sync_playwright() as driver:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
        page = driver.chromium.launch(executable_path=CHROMIUM, args=quiet).new_page()
        page.clock.install(time=0)
        page.clock.pause_at(3600)
        yield page


@pytest.fixture
def visit(tab, tmp_path):
    """Opens a file. Any error, message or further request of the page fails the test."""
    complaints, files = [], []

    def opened(text, suffix="html", width=1200, color_scheme="light", reduced_motion="no-preference"):
        path = tmp_path / f"{len(files)}.{suffix}"
        path.write_text(text, encoding="utf-8")
        files.append(path.as_uri())
        tab.set_viewport_size({"width": width, "height": 800})
        tab.emulate_media(color_scheme=color_scheme, reduced_motion=reduced_motion)
        tab.goto(files[-1])
        return tab

    def complain(event):
        complaints.append(getattr(event, "url", event))

    for event in ("pageerror", "console", "request"):
        tab.on(event, complain)
    yield opened
    for event in ("pageerror", "console", "request"):
        tab.remove_listener(event, complain)
    assert complaints == files


def title(page):
    return page.inner_text(f"{SHOWN} h2")


def place(page, name):
    return [float(page.get_attribute(f"{SHOWN} [data-object={name}]", key)) for key in ("cx", "cy")]


@pytest.mark.slow
def test_stepping_changes_the_picture(visit):
    page = visit(drawn("piano"))
    looks = []
    for stage in range(3):
        assert title(page) == f"Stage {stage}"
        looks.append(page.locator(f"{SHOWN} svg").screenshot())
        page.click("#forward")
        page.clock.run_for(1000)
    assert len(set(looks)) == 3


@pytest.mark.slow
def test_the_keyboard_the_slider_and_the_timeline_choose_the_stage(visit):
    page = visit(drawn("navigation"))
    for key, stage in [("ArrowLeft", 0), ("ArrowRight", 1), ("End", 13), ("ArrowRight", 13), ("ArrowLeft", 12)]:
        page.keyboard.press(key)
        assert title(page) == f"Stage {stage}"
    page.fill("#scrub", "4")
    assert (title(page), page.inner_text("th.now")) == ("Stage 4", "4")
    page.press("#scrub", "ArrowRight")
    assert title(page) == "Stage 5"
    page.click("th[data-first='9']")
    assert title(page) == "Stage 9"
    ninth = qsim_asp.solve(qsim_asp.load("navigation")).simulations[0].stages[9]
    assert page.locator("td.now").all_inner_texts() == [ninth["ship", f"buoy_{x}"] for x in "abc"]


@pytest.mark.slow
def test_shapes_glide_and_end_in_their_true_places_even_when_hurried(visit):
    still = visit(drawn("navigation"), reduced_motion="reduce")
    true = []
    for _ in range(3):
        true.append(place(still, "ship"))
        still.keyboard.press("ArrowRight")
    page = visit(drawn("navigation"))
    page.keyboard.press("ArrowRight")
    page.clock.run_for(300)
    assert place(page, "ship") not in true
    for key, stage in [("ArrowRight", 2), ("ArrowLeft", 1)]:
        page.keyboard.press(key)
        page.clock.run_for(1000)
        assert place(page, "ship") == true[stage]


@pytest.mark.slow
def test_playing_stops_at_the_end(visit):
    page = visit(drawn("overtaking"))
    page.keyboard.press(" ")
    assert (title(page), page.inner_text("#play")) == ("Stage 1", "Pause")
    page.clock.run_for(5000)
    assert (title(page), page.inner_text("#play")) == ("Stage 2", "Play")


@pytest.mark.slow
def test_a_loop_goes_round_again(visit):
    page = visit(drawn("patrol", loop=True))
    page.keyboard.press("End")
    assert title(page) == "Back to stage 0, for ever"
    page.keyboard.press("ArrowRight")
    assert title(page) == "Stage 1"


def route(page):
    return page.locator(".branch[aria-pressed=true]").all_text_contents()


@pytest.mark.slow
def test_a_click_on_a_branch_plays_it_and_keeps_the_rest_of_the_route(visit):
    page = visit(drawn("navigation", n=0))
    before = route(page)
    assert page.input_value("#choice") == "Simulation 1 of 9"
    other = page.locator(".branch[aria-pressed=false]").first
    label, step = other.text_content(), other.locator("text").first.text_content()
    other.locator("text").first.click()
    assert (title(page), page.inner_text("#play")) == (f"Stage {step}", "Pause")
    assert page.locator(".branch.now").text_content() == label
    assert label in route(page) and route(page)[-1] == before[-1]
    assert page.locator("section:visible").count() == 1


@pytest.mark.slow
def test_the_keyboard_reaches_every_branch_and_every_simulation(visit):
    page = visit(drawn("navigation", n=0))
    while not page.locator(".branch:focus").count():  # The graph follows the player.
        page.keyboard.press("Tab")
    for index in range(page.locator(".branch").count()):
        page.keyboard.press("Enter")
        page.keyboard.press("Tab")
        assert page.locator(".branch").nth(index).get_attribute("aria-pressed") == "true"
    routes = set()
    for key in "[" * 8 + "]" * 8:
        page.keyboard.press(key)
        routes.add((tuple(route(page)), page.inner_html("section:not([hidden]) table")))
    assert len({each for each, _ in routes}) == len({table for _, table in routes}) == 9


@pytest.mark.slow
@pytest.mark.parametrize("width", [700, 1200])
def test_the_picture_of_several_simulations_is_on_the_first_screen_and_leaves_the_graph_uncovered(visit, width):
    page = visit(drawn("navigation", n=0), width=width)
    picture = page.locator(f"{SHOWN} svg").bounding_box()
    assert picture["y"] + picture["height"] < 800
    page.locator(".branch").last.scroll_into_view_if_needed()
    player, graph = (page.locator(part).bounding_box() for part in ("main", "nav"))
    assert graph["x"] >= player["x"] + player["width"] or graph["y"] >= player["y"] + player["height"]


@pytest.mark.slow
def test_a_list_stands_in_for_a_graph_that_is_too_large(visit, monkeypatch):
    monkeypatch.setattr(picture_formats, "draw_graph", lambda labelled, clickable: None)
    page = visit(drawn("navigation", n=2))
    assert "too large to read" in page.inner_text("header")
    first = page.inner_html("section:not([hidden]) table")
    page.select_option("#choice", index=1)
    assert page.locator("section:visible").count() == 1
    assert page.inner_html("section:not([hidden]) table") != first
    page.keyboard.press("[")
    assert page.inner_html("section:not([hidden]) table") == first


@pytest.mark.slow
def test_the_page_fits_a_phone_and_follows_dark_mode(visit):
    page = visit(drawn("piano"), width=360, color_scheme="dark")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    label = page.locator(f"{SHOWN} [data-key='label piano']")
    assert label.bounding_box()["height"] >= 12
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(13, 17, 23)"
    assert label.evaluate("label => getComputedStyle(label).fill") == "rgb(86, 180, 233)"


def test_long_names_leave_room_for_the_relations(visit, tmp_path):
    room = "_".join(["room"] * 12)
    path = tmp_path / "long.yaml"
    formulas = f"initial: Q[cat, {room}] = meet\ngoal: Q[cat, {room}] = overlap"
    path.write_text(f"calculus: rcc8\nobjects: [{room}, cat]\n{formulas}", encoding="utf-8")
    page = visit(drawn(path), width=360)
    assert page.locator(f"{SHOWN} li b").bounding_box()["height"] < 25
    assert page.locator("th[scope=row]").last.bounding_box()["width"] < 180


def test_names_stay_text(visit):
    page = visit(drawn("overtaking", title=HOSTILE))
    assert page.title() == page.inner_text("h1") == page.inner_text("header p") == HOSTILE
    assert page.locator("img, header b").count() == 0


@pytest.mark.slow
def test_without_a_simulation_the_page_says_so(visit):
    assert "Impossible, at any length" in visit(drawn("patrol")).inner_text("body")


@pytest.mark.slow
@pytest.mark.parametrize(
    "what",
    slow_but(
        [("navigation", "svg")],
        [("piano", "svg"), ("navigation", "svg"), ("phagocytosis", "svg"), ("piano", "graph", 0)],
    ),
)
def test_no_two_texts_of_a_picture_collide_and_none_is_cut_off(visit, what):
    page = visit(drawn(*what), "svg")
    sheet, *texts = page.evaluate(
        "[...document.querySelectorAll('svg, text')].filter(e => e.textContent).map(e => e.getBoundingClientRect())"
    )
    assert len(texts) > 50
    assert all(
        0 <= t["left"] < t["right"] <= sheet["right"] and 0 <= t["top"] < t["bottom"] <= sheet["bottom"] for t in texts
    )
    for a, b in combinations(texts, 2):  # A line's box is a little taller than its letters.
        across = min(a["right"], b["right"]) - max(a["left"], b["left"])
        assert across <= 0 or min(a["bottom"], b["bottom"]) - max(a["top"], b["top"]) <= 3
