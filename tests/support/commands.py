"""What the tests of the command line share."""

import os
import sys

import pytest

COMMAND = [sys.executable, "-m", "qsim_asp"]


PASSING_FILE = "calculus: point\nobjects: [a, b]\ninitial: Q[a, b] = less\ngoal: Q[a, b] = greater\n"


posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and devices")
