"""Numbers, tables and operators with bounds."""

import pytest
from worlds import METHODS, brute_force, error_of

import qsim_asp
from qsim_asp.compiler.formulas.problem import expand

pytestmark = pytest.mark.filterwarnings("ignore::qsim_asp.ScenarioWarning")

HEAD = """\
objects: [a, b]
parameters: {n: 3}
tables:
  cap[objects]: {a: n, b: 2 * n - 1}
  dx[{up, down}]: {up: 1, down: -1}
  after[light]: {red: green}
  wall[0..2, 0..2]: [[1, 0..1]]
variables:
  x: integer -n..n - 1
  light: [red, green]
define:
  twice(v): 2 * gap(v, 0)
  gap(v, w): abs(v - w)
  small(v): v < 1
initial: >
  """


def values_of_x(formula):
    stages = (simulation.stages[0] for simulation in qsim_asp.simulations(qsim_asp.loads(HEAD + formula), steps=0))
    return sorted({int(stage["x"]) for stage in stages})


@pytest.mark.parametrize(
    ("formula", "values"),
    [
        ("true", [-3, -2, -1, 0, 1, 2]),
        ("x = -1", [-1]),
        ("x = n-1", [2]),
        ("-x = 2", [-2]),
        ("1 - x - 1 = 2", [-2]),
        ("(x + 1) * 2 = 4", [1]),
        ("x div 2 = -1", [-2, -1]),
        ("x mod -2 = -1", [-3, -1, 1]),
        ("2 div x != 2 div x", [0]),
        ("max(x, 0, -x) = 3", [-3]),
        ("x < 9 and x > 1", [2]),
        ("x in -9..-2", [-3, -2]),
        ("x not in -2..n - 2", [-3, 2]),
        ("x in {-3, 1..2}", [-3, 1, 2]),
        ("x + 1 in cap[a]..cap[b]", [2]),
        ("forall i in 1..9. x < i", [-3, -2, -1, 0]),
        ("exists i, j in 0..2. i < j and x = i - j", [-2, -1]),
        ("exactly n - 1 i in -3..2. i > x", [0]),
        ("exists d in {up, down}. x = dx[d]", [-1, 1]),
        ("x = (if after[light] = green then 1 else 2) and light = green", [2]),
        ("wall[x, 1]", [1]),
        ("not wall[1, x]", [-3, -2, -1, 2]),
        ("x + x + x + count(o in objects. cap[o] > 3) = -5", [-2]),
        ("twice(x + 1) = 2", [-2, 0]),
        ("small(x * x)", [0]),
        ("next x + 1 != x", []),
        ("next x not in 0..1", []),
    ],
)
def test_the_value_of_a_term(formula, values):
    assert values_of_x(formula) == values


@pytest.mark.parametrize(
    ("formula", "at", "says"),
    [
        ("light + 1 = 2", "light", "'light' is no number"),
        ("x + red = 2", "red", "'red' is no number"),
        ("forall o in objects. o + 1 = 2", "objects", "'a' is no number"),
        ("cap[light] = 2", "light", "cap has no entry for 'light'"),
        ("wall[1, 7]", "7", "wall has no entry for '7'"),
        ("cap[a, b] = 2", "cap", "cap takes 1 object, not 2"),
        ("cap[a] = red", "=", "no value in common"),
        ("x + y = 1", "y", "unknown name 'y'"),
        ("x = 7", "7", "x has no value '7'"),
        ("min(x) = 1", "min", "takes 2 arguments or more"),
        ("twice(red) = 1", "red", "'red' is no number"),
        ("small(0) + 1 = x", "+", "expected a connective"),
        ("forall i in 1..n. forall j in 0..i. x = j", "0..i", "cannot depend on 'i'"),
        ("eventually[3..1] true", "3..1", "hold no number of steps"),
        ("true release[0..1] true", "[", "takes no bounds"),
        ("eventually[0..99999999] x = 0", "eventually", "exceeds the limit"),
    ],
)
def test_a_mistake_is_shown_at_its_place(formula, at, says):
    error = error_of(HEAD + formula)
    assert says in error.message
    assert (error.line, error.column) == (HEAD.count("\n") + 1, 3 + formula.index(at))


@pytest.mark.parametrize(
    ("table", "says"),
    [
        ("t[objects]: {a: 1, c: 2}", "t has no entry for 'c'"),
        ("t[objects, objects]: [[a, b], [a]]", "t takes 2 indices, not 1"),
        ("t[objects, objects]: {a: 1}", "a mapping must stand here"),
        ("t[objects]: {objects: 1, a: 2}", "t[a] is given twice"),
        ("t: {a: 1}", "a table needs an index"),
        ("v[objects]: {a: 1}", "the name 'v' is taken"),
    ],
)
def test_a_faulty_table(table, says):
    error = error_of(f"objects: [a, b]\nvariables: {{v: boolean}}\ntables:\n  {table}")
    assert (error.line, says in error.message) == (4, True)


