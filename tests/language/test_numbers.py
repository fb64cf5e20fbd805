"""Text that may be a number or a word is read in one way, wherever it stands."""

import re

import pytest
from worlds import METHODS, brute_force, error_of, keys

import qsim_asp


def test_a_cell_with_a_leading_zero_is_a_number(cli, faults):
    done = cli("verify", str(faults / "leading-zero.yaml"), "always hour != 5")
    assert done.returncode == 1
    assert "refuted: always hour != 5" in done.stdout


# Each # is a place for a leading zero.
X = "variables: {x: integer 0..3}\n"
PADDED = [
    X + "initial: x = #2",
    X + "initial: x < #2 or x = -#1 + #4",
    X + "initial: x in {#1, 3}",
    X + "initial: x not in #1..#2",
    X + "initial: exists i in {#1, #2}. x = i",
    X + "initial: forall i in #1..2. x != i and (i = #1 -> x < 3)",
    X + "initial: exactly #1 i in #1..3. i > x",
    X + "parameters: {n: #2}\ninitial: x = n",
    X + "define: {is(v): x = v}\ninitial: is(#2)",
    X + "tables: {'t[#0..3]': {#1: #2, #2: #1}}\ninitial: t[x] = #2 or x = t[#2] + 2",
    X + "tables: {'t[{#1, #2}]': {#1: -#1, 2: 3}}\ninitial: t[x] + 1 = 0 or x = t[2]",
    X + "tables: {'t[#0..3, 0..1]': [[#1..2, #1]]}\ninitial: t[x, #1]",
    X + "actions: {'go(n in {#1, #2})': {set: {x: n}}}\ninitial: go(#2)",
    X + "actions: {go: {set: {x: #2}}}",
    "variables: {x: [#1, #2, 10], y: [#2, #3, 10]}\ninitial: x = y and unchanged x and unchanged y",
    "variables: {x: [#1, #2, no], y: integer #0..2}\ninitial: x != y and unchanged x and next y = #1",
    "variables: {x: #0..2, y: integer #1..2}\nactions: {go: {set: {x: y}}}\ninitial: x < y",
    "variables: {x: #0..1, y: #0..1, z: #0..1}\ninitial: x + y = z and unchanged x",
    "variables: {i: #1..2, 'lit[#1..2]': boolean}\nactions: {go: {set: {'lit[i]': 'not lit[#1]'}}}",
    "calculus: point\nobjects: [#1..2]\ntransient: [objects]\nvariables: {i: #1..2}\ndefine: {here(o): present(o)}\n"
    "initial: Q[i, #2] = equal and here(i + 0) or Q[#1, #2] = less",
]


def with_zeros(text, chosen):
    places = iter(range(text.count("#")))
    return re.sub("#", lambda _: "0" if next(places) in chosen else "", text)


@pytest.mark.slow
@pytest.mark.parametrize("text", PADDED)
def test_no_leading_zero_changes_the_simulations(text):
    expected = keys(brute_force(qsim_asp.loads(with_zeros(text, ())), 1))
    assert expected
    places = range(text.count("#"))
    for chosen in [*([place] for place in places), places]:
        scenario = qsim_asp.loads(with_zeros(text, chosen))
        assert keys(brute_force(scenario, 1)) == expected, chosen
        for method in METHODS:
            assert keys(qsim_asp.simulations(scenario, steps=1, method=method)) == expected, chosen


def test_a_parameter_on_the_command_line_may_have_a_leading_zero(cli):
    assert cli("count", "hanoi", "-c", "n=02").stdout == cli("count", "hanoi", "-c", "n=2").stdout != ""


@pytest.mark.parametrize(("declared", "written"), [("5", "05"), ("05", "5"), ("05", "5.0"), ("05", "005")])
def test_a_recording_may_spell_a_number_otherwise_and_output_keeps_the_declared_spelling(declared, written):
    rows = [["frame", f"hour[{written.removesuffix('.0')}]"], [1, written]]
    scenario = qsim_asp.loads(f"variables: {{'hour[{declared}..6]': integer {declared}..7}}", observations=rows)
    assert qsim_asp.solve(scenario).simulations[0].stages[0][f"hour[{declared}]"] == declared


def values(text):
    return sorted({each.stages[0]["x"] for each in qsim_asp.simulations(qsim_asp.loads(text), steps=0)})


def test_values_that_differ_only_in_zeros_stay_apart():
    head = "variables: {x: [0, 00, 1], y: [0, 1]}\ntables: {'pays[x]': {0: 1, 00: 2}}\ninitial: "
    assert values(head + "x = 00") == values(head + "pays[x] = 2") == ["00"]
    assert values(head + "x = y") == values(head + "x = y + 0") == ["0", "1"]
    assert values(head + "exists v in {0, 00}. x = v") == ["0", "00"]
    assert "the same number" in error_of(X + "initial: exists v in {0, 00}. x = v").message


def test_codes_keep_their_declared_order():
    assert values("variables: {x: 00 < 01 < 11 < 10}\ntables: {'t[0..0]': {0: 11}}\ninitial: x > t[0]") == ["10"]


TABLE = """\
objects: [a, b]
variables: {x: integer 0..9, 'lit[0..9]': boolean}
tables:
  good[objects]: {a: 1}
  t[objects]: {a: 1, b: WORD}
define: {cell(o): 't[o]', same(v): v, at(v): x = v}
"""


@pytest.mark.parametrize("word", ["5h", "null", "1e3"])
@pytest.mark.parametrize(
    "use",
    [
        "actions: {go: {set: {x: 't[a]'}}}",
        "actions: {'go(o in objects)': {set: {x: 'if x = 0 then good[o] else t[o]'}}}",
        "actions: {'go(n in 0..1)': {set: {x: 'if x = 0 then n else cell(b)'}}}",
        "goal: x = t[b]",
        "goal: next t[b] != x",
        "goal: t[b] = good[a]",
        "goal: x = same(t[b])",
        "goal: t[b] < 3",
        "goal: x in {0, t[b]}",
        "goal: x in 0..t[b]",
        "goal: sum(o in objects. t[o]) = 3",
        "goal: lit[t[b]]",
        "goal: at(t[b])",
    ],
)
def test_a_word_in_a_table_that_feeds_a_number_is_an_error_at_its_cell(word, use):
    error = error_of(TABLE.replace("WORD", word) + use)
    assert (error.line, error.column) == (5, 25)
    assert error.message == f"'{word}' is no whole number, but a cell of t is used as one"


def test_a_table_may_mix_words_and_numbers_where_both_are_wanted():
    head = "variables: {x: [1, 2, wall]}\ntables: {'t[0..1]': {0: 1, 1: wall}}\ninitial: "
    assert values(head + "t[0] = 1 and t[1] != -1 and x = t[1]") == ["wall"]
