"""Coefficient tables as spreadsheets save them."""

import datetime
import io
import re
import zipfile

import pytest
from formats.spelling import one_line
from openpyxl import Workbook

from sagitta.formats import read_bytes, read_text, write_csv
from sagitta.model import limits
from sagitta.model.errors import InputError

SHOP = "max 3x + 2.5y; wood: x + 2y <= 40; labour: x >= 2; y free"


@pytest.mark.parametrize(
    "table",
    [
        ",x,y,,\nmax,3,2.5,,\nwood,1,2,<=,40\nlabour,1,,>=,2",
        "name,x,y,sense,rhs\nwood,1,2,≤,40\nlabour,1,0,≥,2\nobjective,3,2.5,max,",
        "sep=;\nTaller;;;;\n;;;;\nRestricción;x;y;Signo;Disponible\nMaximizar Z;3;2,5;;\n;;;;\n"
        "wood;1;2;<=;40\nlabour;1;-;>=;2\n;;;;\nFuente: apuntes;;;;",
        "Maximise the profit\n\n\t\tx\ty\n\tProfit\t$3.00\t$2.50\n\twood\t1\t2\t<=\t40\n"
        "\tlabour\t1\t\t>=\t2",
        "x,y,relation,rhs,name\n3,5/2,max,,\n1,2,L,40,wood\n1,0,G,2,labour",
        ",x,y,rhs,relation\nmax,3,2.5,,\nwood,1,2,40,<=\nlabour,1,0,2,>=",
        "rhs,relation,x,name,y\n,,3,max,2.5\n40,<=,1,wood,2\n2,>=,1,labour,0",
        "#,name,x,y,,\n0,max,3,2.5,,\n1,wood,1,2,<=,40\n2,labour,1,0,>=,2",
        ",x,y,limit\nmax,3,2.5,\nwood,1,2,<= 40\nlabour,1,0,>=2",
        ",x,y,Used,,Available\nSolution,0,0,,,\nMax profit,3,2.5,0,,\nwood,1,2,0,<=,40\n"
        "labour,1,0,0,>=,2",
        ",x,y,,,\nDecision variables,4,1,,,\nMax,3,2.5,14.5,,\nConstraints,,,LHS,,RHS\n"
        "wood,1,2,6,<=,40\nlabour,1,0,4,>=,2",
        "No,Resource,x,y,,\n,max,3,2.5,,\n1,wood,1,2,<=,40\n2,labour,1,0,>=,2",
        "Author:,Ana\nYear,2024\n,x,y,,\nmax,3,2.5,,\nwood,1,2,<=,40\nlabour,1,0,>=,2",
        ",max,wood,labour\nx,3,1,1\ny,2.5,2,0\n,,<=,>=\n,,40,2",
        "| | x | y | | |\n|---|---|---|---|---|\n| max | 3 | 2.5 | | |\n"
        "| wood | 1 | 2 | <= | 40 |\n| labour | 1 | 0 | >= | 2 |",
        '"","x","y","",""\r\n"max", "3", "2,5",,\r\n"wood",1,2,"<=",40,,\r\n'
        '"labour",1,0,">=",2\r\n',
    ],
)
def test_layouts(table):
    reading = read_text(table)
    assert (one_line(reading), reading.undeclared_free) == (SHOP, ("y",))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(encoding):
    data = ";año;€\nmín;1;2\n;1;1;>=;1".encode(encoding)
    assert read_bytes(data, "a.csv").problem.variables == ("año", "€")


def test_a_table_without_a_header():
    reading = read_text("max,3,2\n,1,1,<=,4")
    assert one_line(reading) == "max 3x1 + 2x2; x1 + x2 <= 4; x1, x2 free"


@pytest.mark.parametrize(
    ("rows", "bounds"),
    [
        ("lower,0,1\nupper,,5", "x >= 0; y >= 1; y <= 5"),
        ("sign,>= 0,free", "x >= 0; y free"),
        ("sign,>=0,>=0", "x >= 0; y >= 0"),
        ('"x, y >= 0"', "x >= 0; y >= 0"),
        ("All variables are non-negative", "x >= 0; y >= 0"),
    ],
)
def test_bounds(rows, bounds):
    reading = read_text(f",x,y,,\nmin,1,1,,\n,1,1,>=,1\n{rows}")
    assert (one_line(reading), reading.undeclared_free) == (f"min x + y; x + y >= 1; {bounds}", ())


@pytest.mark.parametrize(
    ("cost", "rhs", "meaning"),
    [
        ("2,5", "1.000", "1000"),
        ("2,5", "1,250", "1.25"),
        ("2.5", "1,000", "1000"),
        ("1", "1.000,5", "1000.5"),
    ],
)
def test_other_numbers_settle_the_decimal_mark(cost, rhs, meaning):
    assert one_line(read_text(f";x;;\nmin;{cost};;\n;1;>=;{rhs}")).endswith(f">= {meaning}")


