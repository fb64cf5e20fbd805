"""The live page, in a real browser. The tests wait for what the page shows, and never for a time."""

import pytest
from exploring import LIFT, PIGEONS, serving, soon, working

import qsim_asp
from qsim_asp.files import shipped

slow = pytest.mark.slow


def saved(user, folder):
    with user.tab.expect_download() as download:
        user.tab_to("#save")
        user.press("Enter")
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


@pytest.mark.slow
@pytest.mark.parametrize(("name", "steps"), [("overtaking", 2), pytest.param("piano", 11, marks=slow)])
def test_the_keyboard_alone_takes_a_run_to_its_goal_and_the_saved_run_passes_check(visit, name, steps, cli, tmp_path):
    user = visit(name)
    for stage in range(steps):
        assert user.reads("#caption h2") == user.tab.text_content("#picture svg > title") == f"Stage {stage}"
        assert user.reads("#standing .tag").startswith(f"{steps - stage} step")
        user.tab_to("#random")
        while not user.tab.locator(".step:focus .nearer").count():
            user.tab.keyboard.press("ArrowDown")
        user.press("Enter")
    assert user.reads("#standing .tag") == "The goal is reached"
    path = saved(user, tmp_path)
    assert "it passes 'check'." in user.reads("#answer")
    assert cli("check", name, path).stdout.endswith(": 1 simulation verified.\n")


def test_a_refused_step_is_explained_with_its_lines_by_keyboard(visit):
    user = visit(LIFT)
    user.step("open false → true")
    user.tab_to("#steps-tab")
    user.press("ArrowRight")
    assert user.reads(".entry[aria-label=floor] .refused") == "1 2 3"
    user.tab_to(".entry[aria-label=floor] button")
    user.press("ArrowRight", "Enter")
    assert user.reads("#answer h3") == "Why not floor: 1, after stage 1?"
    assert user.reads(".culprit").startswith("shut while it moves (transitions, mine.yaml, line 7)")
    user.click("#source-tab")
    assert user.reads("#source .marked") == "shut while it moves: > open -> unchanged(floor)"
    user.press("Escape")
    assert user.reads("#answer:visible, #source .marked") == ""


@slow
def test_a_branch_keeps_the_first_run_and_both_outlast_a_reload(visit):
    user = visit(LIFT)
    user.press("f", "Home", "ArrowRight")
    user.step("floor 1 → 0")
    assert user.reads("#runs option") == "Run 1: 2 steps Run 2: 2 steps"
    user.tab.reload()
    user.wait()
    assert user.reads("#timeline td") == "0 1 0"
    user.press("[")
    assert (user.reads("#timeline td"), user.reads("#standing .tag")) == ("0 1 2 false true", "The goal is reached")


@slow
def test_an_edit_with_an_error_loses_nothing_and_its_repair_says_how_much_is_valid(visit):
    user = visit(LIFT)
    user.press("f")
    whole = user.reads("#timeline")
    user.edit(LIFT + "invariants: flor != 2\n", until="mine.yaml:13:13: error")
    assert (user.reads("#timeline"), user.reads("#caption h2")) == (whole, "Stage 2")
    user.edit(LIFT + "invariants: floor != 2\n", until="The run is valid up to stage 1, of 2.")
    assert (user.reads("#steps .step"), user.reads("#standing")) == ("", "This stage is not valid")
    user.click("#notices :text('Why not stage 2?')")
    assert "floor != 2 (invariants, mine.yaml, line 13)" in user.reads("#answer")
    user.edit(LIFT.replace("floor", "level"), until="Not even stage 0 of the run is valid.")
    user.edit(LIFT, until="the whole run is valid")
    assert (user.reads("#timeline"), user.reads("#caption h2")) == (whole, "Stage 2")


@slow
def test_a_law_of_the_calculus_is_blamed(visit):
    user = visit("piano")
    user.click("#steps :text('Ask why not')")
    user.click(".entry[aria-label='piano / study'] :text-is('overlap')")
    assert user.reads(".culprit") == "piano / study cannot jump from inside to overlap (law, built in)"
    user.enter("#wish", "next Q[piano, study] = coveredby")
    assert "no rule forbids it" in user.reads("#answer")


@slow
def test_the_page_shows_why_the_furniture_of_the_draft_passes_through_walls(visit):
    user = visit("piano-draft")
    user.press("f")
    user.enter("#formula", "Q[piano, corridor] = overlap")
    assert user.reads(".formula td") == " ".join(["false"] * 6)
    user.click("#standing :text('Why is this step allowed?')")
    assert "an invariant or a transition is missing" in user.reads("#answer")
    assert (
        user.reads(".culprit b")
        == "nothing fills a space a space holds one piece the pieces never touch walls stay put"
    )


@slow
def test_one_of_very_many_steps_is_built_change_by_change(visit):
    lamps = "variables:\n  lamp[1..24]: boolean\ninitial: forall i in 1..24. not lamp[i]\n"
    user = visit(f"{lamps}invariants: not (lamp[1] and lamp[2])")
    assert "More than 30 steps" in user.reads("#steps")
    assert user.reads("#finish:visible, .distance") == ""  # There is no goal.
    user.click("#steps :text('List more')")
    assert user.tab.locator("#steps .step").count() == 60
    user.click("#build-tab")
    for lamp in (1, 7):
        user.click(f".entry[aria-label='lamp[{lamp}]'] :text('true')")
    assert user.reads(".entry[aria-label='lamp[2]'] .refused") == "true"
    user.click("#built .step")
    assert user.reads("#caption") == "Stage 1 lamp[1] false → true lamp[7] false → true"
    user.press("r")
    assert user.reads("#caption h2") == "Stage 2"


