"""Files of each kind that we read."""

import warnings
from dataclasses import replace

from folders import DATA

from qsim_asp.calculi.catalogue import built_in
from qsim_asp.calculi.writer import to_yaml
from qsim_asp.files.text import from_file
from qsim_asp.semantics.stored import read_simulations

STORED = DATA / "format-1"


TWO = "calculus: point\nobjects: [a, b]\n"


def stored(name):
    return (STORED / name).read_text("utf-8")


def results(path, scenario):
    return list(read_simulations(from_file(path), scenario, warnings.warn))


POINT = to_yaml(replace(built_in("point"), realisable=False, tractable=frozenset()))


def saved(path, text):
    path.write_text(text, "utf-8")
    return str(path)
