"""Printing then reading is the identity; arbitrary input gives a problem or a located message."""

import csv
import io
from fractions import Fraction
from pathlib import Path

import highspy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from known import SHARED, needs_shared

from sagitta import formats
from sagitta.formats import read_bytes, read_text, write_text
from sagitta.formats.cells import inert
from sagitta.model.algebraic import Algebraic
from sagitta.model.errors import InputError
from sagitta.model.problem import Constraint, Problem, terms_of

SAMPLES = Path(__file__).parent / "samples"
WRITERS = {
    "txt": write_text,
    "mps": lambda problem: formats.write_mps(problem).text,
    "lp": lambda problem: formats.write_lp(problem).text,
    "json": lambda problem: formats.write_json(problem).text,
    "csv": lambda problem: formats.write_csv(problem).text,
}
AWKWARD_WORDS = r"""x y z x1 x2 x_1 xy xi x_ij X e e1 E i n max min st end free int inf all
    variables <b>x</b> \input{x} =1+1 -1 @a 'q 1 1/2 <= rhs total obj ROWS COLUMNS _1 x₁ $a$ #
    a;b a,b a"b a\ lower /* ! Zmax bounds sa"""
AWKWARD = [*AWKWARD_WORDS.split(), "", " ", "a b", "a\nb", "subject to"]
names = st.sampled_from(AWKWARD) | st.text(max_size=4)
numbers = (
    st.integers(-2, 2).map(Fraction)
    | st.fractions(-100, 100, max_denominator=12)
    | st.sampled_from(["1.125", "-1.001", "1e40", "1e-40", "0.33333333333333333"]).map(Fraction)
)


@st.composite
def problems(draw):
    variables = tuple(draw(st.lists(names, min_size=1, max_size=4, unique=True)))
    vectors = st.tuples(*[numbers] * len(variables))
    units = st.integers(0, len(variables) - 1).map(lambda i: ((i, Fraction(1)),))
    relations = st.sampled_from(["<=", ">=", "="])
    rows = st.builds(
        Constraint, vectors.map(terms_of) | units, relations, numbers, st.just("") | names
    )
    constraints = tuple(draw(st.lists(rows, max_size=5)))
    sense = draw(st.sampled_from(["min", "max"]))
    return Problem(variables, draw(vectors), constraints, sense, draw(numbers))


@pytest.mark.sweep
@pytest.mark.parametrize("ending", WRITERS)
@settings(max_examples=150)
@given(problems())
def test_printing_then_reading_is_the_identity(ending, problem):
    text = WRITERS[ending](problem)
    assert read_bytes(text.encode(), f"p.{ending}").problem == problem
    assert read_text(text).problem == problem


SIGNS = r"""max min max: s.t. ST END End Bounds int free x y x1 x_i e1 2e1 1,5 1,000 0 3 ½ 2x i
    + - * / ^ ² <= >= = < ( ) [ ] { } , ; : . ... ∈ R ∞ for all and -> % # ! | & variables
    \frac \le \\ \ $ " "a" """
PIECES = [*SIGNS.split(), " ", " ", "\n", "\n", "\t"]
pieces = st.lists(st.sampled_from(PIECES), max_size=12)
soups = st.tuples(st.sampled_from(["", "max x + y\n", "max "]), st.sampled_from(["", " "]), pieces)


def check_read_or_located(text):
    try:
        reading = read_text(text)
    except InputError as error:
        assert error.cause and error.hint
        assert error.line >= 1 and error.column >= 1
    else:
        assert read_text(write_text(reading.problem)).problem == reading.problem


@settings(max_examples=600)
@given(st.text() | soups.map(lambda soup: soup[0] + soup[1].join(soup[2])))
def test_arbitrary_text_gives_a_problem_or_a_located_message(text):
    check_read_or_located(text)


@settings(max_examples=400)
@given(
    st.sampled_from(sorted(SAMPLES.glob("version1.*"))),
    st.integers(0, 999),
    st.integers(0, 9),
    pieces,
)
def test_a_damaged_file_gives_a_problem_or_a_located_message(path, place, cut, inserted):
    text = path.read_text(encoding="utf-8")
    place %= len(text)
    check_read_or_located(text[:place] + "".join(inserted[:2]) + text[place + cut :])


@pytest.mark.parametrize("ending", WRITERS)
def test_files_of_version_1_still_open(ending):
    third, one = Fraction(1, 3), Fraction(1)
    assert read_bytes((SAMPLES / f"version1.{ending}").read_bytes(), "-").problem == Problem(
        ("chairs", "=1+1"),
        (Fraction(3), Fraction(5, 2)),
        (
            Constraint(((0, one), (1, third)), "<=", Fraction(4), "wood"),
            Constraint(((0, one), (1, -one)), "=", -one),
            Constraint(((0, one),), ">=", Fraction(0)),
        ),
        "max",
        Fraction(7),
    )


def highs_objective(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    highs.run()
    is_optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue() if is_optimal else None


@pytest.mark.parametrize("ending", ["mps", "lp"])
def test_highs_reads_what_is_written(ending, tmp_path):
    text = 'max "<b>x</b>"/3 + 2 e1 - inflow + 5; "<b>x</b>" + e1 <= 9; 0 <= 1; inflow = 1'
    problem = read_text(text + '; "<b>x</b>" <= 3; e1 <= -2').problem
    path = tmp_path / f"p.{ending}"
    path.write_text(WRITERS[ending](problem))
    assert highs_objective(path) == pytest.approx(1)


@needs_shared
@pytest.mark.parametrize("ending", ["mps", "lp"])
@pytest.mark.parametrize("name", ["afiro", "boeing2", "e226", "recipe", "vtpbase", "galenet"])
def test_netlib_keeps_its_optimum_through_reading_and_writing(name, ending, tmp_path):
    source = SHARED / "inputs" / "netlib" / f"{name}.mps"
    path = tmp_path / f"p.{ending}"
    path.write_text(WRITERS[ending](read_bytes(source.read_bytes(), source.name).problem))
    assert highs_objective(path) == pytest.approx(highs_objective(source))


@pytest.mark.parametrize("write", [formats.write_mps, formats.write_lp])
def test_a_format_says_what_it_cannot_hold(write):
    written = write(read_text('max "a b"/3').problem)
    assert ["a b" in written.notes[0], "1/3" in written.notes[1]] == [True, True]
    assert written.notes[1] in written.text
    assert write(read_text("min x/4; x <= 1").problem).notes == ()


@pytest.mark.parametrize("ending", WRITERS)
def test_irrational_numbers_are_rounded_and_the_file_says_so(ending):
    text = WRITERS[ending](Problem(("x",), (Algebraic.cosines(8)[1],), ()))
    assert "rounded" in text
    assert float(read_text(text).problem.objective[0]) == pytest.approx(0.5**0.5, abs=1e-15)


@given(problems())
def test_no_csv_cell_is_a_formula(problem):
    for row in csv.reader(io.StringIO(formats.write_csv(problem).text)):
        assert all(cell.startswith("'") or inert(cell) == cell for cell in row)


def test_inert_changes_only_what_could_run():
    cells = ["=1+1", "+a", "-1+2", "@a", "\t=a", " =a", "-2.5", "a=b", ""]
    assert [cell for cell in cells if inert(cell) == cell] == ["-2.5", "a=b", ""]
