"""Excel Solver sheets: the saved model, and formulas read as formulas."""

import io

import pytest
from formats.spelling import one_line
from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

import sagitta
from sagitta.formats import read_bytes, read_text
from sagitta.model.errors import InputError

SHOP = """
 | x | y
Made | 1 | 1
Profit (max) | 3 | 5 | =SUMPRODUCT(B3:C3,B2:C2)
wood | 1 | 2 | =SUMPRODUCT(B4:C4,$B$2:$C$2) | <= | 8
glue | 3 | 1 | =B5*B2+C5*C2 | <= | 9
"""
SAVED = {
    "adj": "$B$2:$C$2", "opt": "$D$3", "typ": "1", "neg": "1", "num": "1",
    "lhs1": "$D$4:$D$5", "rel1": "1", "rhs1": "$F$4:$F$5",
}  # fmt: skip
MEANING = "max 3x + 5y; wood: x + 2y <= 8; glue: 3x + y <= 9"
TRANSPORT = """
Minimise the cost
Costs | Rome | Oslo
North | 4 | 6
South | 5 | 3
Ship | Rome | Oslo | Out | | Supply
North | 0 | 0 | =SUM(B6:C6) | <= | 10
South | 0 | 0 | =SUM(B7:C7) | <= | 10
In | =SUM(B6:B7) | =SUM(C6:C7)
 | >= | >=
Demand | 12 | 6
Total cost | =SUMPRODUCT(B3:C4,B6:C7)
All variables are non-negative
"""


def read(layout=SHOP, saved=None, names=None, **cells):
    book = Workbook()
    sheet = book.active
    sheet.title = "My plan"
    for line in layout.strip("\n").splitlines():
        texts = [text.strip() for text in line.split("|")]
        sheet.append([int(text) if text.isdigit() else text or None for text in texts])
    for address, value in cells.items():
        sheet[address] = value
    book.create_sheet("Data", 1).append([7, 0.5])
    book["Data"].sheet_state = "hidden"
    for name, value in (saved or {}).items():
        text = value.replace("$", "'My plan'!$", value.startswith("$"))
        sheet.defined_names[f"solver_{name}"] = DefinedName(f"solver_{name}", attr_text=text)
    for name, value in (names or {}).items():
        book.defined_names[name] = DefinedName(name, attr_text=value)
    book.save(data := io.BytesIO())
    return read_bytes(data.getvalue(), "plan.xlsx")


@pytest.mark.parametrize("saved", [None, SAVED])
@pytest.mark.parametrize(
    ("cells", "row"),
    [
        ({}, "glue: 3x + y <= 9"),
        ({"D5": "=B2"}, "glue: x <= 9"),
        ({"D5": "=+(B2-C2)/4*2^2+50%"}, "glue: x - y <= 8.5"),
        ({"D5": "=SUM(B2:C2,1)"}, "glue: x + y <= 8"),
        ({"D5": "=SUMPRODUCT(B5:C5*Plan)"}, "glue: 3x + y <= 9"),
        ({"D5": ArrayFormula("D5", "=SUM(B5:C5*B2:C2)")}, "glue: 3x + y <= 9"),
        ({"F5": "=Data!A1+Data!B1*C2"}, "glue: 3x + 0.5y <= 7"),
        ({"B5": "=1/3", "C5": "=-Data!$A$1"}, "glue: 1/3 x - 7y <= 9"),
        ({"G4": "=F4-D4", "G5": "=F5-D5", "H5": '=IF(D5>F5,"over","")'}, "glue: 3x + y <= 9"),
    ],
)
def test_formulas_are_read_as_formulas(cells, row, saved):
    reading = read(saved=saved, names={"Plan": "'My plan'!$B$2:$C$2"}, **cells)
    assert one_line(reading).startswith(f"max 3x + 5y; wood: x + 2y <= 8; {row}")


@pytest.mark.parametrize("saved", [None, SAVED])
@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("=MAX(B2:C2)", "MAX"),
        ("=B2*C2", "not linear"),
        ("=B5/B2+C2", "not linear"),
        ("=IF(B2>1,C2,0)", "not read"),
        ('=B2+INDIRECT("C2")', "not read"),
        ("=B2+D5", "refers to itself"),
        ("=B2+[1]Other!A1", "not a cell"),
    ],
)
def test_any_other_formula_is_refused_by_its_cell(formula, cause, saved):
    with pytest.raises(InputError, match=f"cell D5: .*{cause}") as caught:
        read(saved=saved, D5=formula)
    assert (caught.value.line, caught.value.column) == (5, 4)


def test_an_array_formula_is_not_taken_for_data():
    with pytest.raises(InputError, match="cell D4: the function"):
        read(saved=SAVED, D4=ArrayFormula("D4:D5", "=MMULT(B4:C5,TRANSPOSE(B2:C2))"), D5=4)


@pytest.mark.parametrize(
    ("changes", "ending"),
    [
        ({}, "; x >= 0; y >= 0"),
        ({"neg": "2"}, "; x, y free"),
        ({"lhs2": "$B$2", "rel2": "1", "rhs2": "1"}, "; x >= 0; y >= 0"),
        ({"num": "2", "lhs2": "$B$2", "rel2": "3", "rhs2": "-5"}, "; x >= -5; y >= 0"),
        ({"num": "2", "lhs2": "$B$2:$C$2", "rel2": "1", "rhs2": "2"},
         "; x <= 2; y <= 2; x >= 0; y >= 0"),
    ],
)  # fmt: skip
def test_the_saved_models_settings(changes, ending):
    assert one_line(read(saved=SAVED | changes)) == MEANING + ending


