"""LINGO, AMPL and PuLP by their own rules, and the languages that are refused by name."""

import pytest
from formats.spelling import one_line

from sagitta.formats import read_bytes, read_text
from sagitta.model.errors import InputError

PULP = """diet:
MINIMIZE
2*a + -1*b + 0.5*c_1 + 3
SUBJECT TO
fat: - a + 2 b
 + c_1 >= -4

VARIABLES
a free Continuous
-inf <= b <= 4 Continuous
1 <= c_1 Continuous
"""


@pytest.mark.parametrize(
    ("text", "format", "meaning"),
    [
        (
            "MODEL:\nTITLE Shop;\n! two\n lines;\n[gain] MAX = 3*x + 2*(Y - 1);\n"
            "[wood] X + y < 4; 2*X >= y/2;\nEND",
            "lingo",
            "max 3x + 2Y - 2; wood: x + Y <= 4; 2x - 0.5Y >= 0; x >= 0; Y >= 0",
        ),
        (
            "min = free + x_1 - x1; @free(FREE); @BND(-1, x_1, 2e1); x1 <= 3; x1 >= 0;",
            "lingo",
            'min "free" + "x_1" - x1; x1 <= 3; x1 >= 0; "x_1" >= -1; "x_1" <= 20; "free" free',
        ),
        (
            "DATA: P, CAP = -2.5 8; ENDDATA\nMIN = p*X; X <= CAP;",
            "lingo",
            "min -2.5X; X <= 8; X >= 0",
        ),
        ("max = 3x + 2y; x + y <= 4;", "typed", "max 3x + 2y; x + y <= 4; x, y free"),
        (
            "reset; option solver cplex;\nparam cap; param p default 2;\nvar x >= 0, <= cap;\n"
            'var y "why", := 1;\nmaximize z: p*x - y;\nsubject to c: 1 <= x + y <= 4;\nd: y == 1;\n'
            'solve; printf "x = %g; y = %g\\n", x, y;\ndata; param cap := 3;\nend;',
            "ampl",
            "max 2x - y; x >= 0; x <= 3; c: x + y >= 1; c: x + y <= 4; d: y = 1",
        ),
        (PULP, "pulp",
         'min 2a - b + 0.5 "c_1" + 3; fat: -a + 2b + "c_1" >= -4; b <= 4; "c_1" >= 1'),
        ("MIN\n2E1 - 3e + E\nST\nE1 + e > 1E1\nEND", "lindo", 'min 2 E1 - 2 "e"; E1 + "e" >= 10'),
        ("MAX 3E+2X ST E + X < 1 END", "lindo", "max 3 E + 2X; E + X <= 1"),
        ("TITLE a < b\nMAX X\nST\nTITLE) X < 1\nEND", "lindo", "max X; TITLE: X <= 1"),
        ("Maximize k + m st c: k + m <= 9 bounds k <= 2 m free end", "cplex",
         "max k + m; c: k + m <= 9; k >= 0; k <= 2; m free"),
        ("max x\nst\n a: x <= 1e30\n b: x <= 2\nend", "cplex", "max x; b: x <= 2; x >= 0"),
        ("min: x; x >= -1; x >= -3; x <= 5; 2 x <= 20;", "lp_solve", "min x; x >= -1; x <= 5"),
        ("min: x; x <= 2; x = 3;", "lp_solve", "min x; x >= 3; x <= 2"),
    ],
)  # fmt: skip
def test_each_by_its_own_rules(text, format, meaning):
    reading = read_text(text)
    assert reading.format == format
    assert one_line(reading).startswith(meaning)


@pytest.mark.parametrize(
    "text",
    [
        "MAX = X; X <= 4; @GIN(X);",
        "var X integer >= 0; maximize z: X; c: X <= 4;",
        "p:\nMAXIMIZE\n1*X + 0\nVARIABLES\n0 <= X <= 4 Integer\n",
    ],
)
def test_integer_variables_are_named(text):
    assert read_text(text).problem.integer_names == ("X",)
    assert "X <= 4" in one_line(read_text(text, relax=True))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Variables z, x;\nEquations o;\no.. z =E= 2*x;\nModel m /all/;", "GAMS"),
        ("SETS:\n P /1..2/: X;\nENDSETS\nMAX = @SUM(P: X);", "indexed LINGO"),
        ("set P;\nvar x{P} >= 0;\nmaximize z: sum{p in P} x[p];", "indexed AMPL"),
        ("var x{1..2} >= 0;\nmaximize z: x[1];", "indexed AMPL"),
        ("from pulp import *\np = LpProblem('a', LpMaximize)", "PuLP program"),
        ("m = pyo.ConcreteModel()\nm.x = pyo.Var()", "Pyomo"),
        ("@variable(m, x >= 0)\n@objective(m, Max, x)", "JuMP"),
        ("dvar float+ x;\nmaximize x;\nsubject to { x <= 1; }", "OPL"),
        ("f = [-1 -2];\nx = linprog(f, A, b)", "linprog"),
    ],
)
def test_what_is_not_read_is_refused_by_name(text, name):
    with pytest.raises(InputError, match=name) as caught:
        read_text(text)
    assert caught.value.code == "language"
    assert any(way in caught.value.hint for way in ("LP file", "MPS", ".lp"))


@pytest.mark.parametrize(
    ("name", "text", "cause", "line"),
    [
        ("a.lng", "MAX = X;\nX + Y <= 4\nX <= 3;", "second relation", 3),
        ("a.lng", "MAX = X\nX <= 3;", "relation", 2),
        ("a.lng", "MAX = X;\n@ABS(X) <= 3;", "not linear: the function @ABS", 2),
        ("a.lng", "MAX = X;\nX*Y <= 3;", "not linear", 2),
        ("a.mod", "var x;\nmaximize z: x;\ns.t. c: x + y <= 1; display x;", "y is not declared", 3),
        ("a.mod", "param p;\nvar x;\nmaximize z: p*x;\ndisplay x;", "p has no value", 3),
        ("a.mod", "var x;\nmaximize z: x;\nfix x := 1;", "script", 3),
    ],
)
def test_a_slip_is_located(name, text, cause, line):
    with pytest.raises(InputError, match=cause) as caught:
        read_bytes(text.encode(), name)
    assert caught.value.line == line
