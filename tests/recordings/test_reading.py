"""A scenario with its recording: what is said of gaps in it, and the limit on time."""

from itertools import count
from pathlib import Path
from xml.etree import ElementTree

import pytest

import qsim_asp
from qsim_asp import ScenarioWarning

pytestmark = pytest.mark.filterwarnings("ignore::qsim_asp.ScenarioWarning")

TRACKS = Path(__file__).parents[1] / "data" / "tracks"
PAIR = qsim_asp.load(TRACKS / "pair.yaml")


def test_two_clocks_that_never_agree_show_no_relation():
    with pytest.warns(ScenarioWarning, match="warning: no relation was observed"):
        qsim_asp.solve(PAIR, observations=TRACKS / "async.csv")


def test_a_pair_that_is_present_and_never_seen_together_is_named():
    frames = {0: "ab", 1: "bc", 2: "ab", 3: "d"}
    rows = [{"frame": frame, "id": name, "x": ord(name), "y": 0} for frame, seen in frames.items() for name in seen]
    with pytest.warns(ScenarioWarning, match=r"no frame shows Q\[a,c\], so"):
        qsim_asp.loads("calculus: point", observations=rows)


@pytest.mark.slow
def test_a_skipped_row_proves_nothing():
    options = {"observations": TRACKS / "sdd.txt", "columns": "id=1,xmin=2,ymin=3,xmax=4,ymax=5,frame=6"}
    verdicts = [
        qsim_asp.verify(qsim_asp.loads("calculus: rcc8", skip=skip, **options), "eventually Q[0, 1] = overlap").verdict
        for skip in (None, "7=1")
    ]
    assert verdicts == ["proved", "refuted"]


@pytest.mark.parametrize("rows", ["1,a,{huge},{tiny}\n1,b,1,1", "1,a,{huge},{tiny}\n1,b,{huge},0"])
def test_coordinates_too_large_for_floats_are_drawn(rows, tmp_path):
    huge, tiny = "9" * 60 + "e99", f"0.{'0' * 59}1e-99"
    (tmp_path / "huge.csv").write_text("frame,id,x,y\n" + rows.format(huge=huge, tiny=tiny))
    scenario = qsim_asp.load(TRACKS / "pair.yaml", observations=tmp_path / "huge.csv")
    qsim_asp.write_result(scenario, qsim_asp.solve(scenario), tmp_path / "huge.svg")
    assert {"a", "b"} <= set(ElementTree.parse(tmp_path / "huge.svg").getroot().itertext())


def endless_tracks():
    return ({"frame": frame, "id": "a", "x": 0, "y": 0} for frame in count())


def endless_frames():
    return ({"frame": frame, "Q[a,b]": "N"} for frame in count())


def endless_blanks():
    return ([] for _ in count())


@pytest.mark.parametrize("rows", [endless_tracks, endless_frames, endless_blanks])
def test_the_time_limit_covers_reading(rows):
    def limited(function, *arguments):
        return function(PAIR, *arguments, observations=rows(), time_limit=0.02)

    for answer in (limited(qsim_asp.solve), limited(qsim_asp.count), limited(qsim_asp.ask, "true")):
        assert (answer.verdict, answer.reason) == ("stopped", "the time limit was reached")
    (finding,) = limited(qsim_asp.verify, "always present(c)").properties
    assert (finding.verdict, finding.reason) == ("unknown", "the time limit was reached")
    for function in (qsim_asp.check, qsim_asp.simulations):
        with pytest.raises(TimeoutError):
            limited(function)
