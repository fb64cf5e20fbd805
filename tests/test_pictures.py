"""Pictures are true. These tests read the SVG itself, and share no geometry with the code that draws it."""

import re
import subprocess
import sys
from dataclasses import replace
from itertools import combinations, pairwise, product
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import qsim_asp
from qsim_asp import Result, Simulation, Stage
from qsim_asp.analysis.layout import films
from qsim_asp.calculi import catalogue
from qsim_asp.calculi.writer import to_yaml
from qsim_asp.render import pictures
from qsim_asp.solver.options import Options
from qsim_asp.sources import shipped

SVG = "{http://www.w3.org/2000/svg}"
HOSTILE = "</script><b>&\"']]><!--"


def order(a, b):
    return "<" if a < b else ">" if a > b else "="


def rcc8(a, b):
    """By the points that two boxes share, among enough points to tell."""

    def samples(*ends):
        return {(p + q) / 2 for p in ends for q in ends}

    grid = list(product(samples(*a[:2], *b[:2]), samples(*a[2:], *b[2:])))
    whole_a, whole_b = ({(x, y) for x, y in grid if s[0] <= x <= s[1] and s[2] <= y <= s[3]} for s in (a, b))
    inner_a, inner_b = ({(x, y) for x, y in grid if s[0] < x < s[1] and s[2] < y < s[3]} for s in (a, b))
    facts = {
        "disjoint": not whole_a & whole_b,
        "meet": not inner_a & inner_b,
        "equal": whole_a == whole_b,
        "inside": whole_a <= inner_b,
        "contains": whole_b <= inner_a,
        "coveredby": whole_a <= whole_b,
        "covers": whole_b <= whole_a,
    }
    return next((name for name, holds in facts.items() if holds), "overlap")


def allen(a, b):
    names = {"<<<<": "before", "<<=<": "meets", "<<><": "overlaps", "=<><": "starts", "><><": "during"}
    names |= {"><>=": "finishes", "=<>=": "equals", ">>>>": "after", ">=>>": "metby", "><>>": "overlappedby"}
    names |= {"=<>>": "startedby", "<<>>": "contains", "<<>=": "finishedby"}
    return names["".join(order(p, q) for p in a[:2] for q in b[:2])]


def flipflop(a, b, c):
    if a == b:
        return "triple" if a == c else "double"
    seen = complex(c[0] - a[0], a[1] - c[1]) * complex(b[0] - a[0], b[1] - a[1])  # Turned so that b lies due east.
    if seen.imag:
        return "left" if seen.imag > 0 else "right"
    along = order(seen.real, 0) + order(seen.real, (b[0] - a[0]) ** 2 + (b[1] - a[1]) ** 2)
    return {"<<": "back", "=<": "start", "><": "between", ">=": "end", ">>": "front"}[along]


# In SVG, y grows downwards.
RELATION = {
    "rcc8": rcc8,
    "rcc5": lambda a, b: {"meet": "disjoint", "coveredby": "inside", "covers": "contains"}.get(r := rcc8(a, b), r),
    "allen": allen,
    "point": lambda a, b: {"<": "less", "=": "equal", ">": "greater"}[order(a[0], b[0])],
    "cardinal": lambda a, b: (
        "N" * (a[1] < b[1]) + "S" * (a[1] > b[1]) + "W" * (a[0] < b[0]) + "E" * (a[0] > b[0]) or "EQ"
    ),
    "flipflop": flipflop,
}


def shape(element):
    number = {key: float(value) for key, value in element.items() if key in ("x", "y", "width", "height", "cx", "cy")}
    if element.tag == f"{SVG}circle":
        return number["cx"], number["cy"]
    return number["x"], number["x"] + number["width"], number["y"], number["y"] + number["height"]


def shapes(group):
    """Only siblings, so that whatever transforms one transforms all."""
    (parent,) = (each for each in group.iter() if each.find("*[@data-object]") is not None)
    assert not any(child.get("transform") for child in parent.findall("*[@data-object]"))
    return {child.get("data-object"): shape(child) for child in parent.findall("*[@data-object]")}


