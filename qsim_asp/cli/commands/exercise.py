"""`exercise`: `list`, `start` and `grade`."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path

from ...course import reports
from ...course.exercises import NAMES, find
from ...course.isolation import Allowance, grade_apart
from ...course.marks import Mark
from ...render.columns import table
from ...render.quoting import json_document
from ...sources.drafts import protect_work, write_file
from ...sources.errors import ScenarioError, printable
from ...sources.systems import command_line, expanded
from ...sources.text import is_file
from .. import options as shared
from ..session import Session, Status

_LEAST_MEGABYTES = 300  # Python and clingo alone take a good part of this.


def declare(parser: ArgumentParser) -> None:
    actions = parser.add_subparsers(title="actions", metavar="ACTION", required=True)

    def action(name: str, command: Callable[[Session], Status], summary: str) -> ArgumentParser:
        added = actions.add_parser(name, help=summary, description=f"{summary.capitalize()}.", allow_abbrev=False)
        added.set_defaults(command=command)
        return added

    listing = action("list", list_, "list the exercises, from the easiest on")
    starting = action("start", start, "write an exercise's task and skeleton to a new file")
    grading = action("grade", grade, "grade one file, with feedback, or a class's files, as a table")
    shared.add_output(listing, "text", "json")

    for each in (starting, grading):
        each.add_argument("name", metavar="NAME", help=", ".join(NAMES))
    text = "the new file (default NAME.lp or NAME.yaml); - for standard output"
    starting.add_argument("-o", "--output", metavar="FILE", help=text)

    grading.add_argument("files", metavar="FILE", nargs="+", help="the submissions")
    grading.add_argument("--feedback", action="store_true", help="print each file's feedback before a class's table")
    text = "stop a submission after this long (default %(default)s); 0 means never"
    grading.add_argument("--seconds-each", type=shared.seconds, default=Allowance.seconds, metavar="SECONDS", help=text)
    text = "stop a submission that needs more memory (default %(default)s)"
    grading.add_argument("--megabytes-each", type=shared.whole, default=Allowance.megabytes, metavar="MB", help=text)
    shared.add_output(grading, "text", "csv", "json")


def list_(session: Session) -> Status:
    form = session.begin("text", "json")
    rows = [{"name": e.name, "file": e.file, "summary": e.summary} for e in map(find, NAMES)]
    session.output.finish(json_document(exercises=rows) if form == "json" else table([[*r.values()] for r in rows]))
    return Status.YES


def start(session: Session) -> Status:
    exercise = find(session.arguments.name)
    path = session.arguments.output or exercise.file
    if path == "-":
        session.begin("text")
        session.output.finish(exercise.skeleton)
        return Status.YES
    protect_work(path, exercise.skeleton)
    write_file(path, exercise.skeleton)
    command = command_line(["qsim-asp", "exercise", "grade", exercise.name, path])
    session.tell(printable(f"Wrote {path}, with the task at its top. To grade it, run: {command}"))
    return Status.YES


def grade(session: Session) -> Status:
    arguments, output = session.arguments, session.output
    name, files = find(arguments.name).name, expanded(arguments.files)
    _require_submissions(files)
    if arguments.output not in (None, "-"):
        protect_work(arguments.output)  # A lecturer adjusts marks, and `-o class/*.lp` would name a submission.
    if arguments.megabytes_each < _LEAST_MEGABYTES:
        raise ScenarioError(f"--megabytes-each must be at least {_LEAST_MEGABYTES}, or even a right answer may fail")
    allowance = Allowance(arguments.seconds_each, arguments.megabytes_each)
    form = session.begin("text", "csv", "json")
    marks: list[Mark] = []

    def report(reason: str) -> str:
        if form == "csv":
            return reports.as_csv(name, marks)
        if form == "json":
            return reports.as_json(name, marks, reason)
        if len(files) == 1:
            return "".join(map(reports.feedback, marks))
        feedback = [reports.feedback(mark) for mark in marks] if arguments.feedback else []
        return "\n".join([*feedback, reports.class_table(marks, reason)])

    output.if_stopped = report
    for number, file in enumerate(files, 1):
        session.monitor.activity = f"grading file {number} of {len(files)}"
        mark = grade_apart(name, file, allowance, session.monitor)
        with output.lock:  # Once the command is interrupted, the child that was killed for it must get no mark.
            marks.append(mark)
    output.finish(report(""))
    return Status.YES if all(mark.verdict == "passed" for mark in marks) else Status.NO


def _require_submissions(files: list[str]) -> None:
    """One unreadable file among many gets a mark like any other. If there is no file at all, the command is wrong."""
    if "-" in files:
        raise ScenarioError("a submission cannot come from standard input", hint="save it, and name the file")
    if not any(is_file(Path(file)) for file in files):
        raise ScenarioError(f"'{files[0]}' is not a file", hint="name the submissions themselves, as in class/*.lp")
