"""From a roster to a gradebook, by the command line."""

import csv
import json
import re
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest
from click.testing import CliRunner
from export.printing import HOW_TO_GET_TEX, has_tex, printed_text
from homework import students
from homework.students import hand_in, off_by, perfect
from hypothesis import given, settings
from hypothesis import strategies as st

import sagitta
from sagitta.cli import main
from sagitta.model.errors import InputError
from sagitta.teaching.homework.assignment import read_assignment
from sagitta.teaching.homework.roster import read_roster
from sagitta.teaching.tasks.registry import TASKS

SAMPLES = Path(__file__).parent / "samples"
ROSTERS = Path(__file__).parent / "rosters"
ODD_NAMES = ["=HYPERLINK(1)", "<script>alert(1)</script>", "../../O'Brien \\input{x} 100%", "李 雷"]


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def assigned(folder, names, *flags):
    roster = folder.parent / "roster.txt"
    roster.write_text("\n".join(names), encoding="utf-8")
    result = run("assign", roster, "-o", folder, *flags)
    assert result.exit_code == 0, result.stderr
    return read_assignment((folder / "teacher/assignment.json").read_bytes()).papers


def rows_of(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


@pytest.mark.sweep
def test_a_class_of_60_gets_the_marks_worked_out_for_it(tmp_path):
    """Of 13: 2 for the first tableau, 4 for each of two pivots, and 3 for the conclusion."""
    rows = [f"Student,{k},s{k}@example.org" for k in range(60)]
    flags = ("--task", "simplex", "--shows", "tie", "--seed", 987654, "--book", "winston")
    papers = assigned(tmp_path / "hw", ["First name,Last name,Email address", *rows], *flags)
    assert len({paper.exercises[0].essence for paper in papers}) == 60
    assert {sagitta.solve(p.exercises[0].problem, method="simplex").iterations for p in papers} == {
        2
    }
    box, expected = tmp_path / "in", []
    box.mkdir()
    for k, paper in enumerate(papers):
        kind, exercise = k % 10, paper.exercises[0]
        answers, mark = perfect(exercise), ("13", "marked")
        if kind in (1, 2):
            answers = students.tableaux(exercise, students.with_the_other_tie(exercise))
        elif kind == 3:
            answers, mark = students.carrying_a_slip(exercise), ("12", "marked")
        elif kind == 4:
            answers["tableaux"][1]["z:b"] = off_by(answers["tableaux"][1]["z:b"])
            mark = "12", "marked"
        elif kind == 5:
            answers, mark = {"tableaux": answers["tableaux"][:2]}, ("6", "marked")
        elif kind == 6:
            answers, mark = {"tableaux": [{}], "conclusion": [{}]}, ("0", "empty")
        text = hand_in(paper, answers, mark=13, score=100)
        if kind == 7:
            text, mark = text[:150], ("", "damaged")
        if kind == 8:
            mark = "", "not handed in"
        else:
            (box / f"{k}.json").write_text(text)
        expected.append((f"s{k}@example.org", *mark))
    (box / "again.json").write_text(hand_in(papers[0], {}, saved="2027-01-01T00:00:00.000Z"))
    (box / "foreign.json").write_text(hand_in(papers[0], {}, code="0" * 16))
    (box / "photo.jpg").write_bytes(b"\xff\xd8\xff\0")
    (box / "later.json").write_text(hand_in(papers[0], {}, version=2))
    (box / "form.html").write_bytes((tmp_path / f"hw/students/{papers[0].stem}.html").read_bytes())

    result = run("mark", tmp_path / "hw", box, "-o", tmp_path / "grades.csv")
    assert [
        (r["Email address"], r["Mark"], r["Status"]) for r in rows_of(tmp_path / "grades.csv")
    ] == expected
    assert "60 students: 42 marked, 6 empty, 6 damaged, 6 not handed in" in result.stdout
    for name, why in (
        ("again.json", "a repeat from Student 0"), ("foreign.json", "another assignment"),
        ("photo.jpg", "no hand-in"), ("later.json", "later format"),
        ("form.html", "worksheet itself"),
        ("17.json", "damaged. It seems to be from Student 17"),
    ):  # fmt: skip
        assert re.search(f"{name}: .*{why}", result.stderr)
    missed = {
        row["Step"]: (row["Wrong"], row["Not done"])
        for row in rows_of(tmp_path / "grades-missed.csv")
    }
    assert missed == {
        "The first tableau": ("6", "0"), "Pivot 1: the new tableau": ("6", "0"),
        "Pivot 2: which enters": ("0", "6"), "Pivot 2: which leaves": ("0", "6"),
        "Pivot 2: the new tableau": ("0", "6"), "The conclusion": ("0", "6"),
    }  # fmt: skip
    feedback = (tmp_path / f"grades-feedback/{papers[4].stem}-feedback.html").read_text(
        encoding="utf-8"
    )
    assert "12 of 13" in feedback and "A slip: the value of" in feedback
    for paper in papers:
        for file in (tmp_path / "hw/students").glob(f"{paper.stem}*"):
            assert not re.search(
                f"987654|{paper.exercises[0].seed}|optimum is", file.read_text(encoding="utf-8")
            )


@pytest.mark.parametrize("task", TASKS)
def test_a_form_tells_nothing_of_its_solution(tmp_path, task):
    """Between two students' forms only the problem's own numbers differ."""
    forms, sizes = [], set()
    for paper in assigned(tmp_path / "hw", list("ABCDEF"), "--task", task):
        html = (tmp_path / f"hw/students/{paper.stem}.html").read_text(encoding="utf-8")
        config = json.loads(re.search('id="sagitta-config">(.*?)</script>', html)[1])
        assert set(config) == {"handIn", "paper"}
        assert set(config["paper"]) == {"code", "name", "stem", "tasks"}
        (config,) = config["paper"]["tasks"]
        assert set(config) == {"story", "words", "statement", "parts", "mostRecords"}
        for goal in config["parts"][0].get("tableaux", {}).get("goals", []):
            del goal["costs"]
        forms.append(json.dumps(config["parts"][task == "graphical" :]))
        sizes.add(paper.exercises[0].problem.m)
    # The form lists the constraints that the statement has, and names the row that it asks about.
    # A final tableau, and the costs to test a y against, are part of the question.
    assert len(set(forms)) <= {
        "sensitivity": 3,
        "free": len(sizes),
        "tableau": 6,
        "slackness": 6,
        "cuts": 6,
    }.get(task, 1)


@pytest.mark.parametrize("task", TASKS)
def test_names_stay_text_and_sheets_and_keys_compile(need, tmp_path, task):
    need(has_tex(), HOW_TO_GET_TEX)
    papers = assigned(tmp_path / "hw", ODD_NAMES, "--task", task, "--title", "<b>$1 & more</b>")
    files = [path for path in (tmp_path / "hw").rglob("*") if path.is_file()]
    assert {path.parent.name for path in files} == {"hw", "students", "teacher"} and len(
        files
    ) == 14
    assert not any(
        re.search(r"<script>alert|<b>\$", path.read_text(encoding="utf-8"))
        for path in files
        if path.suffix == ".html"
    )
    sheets, keys = (
        printed_text((tmp_path / f"hw/teacher/{name}.tex").read_text(), tmp_path)
        for name in ("sheets", "keys")
    )
    assert "HYPERLINK" in sheets and "100%" in keys and keys.count("\f") == 1
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for paper in papers:
            archive.writestr(
                f"{paper.stem}_assignsubmission_file/a.json",
                hand_in(paper, perfect(paper.exercises[0])),
            )
        archive.writestr("__MACOSX/._a.json", b"\0")
    assert run("mark", tmp_path / "hw", tmp_path / "all.zip", "-o", tmp_path / "g.csv").stderr == ""
    assert [(row["Name"], row["Percent"]) for row in rows_of(tmp_path / "g.csv")] == [
        ("'" * name.startswith("=") + name, "100.0") for name in ODD_NAMES
    ]


def test_a_late_student_changes_no_ones_problem_and_nothing_else_overwrites(tmp_path):
    first = assigned(tmp_path / "hw", ["Ada", "Emmy"], "--task", "dual")
    assert assigned(tmp_path / "hw", ["Ada", "Emmy", "Sofia"], "--task", "dual")[:2] == first
    result = run(
        "assign", tmp_path / "roster.txt", "--task", "dual", "--seed", 2, "-o", tmp_path / "hw"
    )
    assert result.exit_code == 2 and "could then not all be marked" in result.stderr


def test_another_title_is_another_homework(tmp_path):
    (roster := tmp_path / "class.txt").write_text("Ada\n")
    for week in "34":
        run("assign", roster, "--task", "simplex", "--title", f"HW {week}", "-o", tmp_path / week)
    (old,) = read_assignment((tmp_path / "3/teacher/assignment.json").read_bytes()).papers
    (file := tmp_path / "ada.json").write_text(hand_in(old, perfect(old.exercises[0])))
    assert "1 marked" in run("mark", tmp_path / "3", file, "-o", tmp_path / "g.csv").output
    assert "Not marked" in run("mark", tmp_path / "4", file, "-o", tmp_path / "h.csv").output

    (other := tmp_path / "roster.csv").write_text("Name,Email\n")
    assert "is no gradebook" in run("mark", tmp_path / "3", file, "-o", other).output
    assert other.read_text() == "Name,Email\n"


def test_namesakes_are_told_apart_on_their_papers():
    roster = read_roster("First name,Surname,ID number\nAnn,Lee,003\nAnn,Lee,004\nBo,Li,005\n")
    assert [each.name for each in roster.students] == ["Ann Lee (003)", "Ann Lee (004)", "Bo Li"]


def test_files_of_version_1_are_still_marked(tmp_path):
    run("mark", SAMPLES / "assignment1.json", SAMPLES / "hand-in1.json", "-o", tmp_path / "g.csv")
    assert [(row["Mark"], row["Out of"]) for row in rows_of(tmp_path / "g.csv")] == [("18", "19")]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"version": 1', '"version": 3', "Upgrade"),
        (">= 0", ">= 1", "damaged"),
        ("}", "", "damaged"),
        ("sagitta-assignment", "other", "no assignment"),
    ],
)
def test_a_changed_assignment_is_refused(old, new, words):
    with pytest.raises(sagitta.InputError, match=words):
        read_assignment((SAMPLES / "assignment1.json").read_text().replace(old, new).encode())


