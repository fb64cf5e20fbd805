"""Measures whole processes on one thread, and prints the tables of docs/performance.md. Run it on an idle machine.

With `--against COMMIT`, it times the cases of a suite side by side with an earlier commit, to show a regression.

Programs take turns, so that a change in the machine's speed hits them alike. Each figure is a median.
This script imports none of our code: a child's peak memory would include that of a large parent.
"""

import argparse
import io
import os
import re
import shlex
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import takewhile
from pathlib import Path
from statistics import geometric_mean, median

SCRIPTS = Path(__file__).parent
SCENARIOS = [SCRIPTS.parent / "scenarios", *(SCRIPTS.parent / "tests" / "data" / name for name in ("worlds", "slow"))]
BIN = Path(sys.executable).parent
FAMILIES = ["movers 6 4", "movers 12 2", "regatta 8 2", "regatta 12 2", "crowd 30 1", "agenda 12 1"]
OTHER_SIZES = [
    "movers 5 3",
    "movers 16 2",
    "regatta 10 1",
    "regatta 9 3",
    "crowd 24 2",
    "crowd 36 3",
    "agenda 10 2",
    "agenda 16 3",
]
PAPER = ["navigation", "piano", "phagocytosis"]
IMPOSSIBLE = ["movers 2 2", "jam 1 0", "convoy 4 2", "jam 3 0", "junction 10 0", "convoy 6 2"]
LARGE = ["movers 8 6", "crowd 100 1", "regatta 16 3", "agenda 25 1"]
OTHER_LARGE = ["movers 9 5", "crowd 80 7", "regatta 18 2", "agenda 22 5"]
TEXTBOOK = [
    "piano",
    *(f"{name} --method textbook" for name in ("movers 4 3", "regatta 5 2", "crowd 12 1", "agenda 8 1")),
]
QUESTIONS = [
    "count merge --stories --steps 15",
    "count cars-plain --steps 9",
    "count piano --steps 16",
    "count navigation --steps 30",
    "count road-overtaking",
    "solve hanoi -c n=7",
]
OTHER_COMMANDS = [
    "count phagocytosis",
    "solve phagocytosis --cover",
    "solve hanoi -c n=8 --max-steps 300",
    "verify crossing --loop arrives",
    "solve piano --format svg",
    "solve piano --all --format html",
]
# Small models, most of which are slow under some row of the plan.
SMALL = [
    "solve gripper",
    "solve chameleons",
    "solve grid",
    "solve eight",
    "solve jugs-large --max-steps 300",
    "envision coffee",
    "envision ring",
    "verify ring --loop",
    "verify allocator --loop",
    "verify clock 'always eventually x = 0' --loop --max-steps 3",
    "count deadline -c d=60 --steps 70",
    "ask kettle --steps any 'eventually[0..20] heat = 3'",
    "count pick --steps any",
    "solve blocks",
    "solve lift",
    "verify semaphore --loop",
    "verify channel --loop",
]
SHIPPED = sorted(path.stem for path in SCENARIOS[0].glob("*.yaml") if path.stem not in ("road", "van"))
# The rows of the plan that can answer a command without another's help, except that counting needs the length.
ALONE = {
    "solve": ["loop", "ic3", "graph"],
    "ask": ["loop", "graph"],
    "count": ["loop listing", "loop counter", "graph"],
    "verify": ["loop", "loop ic3 stabilisation k-liveness", "graph"],
    "envision": ["graph"],
}
PEERS = {"eight": "solve eight", "ring": "verify ring --loop"}
# For each optimisation, a case that it is meant for. It is switched off by an option, or else by without.py.
OPTIMISATIONS = {
    "--no-prune": "regatta 8 2",
    "--method=textbook": "crowd 24 1",
    "landmarks": "regatta 12 2",
    "lazy grounding": "crowd 60 1",
    "narrowing for a length": "agenda 25 1",
    "phase saving": "regatta 16 3",
    "stuttering first": "regatta 8 2 --steps 300",
    "lazy listing": "crowd 40 1 -n 10",
    "models read as costs": "phagocytosis -n 20000 --format jsonl",
    "actions without a solver": "eight",
    "tables of small formulas": "verify ring --loop",
    "features for counting": "count phagocytosis",
}
LOOP_ALONE = ["env", "QSIM_ASP_PLAN=loop"]
MOST_SECONDS = 120  # For a commit to compare with. Its time is then a lower bound.


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str  # Standard error, and the beginning of standard output.
    status: int = 0

    def figure(self, name: str) -> int:
        match = re.search(rf"^{name}\s+:?\s*([\d,]+)", self.output, re.MULTILINE)
        assert match, f"no '{name}' in: {self.output}"
        return int(match[1].replace(",", ""))

    @property
    def steps(self) -> int:
        match = re.search(r"([\d,]+) steps? \(", self.output)
        return int(match[1].replace(",", "")) if match else self.figure("Calls") - 1

    @property
    def verdict(self) -> object:
        """The exit status, with the length or the count, or else the verdict on each property."""
        return self.status, re.findall(
            r"^(?:proved|refuted|unknown|vacuous):", self.output, re.MULTILINE
        ) or self.headline

    @property
    def headline(self) -> list[str] | None:
        """The numbers in the first line that speaks of steps, such as a count and a length. None if no line does."""
        line = next((line for line in self.output.splitlines() if re.search(r"\d steps? \(|impossible", line)), None)
        if line is None:
            return re.findall(r'"steps": (\d+)', self.output)[:1] or None  # As in JSON.
        return [] if "impossible" in line else re.findall(r"\d+", line.partition("stages)")[0])