def groups(svg, kind):
    return ElementTree.fromstring(svg).findall(f".//*[@class='{kind}']")


def words(svg):
    return ["".join(element.itertext()) for element in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def assert_shows(scene, stage, array):
    assert set(scene) == set(stage.signature.objects)
    for objects in combinations(stage.signature.objects, array.calculus.arity):
        drawn = RELATION[array.calculus.name](*(scene[name] for name in objects))
        assert drawn == stage[f"{array.name}[{','.join(objects)}]"]


def read_back(simulation, svg=None):
    """The first array's scenes, after checking that every stage of every array has true shapes."""
    svg, stages = svg or simulation._repr_svg_(), simulation.stages
    assert not groups(svg, "graph")
    films = []
    for array in stages[0].signature.arrays:
        drawn = [g for g in groups(svg, "scene") if g.get("data-array") == array.name]
        scenes = {int(group.get("data-stage")): shapes(group) for group in drawn}
        for number, stage in enumerate(stages):  # An array that never changes is drawn once.
            assert_shows(scenes[number if len(drawn) > 1 else 0], stage, array)
        films.append([shapes(group) for group in drawn])
    return films[0]


def written(scenario, result, form="svg", **options):
    listing = pictures.FORMATS[form](scenario, Options(**options), len(result.simulations) > 1)
    return "".join(map(listing.add, result.simulations)) + listing.finish(result)


def staged(calculus, *scenes):
    """The simulation that has these scenes' relations."""
    names = "abcdefgh"[: len(scenes[0])]
    signature = qsim_asp.loads(f"calculus: {calculus}\nobjects: [{', '.join(names)}]").signature
    known = signature.arrays[0].calculus
    relations = ([RELATION[calculus](*some) for some in combinations(scene, known.arity)] for scene in scenes)
    return Simulation(tuple(Stage(signature, tuple(map(known.find, some))) for some in relations))


def sizes(film, name):
    return {(box[1] - box[0], box[3] - box[2]) for box in (scene[name] for scene in film)}


@pytest.mark.parametrize("name", shipped.scenarios())
def test_every_shipped_scenario_has_true_shapes(name):
    scenario = qsim_asp.load(name)
    loop = "--loop" in scenario.description
    result = qsim_asp.solve(scenario, loop=loop)
    read_back(result.simulations[0], written(scenario, result, loop=loop))


@pytest.mark.parametrize("quarter", range(4))
def test_in_all_32_piano_simulations_the_rooms_stay_and_the_furniture_is_rigid(quarter):
    simulations = sorted(qsim_asp.simulations(qsim_asp.load("piano")), key=lambda s: [t.relations for t in s.stages])
    assert len(simulations) == 32
    for simulation in simulations[quarter::4]:
        film = read_back(simulation)
        for room in ("bedroom", "corridor", "living", "study"):
            assert len({scene[room] for scene in film}) == 1
            ((width, height),) = sizes(film, room)
            assert 1 / 3 < width / height < 3
        assert len(sizes(film, "piano")) == len(sizes(film, "table")) == 1


spans = st.lists(st.integers(0, 5), min_size=2, max_size=2, unique=True).map(sorted).map(tuple)
spots = st.tuples(st.integers(0, 3), st.integers(0, 3))
boxes = st.tuples(spans, spans).map(lambda both: both[0] + both[1])
SHAPES = {"rcc8": boxes, "rcc5": boxes, "allen": spans, "point": spots, "cardinal": spots}


@pytest.mark.parametrize("calculus", SHAPES)
@settings(max_examples=20, deadline=None, derandomize=True)
@given(data=st.data())
def test_the_coordinates_in_the_svg_have_the_relations_of_random_scenes(calculus, data):
    still = data.draw(st.lists(SHAPES[calculus], max_size=3))
    count = data.draw(st.integers(1, 3))
    moving = data.draw(st.lists(st.tuples(*[SHAPES[calculus]] * count), min_size=1, max_size=4))
    simulation = staged(calculus, *([*still, *movers] for movers in moving))
    film = read_back(simulation)
    if calculus == "rcc8":  # The eye must agree: no relation may hang on a pixel or two.
        for scene, nudge in product(film, (-3, 3)):
            for a, b in combinations(scene.values(), 2):
                if (relation := rcc8(a, b)) in ("disjoint", "overlap", "inside", "contains"):
                    assert rcc8((a[0] - nudge, a[1] + nudge, a[2] - nudge, a[3] + nudge), b) == relation


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.lists(st.tuples(spots, spots, spots, spots), min_size=1, max_size=2))
def test_points_for_a_ternary_calculus_are_true_or_absent(scenes):
    simulation = staged("flipflop", *scenes)
    svg = simulation._repr_svg_()
    assert len(groups(svg, "scene")) + len(groups(svg, "graph")) == len(scenes)
    for group in groups(svg, "scene"):
        stage = simulation.stages[int(group.get("data-stage"))]
        assert_shows(shapes(group), stage, stage.signature.arrays[0])


