"""The notes on the actions that matter to a refused step, as text."""

from ..diagnostics.errors import printable
from ..language.scenario import line_in
from ..semantics.action_notes import ActionNotes
from .columns import table


def as_text(actions: ActionNotes | None) -> str:
    """Returns a paragraph with a line for each note, after an empty line. Without notes, it returns nothing."""
    if actions is None:
        return ""
    if not actions.notes:
        return f"\n{printable(actions.heading)}.\n"
    rows = [
        [f"  {printable(line_in(note.line, note.file))}", printable(f"{note.instances}: {note.text}")]
        for note in actions.notes
    ]
    rest = f"  and {actions.omitted:,} more\n" if actions.omitted else ""
    return f"\n{printable(actions.heading)}:\n\n{table(rows)}{rest}"
