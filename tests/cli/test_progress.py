import io
import sys

from qsim_asp.cli import progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_a_name_is_shown_as_it_is_and_never_read_as_markup(monkeypatch):
    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setenv("TERM", "xterm")
    line = progress.Progress()
    line.show("deciding run [/data] :smile:")
    line.clear()
    assert "deciding run [/data] :smile:" in sys.stderr.getvalue()
