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
HEADER = "---\nversion: 2\ntitle: Week 3\ngoal: Pivot.\n---\n\n"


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


@pytest.mark.parametrize(
    "path",
    [
        "Sofia_12_assignsubmission_file/a.json",
        "sofia_LATE_12_345_a.json",
        "123-45 - Sofia - Jan 5, 2027/a.json",
        "HW 3_sofia_attempt_2027-01-05_a.json",
    ],
)
def test_a_classmates_submission_changes_no_mark(course, tmp_path, path):
    start = {"tableaux": course.work[0]["tableaux"][:1]}
    worse = hand_in(course.papers[0], start, saved="2027-02-01T00:00:00.000Z")
    (tmp_path / "all.zip").write_bytes(zipped({path: worse}))
    assert "Sofia handed in the paper of Ada" in course.mark(tmp_path / "all.zip").stderr
    assert course.marks() == ["13", "10", ""]
    (own := (tmp_path / "unzipped" / path).with_suffix(".zip")).parent.mkdir(parents=True)
    own.write_bytes(zipped({"friend.json": worse}))
    assert "Sofia handed in the paper of Ada" in course.mark(tmp_path / "unzipped").stderr
    (tmp_path / "all.zip").write_bytes(zipped({path: course.files[2].read_text()}))
    assert course.mark(tmp_path / "all.zip").stderr == "" and course.marks()[2] == "13"


def edit(path, old, new):
    text = path.read_text(encoding="utf-8-sig")
    assert text.count(old) == 1
    path.write_text(text.replace(old, new), encoding="utf-8")


@pytest.mark.parametrize("status", ["late", "Marked"])
def test_a_status_of_the_teachers_own_forgets_no_marking(course, tmp_path, status):
    edit(course.grades, "76.9,marked", f"76.9,{status}")
    (empty := tmp_path / "e.json").write_text(hand_in(course.papers[1], {"tableaux": [{}]}))
    before = contents(tmp_path / "grades-feedback")
    result = course.mark(course.files[2], empty)
    assert "3 marked." in result.stdout and "conclusion: 0 wrong, 1 not done" in result.stdout
    assert before.items() <= contents(tmp_path / "grades-feedback").items()
    assert rows_of(course.grades)[1]["Status"] == status


def into(course, tmp_path, *paths, export=None):
    if export:
        (tmp_path / "export.csv").write_text(export, encoding="utf-8")
    return course.mark(*paths, "--into", tmp_path / "export.csv")


def uploaded(tmp_path):
    return [list(row.values())[-1] for row in rows_of(tmp_path / "grades-upload.csv")]


EXPORT = "Name,Simplex method\nAda,{}\nÉmile,{}\nSofia,\n"


@pytest.mark.parametrize(
    ("cells", "percent", "upload", "mean"),
    [("12,13", "92.3", "12", "12.7"), ("15,20", "75.0", "9.75", "11.9")],
)
def test_a_changed_mark_reaches_its_percentage_the_mean_and_the_upload(
    course, tmp_path, cells, percent, upload, mean
):
    edit(course.grades, "10,13", cells)
    result = into(course, tmp_path, *course.files, export=EXPORT.format(13, 10))
    assert f"The mean is {mean} of 13" in result.stdout
    assert f"{cells},{percent}" in course.grades.read_text(encoding="utf-8")
    assert uploaded(tmp_path) == ["13", upload, "13"]


def test_a_mark_that_is_no_number_is_named(course):
    edit(course.grades, "10,13", "9 (late),13")
    assert "Émile, “9 (late)”, is no number" in course.mark(course.files[2]).stderr


@pytest.mark.parametrize("cell", ["EX", "12"])
def test_what_was_entered_in_the_course_system_stays(course, tmp_path, cell):
    for _ in range(2):
        result = into(course, tmp_path, course.files[2], export=EXPORT.format("-", cell))
        assert f"Émile keeps “{cell}”" in result.stderr
        assert uploaded(tmp_path) == ["13", cell, "13"]


def test_a_mark_that_was_changed_in_the_upload_is_not_lost(course, tmp_path):
    into(course, tmp_path, course.files[0], export=EXPORT.format("", ""))
    edit(tmp_path / "grades-upload.csv", "10", "12")
    before = contents(tmp_path)
    result = into(course, tmp_path, course.files[2])
    assert result.exit_code == 2 and "gives Émile “12”" in result.stderr
    assert contents(tmp_path) == before


def test_a_mark_that_was_once_uploaded_gives_way_to_each_later_one(course, tmp_path):
    into(course, tmp_path, course.files[0], export=EXPORT.format("", ""))
    for old, new, in_the_system in (("10", "12", 10), ("12", "11", 10), ("11", "9", 12)):
        edit(course.grades, f"Émile,{old},", f"Émile,{new},")
        into(course, tmp_path, course.files[0], export=EXPORT.format(13, in_the_system))
        assert uploaded(tmp_path) == ["13", new, ""]
    assert run("export", "km03", "-o", tmp_path / "grades-upload.csv").exit_code == 2


