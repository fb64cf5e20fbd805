import random
import sys
from itertools import groupby

import pygraphviz
import pytest
from sweeps import BOTH, sweep
from worlds import WORLDS, brute_force, solvable_world

import qsim_asp
from qsim_asp.cli.main import main
from qsim_asp.pictures.simulation_graph import START, simulation_graph, steps_of


def paths(graph, node=START):
    if node in graph.ends:
        yield ()
    for branch in graph.branches:
        if branch.source == node:
            yield from ((branch, *rest) for rest in paths(graph, branch.target))


@sweep(world=WORLDS, projected=BOTH, kind=["simulations", "stories", "loops"])
def test_the_paths_are_exactly_the_simulations_given(world, projected, kind, seed):
    scenario, length, _, simulations = solvable_world(world, seed)
    entries = list(scenario.signature.written)[: 1 if projected else None]
    as_stories = kind == "stories"
    if kind == "loops":
        simulations = brute_force(scenario, length, loop=True) or simulations

    def word(stages, loop_to):
        rows = [tuple(stage.relations[entry] for entry in entries) for stage in stages]
        return tuple(row for row, _ in groupby(rows)) if as_stories else tuple(rows), loop_to

    words = {word([s.stages[0], *(after for _, after in s.transitions())], s.loop_to): s for s in simulations}
    given = random.Random(seed).sample(list(words), min(len(words), 25))
    graph = simulation_graph([steps_of(words[each], entries if as_stories else None) for each in given], entries)
    indices = []
    for path in paths(graph):
        steps = [step for branch in path for step in branch.steps]
        indices.append(given.index(word([step.after for step in steps], steps[-1].loop_to)))
        assert all(indices[-1] in branch.entered for branch in path)
    assert sorted(indices) == list(range(len(given)))


def test_the_dot_of_the_piano_has_32_paths_over_far_fewer_branches(tmp_path):
    scenario = qsim_asp.load("piano")
    qsim_asp.write_result(scenario, qsim_asp.solve(scenario, n=0), tmp_path / "piano.dot")
    graph = pygraphviz.AGraph(string=(tmp_path / "piano.dot").read_text("utf-8"))

    def ways(node):
        return (node.attr["shape"] == "doublecircle") + sum(ways(edge[1]) for edge in graph.out_edges(node))

    assert (ways(graph.get_node(START)), graph.number_of_edges()) == (32, 35)
    assert any("piano / study  inside → coveredby" in edge.attr["label"] for edge in graph.edges())


@pytest.mark.slow
def test_a_graph_that_is_too_large_to_read_says_so(tmp_path):
    scenario = qsim_asp.load("phagocytosis")
    result = qsim_asp.solve(scenario, n=400, project=["enzyme,vacuole"])
    with pytest.warns(UserWarning, match="the graph is left out: .* too large to read; try --project"):
        qsim_asp.write_result(scenario, result, tmp_path / "a", format="graph")
    text = (tmp_path / "a").read_text("utf-8")
    assert "too large to read" in text and "--project" in text and 'class="branch' not in text
    assert "Their graph is too large to read." in result._repr_svg_()


@pytest.mark.parametrize("form", ["graph", "svg", "html"])
def test_the_command_says_on_standard_error_that_the_graph_is_left_out(form, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("qsim_asp.render.picture_formats.draw_graph", lambda labelled, clickable: None)
    monkeypatch.setattr("signal.signal", lambda number, handler: None)  # The command would keep Ctrl-C from pytest.
    assert main(["solve", "overtaking", "--steps", "3", "-n", "2", "--format", form, "-o", str(tmp_path / "a")]) == 0
    assert capsys.readouterr().err.count("note: the graph is left out") == 1


def test_without_graphviz_all_but_the_graph_is_drawn(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    scenario = qsim_asp.load("river")
    result = qsim_asp.solve(scenario, n=0)
    for form in ("svg", "html", "graph"):
        with pytest.warns(UserWarning, match="the graph is left out: it needs the package pygraphviz"):
            qsim_asp.write_result(scenario, result, tmp_path / "a", format=form)
        assert "needs the package pygraphviz" in (tmp_path / "a").read_text("utf-8")
    assert "needs the package pygraphviz" in result._repr_svg_()
    qsim_asp.write_result(scenario, result, tmp_path / "a.dot")
    assert "->" in (tmp_path / "a.dot").read_text("utf-8")