@slow
def test_a_formula_has_its_truth_at_each_stage_and_a_wrong_one_its_error(visit):
    user = visit(LIFT)
    user.enter("#formula", "next floor = 2")
    user.press("Escape", "f")
    assert user.reads(".formula td") == "false true false"
    user.enter("#formula", "opn")
    assert "did you mean 'open'?" in user.reads("#formula-error")
    user.click(".formula button")
    assert (user.reads(".formula"), user.tab.input_value("#formula")) == ("", "opn")


@slow
def test_another_first_stage_can_be_chosen_and_steps_have_their_actions(visit):
    user = visit(shipped.scenarios()["jugs"].read_text("utf-8").replace("water[j] = 0\ngoal", "water[j] <= 1\ngoal"))
    user.click("#standing :text('Other first stages')")
    assert (user.reads("#caption"), user.tab.locator("#steps .step").count()) == ("Before stage 0", 4)
    user.step("water[small] 1", "water[big] 1")
    user.step("fill(big)", "water[big] 1 → 5")
    assert user.reads("#timeline tr >> nth=1") == "action fill(big)"


@slow
def test_a_counterexample_is_opened_from_the_page_and_a_loop_goes_round(visit, cli, tmp_path):
    user = visit(LIFT)
    user.click("#verify-tab")
    user.click("#properties :text('stays low')")
    user.click("#answer :text('Open the counterexample')")
    assert (user.reads("#runs :checked"), user.reads("#timeline td")) == (
        "Counterexample to “stays low”: 2 steps",
        "0 1 2",
    )
    assert user.reads("#caption h2") == "Stage 2"
    assert user.tab.get_attribute("#formula", "placeholder").endswith("as in: floor = 0")
    user.tab.check("#loop")
    user.enter("#claim", "always (floor = 1 -> eventually floor != 1)")
    user.click("#answer :text('Open the counterexample')")
    user.press("End")
    assert user.reads("#caption h2") == "Back to stage 1, for ever"
    assert cli("check", user.path, saved(user, tmp_path), "--without-goal").returncode == 0


@slow
def test_a_looping_counterexample_of_verify_is_opened_as_a_result_and_can_be_left(visit, cli, tmp_path):
    (tmp_path / "lift.yaml").write_text(LIFT)
    assert cli("verify", "lift.yaml", "arrives", "--loop", "-o", "found.json").returncode == 1
    opened = qsim_asp.read_result(qsim_asp.load("lift.yaml"), "found.json").simulations
    with serving(tmp_path / "lift.yaml", opened) as server:
        user = visit(LIFT, server)
        user.press("End")
        assert user.reads("#caption h2") == "Back to stage 0, for ever"
        user.step("floor 0 → 1")
        assert user.reads("#runs option") == "Opened: 1 step, in a loop Run 1: 2 steps"


@slow
def test_where_no_run_can_end_the_page_offers_a_loop(visit):
    user = visit("patrol")
    user.press("f")
    user.click("#answer :text('never ends')")
    assert user.reads("#caption h2") == "Back to stage 0, for ever"
    assert user.reads("#standing .tag") == "This loop reaches the goal again and again"


@slow
def test_a_scenario_without_a_first_stage_says_why(visit):
    user = visit(LIFT + "invariants: open\n")
    user.click("#steps :text('Why not?')")
    assert user.reads(".culprit b") == "floor = 0 and not open open"


@slow
def test_a_long_question_shows_that_it_works_leaves_the_page_usable_and_is_cancelled(visit):
    user = visit(PIGEONS)
    user.click("#verify-tab")
    user.tab.click("#properties :text('two share')")
    user.tab.wait_for_selector("#work :text('Verifying')")
    (process,) = soon(lambda: working(user.server))
    user.tab.click("#steps-tab")
    user.tab.keyboard.press("2")
    user.tab.wait_for_selector("#steps :text('can follow stage 1')")
    assert process.poll() is None
    user.click("#work :has-text('Verifying') button")
    assert "Cancelled." in user.reads("#answer")
    assert soon(lambda: process.returncode) != 0


@slow
def test_the_text_of_a_user_stays_text(visit):
    markup = "<img src=x onerror=alert(1)><i>&amp;"
    user = visit(
        f"name: '{markup}'\ndescription: '{markup}'\nvariables: {{n: 0..1}}\n"
        f"invariants: {{'{markup}': n = 0}}\nproperties: {{'{markup}!': n = 1}}\n"
    )
    assert user.tab.title() == user.reads("h1") == user.reads("#description") == markup
    user.enter("#formula", markup)
    user.click("#build-tab")
    user.click(".entry .refused")
    assert user.reads(".culprit b") == markup
    user.click("#source-tab")
    assert user.tab.locator("img").count() == 0
    user.click("#verify-tab")
    user.click("#properties button")
    user.click("#answer :text('Open')")
    user.edit(f"{markup}: 1", until=markup)
    assert user.tab.locator("img").count() == 0


@slow
@pytest.mark.parametrize("size", [(1024, 768), (1366, 768), (1920, 1080)])
def test_the_first_screen_has_the_picture_the_run_and_the_steps(visit, size):
    user = visit("piano")
    user.tab.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
    user.press("f", "Home")
    for part in ("#picture svg", "#timeline th.now", "#formula", "#steps .step >> nth=3"):
        assert user.sees(part), part
    assert user.tab.evaluate("[document.documentElement.scrollWidth, document.documentElement.scrollHeight]") == [*size]