def test_the_saved_model_outranks_the_sheet_and_says_what_it_leaves():
    reading = read(saved=SAVED | {"typ": "2", "lhs1": "$D$4", "rhs1": "$F$4"})
    assert one_line(reading) == "min 3x + 5y; wood: x + 2y <= 8; x >= 0; y >= 0"
    assert "E5" in reading.notes[-1]


def test_integer_cells_and_lost_cells():
    whole = read(saved=SAVED | {"num": "2", "lhs2": "$C$2", "rel2": "4", "rhs2": '"integer"'})
    assert whole.problem.integer_names == ("y",)
    with pytest.raises(InputError, match="lost its cells"):
        read(saved=SAVED | {"lhs1": "#REF!"})


@pytest.mark.parametrize("heading", [{"F1": "Max"}, {"D1": "Total (min)"}])
def test_a_columns_heading_is_not_the_sense(heading):
    with pytest.raises(InputError, match="maximize or minimize"):
        read(A3="Cost", **heading)
    assert read(A3="Cost", A8="We minimise it", **heading).problem.sense == "min"


def test_a_limit_on_the_left_and_conditions_in_words():
    reading = read(D5=9, E5=">=", F5="=B5*B2+C5*C2", E2="integer", H4="at most 20 of x")
    assert one_line(reading).startswith(MEANING)
    assert ["E2" in reading.notes[-2], "H4" in reading.notes[-1]] == [True, True]


def test_a_transportation_table():
    run = sagitta.solve(read(TRANSPORT).problem)
    assert run.x == {"North Rome": 10, "North Oslo": 0, "South Rome": 2, "South Oslo": 6}
    assert [row.name for row in run.problem.constraints[:4]] == ["North", "South", "Rome", "Oslo"]


def test_decision_cells_in_a_column_and_costs_that_serve_a_budget():
    layout = (
        " | Buy | Price | Iron\nbread | 0 | 2 | 1\nmilk | 0 | 3 | 4\n"
        "Minimise cost | =SUMPRODUCT(B2:B3,C2:C3)\niron | =SUMPRODUCT(B2:B3,D2:D3) | >= | 8\n"
        "budget | =SUMPRODUCT(B2:B3,C2:C3) | <= | 9"
    )
    assert one_line(read(layout)).startswith("min 2 bread + 3 milk; iron: bread + 4 milk >= 8; b")


def test_a_long_chain_of_formulas():
    chain = {f"H{k}": f"=H{k - 1}+1" for k in range(2, 3001)}
    assert "glue: x <= -2990" in one_line(read(saved=SAVED, H1="=B2", D5="=H3000", **chain))


def test_data_that_formulas_share_is_not_taken_for_a_decision():
    with pytest.raises(InputError, match="cannot be told"):
        read(H9=5, D4="=B2+H9", D5="=B2+C2+H9")
    table = " | x | y | | | 2\nmax | 3 | =F1*3\na | 1 | =F1 | <= | 4\nb | 1 | =F1*2 | <= | 6"
    assert one_line(read(table)).startswith("max 3x + 6y; a: x + 2y <= 4; b: x + 4y <= 6")


@pytest.mark.parametrize(
    "table",
    [
        ",x,y,Result,,\nPlan,2,3,,,\nmax,3,5,21,,\nwood,1,2,8,<=,8\nglue,3,1,9,<=,9",
        "Maximize\n,x,y,Sum,,\nProfit,3,5\nMade,2,3\nwood,1,2,8,<=,8\nglue,3,1,9,<=,9\nZ,21",
        ",x,y,Total,,RHS\nUnits,0,0,,,\nMax profit,3,5,0,,\nwood,1,2,0,<=,8\nglue,3,1,0,<=,9",
        ",x,y,,,Why\nmax,3,5,,,min. price\nwood,1,2,<=,8,oak\nglue,3,1,<=,9,",
        ",x,y,Stock,\nMaximiser,3,5,,\nwood,1,2,8,<=\nglue,3,1,9,<=",
        "| | $x$ | $y$ | | |\n|-|-|-|-|-|\n| **max** | 3 | 5 | | |\n"
        "| wood | $1$ | 2 | $\\le$ | 8 |\n| glue | 3 | 1 | $\\leq$ | 9 |",
    ],
)
def test_such_sheets_as_text(table):
    assert one_line(read_text(table)) == MEANING + "; x, y free"


def test_a_total_whose_formula_is_lost_is_refused():
    with pytest.raises(InputError, match="no coefficients"):
        read_text(",x,y,LHS,,\nmax,3,5,0,,\na,,,0,<=,4\nb,1,1,0,<=,9")


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("Max demand | 1 | 3", "may be bounds"),
        ("labour | 2 | 1 | =B6*B2+C6*C2 | | 6", "no relation"),
        ("labour | 2 | 1 | =B6*B2+C6*C2 | <= 6", "share this cell"),
        ("Units must be integer", "may ask for integers"),
    ],
)
def test_a_row_that_may_be_a_constraint_is_never_left_out(row, cause):
    with pytest.raises(InputError, match=cause):
        read(SHOP + row)
    assert one_line(read(SHOP + "Selling price | 9 | 8")).startswith(MEANING)
