"""Whatever one student's archive holds, the others are graded."""

import os
import random
import stat
import struct
import tracemalloc
import zipfile
import zlib

import pytest
from classes import answers_in, read_class, zipped

from qsim_asp import ScenarioError
from qsim_asp.course.batch.submissions import to_grade
from qsim_asp.course.exercises.definition import find

COMPRESSIONS = [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA]
FLAGS, METHOD, UNPACKED_SIZE = 8, 10, 24  # Offsets in a member's record in the list at the end of an archive.


@pytest.fixture
def bobs(tmp_path):
    """Returns what becomes of Bob's archive, and sees that Ann's answer beside it is found."""

    def read(archive):
        rows, _ = read_class(tmp_path, {"ann/a.lp": "1", "bob/work.zip": archive})
        assert [row.student for row in rows] == ["ann", "bob"]
        assert rows[0].content == b"1"
        return rows[1].fault or rows[1].content

    return read


def patched(archive, offset, value):
    start = archive.index(b"PK\x01\x02") + offset
    return archive[:start] + value + archive[start + len(value) :]


@pytest.mark.parametrize("compression", COMPRESSIONS)
def test_each_compression_is_read(compression, bobs):
    assert bobs(zipped({"a.lp": "p. " * 5000}, compression)) == b"p. " * 5000


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 10))])
@pytest.mark.parametrize("compression", COMPRESSIONS)
def test_a_damaged_archive_gives_the_right_text_or_a_fault(compression, seed, bobs):
    text, dice = b"fact(1..9). " * 20, random.Random(seed)
    archive, outcomes = zipped({"a.lp": text}, compression), set()
    for _ in range(10):
        damaged = bytearray(archive)
        damaged[dice.randrange(len(archive))] ^= dice.randrange(1, 256)
        outcome = bobs(bytes(damaged))
        outcomes.add(outcome if isinstance(outcome, bytes) else outcome.partition(":")[0])
    assert {"missing"} <= outcomes <= {"missing", text}


@pytest.mark.parametrize(
    ("offset", "value", "cause"), [(FLAGS, b"\x01", "protected by a password"), (METHOD, b"\x09", "not supported")]
)
def test_an_encrypted_member_or_an_unknown_compression_is_named(offset, value, cause, bobs):
    assert cause in bobs(patched(zipped({"a.lp": "1"}), offset, value))


@pytest.mark.parametrize("declared", [None, b"\x01\0\0\0"])
def test_a_bomb_is_never_unpacked_whole(declared, bobs, monkeypatch):
    monkeypatch.setenv("QSIM_ASP_MAX_ARCHIVE_SIZE", "100000")
    bomb = zipped({"a.lp": bytes(10_000_000)}, zipfile.ZIP_BZIP2)
    tracemalloc.start()
    try:
        outcome = bobs(patched(bomb, UNPACKED_SIZE, declared) if declared else bomb)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert "exceeds the limit of 100,000 bytes" in outcome
    assert peak < 7_000_000  # bzip2 itself needs almost 4 MB.


def test_the_limits_are_for_each_student(bobs, monkeypatch):
    monkeypatch.setenv("QSIM_ASP_MAX_ARCHIVE_SIZE", "5000")
    monkeypatch.setenv("QSIM_ASP_MAX_ARCHIVE_FILES", "10")
    assert "exceeds the limit of 10 files" in bobs(zipped({f"{number}.lp": "" for number in range(11)}))
    assert "exceeds the limit of 10 files" in bobs(zipped({"a/" * 11 + "a.lp": ""}))
    assert "exceeds the limit of 5,000 bytes" in bobs(zipped({"a.zip": zipped({"a.lp": " " * 6000})}))


def test_nesting_has_an_end(bobs):
    archive = zipped({"a.zip": zipped({"a.zip": zipped({"a.lp": "2"})})})
    assert bobs(archive) == b"2"
    assert "too many archives" in bobs(zipped({"a.zip": archive}))
    assert "too long" in bobs(zipped({"a/" * 30_000 + "a.lp": "2"}))


def test_two_members_of_one_name_are_both_seen(bobs):
    assert bobs(zipped({"a.lp": "1", "b.lp": "2"}).replace(b"b.lp", b"a.lp")).startswith("ambiguous")


def test_a_link_or_a_pipe_is_not_opened(tmp_path, bobs):
    link = zipfile.ZipInfo("past.lp")
    link.external_attr = stat.S_IFLNK << 16
    assert "a link is not followed" in bobs(zipped({link: str(find("past").reference)}))
    (folder := tmp_path / "class").mkdir()
    (folder / "ann.lp").symlink_to(find("past").reference)
    os.mkfifo(folder / "bob.lp")
    assert answers_in(to_grade([str(folder)], find("past"), lambda note: None)) == {
        "ann": "missing: no readable .lp file, only ann.lp (a link is not followed)",
        "bob": "missing: no readable .lp file, only bob.lp (it is neither a file nor a folder)",
    }


def test_a_damaged_download_is_bad_input(tmp_path):
    (tmp_path / "class.zip").write_text("broken")
    with pytest.raises(ScenarioError, match="file is not a zip file"):
        to_grade([str(tmp_path / "class.zip")], find("past"), lambda note: None)


@pytest.mark.slow
def test_students_are_named_by_the_unicode_path_field(cli, faults):
    table = cli("exercise", "grade", "converse", str(faults / "unicode-path.zip")).stdout
    assert "Иван" in table
    assert "Петр" in table


@pytest.mark.parametrize(
    ("version", "checked", "name", "student"),
    [
        (1, b"ivan/a.lp", "Иван/a.lp", "Иван"),
        (1, b"old/a.lp", "Иван/a.lp", "ivan"),
        (2, b"ivan/a.lp", "И/a.lp", "ivan"),
    ],
)
def test_a_unicode_path_counts_only_if_it_belongs_to_the_name(version, checked, name, student, tmp_path):
    member, field = zipfile.ZipInfo("ivan/a.lp"), struct.pack("<BI", version, zlib.crc32(checked)) + name.encode()
    member.extra = struct.pack("<HHB", 0x5455, 1, 0) + struct.pack("<HH", 0x7075, len(field)) + field
    rows, _ = read_class(tmp_path, {"ann/a.lp": "1", member: "2"})
    assert answers_in(rows) == {"ann": "1", student: "2"}
