"""The user's own ASP rules: checked before clingo runs them, and named by file and line in clingo's messages."""

import re
from collections.abc import Callable, Iterable, Iterator

from clingo import Control, ast

from ..sources.errors import Place, ScenarioError, report, together
from ..sources.text import Source

PARTS = {"base": 0, "step": 1, "check": 1, "changes": 1}  # With the number of their parameters.

TEXT = re.compile(r'%\*.*?\*%|%[^\n]*|"(?:\\["\\n]|[^"\\\n])*"', re.DOTALL)  # Comments and strings.
_LOCATION = re.compile(r"<string>:(\d+):(\d+)(?:-(\d+)(:\d+)?)?")
_TIMED = re.compile(r"\b(rel|holds|query|last)\(")
_REFUSED = {
    "#script": "scripts are never run",
    "#include": "give each file with a --with of its own",
    "#minimize": "optimisation would hide simulations; see --fewest-changes",
}


def code_of(text: str) -> str:
    """The text with its comments and strings blanked out."""
    return TEXT.sub(lambda match: re.sub(r"[^\n]", " ", match[0]), text)


class Rules:
    """clingo calls every text `<string>`. Each file is moved down by the lines before it, so a line names its file."""

    def __init__(self, sources: Iterable[Source], warn: Callable[[str], None]) -> None:
        self.warn = warn
        self.sources = list(sources)
        self._errors: list[ScenarioError] = []

    def add_to(self, control: Control) -> None:
        with ast.ProgramBuilder(control) as builder:
            for _, statements in self.parsed():
                for statement in statements:
                    builder.add(statement)

    def parsed(self) -> Iterator[tuple[Source, list[ast.AST]]]:
        offset = 0
        for source in self.sources:
            _screen(source)
            statements: list[ast.AST] = []
            try:
                ast.parse_string("\n" * offset + source.text, statements.append, logger=self.hear)
            except RuntimeError as error:
                raise self.failure(error) from None
            self._inspect(statements)
            offset += len(source.lines) + 1  # clingo puts the end of a text on a line of its own.
            yield source, statements

    def hear(self, _code: object, message: str) -> None:
        """clingo's logger."""
        location, severity, text = ([*message.strip().split(": ", 2), "", ""])[:3]
        match = _LOCATION.fullmatch(location)
        place = match and self._place(int(match[1]), int(match[2]), int(match[3]) if match[3] and not match[4] else 0)
        text = " ".join(
            _LOCATION.sub(lambda m: str(self._place(int(m[1]), int(m[2]))), text if place else message).split()
        )
        text = text.replace("#Inc0", "t")
        if unsafe := re.findall(r"note: '([^#']\w*)' is unsafe", text):  # clingo would show its own rewritten rule.
            hint = "each variable must occur in a positive atom of the body, or of its condition"
            self._errors.append(ScenarioError(f"unsafe variables: {', '.join(unsafe)}", place, hint))
        elif severity == "error":
            self._errors.append(ScenarioError(text, place))
        else:
            self.warn(report("warning", text, place))

    def failure(self, error: RuntimeError) -> ScenarioError:
        if not self._errors:
            hint = "in step(t) and check(t), every head needs t, or the next stage defines it again"
            return ScenarioError(
                f"clingo stopped: {' '.join(str(error).split())}", hint=hint if "redef" in str(error) else None
            )
        return together(self._errors)

    def _place(self, line: int, column: int, end: int = 0) -> Place:
        for source in self.sources:
            if line <= len(source.lines) + 1 or source is self.sources[-1]:
                break
            line -= len(source.lines) + 1
        text = source.lines[min(line, len(source.lines)) - 1].encode()  # clingo counts bytes.
        return source.place(line - 1, len(text[: column - 1].decode(errors="ignore")), max(1, end - column))

    def _inspect(self, statements: list[ast.AST]) -> None:
        part, time = "base", ""
        for statement in statements:
            begin = statement.location.begin
            place = self._place(begin.line, begin.column)
            if statement.ast_type == ast.ASTType.Program:
                part, time = statement.name, "".join(map(str, statement.parameters))
                if PARTS.get(part) != len(statement.parameters):
                    raise ScenarioError(
                        "this part would never be grounded", place, "the parts are base, step(t) and check(t)"
                    )
            elif statement.ast_type in (ast.ASTType.Script, ast.ASTType.Minimize):
                raise _refusal("#script" if statement.ast_type == ast.ASTType.Script else "#minimize", place)
            elif statement.ast_type == ast.ASTType.Rule:
                if part == "base" and (timed := _TIMED.search(code_of(str(statement)))):
                    hint = "put the rule under '#program step(t).', and write t for the stage"
                    raise ScenarioError(f"'{timed[1]}' does not exist yet when the base part is grounded", place, hint)
                head = code_of(str(statement.head))
                if time and head != "#false" and not re.search(rf"\b{time}\b", head):
                    self.warn(report("warning", f"this head has no {time}, so each stage defines it again", place))
                elif time and statement.head.ast_type == ast.ASTType.Literal and re.search(rf"\({time}-\d+\)\)$", head):
                    # clingo calls this a redefinition at best, and names no line.
                    hint = "that stage is closed: a later step may constrain its atoms, but not derive them"
                    self.warn(report("warning", "this head belongs to an earlier stage", place, hint))


def statements_of(source: Source) -> list[ast.AST]:
    """With the line numbers of the file itself. It warns of nothing, since loading the file does."""
    ((_, statements),) = Rules([source], lambda warning: None).parsed()
    return statements


def _refusal(directive: str, place: Place) -> ScenarioError:
    return ScenarioError(f"{directive} is not supported here", place, _REFUSED[directive])


def _screen(source: Source) -> None:
    """What must not even reach clingo's parser. Its message about half a UTF-8 character aborts Python."""
    for number, line in enumerate(code_of(source.text).split("\n")):
        if found := re.search(r"#script|#include|[^\t -~]", line):
            place = source.place(number, found.start(), len(found[0]))
            if found[0] in _REFUSED:
                raise _refusal(found[0], place)
            raise ScenarioError(
                f"clingo cannot read '{found[0]}'", place, 'write such a name as a string, in straight quotes: "Küche"'
            )