@pytest.mark.parametrize(
    ("rows", "cause", "place"),
    [
        ("max;1;1\na;1;1;<=;1,000", "ambiguous", (3, 5)),
        ("max;1;1\na;1;1;<=;1.000", "ambiguous", (3, 5)),
        ("max;1;1\na;1;01-Feb;<=;4", "date", (3, 3)),
        ("max;1;1\na;1;#DIV/0!;<=;4", "not a number", (3, 3)),
        ("max;1;1\na;n/a;1;<=;4", "not a number", (3, 2)),
        ("max;1;1\na;1;1;<=;", "no right-hand side", (3, 4)),
        ("max;1;1\na;1;1;<=;4\nb;1;1;;4", "no relation", (4, 1)),
        ("max;1;1\na;1;1;<=;4\nb;1;1;<>;4", "no relation", (4, 1)),
        ("max;1;1\na;1;1;<=;4\nb;1;1", "neither", (4, 1)),
        ("max;1;1\na;1;1;<=;4\nb;1;<=;4\nc;1;1;<=;4", "same column", (4, 3)),
        ("max;1;1;1\na;1;1;1;<=;4", "no variable's name", (3, 4)),
        ("max;1;1\n;y;x\na;1;1;<=;4", "other columns", (3, 2)),
        ("max;;1;1\na;1;1;<=;4", "column of relations", (2, 4)),
        ("max;1;1\nmin;1;2\na;1;1;<=;4", "two objectives", (3, 1)),
        ("Profit;1;1\na;1;1;<=;4", "maximize or minimize", (2, 1)),
        ("a;1;1;<=;4", "missing objective", (1, 1)),
        ("max;1;1\na;1;1;<=;4\nx + y <= 3", "in words", (4, 1)),
    ],
)
def test_bad_tables_are_located(rows, cause, place):
    with pytest.raises(InputError, match=cause) as caught:
        read_bytes(f";x;y;;\n{rows}".encode(), "a.csv")
    assert (caught.value.line, caught.value.column) == place


def workbook(cost, *, edit=lambda xml: xml):
    book = Workbook()
    book.active.append(["Read the next sheet"])
    sheet = book.create_sheet("Model")
    for row in (["Shop"], [], [None, "x", "y"], ["max", 3, cost], ["wood", 1, 2, "<=", 40]):
        sheet.append([None, *row])
    saved, edited = io.BytesIO(), io.BytesIO()
    book.save(saved)
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(edited, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, edit(old.read(name)) if "sheet2" in name else old.read(name))
    return edited.getvalue()


@pytest.mark.parametrize(
    ("cost", "meaning"), [(2.5, "2.5y"), (1 / 3, "1/3 y"), (0.1 + 0.2, "0.3y"), ("2/7", "2/7 y")]
)
def test_a_workbook(cost, meaning):
    reading = read_bytes(workbook(cost), "shop.xlsx")
    assert one_line(reading) == f"max 3x + {meaning}; wood: x + 2y <= 40; x, y free"
    assert "Model" in reading.notes[-1]


def test_a_formula_gives_its_saved_value():
    def with_value(xml):
        return re.sub(rb"</f><v ?/>|</f><v></v>", b"</f><v>2.5</v>", xml)

    assert read_bytes(workbook("=ROUND(5/2,1)", edit=with_value), "a.xlsx").problem.objective == (
        3,
        2.5,
    )


@pytest.mark.parametrize(
    ("cost", "cause"),
    [("=ROUND(5/2,1)", "no saved value"), (datetime.datetime(2024, 1, 2), "is a date")],
)
def test_a_cell_that_lost_its_number(cost, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read_bytes(workbook(cost), "a.xlsx")
    assert (caught.value.line, caught.value.column) == (4, 4)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda xml: xml + b" " * limits.FILE_BYTES, "limit"),
        (lambda xml: xml.replace(b'<row r="5"', b'<row r="999999999"'), "limit"),
        (lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml, "entities"),
    ],
)
def test_workbook_bombs(edit, cause):
    with pytest.raises(InputError, match=cause):
        read_bytes(workbook(1, edit=edit), "a.xlsx")


def test_a_row_of_types_makes_a_variable_whole():
    table = b";x;y;;\nmax;1;1\na;1;1;<=;4\ntype;integer;"
    assert read_bytes(table, "a.csv").problem.integer_names == ("x",)


WOOD = ",x,y,,\nmax,3,2,,\nwood,1,1,<=,4\n"


