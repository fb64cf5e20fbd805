import gc
import os
import subprocess
import sys
from pathlib import Path

import pytest


def pytest_collection_finish():
    """Otherwise the garbage collector walks through all the collected tests again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs the command line as a user does, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin="", env=None):
        return subprocess.run(
            [sys.executable, "-m", "qsim_asp", *map(str, arguments)],
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            env=os.environ | (env or {}),
            timeout=300,
        )

    return run


def _outside(variable, name, what):
    """Other people's data has licences of its own, so it stays outside the project."""
    folder = Path(os.environ.get(variable, Path(__file__).parents[2] / "shared" / name))
    if not folder.is_dir():
        pytest.skip(f"{what} are absent; {variable} names their folder")
    return folder


@pytest.fixture
def gqr():
    return _outside("GQR_DATA", "gqr", "GQR's calculi and networks")


@pytest.fixture
def sparq():
    return _outside("SPARQ_DATA", "sparq", "SparQ's tables")


@pytest.fixture
def recorded():
    return _outside("TRACKS_DATA", "tracks", "the recordings of MOTChallenge, KITTI, ETH and QSRlib")


@pytest.fixture
def faults():
    """Small inputs at the edges of what we accept."""
    return Path(__file__).parent / "data" / "faults"


@pytest.fixture
def rules(tmp_path):
    def save(text, name="mine.lp"):
        (tmp_path / name).write_text(text, "utf-8")
        return str(tmp_path / name)

    return save
