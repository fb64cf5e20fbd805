from xml.etree import ElementTree

import pytest
from svg import (
    SVG,
    groups,
    rcc8,
    read_back,
    shapes,
    solved,
    staged,
)

import qsim_asp


def sizes(drawn_scenes, name):
    return {(box[1] - box[0], box[3] - box[2]) for box in (scene[name] for scene in drawn_scenes)}


@pytest.mark.slow
@pytest.mark.parametrize(
    "part", [slice(1), pytest.param(slice(1, None), marks=pytest.mark.slow)], ids=["first", "others"]
)
def test_in_all_32_piano_simulations_the_rooms_stay_and_the_furniture_is_rigid(part):
    simulations = sorted(qsim_asp.simulations(qsim_asp.load("piano")), key=lambda s: [t.relations for t in s.stages])
    assert len(simulations) == 32
    for simulation in simulations[part]:
        drawn_scenes = read_back(simulation)
        for room in ("bedroom", "corridor", "living", "study"):
            assert len({scene[room] for scene in drawn_scenes}) == 1
            ((width, height),) = sizes(drawn_scenes, room)
            assert 1 / 3 < width / height < 3
        assert len(sizes(drawn_scenes, "piano")) == len(sizes(drawn_scenes, "table")) == 1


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