def run(command: Sequence[str], may_fail: bool = False) -> Run:
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        started = time.perf_counter()
        child = subprocess.Popen(command, stdout=out, stderr=err)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - started
        child.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        text = (err.read() + out.read(10_000)).decode(errors="replace")
    # 10 and 30 are clingo's "satisfiable".
    is_answer = child.returncode in (0, 10, 30) or "impossible" in text or "holds in some" in text
    if not (is_answer or may_fail or seconds >= MOST_SECONDS):
        sys.exit(f"{' '.join(command)} failed:\n{text}")
    return Run(seconds, usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10), text, child.returncode)


def compile_bytes(root: Path) -> None:
    """pip has done this for telingo. Python may be told not to write byte code."""
    subprocess.run([sys.executable, "-m", "compileall", "-q", str(root / "qsim_asp")], check=True)


@dataclass(frozen=True)
class Bench:
    folder: Path
    repeats: int
    commit: str | None  # An earlier commit to compare with.

    def generate(self, name: str, script: str, *arguments: str) -> str:
        path = self.folder / name.replace(" ", "_")
        path.write_bytes(subprocess.check_output([sys.executable, str(SCRIPTS / script), *arguments]))
        return str(path)

    def scenario(self, name: str) -> str:
        """Returns the path of a scenario, which is a family with its sizes, or a shipped one, or one of the tests."""
        if " " in name:
            return self.generate(f"{name}.yaml", "families.py", *name.split())
        return str(next(path for folder in SCENARIOS for path in folder.glob(f"{name}.yaml")))

    def arguments(self, case: str) -> list[str]:
        """Returns the arguments for a case: perhaps a command, then a scenario, and then perhaps options."""
        words = shlex.split(case)
        command = words.pop(0) if words[0] in ALONE else "solve"
        sizes = list(takewhile(str.isdigit, words[1:]))
        return [command, self.scenario(" ".join([words[0], *sizes])), *words[1 + len(sizes) :]]

    def ours(self, case: str, *options: str, root: Path = SCRIPTS.parent) -> list[str]:
        return ["env", f"PYTHONPATH={root}", sys.executable, "-P", "-m", "qsim_asp", *self.arguments(case), *options]

    def without(self, optimisation: str, case: str) -> list[str]:
        script = ["env", f"PYTHONPATH={SCRIPTS.parent}", sys.executable, "-P", str(SCRIPTS / "without.py")]
        if optimisation.startswith("--"):
            return [*script, "nothing", *self.arguments(case), optimisation]
        return [*script, optimisation, *self.arguments(case)]

    def earlier(self, case: str) -> list[str]:
        assert self.commit is not None
        root = self.folder / "earlier"
        if not root.exists():
            archive = subprocess.check_output(["git", "-C", str(SCRIPTS.parent), "archive", self.commit])
            with tarfile.open(fileobj=io.BytesIO(archive)) as files:
                files.extractall(root, filter="data")
            compile_bytes(root)
        return self.ours(case, "--time-limit", str(MOST_SECONDS), root=root)

    def telingo(self, name: str) -> list[str]:
        return [str(BIN / "telingo"), "--quiet", self.generate(f"{name}.lp", "telingo_program.py", self.scenario(name))]

    def measure(self, *commands: list[str], may_fail: bool = False) -> list[Run]:
        rounds = [[run(command, may_fail) for command in commands] for _ in range(self.repeats)]
        return [
            replace(runs[0], seconds=median(r.seconds for r in runs), megabytes=median(r.megabytes for r in runs))
            for runs in zip(*rounds, strict=True)
        ]

    def agreeing(self, name: str, *commands: list[str]) -> list[Run]:
        runs = self.measure(*commands)
        if len(lengths := {r.steps for r in runs}) > 1:
            sys.exit(f"{name}: the lengths disagree: {sorted(lengths)}")
        return runs


