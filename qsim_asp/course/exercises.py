"""The exercises. Their tasks, skeletons and test cases are the files in data/."""

import re
from dataclasses import dataclass
from pathlib import Path

import yaml

from ..sources import shipped
from ..sources.errors import ScenarioError, suggest

_DATA = Path(__file__).with_name("data")
GIVEN = _DATA / "given.lp"
NAMES = ("model", "repair", "relations", "converse", "composition", "neighbourhood", "past", "future")


@dataclass(frozen=True)
class Case:
    """A small scenario, on which an encoding must give the right simulations of each length up to `steps`."""

    name: str
    scenario: str
    steps: int
    hint: str
    rows: tuple[str, ...] = ()  # Formulas whose truth at each stage tells a simulation better than its story does.


@dataclass(frozen=True)
class EncodingExercise:
    """Write the encoding of this name. The reference is the one that every search runs."""

    name: str
    summary: str
    file: str
    skeleton: str
    cases: tuple[Case, ...]


@dataclass(frozen=True)
class ScenarioExercise:
    """Write a scenario that has the simulations of the reference, at each length up to `steps`."""

    name: str
    summary: str
    file: str
    skeleton: str
    reference: Path
    steps: int


Exercise = EncodingExercise | ScenarioExercise


def find(name: str) -> Exercise:
    if name.casefold() not in NAMES:
        raise ScenarioError(f"there is no exercise '{name}'", hint=suggest(name, NAMES, "exercises"))
    folder = _DATA / name.casefold()
    data = yaml.safe_load((folder / "exercise.yaml").read_text("utf-8"))
    (path,) = folder.glob("skeleton.*")
    name, summary, skeleton = folder.name, data["summary"], path.read_text("utf-8")
    if path.suffix == ".lp":
        cases = tuple(
            Case(c["name"], c["scenario"], c["steps"], c.get("hint", data["hint"]), tuple(c.get("rows", ())))
            for c in data["cases"]
        )
        return EncodingExercise(name, summary, f"{name}.lp", skeleton, cases)
    if "draft" in data:  # The comment at its top would give the answer away.
        skeleton += re.sub(r"\A(#.*\n)+", "", shipped.scenarios()[data["draft"]].read_text("utf-8"))
    reference = shipped.scenarios()[data["reference"]] if "reference" in data else folder / "reference.yaml"
    return ScenarioExercise(name, summary, f"{name}.yaml", skeleton, reference, data["steps"])
