def test_a_predicate_that_the_encodings_use_draws_a_warning(cli, rules):
    path = rules("my_start(0).\ninitial(T) :- my_start(T).")
    assert "mine.lp:2:1: warning: the simulator uses initial/1" in cli("solve", "piano-draft", "--with", path).stderr
