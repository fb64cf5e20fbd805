"""The scenario language: what it reads, and what it says about mistakes."""

import pickle

import pytest
from worlds import error_of, traces

import qsim_asp
from qsim_asp.language.reader import parse_formula

SCENARIO = qsim_asp.loads("""
calculus: point
objects: [a, b, S, Küche, next]
groups: {G: [a, b]}
define:
  p: Q[a, b] = less
  q: Q[a, b] = equal
  r: Q[a, b] = greater
  lower(x, y): Q[x, y] = less
""")


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("p <-> q -> r", "p <-> (q -> r)"),
        ("p -> q -> r", "p -> (q -> r)"),
        ("p -> q or r", "p -> (q or r)"),
        ("p or q and r", "p or (q and r)"),
        ("p and q until r", "p and (q until r)"),
        ("p until q since r", "p until (q since r)"),
        ("not p until next q", "(not p) until (next q)"),
        ("p and forall x in G. q or r", "p and (forall x in G. (q or r))"),
        ("not exists x in G. q and r", "not (exists x in G. (q and r))"),
        ("p or if p then q else r <-> p", "p or (if p then q else (r <-> p))"),
        ("forall x, y in G. x = y", "forall x in {a, b}. forall y in G. x = y"),
        (
            "∀x ∈ G. ∃y ∈ G. ¬p ∧ q ∨ r → ◇□○p ↔ x ≠ y",
            "forall x in G. exists y in G. not p and q or r -> eventually always next p <-> x != y",
        ),
        ("!p && ~q || r & p | q => a == b", "not p and not q or r and p or q -> a = b"),
        ("Q[a, b] ∉ {less}", "Q[a, b] not in {less}"),
        ("Q[a, b] != less", "Q[a, b] not in {less}"),
        ("Q[a,b]=< and Q[a,b] = = and Q[a,b]=>", "Q[a, b] = less and Q[a, b] = equal and Q[a, b] = greater"),
        ("Q[a, b] = > -> Q[a, b] == <", "Q[a, b] = greater -> Q[a, b] = less"),
        ("Q[a,b]=less->p", "Q[a, b] = less -> p"),
        ("NOT q[A, KÜCHE] IN {LESS} Until TRUE", "not Q[a, Küche] = less until true"),
        ("forall s in G. Q[s, S] = less", "forall x in G. Q[x, S] = less"),
        ("next next = a", "next (next = a)"),
    ],
)
def test_two_ways_to_write_a_formula(written, meant):
    assert parse_formula(written, SCENARIO) == parse_formula(meant, SCENARIO)


def test_an_inner_variable_captures_nothing():
    assert traces("initial: forall x in {a}. forall x, y in {x, b}. x = y or Q[x, y] != equal") == {"<", ">"}
    assert traces("define:\n  low(x): Q[x, b] = less\ninitial: forall b in {a}. low(b)") == {"<"}


@pytest.mark.parametrize(
    ("calculus", "written", "meant"),
    [
        ("RCC-8", "covered_by", "coveredby"),
        ("rcc8", "NTPPi", "contains"),
        ("cd", "north-west", "NW"),
        ("Allen", "Met-By", "metby"),
        ("allen", "<", "before"),
    ],
)
def test_spellings(calculus, written, meant):
    scenario = qsim_asp.loads(f"Calculus: {calculus}\nOBJECTS: a, b\ninitial: Q[a, b] = {written}")
    assert qsim_asp.solve(scenario).simulations[0].stages[0]["a", "b"] == meant


@pytest.mark.parametrize(
    "name",
    ["no", "on", "1", "007", "1e3", "null", "Küche", "船", "किताब", "inside", "not", "t", "_", "_x", "true", "in", "Q"],
)
def test_any_name_serves_for_an_object(name):
    scenario = qsim_asp.loads(
        f"calculus: rcc8\nobjects: [{name}, z]\ninitial: Q[{name}, z] = inside\ngoal: Q[z, {name}] = covers"
    )
    (found,) = qsim_asp.simulations(scenario, prune=False)
    assert [stage[name, "z"] for stage in found.stages] == ["inside", "coveredby"]