def test_landmarks_may_share_a_place():
    read_back(staged("flipflop", [(0, 0), (0, 0), (0, 0)], [(0, 0), (0, 0), (1, 0)]))


def solved(text):
    scenario = qsim_asp.loads(text)
    return written(scenario, qsim_asp.solve(scenario))


@pytest.mark.parametrize("objects", ["cat, hut", "hut, cat"])
def test_a_mover_does_not_hide_the_scenery_that_it_equals(objects):
    svg = solved(f"calculus: rcc8\nobjects: [{objects}]\ninitial: Q[cat, hut] = inside\ngoal: Q[cat, hut] = equal")
    lower, upper = groups(svg, "scene")[-1].findall(".//*[@data-object]")
    assert (lower.get("stroke-dasharray"), upper.get("stroke-dasharray")) == (None, "6 6")


def test_a_mover_that_grows_leaves_each_name_in_its_own_box():
    rug, hut = (2, 5, 2, 5), (1, 6, 1, 6)
    simulation = staged("rcc8", *([hut, rug, cat] for cat in [(3, 4, 3, 4), rug, hut, (0, 7, 0, 7)]))
    for group in groups(simulation._repr_svg_(), "scene"):
        scene = shapes(group)
        for label in group.iter(f"{SVG}text"):
            x, y, own = float(label.get("x")), float(label.get("y")), scene[label.text]
            letter = (x - 4, x + 4, y - 10, y)
            assert rcc8(letter, own) == "inside"
            assert all(rcc8(letter, box) == "disjoint" for box in scene.values() if rcc8(box, own) == "inside")


def test_a_box_that_only_grows_has_no_arrow():
    hut = (1, 6, 1, 6)
    svg = staged("rcc8", [hut, (2, 5, 2, 5)], [hut, hut], [hut, (0, 7, 0, 7)])._repr_svg_()
    assert not ElementTree.fromstring(svg).findall(f".//{SVG}polygon")


def test_each_map_of_a_whole_track_names_its_array():
    said = words(
        solved(
            "calculi: {Real: cardinal, Felt: cardinal, Old: cardinal}\nobjects: [a, b]\ninvariants: Old[a, b] = N\n"
            "initial: Real[a, b] = N and Felt[a, b] = S\ngoal: Real[a, b] = NE and Felt[a, b] = SW"
        )
    )
    assert [below for above, below in pairwise(said) if above == "The whole track"] == [
        "Real (cardinal)",
        "Felt (cardinal)",
    ]


def test_the_map_holds_the_whole_track():
    simulation = qsim_asp.solve(qsim_asp.load("navigation")).simulations[0]
    (track,) = groups(simulation._repr_svg_(), "track")
    stops = {
        int(n): shape(stop) for stop in track.findall(".//*[@data-stages]") for n in stop.get("data-stages").split()
    }
    assert sorted(stops) == list(range(14))
    assert stops[0] == stops[13]
    for number, stage in enumerate(simulation.stages):
        assert_shows(shapes(track) | {"ship": stops[number]}, stage, stage.signature.arrays[0])


