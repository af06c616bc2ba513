"""`mark` run again: late work is merged, and nothing of the teacher's or a student's is lost."""

import csv
import io
import shutil
import zipfile
from types import SimpleNamespace

import pytest
from homework.students import hand_in, perfect
from homework.test_class import assigned, rows_of, run

NAMES = ["Ada", "Émile", "Sofia"]


@pytest.fixture
def course(tmp_path):
    """Ada's and Émile's work is marked. Sofia's is late."""
    papers = assigned(tmp_path / "hw", NAMES, "--task", "simplex")
    work = [perfect(paper.exercises[0]) for paper in papers]
    del work[1]["conclusion"]
    files = [tmp_path / f"{k}.json" for k in range(3)]
    for file, paper, answers in zip(files, papers, work, strict=True):
        file.write_text(hand_in(paper, answers))
    grades = tmp_path / "grades.csv"

    def mark(*paths):
        return run("mark", tmp_path / "hw", *paths, "-o", grades)

    def marks():
        return [row["Mark"] for row in rows_of(grades)]

    assert mark(*files[:2]).exit_code == 0 and marks() == ["13", "10", ""]
    return SimpleNamespace(
        papers=papers, work=work, files=files, grades=grades, mark=mark, marks=marks
    )


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def zipped(members):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def test_a_mistyped_path_or_an_empty_folder_changes_nothing(course, tmp_path):
    (tmp_path / "empty").mkdir()
    before = contents(tmp_path)
    for paths in (["lost.zip"], ["2.json", "lost.zip"], ["empty"]):
        result = course.mark(*(tmp_path / path for path in paths))
        assert result.exit_code == 2 and paths[-1] in result.stderr
    assert contents(tmp_path) == before


def test_late_work_gives_the_files_that_marking_all_at_once_gives(course, tmp_path):
    assert course.mark(course.files[2]).exit_code == 0
    assert course.marks() == ["13", "10", "13"]
    run("mark", tmp_path / "hw", *course.files, "-o", tmp_path / "all.csv")
    for ending in (".csv", "-missed.csv"):
        late, at_once = (tmp_path / f"{stem}{ending}" for stem in ("grades", "all"))
        assert late.read_bytes() == at_once.read_bytes()
    before = contents(tmp_path)
    assert course.mark(*course.files).exit_code == 0 and contents(tmp_path) == before


@pytest.mark.parametrize(("delimiter", "encoding"), [(",", "utf-8"), (";", "cp1252")])
def test_the_teachers_columns_marks_and_order_stay(course, delimiter, encoding):
    rows = [row | {"Remark": f"see, {row['Name']}"} for row in reversed(rows_of(course.grades))]
    rows[1]["Mark"] = "11"
    with course.grades.open("w", encoding=encoding, newline="") as file:
        table = csv.DictWriter(file, ["Remark", *list(rows[0])[:-1]], delimiter=delimiter)
        table.writeheader()
        table.writerows(rows)
    assert course.mark(*course.files).exit_code == 0
    lines = course.grades.read_text(encoding="utf-8-sig").splitlines()
    found = [(row["Remark"], row["Mark"]) for row in csv.DictReader(lines, delimiter=delimiter)]
    assert found == [("see, Sofia", "13"), ("see, Émile", "11"), ("see, Ada", "13")]


def test_an_empty_or_earlier_hand_in_replaces_no_full_one(course, tmp_path):
    ada, (empty, earlier) = course.papers[0], (tmp_path / "e.json", tmp_path / "o.json")
    empty.write_text(hand_in(ada, {"tableaux": [{}]}, saved="2027-02-01T00:00:00.000Z"))
    start = {"tableaux": course.work[0]["tableaux"][:1]}
    earlier.write_text(hand_in(ada, start, saved="2027-01-01T00:00:00.000Z"))
    for paths in ([empty], [earlier], [course.files[0], empty]):
        assert "repeat from Ada" in course.mark(*paths).stderr and course.marks()[0] == "13"
    earlier.write_text(hand_in(ada, start, saved="2027-02-01T00:00:00.000Z"))
    assert "from 13 to 2" in course.mark(earlier).stderr and course.marks()[0] == "2"


@pytest.mark.parametrize("has_feedback", [True, False])
def test_another_assignments_gradebook_is_left_alone(course, tmp_path, has_feedback):
    papers = assigned(tmp_path / "next", NAMES, "--task", "simplex", "--title", "Next")
    (given := tmp_path / "next.json").write_text(
        hand_in(papers[1], perfect(papers[1].exercises[0]))
    )
    if not has_feedback:
        shutil.rmtree(tmp_path / "grades-feedback")
    before = contents(tmp_path)
    result = run("mark", tmp_path / "next", given, "-o", course.grades)
    assert result.exit_code == 2 and "another assignment" in result.stderr
    assert contents(tmp_path) == before


def test_a_list_of_missed_classes_is_left_alone(course, tmp_path):
    (tmp_path / "grades-missed.csv").write_text("Name,Week\nAda,3\n")
    before = contents(tmp_path)
    result = course.mark(course.files[2])
    assert result.exit_code == 2 and "grades-missed.csv is there already" in result.stderr
    assert contents(tmp_path) == before


def test_a_students_own_zip_is_opened_and_a_damaged_member_stops_nothing(course, tmp_path):
    members = {
        "broken.json": "0123456789" * 500,
        "broken.zip": b"PK\x03\x04 cut short",
        "Sofia_assignsubmission_file/mine.zip": zipped({"hw/a.json": course.files[2].read_text()}),
    }
    data = bytearray(zipped(members))
    data[45:60] = b"\xff" * 15  # in the first member's packed bytes
    (path := tmp_path / "all.zip").write_bytes(data)
    result = course.mark(path)
    assert result.exit_code == 0 and course.marks() == ["13", "10", "13"]
    assert "broken.json: it cannot be unpacked" in result.stderr and "broken.zip" in result.stderr


def test_hand_ins_with_the_same_answers_are_named_even_if_one_is_late(course):
    course.files[2].write_text(hand_in(course.papers[2], course.work[0]))
    assert "Same answers: Ada; Sofia." in course.mark(course.files[2]).stderr
    assert int(course.marks()[2]) <= 3
