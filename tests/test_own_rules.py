"""What a student sees of the machinery, and may add to it."""

import re
from pathlib import Path

import clingo
import pytest
from clingo import ast
from worlds import brute_force, keys, random_world, seeds, traces, two_points

import qsim_asp
from qsim_asp import ScenarioError
from qsim_asp.analysis import solving
from qsim_asp.compiler.facts import facts
from qsim_asp.compiler.size import GroundSize
from qsim_asp.language.formulas import FUTURE, PAST
from qsim_asp.solver.ground import ground_rules
from qsim_asp.solver.monitor import Monitor
from qsim_asp.solver.options import Options
from qsim_asp.solver.search import compile_problem, search
from qsim_asp.solver.standalone import standalone

PASSING = "initial: Q[a, b] = less\ngoal: Q[a, b] = greater"


def answer_sets(program):
    control = clingo.Control(["0", "--warn=none"])
    control.add(program)
    control.ground([("base", [])])
    with control.solve(yield_=True) as handle:
        return sum(1 for _ in handle)


def exported(write, scenario, steps, **settings):
    options = Options(steps=steps, **settings)
    written = write(compile_problem(scenario, options), options, steps)
    return written if isinstance(written, str) else "\n".join(written)


@pytest.mark.parametrize(("name", "steps", "count"), [("piano", 11, 32), ("piano", 10, 0), ("navigation", 13, 9)])
def test_plain_clingo_finds_the_simulations(name, steps, count):
    assert answer_sets(exported(standalone, qsim_asp.load(name), steps)) == count


@pytest.mark.parametrize("seed", seeds(32))
def test_an_exported_program_has_one_answer_set_for_each_simulation(seed):
    scenario, most, _ = random_world(8000 + seed)
    settings = {"loop": seed % 3 == 0, "no_repeats": seed % 5 == 0, "prune": seed % 7 > 1}
    count = len(keys(qsim_asp.simulations(scenario, steps=min(most, 3), **settings)))
    assert answer_sets(exported(standalone, scenario, min(most, 3), translation="array", **settings)) == count
    assert answer_sets(exported(ground_rules, scenario, min(most, 3), **settings)) == count


def test_the_compiler_writes_facts_only():
    for name in ("piano", "boxes", "overtaking"):
        statements = []
        ast.parse_string(facts(compile_problem(qsim_asp.load(name), Options()), GroundSize(0)), statements.append)
        written = [s for s in statements[1:] if s.ast_type != ast.ASTType.Comment]
        assert written
        assert all(
            s.ast_type == ast.ASTType.Rule and not s.body and s.head.ast_type == ast.ASTType.Literal for s in written
        )


@pytest.mark.parametrize("settings", [{}, {"prune": False, "translation": "array"}, {"loop": True}])
def test_each_stage_is_grounded_once_and_clingo_has_no_complaint(settings):
    lines, complaints = [], []
    scenario = two_points(f"{PASSING}\nchanges: one\ntrajectory: next next Q[a, b] = less")
    found = search(scenario, Options(**settings, monitor=Monitor(trace=lines.append, tell=complaints.append)))
    assert re.findall(r"step\((\d+)\)", "\n".join(lines)) == [str(stage) for stage in range(found.simulation.steps + 1)]
    assert sum(line.startswith("load") for line in lines) == 1
    assert complaints == []


def test_own_rules_see_both_directions_and_what_pruning_would_drop(rules):
    path = rules('#program step(t).\n:- rel("Q", b, a, equal, t), t < 3.\n{ my_noise(t) }.')
    assert traces(PASSING, rules=[path]) == {"<<<=>"}
    assert answer_sets(exported(standalone, two_points(PASSING), 4, rules=[path])) == 2**5
    assert traces("invariants: Q[a, b] = less", rules=rules('#program step(t). :- rel("Q", a, b, less, t).')) == set()


def test_a_rule_with_a_long_memory_is_not_proved_impossible(rules):
    result = qsim_asp.solve(two_points(PASSING), rules=[rules("#program check(t). :- last(t), t < 30.")])
    assert result.steps == 30


