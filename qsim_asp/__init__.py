"""Qualitative simulation with answer set programming.

The names in `__all__` are the public interface. The submodules are not, and may change in any release.
"""

from . import notebook as _notebook
from .api import ask, count, envision, explain, network, possible, simulations, solve
from .language.reader import load, loads
from .language.scenario import Scenario
from .semantics.checker import check
from .semantics.simulation import Result, Simulation, Stage
from .sources.errors import ScenarioError

__all__ = [
    "Result",
    "Scenario",
    "ScenarioError",
    "Simulation",
    "Stage",
    "ask",
    "check",
    "count",
    "envision",
    "explain",
    "load",
    "loads",
    "network",
    "possible",
    "simulations",
    "solve",
]

_notebook.teach()