def row(*cells: object) -> None:
    print(
        "| " + " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells) + " |", flush=True
    )


def head(*titles: str) -> None:
    print()
    row(*titles)
    row("---", *["---:"] * (len(titles) - 1))


def against_telingo(bench: Bench, names: Sequence[str]) -> None:
    head("scenario", "steps", "ours, s", "telingo, s", "speed-up", "ours, MB", "telingo, MB")
    speeds = []
    for name in names:
        ours, theirs = bench.agreeing(name, bench.ours(name), bench.telingo(name))
        speeds.append(theirs.seconds / ours.seconds)
        row(name, ours.steps, ours.seconds, theirs.seconds, speeds[-1], round(ours.megabytes), round(theirs.megabytes))
    row("geometric mean", "", "", "", geometric_mean(speeds), "", "")


def compared(label: str, first: Run, second: Run) -> str:
    """Exits if the answers of two runs disagree. Returns the row's label, with a remark if one of them shows none."""
    if first.headline is None or second.headline is None:
        return f"{label}, whose answers were not compared"
    if first.headline != second.headline:
        sys.exit(f"{label}: the answers disagree: {first.headline} and {second.headline}")
    return label


def against_a_commit(bench: Bench, cases: Sequence[str]) -> None:
    head("case", "ours, s", f"{bench.commit}, s", "speed-up")
    speeds = []
    for case in cases:
        ours, theirs = bench.measure(bench.ours(case), bench.earlier(case))
        if theirs.seconds >= MOST_SECONDS:
            case += ", which the other did not finish"
        else:
            case = compared(case, ours, theirs)
        speeds.append(theirs.seconds / ours.seconds)
        row(case, ours.seconds, theirs.seconds, speeds[-1])
    row("geometric mean", "", "", geometric_mean(speeds))


def commands(bench: Bench, cases: Sequence[str]) -> None:
    head("command", "s", "MB")
    for case in cases:
        (done,) = bench.measure(bench.ours(case))
        row(f"`{case}`", done.seconds, round(done.megabytes))


def cliffs(bench: Bench, cases: Sequence[str]) -> None:
    """Compares the whole plan with the fastest row that gives the same verdict alone."""
    head("command", "plan, s", "best alone", "its time, s", "ratio", "ratio, less start-up")
    (start_up,) = bench.measure(bench.ours("clock"), may_fail=True)
    for case in cases:
        (whole,) = bench.measure(bench.ours(case), may_fail=True)
        limited = bench.ours(case, "--time-limit", f"{whole.seconds + 1:.1f}")
        rows = ALONE[bench.arguments(case)[0]]
        runs = bench.measure(*(["env", f"QSIM_ASP_PLAN={names}", *limited] for names in rows), may_fail=True)
        agreeing = [(r.seconds, names) for r, names in zip(runs, rows, strict=True) if r.verdict == whole.verdict]
        if not agreeing:
            row(f"`{case}`", whole.seconds, "none", "", "", "")
            continue
        seconds, names = min(agreeing)
        row(
            f"`{case}`",
            whole.seconds,
            names,
            seconds,
            whole.seconds / seconds,
            (whole.seconds - start_up.seconds) / seconds,
        )


