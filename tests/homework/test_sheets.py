# ruff: noqa: E501
"""A teacher's sheet of several parts, from a roster to a course system's gradebook."""

import csv
import gzip
import io
import json
import re
import zipfile
from base64 import b64decode
from pathlib import Path

import pytest
from export.printing import HOW_TO_GET_TEX, has_tex, printed_text
from homework.students import hand_in, off_by, perfect
from homework.test_class import assigned, rows_of, run

import sagitta
from sagitta.teaching.homework.assignment import read_assignment
from sagitta.teaching.lessons.checker import check
from sagitta.teaching.lessons.reader import read_lesson

SHEET = r"""---
version: 2
title: Homework 3
goal: Model, solve and read a product mix.
---

```run pottery
problem:
  max 12m + 9b + 15v + 10p
  clay: 2m + b + 3v + 4p <= 48
  kiln: m + 5b + 2v + p <= 36
  glaze: 3m + 2b + v + 6p <= 60
  m, b, v, p >= 0
```

A pottery makes **mugs, bowls, vases and plates**, which earn 12, 9, 15 and 10.

| | mug | bowl | vase | plate | at hand |
|---|---|---|---|---|---|
| clay | 2 | 1 | 3 | 4 | 48 |
| kiln | 1 | 5 | 2 | 1 | 36 |
| glaze | 3 | 2 | 1 | 6 | 60 |

```task model
run: pottery
variables: m = mugs, b = bowls, v = vases, p = plates
weight: 18
```

Solve it, from $x_1 = \frac{0}{1}$ on. It has {{pottery.n}} variables. $\input{secret}$

```task simplex
run: pottery
enter: bland
weight: 40
```

```question
Is this in the homework?
- [x] No
  It is not.
- [ ] Yes
  It is not.
```

```task duality
run: pottery
weight: 13
```

```task tableau
run: pottery
weight: 29
```
"""


def answers_of(paper, solve=perfect):
    parts = enumerate(map(solve, paper.exercises))
    return {paper.prefix(k) + key: v for k, answers in parts for key, v in answers.items()}


def set_sheet(tmp_path, count, *flags):
    (sheet := tmp_path / "sheet.md").write_text(SHEET, encoding="utf-8")
    rows = [f"Student,{k},{7000 + k}00,s{k}@example.org" for k in range(count)]
    names = ["First name,Last name,ID number,Email address", *rows]
    return assigned(tmp_path / "hw", names, "--from", sheet, *flags)


@pytest.mark.sweep
def test_a_class_of_60_goes_through_a_sheet_of_four_parts(tmp_path):
    """Of 100: the model's 9 marks count double, the dual's 13 once, and the tableau's 10 for 29."""
    papers = set_sheet(tmp_path, 60, "--variants")
    assert len({paper.exercises[0].problem for paper in papers}) == 60
    pivots = {
        sagitta.solve(p.exercises[1].problem, method="simplex", enter="bland").iterations
        for p in papers
    }
    (count,) = pivots
    simplex = 2 + 4 * count + 3
    right, expected = [answers_of(paper) for paper in papers], {}
    (box := tmp_path / "in").mkdir()
    for k, paper in enumerate(papers):
        answers, kind, mark = json.loads(json.dumps(right[k])), k % 6, 100
        if kind == 1:
            answers["1/model"][0]["text"] = re.sub(".*kiln.*", "", answers["1/model"][0]["text"])
            mark -= 2 * 2
        elif kind == 2:
            answers["2/tableaux"][1]["z:b"] = off_by(answers["2/tableaux"][1]["z:b"])
            answers["3/dual"][0]["y2"] = "free"
            mark -= 40 / simplex + 1
        elif kind == 3:
            del answers["4/inverse"], answers["3/dual"]
            mark -= 2 * 2.9 + 13
        elif kind >= 4:
            answers, mark = right[k - kind], None
        (box / f"{k}.json").write_text(hand_in(paper, answers))
        expected[f"s{k}@example.org"] = mark
    result = run("mark", tmp_path / "hw", box, "-o", tmp_path / "grades.csv")
    marks = {row["Email address"]: float(row["Mark"]) for row in rows_of(tmp_path / "grades.csv")}
    copied = [marks.pop(who) for who, mark in expected.items() if mark is None]
    assert marks == {who: round(mark, 2) for who, mark in expected.items() if mark is not None}
    assert len(copied) == 20 and sum(copied) / 20 < 15 and max(copied) < 30, copied
    assert "Same answers: Student 0; Student 4; Student 5." in result.stderr
    missed = {row["Step"]: row["Wrong"] for row in rows_of(tmp_path / "grades-missed.csv")}
    assert int(missed["Part 1. The constraint on kiln"]) >= 10
    page = (tmp_path / f"grades-feedback/{papers[1].stem}-feedback.html").read_text("utf-8")
    assert "96 of 100" in page and "14 of 18" in page and "needs too much kiln" in page


