"""MPS, CPLEX LP, LINDO and lp_solve, each by its own rules."""

import gzip

import pytest
from formats.spelling import one_line

from sagitta.formats import read_bytes, read_text
from sagitta.model.errors import InputError

MPS = """NAME demo
ROWS
 N cost
 L a
 G b
 E c
COLUMNS
 x cost 1 a 1
 y cost 2 b 1
 y c 1
RHS
 rhs a 4 b 1
 rhs c 2
{}ENDATA
"""
ROWS = "min x + 2y; a: x <= 4; b: y >= 1; c: y = 2"


@pytest.mark.parametrize(
    ("bounds", "meaning"),
    [
        ("", "x >= 0; y >= 0"),
        (" UP B y 3\n LO B x -1", "x >= -1; y >= 0; y <= 3"),
        (" FX B x 1.5D0\n FR B y", "x = 1.5"),
        (" MI x\n UP x 0\n PL y", "x <= 0; y >= 0"),
        (" UP B x -1", "x <= -1; y >= 0"),
        (" LO B x 1\n UP B x 1e30\n LO B y -Inf", "x >= 1"),
        (" UP B x 1\n UP OTHER y 1", "x >= 0; x <= 1; y >= 0"),
    ],
)
def test_mps_bounds_follow_the_rows_by_variable(bounds, meaning):
    assert one_line(read_text(MPS.format(f"BOUNDS\n{bounds}\n"))) == f"{ROWS}; {meaning}"


@pytest.mark.parametrize(
    ("entry", "meaning"),
    [
        ("a -3", "a: x >= 1; a: x <= 4"),
        ("b -3", "b: y >= 1; b: y <= 4"),
        ("c 3", "c: y >= 2; c: y <= 5"),
        ("c -3", "c: y >= -1; c: y <= 2"),
        ("c 0", "c: y = 2; x >= 0"),
    ],
)
def test_an_mps_range_is_two_constraints_lower_first(entry, meaning):
    assert meaning in one_line(read_text(MPS.format(f"RANGES\n r {entry}\n")))


@pytest.mark.parametrize(
    "sense", ["OBJSENSE\n    MAX\n", "OBJSENSE MAXIMIZE\n", "*SENSE:Maximize\n"]
)
def test_mps_sense_and_constant(sense):
    text = MPS.format(" rhs cost -5\n").replace("ROWS", sense + "ROWS")
    assert one_line(read_text(text)).startswith("max x + 2y + 5;")


def test_fixed_mps_names_may_hold_blanks():
    text = (
        "NAME          MY MODEL\nROWS\n N  COST\n L  ROW 1\nCOLUMNS\n"
        "    COL 1     COST               1.0   ROW 1              2.0\n"
        "RHS\n              ROW 1              4.0\nENDATA\n"
    )
    assert one_line(read_text(text)) == 'min "COL 1"; "ROW 1": 2 "COL 1" <= 4; "COL 1" >= 0'


@pytest.mark.parametrize(
    "save",
    [
        lambda text: gzip.compress(text.encode()),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: ("* año\n" + text.replace(" ", "\t")).encode("cp1252"),
        lambda text: text.replace("\n ", "\n").encode("utf-8-sig"),
        lambda text: ("\n" + text).replace("\n", "\n    ").encode(),
    ],
)
def test_a_file_however_saved(save):
    reading = read_bytes(save(MPS.format("")), "folder/diet.v2.MPS.gz")
    assert (reading.problem.name, one_line(reading)) == ("diet.v2", ROWS + "; x >= 0; y >= 0")


@pytest.mark.parametrize(
    ("old", "new", "cause", "place"),
    [
        (" y c 1", " y d 1", "no row", (10, 4)),
        (" y c 1", " y c 1,5", "not a number", (10, 6)),
        (" y c 1", " y b 1", "two coefficients", (10, 4)),
        (" y c 1", " y c", "missing", (10, 2)),
        (" E c", " E a", "two rows", (6, 4)),
        ("ENDATA\n", "", "cut short", (14, 1)),
        ("ENDATA", "QUADOBJ\n x x 1\nENDATA", "not linear", (14, 1)),
        ("ENDATA", "BOUNDS\n UP B w 1\nENDATA", "no column", (15, 7)),
    ],
)
def test_bad_mps_is_located(old, new, cause, place):
    with pytest.raises(InputError, match=cause) as caught:
        read_text(MPS.format("").replace(old, new))
    assert (caught.value.line, caught.value.column) == place


