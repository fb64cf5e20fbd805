from commands import PASSING_FILE


def test_the_text_tells_the_story(cli):
    done = cli("solve", "-", stdin=f"name: Passing\n{PASSING_FILE}")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == (
        "Passing: a shortest simulation has 2 steps (3 stages).\n\n"
        "stage 0   a less b\n"
        "step 1    a / b    less -> equal\n"
        "step 2    a / b    equal -> greater\n"
    )


def test_the_furniture_moves_rather_than_the_rooms(cli):
    steps = [line[10:] for line in cli("solve", "piano-draft").stdout.splitlines() if "->" in line]
    assert {line.split()[0] for line in steps} == {"piano", "table"}


def test_a_fixed_object_is_not_the_one_that_moves(cli):
    text = "calculus: point\nobjects: [a, b, c]\nfixed: [a, c]\ninitial: Q[a, b] = less and Q[b, c] = less\n"
    text += "invariants: Q[b, c] = less\ngoal: Q[a, b] = equal"
    assert "step 1    b / a    greater -> equal" in cli("solve", "-", stdin=text).stdout
