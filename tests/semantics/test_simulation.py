import qsim_asp


def test_a_stage_is_a_mapping_that_reads_in_either_order():
    stage = qsim_asp.solve(qsim_asp.load("boxes")).simulations[0].stages[-1]
    assert (stage["green", "red"], stage["red", "green"], stage["red", "red"]) == ("inside", "contains", "equal")
    assert stage["Size[green, red]"] == "less"
    assert list(stage)[:2] == ["Q[red,green]", "Q[red,blue]"]
    assert dict(stage) == stage
    assert ("red", "nobody") not in stage
    assert 3 not in stage