def test_each_story_has_its_students_numbers_and_the_rest_is_named(tmp_path):
    papers = set_sheet(tmp_path, 2, "--variants")
    for paper in papers:
        problem, story = paper.exercises[0].problem, paper.exercises[0].spec.story
        assert {each.problem for each in paper.exercises} == {problem}
        clay = [*problem.normal_form.normal(0), problem.normal_form.b[0]]
        assert "| clay | " + " | ".join(str(-v) for v in clay) + " |" in story
        assert "It has 4 variables" in paper.exercises[1].spec.story
    again = run(
        "assign",
        tmp_path / "roster.txt",
        "--from",
        tmp_path / "sheet.md",
        "--variants",
        "-o",
        tmp_path / "hw",
    )
    assert again.exit_code == 0 and "Left out: line 38" in again.stderr


def test_the_class_file_holds_no_names_solutions_or_seeds(tmp_path):
    papers = set_sheet(tmp_path, 2, "--seed", 987654)
    html = (tmp_path / "hw/class.html").read_text("utf-8")
    config = json.loads(re.search('id="sagitta-config">(.*?)</script>', html)[1])
    inside = gzip.decompress(b64decode(config["class"])).decode()
    secrets = [
        "Student 0",
        "example.org",
        "700000",
        "987654",
        "optimum is",
        *(p.code for p in papers),
    ]
    assert [each for each in secrets if each in html + inside] == []
    model = json.loads(inside)["papers"][0][0]
    assert model["statement"] is None and "key" not in model and "mugs" in model["story"]


def test_with_the_same_problem_only_shared_mistakes_are_named(tmp_path):
    papers = set_sheet(tmp_path, 4)
    right = answers_of(papers[0])
    wrong = {key: v for key, v in right.items() if key != "3/dual"}
    for k, paper in enumerate(papers):
        (tmp_path / f"{k}.json").write_text(hand_in(paper, wrong if k > 1 else right))
    result = run("mark", tmp_path / "hw", *tmp_path.glob("?.json"), "-o", tmp_path / "g.csv")
    assert result.stderr == "Same answers: Student 2; Student 3.\n"
    assert [row["Mark"] for row in rows_of(tmp_path / "g.csv")] == ["100", "100", "87", "87"]


def test_the_sheets_compile_and_the_teachers_text_stays_text(need, tmp_path):
    need(has_tex(), HOW_TO_GET_TEX)
    set_sheet(tmp_path, 1)
    text = printed_text((tmp_path / "hw/teacher/sheets.tex").read_text(), tmp_path)
    assert "mugs, bowls, vases and plates" in text and "input{secret}" in text and "glaze" in text