def against_spin(bench: Bench, names: Sequence[str]) -> None:
    """Spin's time is that of generating its verifier, compiling it, and running it."""
    head("model", "ours, s", "Spin, s", "of which its search, s", "ours, MB")
    for name in names:
        model, folder = SCRIPTS / "spin" / f"{name}.pml", bench.folder
        flags, search = ("-DBFS -DSAFETY", "") if name == "eight" else ("", "-a -m200000")
        verifier = f"cd {folder} && ./pan {search}"
        whole = f"cd {folder} && spin -a {model} && gcc -O2 {flags} -o pan pan.c && {verifier}"
        ours, theirs, searching = bench.measure(bench.ours(PEERS[name]), ["sh", "-c", whole], ["sh", "-c", verifier])
        if f"errors: {1 if name == 'eight' else 0}" not in theirs.output:  # A solution is an error to Spin.
            sys.exit(f"{name}: Spin disagrees:\n{theirs.output}")
        row(name, ours.seconds, theirs.seconds, searching.seconds, round(ours.megabytes))


def optimisations(bench: Bench, names: Sequence[str]) -> None:
    head("optimisation", "case", "with it, s", "without, s", "gain")
    for name in names:
        case = OPTIMISATIONS[name]
        usual, slower = bench.measure(bench.without("nothing", case), bench.without(name, case))
        row(compared(name, usual, slower), f"`{case}`", usual.seconds, slower.seconds, slower.seconds / usual.seconds)


def proofs(bench: Bench, names: Sequence[str]) -> None:
    head("scenario", "s", "of which proving", "MB")
    times = []
    for name in names:
        (proved,) = bench.measure(bench.ours(name, "--stats"))
        proving = re.search(r"^proving +([\d.]+)", proved.output, re.MULTILINE)
        if "impossible" not in proved.output:
            sys.exit(f"{name}: there is no proof")
        times.append(proved.seconds)
        row(name, proved.seconds, float(proving[1]) if proving else "", round(proved.megabytes))
    row("geometric mean", geometric_mean(times), "", "")


def networks(bench: Bench, cases: Sequence[str]) -> None:
    head("networks", "consistent", "tractable, s", "solver, s", "speed-up")
    for case in cases:
        path = bench.generate(f"{case}.csp", "networks.py", *case.split())
        command = [str(BIN / "qsim-asp"), "network", path, "--calculus", case.split()[0], "--branching"]
        split, grounded = bench.measure([*command, "tractable"], [*command, "solver"])
        if split.output != grounded.output:
            sys.exit(f"{case}: the verdicts disagree")
        row(case, split.output.count(": consistent"), split.seconds, grounded.seconds, grounded.seconds / split.seconds)


def alternatives(bench: Bench, names: Sequence[str], option: str, first: str, second: str) -> None:
    head(
        "scenario",
        *(f"{value}: {what}" for value in (first, second) for what in ("choices", "conflicts", "s")),
        "time ratio",
    )
    ratios = []
    for name in names:
        runs = bench.agreeing(name, *([*LOOP_ALONE, *bench.ours(name, "--stats", option, v)] for v in (first, second)))
        ratios.append(runs[0].seconds / runs[1].seconds)
        row(name, *(cell for r in runs for cell in (r.figure("choices"), r.figure("conflicts"), r.seconds)), ratios[-1])
    row("geometric mean", *[""] * 6, geometric_mean(ratios))