@pytest.mark.parametrize(
    ("text", "format", "meaning"),
    [
        (
            "\\* model *\\\nMAXIMIZE\n obj: 2 x(1,a) + 3y_1\n - 4\nsubject to\n c1: x(1,a)\n"
            " + y_1 < 4\n"
            " -1 <= x(1,a) - y_1 <= 1\nbounds\n -inf <= y_1 <= 0\n x(1,a) >= 1\nend",
            "cplex",
            'max 2 "x(1,a)" + 3 "y_1" - 4; c1: "x(1,a)" + "y_1" <= 4; "x(1,a)" - "y_1" >= -1; '
            '"x(1,a)" - "y_1" <= 1; "x(1,a)" >= 1; "y_1" <= 0',
        ),
        (
            "Minimize\n obj:\nSubject To\n r: x > -1\n-x => -2\nEnd",
            "cplex",
            "min 0; r: x >= -1; -x >= -2; x >= 0",
        ),
        (
            "Minimize\n x\nst\n end: x >= 1\nBounds\n x = 2\nEnd",
            "cplex",
            'min x; "end": x >= 1; x = 2',
        ),
        (
            "MAX 2X + 3Y ST X + y < 4 X < 3 END",
            "lindo",
            "max 2X + 3Y; X + Y <= 4; X <= 3; X >= 0; Y >= 0",
        ),
        (
            "TITLE Shop\nMIN X - Y\nSUBJECT TO\nWOOD) X + Y > 1 ! m2\n3) X > 0\nEND\nFREE Y\n"
            "SUB X 9",
            "lindo",
            "min X - Y; WOOD: X + Y >= 1; X >= 0; X <= 9; Y free",
        ),
        ("max: 3x + 2y;\nx + y < 4;", "lp_solve", "max 3x + 2y; x + y <= 4; x >= 0; y >= 0"),
        (
            "min: x; x >= -5; -2 y >= -8; x + y > 1;",
            "lp_solve",
            "min x; x + y >= 1; x >= -5; y >= 0; y <= 4",
        ),
        ("min: x; c: x >= -5;", "lp_solve", "min x; c: x >= -5; x >= 0"),
        ("min: x; x >= -1e30; x = 3;", "lp_solve", "min x; x = 3"),
        ("min: x; 3 x + 2 >= 2 x + y; free x, y;", "lp_solve", "min x; x - y >= -2; x, y free"),
        (
            "min: ; c: x + y <= 4; c: >= 1; free x y;",
            "lp_solve",
            "min 0; c: x + y >= 1; c: x + y <= 4; x, y free",
        ),
        (
            "min: x; 4 >= x + y >= 1; 1 <= y <= 2;",
            "lp_solve",
            "min x; x + y >= 1; x + y <= 4; x >= 0; y >= 1; y <= 2",
        ),
        ("max: x + y; x + y <= 4; x, y >= 0;", "typed", "max x + y; x + y <= 4; x >= 0; y >= 0"),
        (
            "max x\nst\nx <= 2 y\n-x + y <= 3\nend",
            "typed",
            "max x; x - 2y <= 0; -x + y <= 3; x, y free",
        ),
        ("max x\nst\nx/2 <= 1\nx,y >= 0\nend", "typed", "max x; 0.5x <= 1; x >= 0; y >= 0"),
        ("max x\nst\n2(x+y) <= 1\nend", "typed", "max x; 2x + 2y <= 1; x, y free"),
    ],
)
def test_solver_text(text, format, meaning):
    reading = read_text(text)
    assert (reading.format, one_line(reading)) == (format, meaning)
    assert format == "typed" or (reading.undeclared_free == () and "≥ 0" in reading.notes[0])


def test_an_lp_solve_file_with_no_direction_is_maximised():
    reading = read_bytes(b"2x;\nc: x >= 1;", "a.lp")
    assert one_line(reading) == "max 2x; c: x >= 1; x >= 0"
    assert "maximised" in reading.notes[1]


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        ("Minimize\n obj: x + [ x^2 ]/2\nSubject To\n c: x >= 1\nEnd", "not linear", 2),
        ("Minimize\n x\nSubject To\n c: x >=\n d: x <= 2\nEnd", "not expected", 5),
        ("Minimize\n x\nSubject To\n c: x >= 1\nSOS\n s1: S1:: x:1\nEnd", "not linear", 5),
        ("max: x;\nx * y <= 4;", "not linear", 2),
        ("max: x;\nx <= 4;\nsec x;", "not linear", 3),
        ("max: x;\nmin: x;", "two objectives", 2),
        ("max: 2e1 + e1;\ne1 <= 4;", "ambiguous", 1),
        ("MAX X\nST\nX < 4\nEND\nFREE W", "no variable", 5),
    ],
)
def test_bad_solver_text_is_located(text, cause, line):
    with pytest.raises(InputError, match=cause) as caught:
        read_text(text)
    assert caught.value.line == line


@pytest.mark.parametrize(
    ("text", "is_binary"),
    [
        (
            MPS.format("")
            .replace(" x cost", " M 'MARKER' 'INTORG'\n x cost")
            .replace(" y cost", " M 'MARKER' 'INTEND'\n y cost"),
            False,
        ),
        (MPS.format("BOUNDS\n BV B x\n"), True),
        ("Maximize\n x\nSubject To\n c: x <= 4\nGenerals\n x\nEnd", False),
        ("Maximize\n x\nSubject To\n c: x <= 4\nBinary\n x\nEnd", True),
        ("MAX x ST x < 4 END GIN x", False),
        ("MAX x ST x < 4 END INT 1", True),
        ("max: x; c: x <= 4; bin x;", True),
    ],
)
def test_integer_markers(text, is_binary):
    assert read_text(text).problem.integer_names == ("x",)
    assert ("x >= 0; x <= 1" in one_line(read_text(text, relax=True))) == is_binary