@pytest.mark.parametrize(
    ("block", "line", "words"),
    [
        ("task simplx\nseed: 1", 7, "a task cannot be “simplx”"),
        ("task simplex\nenter: bland", 8, "“enter” is for a problem of your own"),
        ("task simplex\nproblem: workshop\nseed: 3", 9, "is for a problem that is generated"),
        ("task simplex\nproblem: workshop\nweight: lots", 9, "is not a number"),
        ("task simplex\nproblem: workshop\nenter: blend", 9, "no enter rule 'blend'"),
        ("task simplex\nproblem:\nmax x\nx <= <= 1", 10, ""),
        ("task graphical\nproblem: roof-3d", 7, "needs 2 variables"),
        ("task model\nproblem: workshop\nvariables: q = quilts", 7, "no variable “q”"),
        ("task slackness\nproblem: workshop\nat: (1, 2, 3)", 7, "needs 2 entries"),
        ("task dual\nshows: unbounded", 7, "what it shows cannot be"),
    ],
)
def test_a_mistake_in_a_task_block_has_its_line(block, line, words):
    (mistake,) = check(
        read_lesson(f"---\nversion: 2\ntitle: T\ngoal: G.\n---\n\n```{block}\n```\n")
    )
    assert mistake.line == line and words in mistake.cause


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ((), "nothing to set"),
        (("--task", "simplex", "--enter", "bland"), "--enter is for a problem of your own"),
        (("--task", "simplex", "--problem", "workshop", "--steps", 2), "that is generated"),
        (
            ("--task", "simplex", "--problem", "workshop", "--method", "dual"),
            "by the simplex method",
        ),
        (("--task", "model", "--problem", "workshop"), "--story"),
        (("--task", "model", "--problem", "workshop", "--story", "stroy.md"), "stroy.md"),
        (("--task", "model", "--problem", "workshop", "--story", "my stroy.txt"), "my stroy.txt"),
        (("--from", "nowhere.md"), "nowhere.md: the file cannot be read"),
        (("--from", "nowhere.md", "--book", "taha"), "--book cannot go with --from"),
    ],
)
def test_flags_that_do_not_go_together(tmp_path, flags, words):
    (tmp_path / "class.txt").write_text("Ada")
    result = run("assign", tmp_path / "class.txt", "-o", tmp_path / "hw", *flags)
    assert result.exit_code == 2 and words in result.stderr and not (tmp_path / "hw").exists()


def test_new_homework_is_in_the_lessons_notation_and_an_old_one_keeps_its_own(tmp_path):
    (new,) = assigned(tmp_path / "new", ["Ada"], "--task", "simplex")
    assert new.exercises[0].spec.notation.book == "winston"
    (old,) = assigned(tmp_path / "old", ["Ada"], "--task", "simplex", "--book", "plain")
    assert assigned(tmp_path / "old", ["Ada", "Emmy"], "--task", "simplex")[0] == old


def test_an_assignment_of_version_2_is_still_marked(tmp_path):
    folder = Path(__file__).parents[1] / "samples/homework2"
    assert len(read_assignment((folder / "assignment.json").read_bytes()).papers[0].exercises) == 4
    run("mark", folder, folder / "hand-in.json", "-o", tmp_path / "g.csv")
    assert [row["Mark"] for row in rows_of(tmp_path / "g.csv")] == ["100"]


