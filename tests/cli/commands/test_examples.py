def test_every_example_can_be_printed_and_is_free_of_slips(cli):
    names = [line.split()[0] for line in cli("examples").stdout.splitlines()]
    assert {"piano", "piano-draft", "navigation", "phagocytosis"} <= set(names)
    assert cli("examples", "piano", "-o", "mine.yaml").returncode == 0
    for name in [*names, "mine.yaml"]:
        done = cli("check", name)
        assert (done.returncode, "warning" in done.stderr) == (0, False)
