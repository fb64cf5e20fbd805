import pytest
from worlds import error_of, traces


@pytest.mark.parametrize(
    "text",
    [
        "initial:\n  - Q[a, b] = less\n  -\ngoal:\ninvariants: []\ngroups:\ndefine: ~\nfixed:",
        "initial:\n  - label: Q[a, b] = less",
        "initial:\n  'always': Q[a, b] = less\n  what comes next: 'true'",
        "groups: {none: , both: {a, b}}\ninitial: Q[a, b] = less",
        "initial:\n  label:\n    - Q[a, b] != equal\n    - Q[a, b] != greater",
        "initial: &low Q[a, b] = less\ngoal: *low",
        "initial: &both {low: 'Q[a, b] = less'}\ngoal: {<<: *both}",
        "initial: “Q[a, b] = less”",
        "initial:\n\t- Q[a,\tb] = less\n...\n",
        "initial:\xa0Q[a,\xa0b] = less",
        "initial: '!Q[a, b] in {=, >}'",
    ],
)
def test_ways_to_write_a_section(text):
    assert traces(text) == {"<"}


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("", "the file is empty"),
        ("objects: [a]", "no 'calculus'"),
        ("calculus: rcc8", "no 'objects'"),
        ("calculus: rcc9\nobjects: [a]", "did you mean 'rcc"),
        ("calculus: rcc8\nobjects: [living room]", "such as 'living_room'"),
        ("calculus: rcc8\nobjects: [a, a]", "appears twice"),
        ("calculus: rcc8\nobjects: [Ab, aB]\ngoal: ab = Ab", "could be 'Ab' or 'aB'"),
        ("calculus: flipflop\nobjects: [a, b]", "at least three objects"),
    ],
)
def test_mistakes_in_the_head(text, says):
    assert says in str(error_of(text))


def test_several_mistakes_are_reported_together_and_once():
    text = (
        "calculus: point\nobjects: [a]\ndefine: {f: oops}\ngoals: x\ninitial:\n- f\n- Q[a, z] = less\n- Q[a, a] = lss"
    )
    assert [line.split(":")[1] for line in str(error_of(text)).splitlines() if "error:" in line] == ["3", "4", "7", "8"]