def test_a_record_of_uploads_in_version_1_is_still_read(course, tmp_path):
    marks = f'{{"{course.papers[1].stem}": ["15/2"]}}'
    stored = f'{{"format": "sagitta-uploaded", "version": 1, "marks": {marks}}}'
    (tmp_path / "grades-feedback/uploaded.json").write_text(stored)
    into(course, tmp_path, course.files[0], export=EXPORT.format(13, 7.5))
    assert uploaded(tmp_path) == ["13", "10", ""]


def test_anagrams_are_two_senders(tmp_path):
    _, may = assigned(tmp_path / "hw", ["Amy Chen", "May Chen"], "--task", "duality")
    (given := tmp_path / "chenamy_1_2_a.json").write_text(hand_in(may, perfect(may.exercises[0])))
    result = run("mark", tmp_path / "hw", given, "-o", tmp_path / "g.csv")
    assert "Amy Chen handed in the paper of May Chen" in result.stderr


def test_a_new_gradebook_fills_no_column_that_has_other_marks(course, tmp_path):
    (export := tmp_path / "export.csv").write_text(EXPORT.format(13, 13), encoding="utf-8")
    result = run("mark", tmp_path / "hw", *course.files, "-o", tmp_path / "g.csv", "--into", export)
    assert result.exit_code == 2 and "another homework's" in result.stderr


@pytest.mark.parametrize(
    ("column", "told"),
    [
        ("Homework 11", "column “Homework 11 (56)”"),
        ("homework 1.1", "column “Homework 1.1 (55)”"),
        ("Quiz (58)", "column “Quiz (58)”"),
        ("Homwork 11", "new column “Homwork 11”"),
        ("Quiz", "both “Quiz (57)” and “Quiz (58)”"),
    ],
)
def test_the_column_that_is_filled_is_named(course, tmp_path, column, told):
    export = "Name,Homework 1.1 (55),Homework 11 (56),Quiz (57),Quiz (58)\nAda,,,,\n"
    result = into(course, tmp_path, course.files[0], "--column", column, export=export)
    assert told in result.stderr and ("new" in told) == ("new column" in result.stderr)
    assert "--into" in course.mark(course.files[0], "--column", column).stderr


def test_the_feedback_zip_holds_only_the_page_that_counts(course, tmp_path):
    whole = perfect(course.papers[1].exercises[0])
    again = tmp_path / "again.json"
    again.write_text(hand_in(course.papers[1], whole, saved="2027-02-01T00:00:00.000Z"))
    course.mark(again)
    with zipfile.ZipFile(tmp_path / "grades-feedback.zip") as archive:
        assert archive.namelist() == ["0.html", "again.html"]


@pytest.mark.parametrize(
    ("old", "new", "lost"), [("Sofia,,", "Sofia,,EX", "EX"), ("Ada,7", "Ada,8", "8")]
)
def test_any_other_change_to_the_upload_is_not_lost(course, tmp_path, old, new, lost):
    export = "Name,Quiz,Simplex method\nAda,{},\nÉmile,,\nSofia,,\n"
    for quiz in (6, 7):  # a newer export is no change of the teacher's
        assert into(course, tmp_path, course.files[0], export=export.format(quiz)).exit_code == 0
    edit(tmp_path / "grades-upload.csv", old, new)
    before = contents(tmp_path)
    result = into(course, tmp_path, course.files[1])
    assert result.exit_code == 2 and f"has “{lost}” in line" in result.stderr
    assert contents(tmp_path) == before


@pytest.mark.parametrize("percent", ["", "69.2"])
def test_work_that_was_marked_by_hand_casts_no_doubt_on_the_gradebook(course, tmp_path, percent):
    edit(course.grades, "Sofia,,13,,not handed in", f"Sofia,9,13,{percent},marked")
    whole = perfect(course.papers[1].exercises[0])
    course.files[1].write_text(hand_in(course.papers[1], whole, saved="2027-02-01T00:00:00.000Z"))
    assert "gone" not in course.mark(course.files[1]).stderr
    assert course.marks() == ["13", "13", "9"]


def test_an_emptied_status_lets_no_earlier_work_in(course, tmp_path):
    edit(course.grades, "100.0,marked", "100.0,")
    start = {"tableaux": course.work[0]["tableaux"][:1]}
    course.files[0].write_text(hand_in(course.papers[0], start, saved="2027-01-01T00:00:00.000Z"))
    before = contents(tmp_path / "grades-feedback")
    assert "repeat from Ada" in course.mark(course.files[0]).stderr
    assert contents(tmp_path / "grades-feedback") == before


