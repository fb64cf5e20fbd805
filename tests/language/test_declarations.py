import pytest
from worlds import error_of

import qsim_asp


@pytest.mark.parametrize(
    ("declaration", "count"),
    [
        ("open: boolean", 2),
        ("light: [red, amber, green]", 3),
        ("level: low < mid < high", 3),
        ("floor: 0..n", 5),
        ("peg[objects]: [left, right]", 8),
        ("near[rooms, rooms]: boolean", 16),
        ("on[rooms]: objects", 9),
        ("at: [rooms, nowhere]", 3),
    ],
)
def test_the_forms_of_a_variable(declaration, count):
    text = f"parameters: {{n: 4}}\nobjects: [a, b, c]\ngroups: {{rooms: [a, b]}}\nvariables:\n  {declaration}"
    assert len(list(qsim_asp.simulations(qsim_asp.loads(text)))) == count


@pytest.mark.parametrize(
    ("text", "column", "says"),
    [
        ("variables: {light: [red, red]}", 26, "the value 'red' appears twice"),
        ("variables: {light: bool}", 20, "unknown group 'bool'"),
        ("variables: {light: []}", 20, "a variable needs a value"),
        ("variables: {'peg[discs]': boolean}", 18, "unknown group or object 'discs'"),
        ("variables: {next: boolean}", 13, "'next' is a keyword"),
        ("transient: [c]\nvariables: {v: boolean}", 13, "unknown group or object 'c'"),
        ("calculi: {M: {objects: [a]}}", 14, "the array M has no 'calculus'"),
    ],
)
def test_a_faulty_declaration(text, column, says):
    error = error_of(f"objects: [a, b]\n{text}")
    assert (error.line, error.column) == (2, column)
    assert says in error.message


def test_an_array_over_some_objects_has_no_other_pairs():
    text = "objects: [a, b, c]\ncalculi: {M: {calculus: point, objects: [c, a]}}"
    assert list(qsim_asp.solve(qsim_asp.loads(text)).simulations[0].stages[0]) == ["M[a,c]"]
    assert error_of(f"{text}\ngoal: M[a, b] = less").message == "M has no entry for 'b'"