def test_a_replaced_encoding_is_not_masked_by_pruning(rules):
    assert traces(PASSING, encodings={"neighbourhood": rules("")}) == {"<>"}


def test_rules_with_a_positive_loop_are_counted_rightly(rules):
    path = rules('#program step(t). p(t) :- q(t). q(t) :- p(t). p(t) :- rel("Q", a, b, less, t). :- not p(t).')
    assert qsim_asp.count(two_points(), rules=[path]).count == 1


@pytest.mark.parametrize(
    ("text", "line", "says"),
    [
        ("a.\n#script (python)\nopen('ran', 'w')\n#end.", 2, "scripts are never run"),
        ('#include "other.lp".', 1, "#include is not supported"),
        ("a.\n\nb :- a", 3, "syntax error"),
        ("#program step(t).\n:- not rel(Q, a, b, less, t).", 2, "unsafe variables: Q"),
        (':- rel("Q", a, b, less, 0).', 1, "does not exist yet"),
        ("#program stage(t).", 1, "never be grounded"),
        ("{a}. :~ a. [1]", 1, "#minimize"),
        ("% Küche\nroom(küche).", 2, "clingo cannot read 'ü'"),
    ],
)
def test_a_mistake_in_own_rules_names_its_file_and_line(text, line, says, rules, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    paths = [rules("% fine\n\n", "first.lp"), rules(text), rules("% fine\n", "last.lp")]
    with pytest.raises(ScenarioError, match=says) as caught:
        qsim_asp.solve(two_points(), rules=paths)
    assert (Path(caught.value.file).name, caught.value.line) == ("mine.lp", line)
    assert not Path("ran").exists()


def test_clingos_warnings_reach_the_user(rules):
    with pytest.warns(UserWarning, match=r"mine.lp:2:4: warning: atom does not occur in any rule head: rell\(t\)"):
        qsim_asp.solve(two_points(), rules=[rules("#program step(t).\n:- rell(t).")])


def test_an_answer_set_that_is_no_simulation_is_refused(rules):
    with pytest.raises(ScenarioError, match=r"gives Q\[a,b\] 0 relations at stage 0"):
        qsim_asp.solve(two_points(), encodings={"relations": rules("#defined rel/5.")})


def test_an_acyclicity_constraint_is_counted_rightly(rules):
    path = rules('#program step(t). #edge (1, 1) : rel("Q", a, b, less, t).')
    assert qsim_asp.count(two_points(), steps=2, rules=[path]).count == 2**3


def test_rules_from_a_pipe_bind_every_search_of_a_command(cli):
    Path("s.yaml").write_text(f"calculus: point\nobjects: [a, b]\n{PASSING}")
    never_equal = '#program step(t). :- rel("Q", a, b, equal, t).'
    arguments = "s.yaml", "--with", "-", "--steps", "2"
    assert cli("solve", *arguments, stdin=never_equal).returncode == 1
    assert "these constraints conflict" in cli("explain", *arguments, stdin=never_equal).stdout
    assert answer_sets(cli("compile", *arguments, "--standalone", stdin=never_equal).stdout) == 0


def test_a_predicate_that_the_encodings_use_draws_a_warning(cli, rules):
    path = rules("my_start(0).\ninitial(T) :- my_start(T).")
    assert "mine.lp:2:1: warning: the simulator uses initial/1" in cli("solve", "piano-draft", "--with", path).stderr


@pytest.mark.parametrize("translation", ["unfold", "array"])
@pytest.mark.parametrize("operator", sorted(PAST | FUTURE))
def test_an_operator_needs_no_rule_of_another(operator, translation):
    left = "Q[a, b] = less" if operator in ("until", "since") else ""
    scenario = two_points(f"transitions: {left} {operator} Q[a, b] = equal or Q[a, b] != equal")
    heard = []
    options = Options(steps=2, translation=translation, monitor=Monitor(tell=heard.append))
    assert keys(solving.simulations(scenario, options)) == keys(brute_force(scenario, 2))
    assert heard == []