def test_a_loop_shows_its_way_back():
    simulation = qsim_asp.solve(qsim_asp.load("patrol"), loop=True).simulations[0]
    svg = simulation._repr_svg_()
    film = read_back(simulation, svg)
    assert len(film) == len(simulation.stages) + 1
    assert film[-1] == film[simulation.loop_to]
    assert f"Back to stage {simulation.loop_to}, for ever" in words(svg)


def test_captions_tell_what_changed_with_the_mover_first():
    room, far, near = (0, 4, 0, 4), (6, 7, 1, 2), (4, 5, 1, 2)
    svg = staged("rcc8", [room, far], [room, near], [room, near])._repr_svg_()
    said = [["".join(line.itertext()) for line in caption] for caption in groups(svg, "caption")]
    assert said == [["b / a", "disjoint"], ["b / a", "disjoint → meet"], ["nothing changes", ""]]


def test_a_projection_narrows_the_captions():
    scenario = qsim_asp.load("navigation")
    said = words(written(scenario, qsim_asp.solve(scenario), project=["ship,buoy_a"]))
    assert "ship / buoy_a" in said
    assert "ship / buoy_b" not in said


def test_a_stage_that_boxes_cannot_show_is_a_graph_that_says_why():
    # Five regions can all touch, but not five boxes.
    scenario = qsim_asp.loads(
        "calculus: rcc8\nobjects: [a, b, c, d, e]\n"
        "initial: forall x, y in objects. x != y -> Q[x, y] = disjoint\n"
        "goal: forall x, y in objects. x != y -> Q[x, y] = meet"
    )
    svg = written(scenario, qsim_asp.solve(scenario))
    assert [[group.get("data-stage") for group in groups(svg, kind)] for kind in ("scene", "graph")] == [["0"], ["1"]]
    assert "found no boxes with these relations. All pairs: meet." in " ".join(words(svg))


def test_false_shapes_are_never_drawn(monkeypatch):
    simulation = staged("rcc8", [(0, 1, 0, 1), (2, 3, 0, 1)])
    wrong = {0: {"a": (0, 50, 0, 50), "b": (50, 99, 0, 50)}}
    monkeypatch.setattr(films, "proportioned", lambda *_: wrong)
    read_back(simulation)
    monkeypatch.setattr(films, "by_search", lambda *_: (wrong, frozenset()))
    assert not groups(simulation._repr_svg_(), "scene")


def own_calculus(folder, table):
    (folder / "own.yaml").write_text(table, encoding="utf-8")
    (folder / "s.yaml").write_text("calculus: own.yaml\nobjects: [a, b]\ngoal: Q[b, a] = greater", encoding="utf-8")
    return qsim_asp.solve(qsim_asp.load(folder / "s.yaml"))._repr_svg_()


def test_a_calculus_gets_shapes_for_its_table_and_not_for_its_name(tmp_path):
    point = catalogue.built_in("point")
    assert groups(own_calculus(tmp_path, to_yaml(replace(point, name="time"))), "scene")
    vague = tuple(tuple(7 if 1 not in (r, s) else point.composition[r][s] for s in range(3)) for r in range(3))
    svg = own_calculus(tmp_path, to_yaml(replace(point, composition=vague, tractable=frozenset())))
    (label,) = groups(svg, "graph")[0].findall(".//*[@data-from]")
    assert (label.get("data-from"), "".join(label.itertext()), label.get("data-to")) == ("a", "less", "b")
    assert "no shapes are known for point" in " ".join(words(svg))