@pytest.mark.parametrize(
    ("text", "ending"),
    [
        (",x,y,Total,,RHS\nmax,3,2,10,,\nwood,1,1,4,<=,4", "x, y free"),
        (",x,y,Verbrauch,,\nmax,3,2,10,,\nwood,1,1,4,<=,4\n,2,1,6,<=,7", "2x + y <= 7; x, y free"),
        (",x,y,,\nUnits,2,2,,\nMax profit,3,2,,10\nwood,1,1,<=,4", "x, y free"),
        (",x,y,Used,Slack,,\nmax,3,2,,,,\nwood,1,1,3,1,<=,4", "x, y free"),
        (",x,y,Unused hours,,\nmax,3,2,,,\nwood,1,1,1,<=,4", "x, y free"),
        (
            "Maximize it all\n,Profit,wood,a\nx,3,1,1\ny,2,1,\n,,<=,<=\n,,4,3",
            "a: x <= 3; x, y free",
        ),
        (",max,wood,a\nx,3,1,1\ny,2,1,\n,,<=,<=\n,,4,3\nx >= 0", "a: x <= 3; x >= 0; y free"),
        (WOOD + "Non-negativity,,,>=,0", "x >= 0; y >= 0"),
        (WOOD + "Integer,yes,no,,", "x, y free; x integer"),
        (WOOD + "All variables are non-negative integers", "x >= 0; y >= 0; x, y integer"),
        ("Plan (times in min), to maximize\n" + WOOD.replace("max", "Profit"), "x, y free"),
        (WOOD + "LowerBound,0,0,,", "x >= 0; y >= 0"),
        ("Integer programming example\n" + WOOD, "x, y free"),
    ],
)
def test_totals_values_signs_and_integers_as_people_lay_them_out(text, ending):
    assert one_line(read_text(text)) == f"max 3x + 2y; wood: x + y <= 4; {ending}"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (WOOD + "x must be integer in winter", "may ask for integers"),
        (WOOD + "Note: quantities must be whole numbers", "may ask for integers"),
        (WOOD + '"x integer, y >= 0"', "may ask for integers"),
        (WOOD + "x is integer and y is binary", "may ask for integers"),
        (WOOD + '"All variables >= 0, x integer"', "may ask for integers"),
        (WOOD + "x: >= 0", "constraint in words"),
        (WOOD + "Make Unconstrained Variables Non-Negative,TRUE", "may ask for signs"),
        (WOOD + "Profit must be non-negative", "may ask for signs"),
        (WOOD + "Integer,yes,perhaps,,", "neither yes nor no"),
        ("Maximize profit\n,x,y,Available\nProfit,3,2,\nwood,1,1,4", "no column of relations"),
    ],
)
def test_a_table_that_may_say_more_than_is_read_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_text(text)


def test_a_stored_table_with_a_doubtful_remark_still_opens():
    reading = read_text(WOOD + "x must be integer in winter", lenient=True)
    assert reading.problem.m == 1 and reading.notes[-1].startswith("Line 4: ")


@pytest.mark.parametrize(("cost", "relation"), [("", "="), ("0", "<=")])
def test_a_slack_in_an_equation_or_with_a_cost_is_a_variable(cost, relation):
    table = f",x,slack,,\nmax,3,{cost},,\nwood,1,1,{relation},4"
    assert read_text(table).problem.variables == ("x", "slack")


@pytest.mark.parametrize(
    ("row", "meaning"),
    [
        ("x must be integer", "x, y free; x integer"),
        ("x must be non-negative", "x >= 0; y free"),
        ("Units must be non-negative", "x >= 0; y >= 0"),
        ('"x, y >= 0 and integer"', "x >= 0; y >= 0; x, y integer"),
        ("y binary", "y >= 0; y <= 1; x free; y integer"),
        ("y is 0 or 1", "y >= 0; y <= 1; x free; y integer"),
        ("y is non-positive", "y <= 0; x free"),
        ("lower,1,-1\nx and y cannot be negative", "x >= 1; y >= 0"),
        ("non-negative,yes,yes", "x >= 0; y >= 0"),
        ("sign,non-negative,non-positive", "x >= 0; y <= 0"),
        ("Note,x and y are non-negative integers", "x >= 0; y >= 0; x, y integer"),
        ("Non-negativity,1,1,>=,0", "x >= 0; y >= 0"),
        ("Negative sum,1,1,>=,0", '"Negative sum": x + y >= 0; x, y free'),
        ('cash,2,3,<=,"$100,000"', "cash: 2x + 3y <= 100000; x, y free"),
    ],
)
def test_a_last_row_says_what_it_seems_to(row, meaning):
    assert one_line(read_text(WOOD + row)) == f"max 3x + 2y; wood: x + y <= 4; {meaning}"


def test_a_sum_that_is_named_like_the_signs_is_written_so_that_it_reads_back():
    problem = read_text('max x + y; "nonnegativity": x + y >= 0').problem
    assert read_text(write_csv(problem).text).problem == problem


def test_a_heading_may_say_that_its_variable_is_an_integer():
    assert read_text(WOOD.replace("y", "y (integer)")).problem.integers == (1,)