# What stands between bars is in the upload, and not in the export. Ada has 13 of 13, René 10, and Bo no hand-in.
LAYOUTS = {
    "Moodle's gradebook": (
        '"First name","Last name","ID number","Email address","Quiz: One (Real)","Course total (Real)"|,"HW 3"|\n'
        "Bo,Li,,bo@x.org,7.00,7.00|,|\n"
        "Ada,Byron,0070001,ADA@x.org,-,-|,13|\n"
        'René,"de l\'Île",,rene@x.org,9.50,9.50|,10|\n'
    ),
    "Moodle's worksheet": (
        'Identifier,"Full name",Status,Grade,"Maximum Grade","Last modified (grade)"\n'
        '"Participant 77","Ada Byron","Submitted, late",|100|,100.00,-\n'
        '"Participant 78","René de l\'Île",Submitted,|76.92|,100.00,-\n'
        '"Participant 79","Bo Li","No submission",,100.00,-\n'
    ),
    "Canvas": (
        "Student,ID,SIS User ID,SIS Login ID,Section,Mark (55),Current Score|,HW 3|\n"
        ",,,,,Manual Posting,|,|\n"
        "    Points Possible,,,,,10.00,(read only)|,13|\n"
        '"Byron, Ada",11,70001,ada,LP,9.00,90|,13|\n'
        '"de l\'Île, René",12,,rene@x.org,LP,,|,10|\n'
        '"Student, Test",99,,abc,LP,,|,|\n'
    ),
    "Canvas, with the assignment made": (
        "Student,ID,SIS User ID,SIS Login ID,Section,HW 3 (56),HW 31 (57)\n"
        "    Points Possible,,,,,26.00,5\n"
        '"Byron, Ada",11,70001,ada,LP,|26|,4\n'
        '"Li, Bo",13,,bo,LP,EX,\n'
    ),
    "Brightspace": (
        "OrgDefinedId,Last Name,First Name,Quiz Points Grade <Numeric MaxPoints:10>,|HW 3 Points Grade,|End-of-Line Indicator\n"
        "#70001,Byron,Ada,8,|13,|#\n"
        "#70002,de l'Île,René,,|10,|#\n"
    ),
    "Blackboard": (
        '"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Quiz [Total Pts: 10 Score] ¦4711"|\t"HW 3"|\n'
        '"Byron"\t"Ada"\t"abyron"\t"70001"\t"8.00"|\t"13"|\n'
        '"Li"\t"Bo"\t"bli"\t"70003"\t""|\t""|\n'
    ),
    "Google Classroom": (
        "Last Name,First Name,Email Address,Quiz|,HW 3|\n"
        "Date,,,1 Oct|,|\n"
        "Points,,,10|,13|\n"
        "Byron,Ada,ada@x.org,9|,13|\n"
        "de l'Île,René,rene@x.org,|,10|"
    ),
}


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    """A homework, and its hand-ins as Moodle and Canvas would name them, among strays."""
    folder = tmp_path_factory.mktemp("course")
    names = ["First name,Last name,ID number,Email address", "Ada,Byron,70001,ada@x.org"]
    names += ["René,de l'Île,,rene@x.org", "Bo,Li,70003,bo@x.org"]
    ada, rene, _ = assigned(folder / "hw", names, "--task", "simplex", "--title", "HW 3")
    with zipfile.ZipFile(folder / "all.zip", "w") as archive:
        archive.writestr(
            "Ada Byron_77_assignsubmission_file/mine.json", hand_in(ada, answers_of(ada))
        )
        own = io.BytesIO()
        with zipfile.ZipFile(own, "w") as inner:
            inner.writestr("work/a.json", hand_in(rene, {"tableaux": answers_of(rene)["tableaux"]}))
            inner.writestr("work/photo.jpg", b"\xff\xd8\xff\0")
        archive.writestr("delilerene_12_345_work.zip", own.getvalue())
        archive.writestr("index.html", "<p>Submissions</p>")
        archive.writestr("HW 3_bli_attempt.txt", "Name: Bo Li")
    return folder


def marked_into(course, tmp_path, export, *flags):
    (tmp_path / "export.csv").write_bytes(export)
    given = (course / "hw", course / "all.zip", "-o", tmp_path / "grades.csv")
    return run("mark", *given, "--into", tmp_path / "export.csv", *flags)


