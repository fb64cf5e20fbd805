"""Nothing takes the caller's process down. Each test runs in a process of its own, in case it does."""

import os
import subprocess
import sys

import pytest

INTERRUPTED = """
import random, signal, sys, time
from itertools import islice
import qsim_asp

for number in (signal.SIGINT, signal.SIGALRM):
    signal.signal(number, signal.default_int_handler)
interrupts, scenario, rules = int(sys.argv[1]), qsim_asp.load(sys.argv[2]), sys.argv[3:]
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
while landed < interrupts:
    index = landed % len(calls)
    try:
        signal.setitimer(signal.ITIMER_REAL, 1e-5 + dice.random() * seconds[index])
        calls[index]()
        if signal.setitimer(signal.ITIMER_REAL, 0)[0] == 0:  # The timer has rung, so an interrupt is on its way.
            time.sleep(60)
            sys.exit("an interrupt was lost")
    except KeyboardInterrupt:
        landed += 1
        assert calls[index]() == right[index]
print(landed)
"""
IN_A_DESTRUCTOR = """
import signal, sys, time
import clingo, clingo.ast, qsim_asp

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.unraisablehook = lambda dropped: print("dropped", dropped.exc_type.__name__)
scenario, rules = qsim_asp.load(sys.argv[1]), sys.argv[2:]

def interrupt_the_next(kind):
    def watch(frame, event, _):
        if frame.f_code is kind.__del__.__code__:
            sys.setprofile(None)
            raise KeyboardInterrupt
    sys.setprofile(watch)

for kind, call in [
    (clingo.Control, lambda: qsim_asp.solve(scenario)),
    (clingo.Control, lambda: next(qsim_asp.simulations(scenario))),
    (clingo.ast.ASTSequence, lambda: qsim_asp.solve(scenario, rules=rules)),
]:
    interrupt_the_next(kind)
    try:
        call()
        time.sleep(20)
    except KeyboardInterrupt:
        print("raised")

class OfTheCaller:
    def __del__(self):
        raise KeyboardInterrupt

OfTheCaller()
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


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs a timer's signal")
@pytest.mark.parametrize("interrupts", [10, pytest.param(200, marks=pytest.mark.slow)])  # There are ten kinds of call.
def test_after_each_interrupt_the_next_call_is_right(interrupts, faults):
    assert run(INTERRUPTED, str(interrupts), faults / "pass.yaml", faults / "external.lp") == (0, f"{interrupts}\n", "")


def test_a_warning_that_is_an_error_can_be_caught(faults):
    assert run(WARNED, faults / "pass.yaml", faults / "typo.lp") == (0, "True\n" * 4, "")


@pytest.mark.slow
def test_an_interrupt_in_a_destructor_reaches_the_caller_unless_the_destructor_is_the_callers(faults):
    said = "raised\n" * 3 + "dropped KeyboardInterrupt\n"
    assert run(IN_A_DESTRUCTOR, faults / "pass.yaml", faults / "external.lp") == (0, said, "")


@pytest.mark.slow
def test_an_object_that_an_interrupt_has_left_half_made_is_freed_in_silence():
    lines = "import clingo.ast, qsim_asp\nqsim_asp.solve(qsim_asp.load('boxes'))\n"
    lines += "object.__new__(clingo.ast.ASTSequence)"
    assert subprocess.run([sys.executable, "-c", lines], capture_output=True, text=True, check=True).stderr == ""
