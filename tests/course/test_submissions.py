"""Classes as learning platforms deliver them."""

import io
import zipfile

import pytest

from qsim_asp import ScenarioError
from qsim_asp.course.exercises import find
from qsim_asp.course.submissions import submissions


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


@pytest.fixture(params=["zip", "folder"])
def found(request, tmp_path):
    def read(files):
        path = tmp_path / ("class.zip" if request.param == "zip" else "class")
        if request.param == "zip":
            path.write_bytes(zipped(files))
        for name, content in files.items() if request.param == "folder" else ():
            (path / name).parent.mkdir(parents=True, exist_ok=True)
            if name.endswith("/"):
                (path / name).mkdir()
            else:
                (path / name).write_bytes(content)
        return {each.student: each.fault or each.content for each in submissions(str(path), find("past"))}

    return read


def test_a_folder_for_each_student(found):
    assert found(
        {
            "Week 2/Zoë B_7_assignsubmission_file_/my answer (1).LP": b"1",
            "Week 2/b/deep/er/past.lp": b"2",
            "Week 2/b/future.lp": b"other",
            "Week 2/b/.ipynb_checkpoints/past.lp": b"old",
            "Week 2/c/v1.lp": b"3",
            "Week 2/c/v2.lp": b"4",
            "Week 2/d/report.pdf": b"",
            "Week 2/e/": b"",
            "Week 2/f/work.zip": zipped({"work/past.lp.txt": "5", "__MACOSX/work/._past.lp": ""}),
            "Week 2/g/work.zip": b"broken",
            "Week 2/h/past.lp": b"6",
            "Week 2/h/copy/past.lp": b"6",
            "Week 2/i/._past.lp": b"",
            "Week 2/j/past.lp": find("past").skeleton.encode(),
            "Week 2/j/past (1).lp": b"7\n",
            "Week 2/j/old/past.lp": b"7\r\n",
            "Week 2/k/past.lp": b"8",
            "Week 2/k/past_final.lp": b"9",
            "__MACOSX/Week 2/b/._past.lp": b"",
            "Week 2/.DS_Store": b"",
        }
    ) == {
        "Zoë B_7": b"1",
        "b": b"2",
        "c": "ambiguous: 2 files differ: v1.lp, v2.lp",
        "d": "missing: no .lp file, only report.pdf",
        "e": "missing: no .lp file",
        "f": b"5",
        "g": "missing: work.zip: file is not a zip file",
        "h": b"6",
        "i": "missing: no .lp file",
        "j": b"7\r\n",
        "k": "ambiguous: 2 files differ: past.lp, past_final.lp",
    }


def test_a_flat_list(found):
    files = {"a_1_past.lp": b"1", "a_1.txt": b"receipt", "b_2.zip": zipped({"x.lp": "2"}), "c_3.docx": b""}
    assert found(files) == {"a_1_past": b"1", "b_2": b"2", "c_3": "missing: no .lp file, only c_3.docx"}


def test_a_class_of_one(found):
    assert found({"all/a/past.lp": b"1"}) == {"a": b"1"}


def test_a_link_is_not_followed(tmp_path):
    (tmp_path / "a").mkdir()
    (tmp_path / "a" / "past.lp").symlink_to(find("past").reference)
    assert submissions(str(tmp_path), find("past"))[0].fault == "missing: past.lp: a link is not followed"


@pytest.mark.parametrize("files", [{"a.lp": " " * 2000}, {"a.zip": zipped({"a.lp": " " * 2000})}])
def test_an_archive_that_is_too_large_is_refused(files, tmp_path, monkeypatch):
    monkeypatch.setenv("QSIM_ASP_MAX_ARCHIVE_SIZE", "1000")
    (tmp_path / "class.zip").write_bytes(zipped(files))
    with pytest.raises(ScenarioError, match="exceeds the limit of 1,000 bytes"):
        submissions(str(tmp_path / "class.zip"), find("past"))


def test_nothing_is_written_outside_the_scratch_folder(cli, tmp_path):
    names = ["../out.lp", f"{tmp_path}/absolute.lp", "a\\..\\..\\back.lp"]
    (tmp_path / "class.zip").write_bytes(zipped(dict.fromkeys(names, "")))
    (tmp_path / "scratch").mkdir()
    done = cli("exercise", "grade", "relations", "class.zip", env={"TMPDIR": str(tmp_path / "scratch")})
    assert done.stdout.count("not attempted") == 3
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["class.zip", "scratch"]
    assert not (tmp_path.parent / "out.lp").exists()