@pytest.mark.parametrize(
    ("encoding", "newline"),
    [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r\n")],
)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_upload_differs_from_the_export_in_the_grades_alone(
    course, tmp_path, layout, encoding, newline
):
    def saved(text):
        return text.replace("¦", "|").replace("\n", newline).encode(encoding)

    export = saved("".join(LAYOUTS[layout].split("|")[::2]))
    for _ in range(2):
        assert marked_into(course, tmp_path, export).exit_code == 0
        assert (tmp_path / "grades-upload.csv").read_bytes() == saved(
            LAYOUTS[layout].replace("|", "")
        )
    assert (tmp_path / "export.csv").read_bytes() == export


def test_feedback_has_the_submissions_names_and_strays_are_counted(course, tmp_path):
    result = run("mark", course / "hw", course / "all.zip", "-o", tmp_path / "g.csv")
    assert result.stderr == f"{course / 'all.zip'} also holds 3 files that are no hand-ins.\n"
    with zipfile.ZipFile(tmp_path / "g-feedback.zip") as archive:
        pages = {name: archive.read(name).decode() for name in archive.namelist()}
    assert pages.keys() == {
        "Ada Byron_77_assignsubmission_file/mine.html",
        "delilerene_12_345_work.html",
    }
    assert "10 of 13" in pages["delilerene_12_345_work.html"]
    bo = read_assignment((course / "hw/teacher/assignment.json").read_bytes()).papers[2]
    (tmp_path / "libo_13_9_late.json").write_text(hand_in(bo, answers_of(bo)))
    run("mark", course / "hw", tmp_path / "libo_13_9_late.json", "-o", tmp_path / "g.csv")
    with zipfile.ZipFile(tmp_path / "g-feedback.zip") as archive:
        assert set(archive.namelist()) == {*pages, "libo_13_9_late.html"}


def test_an_export_that_does_not_fit_changes_nothing(course, tmp_path):
    for export, words in (
        (b"Name,Email address\nEmmy,e@x.org\n", "none of the class"),
        (b"1,2,3\n", "no heading"),
        (b"PK\x03\x04", "workbook"),
    ):
        result = marked_into(course, tmp_path, export)
        assert result.exit_code == 2 and words in result.stderr and "export.csv" in result.stderr
        assert [path.name for path in tmp_path.iterdir()] == ["export.csv"]


def test_a_namesake_gets_no_mark_and_a_missing_student_is_named(course, tmp_path):
    export = "Name,Email address\nAda Byron,other@x.org\nRené de l'Île,rene@x.org\n"
    result = marked_into(course, tmp_path, export.encode(), "--column", "=1+1")
    assert "without a mark there: Ada Byron." in result.stderr
    rows = list(csv.reader((tmp_path / "grades-upload.csv").read_text("utf-8").splitlines()))
    assert [row[2] for row in rows] == ["'=1+1", "", "10"]


def test_blanks_are_not_done_and_stay_so_after_late_work(tmp_path):
    first, late = set_sheet(tmp_path, 2)
    lazy = {"4/tableau": answers_of(first)["4/tableau"], "1/model": [{"text": "max <b>"}]}
    (tmp_path / "0.json").write_text(hand_in(first, lazy))
    (tmp_path / "1.json").write_text(hand_in(late, answers_of(late)))
    for name in ("0.json", "1.json"):
        run("mark", tmp_path / "hw", tmp_path / name, "-o", tmp_path / "g.csv")
        missed = {row["Step"]: row["Wrong"] for row in rows_of(tmp_path / "g-missed.csv")}
        assert "Part 4. The optimal point" in missed
        assert [step for step in missed if missed[step] != "0"] == ["Part 1. The model"]
    page = (tmp_path / f"g-feedback/{first.stem}-feedback.html").read_text(encoding="utf-8")
    assert "max &lt;b&gt;</pre>" in page


def test_an_upload_that_late_work_has_overtaken_is_named(course, tmp_path):
    marked_into(course, tmp_path, b"Email address,Grade\nada@x.org,\n")
    again = run("mark", course / "hw", course / "all.zip", "-o", tmp_path / "grades.csv")
    assert "grades-upload.csv still has the earlier marks" in again.stderr
    (tmp_path / "grades-upload.csv").write_text("Item,Price\nchalk,2\n")
    again = run("mark", course / "hw", course / "all.zip", "-o", tmp_path / "grades.csv")
    assert "earlier marks" not in again.stderr
