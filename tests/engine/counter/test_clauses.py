from worlds import two_points

import qsim_asp


def test_rules_with_a_positive_loop_are_counted_rightly(rules):
    path = rules('#program step(t). p(t) :- q(t). q(t) :- p(t). p(t) :- rel("Q", a, b, less, t). :- not p(t).')
    assert qsim_asp.count(two_points(), rules=[path]).count == 1


def test_an_acyclicity_constraint_is_counted_rightly(rules):
    path = rules('#program step(t). #edge (1, 1) : rel("Q", a, b, less, t).')
    assert qsim_asp.count(two_points(), steps=2, rules=[path]).count == 2**3
