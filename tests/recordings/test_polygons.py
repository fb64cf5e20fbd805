"""Polygons are refused with a pointer to a recipe, and that recipe is right."""

import csv
import json
import re
import subprocess
import sys
from itertools import combinations, product

import pytest
import shapely
from folders import DATA, ROOT

import qsim_asp
from qsim_asp import ScenarioError, ScenarioWarning

RECIPES = (ROOT / "docs" / "recipes.md").read_text("utf-8")
WKT = "POLYGON ((0 0, 2 0, 2 2, 0 0))"


def geojson(rows):
    features = [
        {"type": "Feature", "properties": {"frame": frame, "id": name}, "geometry": shape.__geo_interface__}
        for frame, name, shape in rows
    ]
    return {"type": "FeatureCollection", "features": features}


ONE = geojson([(1, "a", shapely.from_wkt(WKT))])


@pytest.mark.parametrize(
    "given",
    [
        (DATA / "tracks" / "polygons.csv").read_text("utf-8"),
        f"year;name;geometry\n2020;a;MULTI{WKT.replace('((', '(((')})",
        f'1,1,0,"{WKT}"',
        json.dumps(ONE),
        json.dumps(ONE, indent=1),
        ONE,
        ONE["features"],
        [{"frame": 1, "id": "a", "geometry": shapely.from_wkt(WKT)}],
    ],
    ids=range(8),
)
def test_polygons_are_refused_with_the_name_of_the_recipe(given, tmp_path):
    if isinstance(given, str):
        (tmp_path / "regions").write_text(given)
        given = tmp_path / "regions"
    for read in (lambda: qsim_asp.qualify(given, calculus="rcc8"), lambda: qsim_asp.load("piano", observations=given)):
        with pytest.raises(ScenarioError, match="polygons are not read") as caught:
            read()
        assert "--columns" not in str(caught.value)
        assert f"## {re.search(r'recipe .(.*). in docs/recipes.md', str(caught.value))[1]}\n" in RECIPES


def test_boxes_beside_polygons_draw_a_warning():
    rows = [["frame", "id", "xmin", "ymin", "xmax", "ymax", "wkt"], [1, "a", 0, 0, 2, 2, WKT]]
    with pytest.warns(ScenarioWarning) as caught:
        qsim_asp.qualify(rows, calculus="rcc8")
    assert any("warning: the boxes are read, and the polygons are not" in str(each.message) for each in caught)


@pytest.mark.parametrize("name", ["boxes.csv", "boxes.geojson"])
def test_the_recipe_gives_boxes_the_relations_that_qualify_does(name, tmp_path):
    boxes = [
        (x, y, right, top) for (x, right), (y, top) in product(combinations(range(7), 2), [(0, 5), (1, 4), (2, 3)])
    ]
    tracks = [(frame, *each) for frame, box in enumerate(boxes) for each in [("a", *box), ("b", 1, 1, 4, 4)]]
    regions = [(frame, each, shapely.box(*box)) for frame, each, *box in tracks]
    with (tmp_path / name).open("w", newline="") as file:
        if name.endswith("json"):
            json.dump(geojson(regions), file)
        else:
            csv.writer(file).writerows([("frame", "id", "wkt"), *regions])
    script = re.search(r'title="regions.py"\n(.*?)```', RECIPES, re.DOTALL)[1]
    done = subprocess.run([sys.executable, "-c", script, tmp_path / name], capture_output=True, text=True, check=True)
    found = [row["value"] for row in csv.DictReader(done.stdout.splitlines())]
    header = ("frame", "id", "xmin", "ymin", "xmax", "ymax")
    assert found == [row["Q[a,b]"] for row in qsim_asp.qualify([header, *tracks], calculus="rcc8")]
    assert len(set(found)) == 8