def ground_size(bench: Bench, lengths: Sequence[str]) -> None:
    path = bench.folder / "nested.yaml"
    formula = "eventually (Q[ship, buoy] = E and eventually Q[ship, buoy] = S)"
    path.write_text(f"calculus: cardinal\nobjects: [ship, buoy]\ntrajectory: {formula}\n")
    bare = bench.folder / "bare.yaml"
    bare.write_text("calculus: cardinal\nobjects: [ship, buoy]\n")
    head("steps", "unfold", "array", "the paper's unfolding")
    for steps in lengths:

        def rules(scenario: Path, translation: str, steps: str = steps) -> int:
            command = [str(BIN / "qsim-asp"), "compile", str(scenario), "--ground", "--steps", steps]
            text = subprocess.check_output(
                [*command, "--translation", translation], text=True, stderr=subprocess.DEVNULL
            )
            return sum(int(count.replace(",", "")) for count in re.findall(r"% step.* adds ([\d,]+)", text))

        stages = int(steps) + 1
        row(steps, *(rules(path, t) - rules(bare, t) for t in ("unfold", "array")), stages * (stages + 3) // 2)


def growth(bench: Bench, cases: Sequence[str], plan: str = "") -> None:
    head("scenario", "steps", "ground rules", "s", "MB")
    for case in cases:
        (found,) = bench.measure(["env", f"QSIM_ASP_PLAN={plan}", *bench.ours(case, "--stats")])
        row(case, found.steps, found.figure("ground rules"), found.seconds, round(found.megabytes))


def listing(bench: Bench, counts: Sequence[str]) -> None:
    head("simulations", "s", "MB")
    for count in counts:
        (found,) = bench.measure(bench.ours("phagocytosis", "-n", count, "--format", "jsonl", "-o", os.devnull))
        row(count, found.seconds, round(found.megabytes))


def recordings(bench: Bench, cases: Sequence[str]) -> None:
    """A case is a command, and the numbers of objects and frames."""
    head("command, objects, frames", "s", "MB")
    (scenario := bench.folder / "free.yaml").write_text("calculus: rcc8\n")
    for case in cases:
        command, *sizes = case.split()
        given = ["--calculus", "rcc8", "--format", "csv"] if command == "qualify" else [str(scenario), "--observations"]
        (done,) = bench.measure([str(BIN / "qsim-asp"), command, *given, bench.generate(case, "tracks.py", *sizes)])
        row(case, done.seconds, round(done.megabytes))


SUITES: dict[str, tuple[Callable[[Bench, Sequence[str]], None], Sequence[str]]] = {
    "families": (against_telingo, FAMILIES),
    "sizes": (against_telingo, OTHER_SIZES),
    "paper": (against_telingo, PAPER),
    "large": (growth, LARGE),
    "other-large": (growth, OTHER_LARGE),
    "questions": (commands, QUESTIONS),
    "small": (commands, SMALL),
    "cliffs": (cliffs, [*SMALL, *SHIPPED, *QUESTIONS, "count phagocytosis", *FAMILIES, *IMPOSSIBLE, *LARGE]),
    "spin": (against_spin, list(PEERS)),
    "commands": (commands, OTHER_COMMANDS),
    "optimisations": (optimisations, list(OPTIMISATIONS)),
    "proofs": (proofs, IMPOSSIBLE),
    "branching": (lambda bench, names: alternatives(bench, names, "--branching", "tractable", "solver"), TEXTBOOK),
    "networks": (networks, ["rcc8 200 30 17 5", "allen 100 80 2.5 6.5", "allen 10 60 10.5 6.5", "rcc8 10 100 9.5 4"]),
    "translation": (lambda bench, names: alternatives(bench, names, "--translation", "unfold", "array"), FAMILIES),
    "ground": (ground_size, ["10", "20", "40", "80"]),
    "objects": (growth, [*(f"movers {n} 2" for n in (15, 30, 60)), *(f"crowd {n} 1" for n in (25, 50, 100, 200))]),
    "steps": (
        partial(growth, plan="loop"),
        [f"{name} --steps {n}" for name in ("piano", "regatta 8 2") for n in (100, 1000)],
    ),
    "recordings": (recordings, ["solve 10 200", "solve 10 2000", "qualify 10 102000"]),
    "listing": (listing, ["1000", "10000", "100000"]),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", choices=SUITES)
    parser.add_argument("cases", nargs="*", help='other cases than the usual ones, such as "crowd 40 7"')
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--against", metavar="COMMIT", help="compare the times with those of this commit")
    arguments = parser.parse_intermixed_args()
    compile_bytes(SCRIPTS.parent)
    suite, usual = SUITES[arguments.suite]
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), arguments.repeats, arguments.against)
        (against_a_commit if bench.commit else suite)(bench, arguments.cases or usual)