MOODLE = '"First name","Last name","ID number","Email address",Groups\n'
MOODLE += 'Ada,Byron,7,a@x.org,\nRené,"de l\'Île",,r@x.org,B\n'
CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Quiz 1 (55)\n,,,,,Manual Posting\n"
    "    Points Possible,,,,,10.00\n"
    '"Byron, Ada",11,,ada,LP,9\n"de l\'Île, René",12,,rene,LP,\n"Student, Test",99,,abc,LP,\n'
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("text", "names"),
    [
        (MOODLE, ["Ada Byron", "René de l'Île"]),
        (MOODLE.replace(",", ";"), ["Ada Byron", "René de l'Île"]),
        (
            "sep=\t\n" + MOODLE.replace(",", "\t").replace("Last name", "Surname"),
            ["Ada Byron", "René de l'Île"],
        ),
        ("Prénom,Nom de famille,Adresse de courriel\nAda,Byron,a@x.org\n", ["Ada Byron"]),
        (
            'Identifier,"Full name",Status\n"Participant 3","Ada Byron","No submission"\n',
            ["Ada Byron"],
        ),
        ("LP, spring term\n\n" + MOODLE + "Total,,,\n", ["Ada Byron", "René de l'Île"]),
        (CANVAS, ["Byron, Ada", "de l'Île, René"]),
        ("Byron, Ada\n\n  René  de l'Île \n", ["Byron, Ada", "René de l'Île"]),
        ("Student, Ada\nByron, Bo\n", ["Student, Ada", "Byron, Bo"]),
        ("Student, Group\nAda, B\n", ["Ada"]),
        ("Ada Byron <a@x.org>\nr@x.org\n", ["Ada Byron", "r@x.org"]),
        ("Name\nWei Zhang\nWei Zhang\n", ["Wei Zhang", "Wei Zhang (2)"]),
        (MOODLE + "Ada,Byron,7,a@x.org,\n", ["Ada Byron", "René de l'Île"]),
        ("Timestamp,Email Address,Who?\n1/9/2026 10:00,a@x.org,Ada Byron\n", ["Ada Byron"]),
        ("Instructor: Dr. Jo\nTA: Tim Wu\nAda\nBo\nCy Young (teacher)\n", ["Ada", "Bo"]),
        ("MATH 210\nFall 2026\n\nAda\nBo\n\nTotal: 2 students\n", ["Ada", "Bo"]),
        ("Lista de alumnos\nProfesor: Juan Gil\nAda\nBo\nEffectif : 2;;;\n", ["Ada", "Bo"]),
        ("Name;Rolle\nAda;Student\nUdo;Dozent\n", ["Ada"]),
        ("Apellido paterno;Apellido materno;Nombres\nRuiz;Soto;Ana\n", ["Ana Ruiz Soto"]),
    ],
)
def test_rosters(text, names, newline, encoding):
    assert [
        each.name for each in read_roster(text.replace("\n", newline).encode(encoding)).students
    ] == names


