"""Nothing takes the caller's process down. Each test runs in a process of its own, in case it does."""

import os
import subprocess
import sys

import pytest

INTERRUPTED = """
import random, signal, sys, time
from itertools import islice
import qsim_asp

def interrupt(*_):
    raise KeyboardInterrupt

signal.signal(signal.SIGALRM, interrupt)
sys.unraisablehook = lambda unraisable: None  # Python drops an interrupt that lands in a destructor.
scenario, rules = qsim_asp.load(sys.argv[1]), sys.argv[2:]
calls = [
    lambda: qsim_asp.solve(scenario, steps=6).steps,
    lambda: qsim_asp.solve(scenario, steps=6, threads=2).steps,
    lambda: len(qsim_asp.solve(scenario, n=0, rules=rules).simulations),
    lambda: sum(1 for _ in islice(qsim_asp.simulations(scenario, steps=4), 300)),
    lambda: qsim_asp.count(scenario, fewest_changes=True).count,
    lambda: qsim_asp.possible(scenario).relations,
    lambda: qsim_asp.ask(scenario, "eventually Q[a, c] = less").holds,
    lambda: qsim_asp.explain(scenario, steps=1).conflict,
    lambda: qsim_asp.envision(scenario).edges,
    lambda: qsim_asp.solve(qsim_asp.load("boxes"))._repr_svg_(),
]
right = [call() for call in calls]
seconds = []
for call in calls:
    started = time.monotonic()
    call()
    seconds.append(time.monotonic() - started)
dice, landed = random.Random(0), 0
while landed < 200:
    index = landed % len(calls)
    try:
        signal.setitimer(signal.ITIMER_REAL, 1e-5 + dice.random() * seconds[index])
        calls[index]()
        signal.setitimer(signal.ITIMER_REAL, 0)
    except KeyboardInterrupt:
        landed += 1
        assert calls[index]() == right[index]
print(landed)
"""
WARNED = """
import sys, warnings, qsim_asp
warnings.simplefilter("error")
warnings.filterwarnings("ignore", ".*no formula mentions")
for call in (qsim_asp.solve, qsim_asp.count, qsim_asp.possible, qsim_asp.explain):
    try:
        call(qsim_asp.load(sys.argv[1]), rules=sys.argv[2:])
    except UserWarning as warning:
        print("my_typo" in str(warning))
"""


def run(script, *arguments):
    done = subprocess.run(
        [sys.executable, "-Wignore", "-c", script, *arguments], capture_output=True, text=True, timeout=300
    )
    return done.returncode, done.stdout, done.stderr


@pytest.mark.skipif(os.name != "posix", reason="needs a timer's signal")
def test_after_each_of_200_interrupts_the_next_call_is_right(faults):
    assert run(INTERRUPTED, faults / "pass.yaml", faults / "external.lp") == (0, "200\n", "")


def test_a_warning_that_is_an_error_can_be_caught(faults):
    assert run(WARNED, faults / "pass.yaml", faults / "typo.lp") == (0, "True\n" * 4, "")