def test_a_bracket_between_braces_gets_its_hint():
    assert "YAML allows no [ in plain text between braces" in str(error_of("variables: {v[0..1]: boolean}"))


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("variables: {sum: 0..2, abs: [min, max]}\ninitial: sum > 0 and abs = min", 2),
        ("variables: {div: boolean, mod: boolean}\ninitial: div and (mod or div) and unchanged mod", 2),
        (
            "variables: {p: [a, b]}\ndefine:\n  min(x, y): enabled(x)\n  enabled(x): p = x\ninitial: min(a, a)",
            1,
        ),
        ("objects: [a]\nvariables: {'once[objects]': boolean}\ninitial: once[a] and always once[a]", 1),
        ("objects: [a, b]\ncalculi: {weak_eventually: point}\ninitial: weak_eventually[a, b] = less", 1),
        ("objects: [a, b]\ngroups: {integer: [a, b]}\nvariables: {v: integer, w: 'integer, real'}", 6),
        ("objects: [3, 1, 2]\nvariables: {v: objects}\ninitial: exists o in objects. v = o and o < 1", 1),
        ("variables: {v: 3 < 2 < 1}\ninitial: v < 1", 2),
        ("parameters: {count: 1}\nvariables: {v: 0..count}\ninitial: v = count", 1),
    ],
)
def test_the_users_names_and_orders_win(text, count):
    assert qsim_asp.count(qsim_asp.loads(text), steps=0).count == count


def size_of(text):
    problem = expand(qsim_asp.loads(text))
    nodes = (problem.graph.nodes[formula] for formula in problem.graph.below(problem.formulas()))
    return sum(1 + len(getattr(node, "operands", ())) for node in nodes)


def test_a_sum_and_a_deadline_have_a_size_that_grows_slowly():
    compared = "variables: {{'v[1..{0}]': integer 0..9}}\ninitial: sum(i in 1..{0}. v[i]) = 40"
    assert size_of(compared.format(20)) < 1_000
    computed = "variables: {{'v[1..{0}]': integer 0..3}}\ninitial: sum(i in 1..{0}. v[i]) mod 7 = 3"
    assert size_of(computed.format(20)) < 5 * size_of(computed.format(10))
    deadline = "variables: {{p: boolean}}\ntrajectory: not eventually[0..{}] p"
    assert size_of(deadline.format(2_000)) <= 5 * 2_000 + 5


@pytest.mark.parametrize("formula", ["v[1] * v[2] * v[3] = 7", "sum(i in 1..60. v[i]) mod 7 = 3"])
def test_arithmetic_past_the_limit_is_refused_at_its_constraint(formula, monkeypatch):
    monkeypatch.setenv("QSIM_ASP_MAX_EXPANSION", "5000")
    scenario = qsim_asp.loads(f"variables: {{'v[1..60]': integer 1..20}}\ninitial: {formula}")
    with pytest.raises(qsim_asp.ScenarioError, match="the arithmetic exceeds the limit") as caught:
        qsim_asp.solve(scenario)
    assert caught.value.line == 2


@pytest.mark.parametrize(
    ("formula", "meaning"),
    [
        ("x in {next x, 0}", lambda x, y: x in (y, 0)),
        ("x not in {next x, 0}", lambda x, y: x not in (y, 0)),
        ("x in {0, 1..next x}", lambda x, y: x == 0 or 1 <= x <= y),
        ("x in {0, later}", lambda x, y: x in (0, y + 1)),
        ("x in {0, 2 div next x}", lambda x, y: x == 0 or (y != 0 and x == 2 // y)),
        ("x in 1..next x", lambda x, y: 1 <= x <= y),
        ("x not in 1..next x", lambda x, y: not 1 <= x <= y),
        ("x not in (next x)..1", lambda x, y: not y <= x <= 1),
        ("next x + 0 not in 1..2 div x", lambda x, y: x == 0 or not 1 <= y <= 2 // x),
        ("next x + 0 not in {}", lambda x, y: True),
        ("(exists i in {0}. i in {next x, x})", lambda x, y: 0 in (x, y)),
    ],
)
@pytest.mark.parametrize("shift", ["next", "previous"])
def test_a_set_or_a_range_with_a_stage_that_does_not_exist_is_false(formula, meaning, shift):
    head = f"variables: {{x: integer 0..2}}\ndefine: {{later: {shift} x + 1}}\n"
    section, order = ("initial", 1) if shift == "next" else ("goal", -1)
    scenario = qsim_asp.loads(f"{head}{section}: {formula.replace('next', shift)}")
    expected = {(x, y)[::order] for x in range(3) for y in range(3) if meaning(x, y)}
    for steps, runs in ((0, set()), (1, expected)):
        solved = (qsim_asp.simulations(scenario, steps=steps, method=method) for method in METHODS)
        for found in (brute_force(scenario, steps), *solved):
            assert {tuple(int(stage["x"]) for stage in each.stages) for each in found} == runs


@pytest.mark.parametrize(
    ("formula", "hint"),
    [
        ("piano / study = inside", "'Q[piano, study]'"),
        ("eventually next piano/study in {inside, meet}", "'Q[piano, study]'"),
        ("piano / study = less", "'Size[piano, study]'"),
        ("forall o in objects. o / study != inside", "'Q[o, study]'"),
        ("piano / study / hall = left", "'LR[piano, study, hall]'"),
        ("x / 2 = 1", "'div'"),
        ("forall i, j in 1..2. i / j = 1", "'div'"),
    ],
)
def test_a_slash_between_objects_gets_the_hint_to_name_the_array(formula, hint):
    head = "calculi: {Q: rcc8, Size: point, LR: flipflop}\nobjects: [piano, study, hall]\nvariables: {x: 0..2}\n"
    assert str(error_of(f"{head}goal: {formula}")).endswith(f"write {hint}")