@pytest.mark.parametrize("count", [4, 5, 6])
def test_a_label_in_a_graph_lies_on_one_edge_only(count, monkeypatch):
    monkeypatch.setattr(films, "geometry_of", lambda _: None)
    (graph,) = groups(staged("allen", [(i, i + 2) for i in range(count)])._repr_svg_(), "graph")
    edges = [[float(edge.get(key)) for key in ("x1", "y1", "x2", "y2")] for edge in graph.iter(f"{SVG}line")]
    tracks = [[(x + (u - x) * i / 200, y + (v - y) * i / 200) for i in range(201)] for x, y, u, v in edges]
    labels = [shape(backing) for backing in graph.findall(f".//*[@data-from]/{SVG}rect")]
    assert len(labels) == len(edges) == count * (count - 1) // 2
    for left, right, top, bottom in labels:
        assert sum(any(left < x < right and top < y < bottom for x, y in track) for track in tracks) == 1


def test_names_stay_text():
    scenario = replace(qsim_asp.load("overtaking"), name=HOSTILE, description=f"{HOSTILE}\x01\uffff")
    assert words(written(scenario, qsim_asp.solve(scenario)))[:2] == [HOSTILE, HOSTILE]
    assert HOSTILE in words(pictures.neighbourhood(replace(catalogue.built_in("point"), name=HOSTILE)))


def test_without_a_simulation_the_picture_says_so():
    said = words(written(qsim_asp.load("piano"), Result("Piano movers", "stopped", None, False, reason="interrupted")))
    assert said[-1] == "Stopped: interrupted."


@pytest.mark.parametrize("name", catalogue.BUILT_IN)
def test_the_neighbourhood_graph_has_each_edge_once_and_true_examples(name):
    calculus = catalogue.built_in(name)
    svg = pictures.neighbourhood(calculus)
    drawn = [
        sorted((e.get("data-from"), e.get("data-to"))) for e in ElementTree.fromstring(svg).findall(".//*[@data-to]")
    ]
    pairs = zip(calculus.relations, calculus.neighbours, strict=True)
    assert sorted(drawn) == sorted([r, s] for r, mask in pairs for s in calculus.names(mask) if r < s)
    examples = [[found for _, found in sorted(shapes(group).items())] for group in groups(svg, "example")]
    assert tuple(RELATION[name](*example) for example in examples) == calculus.relations


def test_a_calculus_without_known_shapes_or_neighbours_still_shows_its_relations():
    calculus = replace(catalogue.built_in("point"), relations=("x", "y", "z"))
    assert {"x", "y", "z"} <= {*words(pictures.neighbourhood(calculus))}
    assert "This calculus has no neighbourhood." in words(pictures.neighbourhood(replace(calculus, neighbours=None)))


def test_a_notebook_shows_the_first_few_simulations_of_a_result():
    said = words(qsim_asp.solve(qsim_asp.load("navigation"), n=0)._repr_svg_())
    assert [word for word in said if word.startswith("Simulation")] == ["Simulation 1", "Simulation 2", "Simulation 3"]
    assert "9 simulations in all. These are the first 3." in said


def python(*arguments, seed="0"):
    command = [sys.executable, *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True, env={"PYTHONHASHSEED": seed})


def test_importing_the_package_loads_no_drawing_code():
    loaded = python("-c", "import qsim_asp.cli.main, sys; qsim_asp.solve; print(*sys.modules)").stdout
    assert "qsim_asp.notebook" in loaded
    assert not re.search("drawing|layout|pictures", loaded)


def test_every_run_draws_the_same_picture():
    command = "-m", "qsim_asp", "solve", "phagocytosis", "--format", "svg"
    assert python(*command, seed="1").stdout == python(*command, seed="2").stdout


def test_an_endless_listing_ends_at_the_cap(tmp_path):
    (tmp_path / "free.yaml").write_text("calculus: point\nobjects: [a, b]", encoding="utf-8")
    run = python("-m", "qsim_asp", "solve", str(tmp_path / "free.yaml"), "--steps", "5", "--all", "--format", "svg")
    assert "40 simulations; there are more." in " ".join(words(run.stdout))
