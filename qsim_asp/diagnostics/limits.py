"""The limits on the size of an input and of the work. An environment variable raises each."""

import os
from typing import NamedTuple

from .errors import Place, ScenarioError


class StoppedError(TimeoutError):
    """A limit of time or size has ended the work. The input is not at fault, and what was found so far stands."""


class Limit(NamedTuple):
    """A bound on one size, with the environment variable that raises it."""

    variable: str
    default: int
    unit: str
    also: str = ""  # The variable of a limit that has become part of this one. It can only raise it.

    @property
    def value(self) -> int:
        return max(_setting(self.variable, self.default), _setting(self.also, 0))

    def exceeded(self, subject: str, place: Place | None = None) -> ScenarioError:
        """Returns the error for an input that is too large. A command ends with status 2."""
        message = f"{subject} exceeds the limit of {self.value:,} {self.unit}"
        return ScenarioError(message, place, f"to raise the limit, set the environment variable {self.variable}")

    def reached(self, subject: str, advice: str = "") -> StoppedError:
        """Returns the exception that stops work which has grown too large. A command ends with status 3."""
        message = f"{subject} exceeds the limit of {self.value:,} {self.unit}"
        return StoppedError(f"{message}; {advice}to raise the limit, set the environment variable {self.variable}")


def _setting(variable: str, default: int) -> int:
    setting = os.environ.get(variable, "").strip()
    if setting and not (setting.isascii() and setting.isdigit() and len(setting) < 19):
        raise ScenarioError(f"{variable} must be a whole number, not '{setting}'")
    return int(setting or default)


FILE_SIZE = Limit("QSIM_ASP_MAX_FILE_SIZE", 4_000_000, "bytes")
CALCULUS_SIZE = Limit("QSIM_ASP_MAX_CALCULUS_SIZE", 40_000_000, "bytes")
TRACKS_SIZE = Limit("QSIM_ASP_MAX_TRACKS_SIZE", 400_000_000, "bytes")
ARCHIVE_SIZE = Limit("QSIM_ASP_MAX_ARCHIVE_SIZE", 100_000_000, "bytes, unpacked")
ARCHIVE_FILES = Limit("QSIM_ASP_MAX_ARCHIVE_FILES", 100_000, "files")
NETWORK_SIZE = Limit("QSIM_ASP_MAX_NETWORK_SIZE", 2_000, "objects")
RESULT_SIZE = Limit("QSIM_ASP_MAX_RESULT_SIZE", 200_000_000, "bytes")
REQUEST_SIZE = Limit("QSIM_ASP_MAX_REQUEST_SIZE", 8_000_000, "bytes")
YAML_NODES = Limit("QSIM_ASP_MAX_YAML_NODES", 500_000, "YAML nodes, with aliases expanded")
OBJECTS = Limit("QSIM_ASP_MAX_OBJECTS", 200, "objects")
ENTRIES = Limit("QSIM_ASP_MAX_ENTRIES", 100_000, "relations in a stage")
RELATIONS = Limit("QSIM_ASP_MAX_RELATIONS", 300, "relations")
DEPTH = Limit("QSIM_ASP_MAX_DEPTH", 150, "levels of nesting")
EXPANSION = Limit("QSIM_ASP_MAX_EXPANSION", 2_000_000, "subformulas, with quantifiers and definitions expanded")
NAMES = Limit("QSIM_ASP_MAX_NAMES", 2_000_000, "names, with ranges and groups expanded")
GROUND_RULES = Limit("QSIM_ASP_MAX_GROUND_RULES", 6_000_000, "estimated ground rules")
MEMORY = Limit("QSIM_ASP_MAX_MEMORY", 1_800, "megabytes")
PROOF_EFFORT = Limit("QSIM_ASP_MAX_PROOF_EFFORT", 10_000, "units of effort")
STATE_GRAPH = Limit("QSIM_ASP_MAX_STATE_GRAPH", 2_000_000, "states and steps", also="QSIM_ASP_MAX_ENVISIONMENT")
ALTERNATIVES = Limit("QSIM_ASP_MAX_ALTERNATIVES", 5_000, "alternatives")
