"""The command `exercise`: `list`, `start` and `grade`; and `new`, `check` and `handout` for lecturers."""

from argparse import ArgumentParser
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from ...course import authoring
from ...course.batch.grader import Grader
from ...course.batch.isolation import Allowance
from ...course.batch.submissions import is_a_class, to_grade
from ...course.exercises.definition import KINDS, NAMES, argument_for, find
from ...course.grading.marks import Mark, as_csv, as_json, as_table, as_text, tally
from ...diagnostics.errors import ScenarioError, printable
from ...diagnostics.platform import command_line, expanded
from ...files.atomic_write import protect_work, write_file
from ...files.text import is_file
from ...render.columns import table
from ...render.quoting import json_document
from .. import options as shared
from ..session import Session, Status

_LEAST_MEGABYTES = 300  # Python and clingo alone take a good part of this.


def declare(parser: ArgumentParser) -> None:
    actions = parser.add_subparsers(title="actions", metavar="ACTION", required=True)

    def action(name: str, command: Callable[[Session], Status], summary: str) -> ArgumentParser:
        added = actions.add_parser(name, help=summary, description=f"{summary.capitalize()}.", allow_abbrev=False)
        added.set_defaults(action=command)
        return added

    listing = action("list", list_, "list the exercises, from the easiest on")
    starting = action("start", start, "write an exercise's task and skeleton to a new file")
    grading = action("grade", grade, "grade one file, with feedback, or a class's files, as a table")
    making = action("new", new, "write a folder with an exercise of your own, to edit")
    checking = action("check", check, "see that an exercise's reference passes, and that its skeleton fails")
    handing = action("handout", handout, "copy an exercise for students, with stored results in place of its reference")
    shared.add_output(listing, "text", "json")

    for each in (starting, grading, checking, handing):
        each.add_argument("name", metavar="NAME", help=f"an exercise's folder, or one of {', '.join(NAMES)}")
    making.add_argument("folder", metavar="FOLDER", help="its name is that of the exercise")
    text = "model a scenario, replace an encoding, or add rules to a scenario (default %(default)s)"
    making.add_argument("--kind", choices=KINDS, default="scenario", help=text)
    handing.add_argument("folder", metavar="FOLDER", help="the new folder")
    text = "the new file (default NAME.lp or NAME.yaml); - for standard output"
    starting.add_argument("-o", "--output", metavar="FILE", help=text)

    grading.add_argument("files", metavar="FILE", nargs="+", help="the submissions, or a zip or a folder of them")
    grading.add_argument("--feedback", action="store_true", help="print each file's feedback before a class's table")
    text = "stop a submission after this long (default %(default)s); 0 means never"
    grading.add_argument("--seconds-each", type=shared.seconds, default=Allowance.seconds, metavar="SECONDS", help=text)
    text = "stop a submission that needs more memory (default %(default)s)"
    grading.add_argument("--megabytes-each", type=shared.whole, default=Allowance.megabytes, metavar="MB", help=text)
    shared.add_output(grading, "text", "csv", "json")


def run(session: Session) -> Status:
    action: Callable[[Session], Status] = session.arguments.action
    return action(session)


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
    command = command_line(["qsim-asp", "exercise", "grade", session.arguments.name, path])
    session.log(printable(f"Wrote {path}, with the task at its top. To grade it, run: {command}"))
    return Status.YES


def grade(session: Session) -> Status:
    arguments, output = session.arguments, session.output
    exercise, files = find(arguments.name), expanded(arguments.files)
    _require_submissions(files)
    if arguments.output not in (None, "-"):
        protect_work(arguments.output)  # A lecturer adjusts marks, and `-o class/*.lp` would name a submission.
    if arguments.megabytes_each < _LEAST_MEGABYTES:
        raise ScenarioError(f"--megabytes-each must be at least {_LEAST_MEGABYTES}, or even a right answer may fail")
    allowance = Allowance(arguments.seconds_each, arguments.megabytes_each)
    entries = to_grade(files, exercise, lambda text: session.note(printable(text)))
    form = session.begin("text", "csv", "json")
    marked: dict[int, Mark] = {}

    def receive(number: int, mark: Mark) -> None:
        with output.lock:
            marked[number] = mark
        session.monitor.activity = f"graded {len(marked)} of {len(entries)}"

    def report(reason: str) -> str:
        name, marks = exercise.name, [marked[number] for number in sorted(marked)]
        if form == "csv":
            return as_csv(name, marks)
        if form == "json":
            return as_json(name, marks, reason)
        if entries == files[:1]:
            return "".join(map(as_text, marks))
        feedback = [as_text(mark) for mark in marks] if arguments.feedback else []
        return "\n".join([*feedback, as_table(marks, reason)])

    output.if_stopped = report
    with closing(Grader(exercise, allowance)) as grader:
        session.monitor.end_child = grader.close
        grader.grade(entries, receive)
    output.finish(report(""))
    if arguments.output not in (None, "-"):
        session.log(f"{tally(list(marked.values()))}.")
    return Status.YES if all(mark.verdict == "passed" for mark in marked.values()) else Status.NO


def new(session: Session) -> Status:
    folder = Path(session.arguments.folder)
    files = authoring.write_new(folder, session.arguments.kind)
    command = command_line(["qsim-asp", "exercise", "check", argument_for(folder)])
    session.log(printable(f"Wrote {', '.join(files)} in {folder}. Edit them, and then run: {command}"))
    return Status.YES


def check(session: Session) -> Status:
    exercise = find(session.arguments.name)
    session.begin("text")
    session.output.finish("".join(f"{line}\n" for line in authoring.validate(exercise)))
    return Status.YES


def handout(session: Session) -> Status:
    exercise, folder = find(session.arguments.name), Path(session.arguments.folder)
    authoring.validate(exercise)
    authoring.write_handout(exercise, folder, session.monitor)
    command = command_line(["qsim-asp", "exercise", "start", argument_for(folder)])
    session.log(printable(f"Wrote {folder}, without the reference. Students begin with: {command}"))
    return Status.YES


def _require_submissions(files: list[str]) -> None:
    """Raises an error if no path names a file or a folder. One missing file among several gets a mark instead."""
    if "-" in files:
        raise ScenarioError("a submission cannot come from standard input", hint="save it, and name the file")
    if not any(is_file(Path(file)) or is_a_class(file) for file in files):
        raise ScenarioError(f"'{files[0]}' is not a file", hint="name the submissions, or a zip or a folder of them")
