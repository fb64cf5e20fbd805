def test_without_a_goal_the_answer_says_which_length_it_covers(cli, faults):
    arguments = "ask", faults / "road-rules.yaml", "always not collision"
    done = cli(*arguments)
    assert done.returncode == 0
    assert "no goal, so this answer covers only the simulations of 0 steps" in done.stderr
    longer = cli(*arguments, "--steps", "5")
    assert longer.returncode == 1
    assert "no goal" not in longer.stderr
