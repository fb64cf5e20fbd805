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


@pytest.fixture
def gqr():
    """GQR's calculi and networks are under the GPL, so they stay outside the project."""
    folder = Path(os.environ.get("GQR_DATA", Path(__file__).parents[2] / "shared" / "gqr"))
    if not folder.is_dir():
        pytest.skip("GQR's data is absent; GQR_DATA names its folder")
    return folder


@pytest.fixture
def sparq():
    """So are SparQ's tables."""
    folder = Path(os.environ.get("SPARQ_DATA", Path(__file__).parents[2] / "shared" / "sparq"))
    if not folder.is_dir():
        pytest.skip("SparQ's data is absent; SPARQ_DATA names its folder")
    return folder


@pytest.fixture
def recorded():
    """So are the recordings of MOTChallenge, KITTI, ETH and QSRlib."""
    folder = Path(os.environ.get("TRACKS_DATA", Path(__file__).parents[2] / "shared" / "tracks"))
    if not folder.is_dir():
        pytest.skip("the recordings are absent; TRACKS_DATA names their folder")
    return folder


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
