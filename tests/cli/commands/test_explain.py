import json

from commands import PASSING_FILE


def test_why_not_does_not_call_the_scenario_impossible(cli):
    arguments = "explain", "-", "--why-not", "always Q[a, b] = less"
    assert cli(*arguments, stdin=PASSING_FILE).stdout.startswith(
        "stdin: no simulation of any length satisfies the formula."
    )
    answer = json.loads(cli(*arguments, "--format", "json", stdin=PASSING_FILE).stdout)
    assert (answer["verdict"], answer["steps"]) == ("impossible", None)