with (ROSTERS / "expected.tsv").open(encoding="utf-8") as table:
    REPORTED = list(csv.DictReader(table, delimiter="\t"))


@pytest.mark.parametrize("case", REPORTED, ids=lambda case: case["file"])
def test_a_roster_neither_gains_nor_loses_a_student_or_an_id(case):
    data = (ROSTERS / case["file"]).read_bytes()
    if case["students"] == "refused":
        with pytest.raises(sagitta.InputError, match=r"line \d"):
            read_roster(data)
        return
    found = read_roster(data).students
    assert len(found) == int(case["students"])
    assert any(case["kept"] in " ".join(each.columns.values()) for each in found)


PIECES = ["Name", "First name", "Surname", "ID", "Role", "Ada", "Byron", "Total", "1234567", "7"]
PIECES += ["a@x.org", "<", ">", '"', " ", ", ", *",,,;\t\n\n\n"]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=25).map("".join))
def test_any_roster_is_read_or_explained(text):
    with suppress(sagitta.InputError):
        found = read_roster(text).students
        assert len({each.identity for each in found}) == len(found) > 0


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b" \n", "names no student"), (b"First name,Last name\n", "names no student"),
        (b"PK\x03\x04", "Save it as CSV"), (b"%PDF-1.4", "Save it as CSV"),
        (b'Name,ID\n"Ada,1\nEmmy,2\nSofia,3\n', "line 2: .*quotation"),
        (b"Etunimi,Sukunimi,Osoite\nAda,Byron,a@x.org\n", "line 1: no heading"),
        (b"x" * 300, "line 1: .*longer"),
        (b"\n".join(b"s%d" % k for k in range(501)), "line 501: .*at most 500"),
    ],
)  # fmt: skip
def test_a_bad_roster_is_explained(data, words):
    with pytest.raises(sagitta.InputError, match=words):
        read_roster(data)