@pytest.mark.parametrize("note", ["go over this on Monday", "повторить", "5"])
def test_a_note_among_the_missed_steps_is_not_lost(course, tmp_path, note):
    edit(tmp_path / "grades-missed.csv", "0,1", f"0,1,{note}")
    before = contents(tmp_path)
    assert "has notes in it" in course.mark(course.files[2]).stderr
    assert contents(tmp_path) == before


@pytest.mark.parametrize("again", [1, 2])
def test_a_comment_on_a_feedback_page_reaches_the_zip(course, tmp_path, again):
    (page,) = (tmp_path / "grades-feedback").glob("Émile*")
    for old, new in (("</h1>", "</h1>See me."), ("See me.", "Come and see me.")):
        edit(page, old, new)
        assert course.mark(course.files[again]).exit_code == 0
        with zipfile.ZipFile(tmp_path / "grades-feedback.zip") as archive:
            assert new in archive.read("1.html").decode()


def test_a_name_may_be_mended_between_two_runs(tmp_path):
    for k, name in enumerate(("Ada Byrno", "Ada Byron")):
        roster = ["Name,Email", f"{name},ada@example.org", "Bo Li,bo@example.org"]
        paper = assigned(tmp_path / "hw", roster, "--task", "duality")[k]
        (given := tmp_path / f"{k}.json").write_text(hand_in(paper, perfect(paper.exercises[0])))
        result = run("mark", tmp_path / "hw", given, "-o", tmp_path / "g.csv")
        assert result.exit_code == 0 and not result.stderr
    assert [row["Percent"] for row in rows_of(tmp_path / "g.csv")] == ["100.0", "100.0"]
    edit(*(tmp_path / "g-feedback").glob("Ada*"), "</h1>", "</h1>See me.")
    result = run("mark", tmp_path / "hw", tmp_path / "0.json", "-o", tmp_path / "g.csv")
    assert result.exit_code == 2 and "has been edited" in result.stderr


@pytest.mark.parametrize(
    ("old", "new", "second"), [([26], [13], "10"), ([13, 0.1], [0.1, 13], "10.08")]
)
def test_after_a_mended_weight_all_the_work_is_marked_again(tmp_path, old, new, second):
    sheet, export, grades = (tmp_path / name for name in ("sheet.md", "export.csv", "grades.csv"))
    export.write_text("Name\nAda\nÉmile\nSofia\n", encoding="utf-8")

    def marked(weights, *given):
        parts = (f"```task simplex\nproblem: wyndor\nweight: {each}\n```\n" for each in weights)
        sheet.write_text(HEADER + "\n".join(parts))
        papers = assigned(tmp_path / "hw", NAMES, "--from", sheet)
        whole = perfect(papers[0].exercises[0])
        for k, work in enumerate((whole, whole | {"conclusion": []})):
            leads = map(papers[k].prefix, range(len(weights)))
            answers = {lead + key: each for lead in leads for key, each in work.items()}
            (tmp_path / f"{k}.json").write_text(hand_in(papers[k], answers))
        paths = (tmp_path / f"{k}.json" for k in given)
        return run("mark", tmp_path / "hw", *paths, "-o", grades, "--into", export)

    marked(old, 0, 1)
    before = grades.read_bytes()
    assert "changed since the work of Émile" in marked(new, 0).stderr
    assert grades.read_bytes() == before
    assert "keeps" not in marked(new, 0, 1).stderr
    total = f"{sum(new):g}"
    rows = [(row["Mark"], row["Out of"]) for row in rows_of(grades)]
    assert rows == [(total, total), (second, total), ("", total)]
    assert uploaded(tmp_path) == [total, second, ""]


def test_a_mark_that_was_changed_on_its_page_too_stays(course, tmp_path):
    edit(course.grades, "10,13", "12,13")
    edit(*(tmp_path / "grades-feedback").glob("Émile*"), "10 of 13", "12 of 13")
    assert course.mark(*course.files).exit_code == 0 and course.marks() == ["13", "12", "13"]


def test_files_that_a_spreadsheet_has_only_saved_again_are_replaced(course, tmp_path):
    export = "Name,Total,Simplex method\nAda,{},\nÉmile,,\nSofia,,\n"
    into(course, tmp_path, course.files[0], export=export.format(50))
    for path in (tmp_path / "grades-upload.csv", tmp_path / "grades-missed.csv"):
        rows = list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))
        with path.open("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file, delimiter=";", quoting=csv.QUOTE_ALL).writerows(rows)
    assert into(course, tmp_path, course.files[2], export=export.format(60)).exit_code == 0
    assert uploaded(tmp_path) == ["13", "10", "13"]