def test_an_error_shows_the_place_and_the_way_out():
    error = error_of("calculus: rcc8\nobjects: [piano, study]\ninitial:\n  - Q[piano, study] = insde\n")
    assert str(error) == (
        "<text>:4:23: error: rcc8 has no relation 'insde'\n"
        "    - Q[piano, study] = insde\n"
        "                        ^^^^^\n"
        "  did you mean 'inside'?"
    )
    copy = pickle.loads(pickle.dumps(error))
    assert (copy.file, copy.line, copy.column, str(copy)) == ("<text>", 4, 23, str(error))


@pytest.mark.parametrize(
    ("text", "line", "column", "says"),
    [
        ("goal: >\n  Q[a, b] = less and\n  Q[a, c] = less", 5, 8, "unknown object 'c'"),
        ("goal: 'Q[a, b] = less and\n  ''Q[a, b]'", 4, 3, "no quotes"),
        ("goal: Q[a, b] = less and", 3, 25, "found the end of the formula"),
        ("goal: (true", 3, 12, "expected ')'"),
        ("goal: eventualy true", 3, 7, "did you mean 'eventually'?"),
        ("goal: true untill true", 3, 12, "did you mean 'until'?"),
        ("goal: Q[a] = less", 3, 7, "relates 2 objects, not 1"),
        ("goal: if true then true", 3, 24, "write 'f -> g'"),
        ("goal: forall x in things. true", 3, 19, "unknown group 'things'"),
        ("goal: forall x in objects: true", 3, 26, "write a full stop"),
        ("goal:\n  - forall a in objects: Q[a, b] = less", 4, 5, "read as a label"),
        ("goal:\n  - eventually: Q[a, b] = less", 4, 5, "takes no colon"),
        ("goal:\n  or:\n  - 'true'\n  - 'false'", 4, 3, "takes no colon"),
        ("goal:\n  Q[a, b] = less until: 'true'", 4, 3, "takes no colon"),
        ("groups: {rooms: a, b}", 3, 20, "a key without a value"),
        ("goal: [Q[a, b] = less]", 3, 9, "YAML splits a formula"),
        ("define: {'f(x, y)': 'true'}\ngoal: [f(a, b)]", 4, 11, "YAML splits a formula"),
        ("goal: ! Q[a, b] = less", 3, 7, "write 'not'"),
        ("goal:\n  - !Q[a, b] = less", 4, None, "write 'not'"),
        ("goal:\n  label:", 4, None, "expected a formula, found nothing"),
        ("goal: 'true'\ngoal: 'false'", 4, 1, "also on line 3"),
        ("goal: 'true'\nGoal: 'false'", 4, 1, "appears twice"),
        ("invariant: 'true'", 3, 1, "did you mean 'invariants'?"),
        ("define:\n  f: g\n  g: f", 5, 6, "f uses g uses f"),
        ("define:\n  f: Q[x, a] = less\ngoal: forall x in objects. f", 4, 8, "unknown object 'x'"),
        ("define:\n  f(x): 'true'\ngoal: f", 5, 7, "takes 1 argument, not 0"),
        ("define:\n  always: 'true'", 4, 3, "is a keyword"),
        ("groups: {objects: [a]}", 3, 10, "always holds every object"),
        ("fixed: walls", 3, 8, "unknown group or object"),
        ("changes: two", 3, 10, "unknown rule of motion"),
        ("calculi: {R: rcc8}", 1, 11, "not both"),
        ("goal:\n  - 'true'\n\t- 'true'", 5, None, "indented with a tab"),
        ("---\ngoal: 'true'", 4, 1, "a second document"),
        ("goal: &x [*x]", 3, 11, "no anchor"),
        ("goal: \0", 3, 7, "U+0000"),
    ],
)
def test_mistakes(text, line, column, says):
    error = error_of(f"calculus: point\nobjects: [a, b]\n{text}")
    assert says in str(error)
    assert (error.line, column and error.column) == (line, column)