@pytest.mark.parametrize("task", TASKS)
def test_exercises_keep_their_key_apart(tmp_path, task):
    flags = ("exercise", "--task", task, "--seed", 424242, "--nonnegative", "--count", 2)
    run(*flags, "-o", tmp_path / "a.html")
    sheets, key = (
        (tmp_path / name).read_text(encoding="utf-8") for name in ("a.html", "a-key.html")
    )
    assert sheets.count('class="sheet"') == 2 and "424242" not in sheets and "seed 424242" in key
    for line in run(*flags, "--json").stdout.splitlines():
        told = json.loads(line)
        assert told["status"] == sagitta.solve(told["text"]).status and told["task"] == task
    printed, told = run(*flags[:-2]).stdout, json.loads(run(*flags[:-2], "--json").stdout)
    if task == "model":
        assert told["story"] in printed and "subject to" not in printed
    else:
        assert sagitta.load(printed) == sagitta.load(told["text"])


def test_a_row_that_sums_the_ids_is_no_student():
    table = "First name,Last name,ID number\nLarry,Page,1001\nAda,Lovelace,1002\nTotal,,2003\n"
    names = [student.name for student in read_roster(table.encode()).students]
    assert names == ["Larry Page", "Ada Lovelace"]


def test_a_stray_zero_byte_does_not_make_a_roster_utf_16():
    with pytest.raises(InputError, match="not text"):
        read_roster(b"Name,ID\nAda Lovelace\0,1001\nEmmy Noether,10002\n")


@pytest.mark.parametrize(
    "text",
    ["No,Name,No,Name\n1,Ana,2,Cy", "Group 1,Group 2\nAna,Cy", "Team 1: Ana, Bo\nTeam 2: Cy, Di"],
)
def test_students_side_by_side_are_neither_lost_nor_merged(text):
    with pytest.raises(sagitta.InputError, match="several names"):
        read_roster(text)


@pytest.mark.parametrize(
    "text",
    [
        "Name,ID,Status\nAna Ruiz,10001,Enrolled\nBo Li,10002,Dropped",
        "Ana Ruiz\nBo Li (withdrawn)",
        "Name\nAna Ruiz\nBo Li - dropped",
    ],
)
def test_whoever_has_left_the_class_is_named_and_left_out(text):
    roster = read_roster(text)
    assert [student.name for student in roster.students] == ["Ana Ruiz"]
    assert "Bo Li" in roster.notes[0]


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("1001,Ann Lee\n1002,Bo Li", ["1001", "1002"]),
        ("1,Ann Lee\n2,Bo Li", ["ann lee", "bo li"]),
        ("1,Ann Lee,20240011\n2,Bo Li,20240012", ["20240011", "20240012"]),
        ("N° étudiant;Nom;Prénom\n101;Lee;Ann\n102;Li;Bo", ["101", "102"]),
    ],
)
def test_a_short_number_is_no_part_of_a_name(text, ids):
    students = read_roster(text.encode()).students
    assert [(s.name, s.identity) for s in students] == [("Ann Lee", ids[0]), ("Bo Li", ids[1])]
