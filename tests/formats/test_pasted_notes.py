"""Problems as course notes hold them: Markdown, six languages, matrices."""

import pytest
from formats.spelling import one_line

from sagitta.formats import dash_readings, read_text
from sagitta.model.errors import InputError
from sagitta.stored import upgrade

XY = "max 3x + 2y; x + y <= 4; x <= 3; x >= 0; y >= 0"
X12 = "max 3x1 + 2x2; x1 + x2 <= 4; x1 <= 3; x1 >= 0; x2 >= 0"
ROWS = "x + y <= 4\nx <= 3\n"


def plain(text):
    return one_line(read_text(text))


@pytest.mark.parametrize(
    "text",
    [
        "## Problem\n\n**Maximize** 3x + 2y\n\n### Subject to\n- x + y <= 4\n- x <= 3\n- x, y >= 0",
        "# Maximize 3x + 2y\n## subject to\n* x + y <= 4\n* x <= 3\n* x, y >= 0",
        "### Maximize\n3x + 2y\n### Constraints\n+ x + y <= 4\n+ x <= 3\n+ x, y >= 0",
        "- Maximize 3x + 2y\n- Subject to:\n  - x + y <= 4\n  - x <= 3\n\nx, y >= 0",
        "Maximize:\n- 3x + 2y\n\nSubject to:\n- x + y <= 4\n- x <= 3\n- x >= 0\n- y >= 0",
        "Maximize\n3x + y\n+ 2y - y\n- x + y <= 4\n- x <= 3\n- x >= 0, y >= 0",
        "Maximize:\n- Z = 3x + 2y\nSubject to:\n- x + y <= 4\n\n- x <= 3\n\n- x, y >= 0",
        "max 3x + 2y\r\n– x + y ≤ 4\r\n– x ≤ 3\r\n– x ≥ 0 and y ≥ 0\r\n",
        "max `3x + 2y`\n- `x + y <= 4`\n- `x <= 3`\n- `x, y >= 0`",
        "max 3x + 2y\n- x + y <= 4\n- x <= 3\n- x and y are non-negative",
        "max 3x + 2y\n- x + y <= 4\n- x <= 3\n- 0 <= x, y",
        "__Maximize__ *z* = 3*x* + 2*y*\n\n---\n*subject to*\n**x + y <= 4**\nx <= 3\nx, y >= 0",
        "***Maximize:*** 3**x** + 2**y**\n===\n_Subject to_:\n" + ROWS + "x, y >= 0",
        "> max 3x + 2y\n>\n> x + y &lt;= 4<br>x &le; 3\n> x, y >= 0",
        "1. **Objective:** max 3\\*x + 2\\*y\n2. **Constraints:**\n   1. x + y <= 4\n   2. x <= 3\n"
        "3. **Non-negativity:** x, y >= 0",
        "**Decision variables**\n- x = number of tables\n- y: number of chairs made\n\n"
        "**Objective function**\n\nMaximize 3x + 2y\n\n**Constraints**\n- x + y <= 4\n- x <= 3\n\n"
        "Non-negativity\n- x, y >= 0",
        "Let x be the number of tables\nLet y = chairs per week\nmax 3x + 2y\n"
        + ROWS
        + "x, y >= 0",
        "| Goal | Formula |\n|:--|--:|\n| max | 3x + 2y |\n| s.t. | x + y <= 4 |\n| | x <= 3 |\n"
        "| | x, y >= 0 |",
        "max 3x + 2y\n\n| No | Row |\n|---|---|\n| 1 | x + y ≤ 4 |\n| 2 | x ≤ 3 |\n\nx, y ≥ 0",
        "```markdown\nmax 3x + 2y\n- x + y <= 4\n- x <= 3\n- x, y >= 0\n```",
        "max 3x + 2y\n- \\(x + y \\le 4\\)\n- \\(x \\le 3\\)\n- \\(x, y \\ge 0\\)",
        "max 3x + 2y\n**Labour constraint**\nx + y <= 4\nDemanda\nx <= 3\nfor x, y >= 0",
        "max 3x + 2y\n-$x + y \\le 4$\n-$x \\le 3$\n-$x, y \\ge 0$",
        "Objective:- Max Z = 3x + 2y\nSubject to:-\nx + y <= 4 ----(1)\nx <= 3\nx, y >= 0",
        "Maximize:- 3x + 2y\n1- x + y <= 4\n2- x <= 3\n3- x, y >= 0",
        "max 3x + 2y\n1.- x + y <= 4\nb.- x <= 3\nx, y >= 0\nHope this helps!",
        "max 3x + 2y\n" + ROWS + "x, y >= 0\nAnswer: x = 3, y = 1",
        "max 3x + 2y\n" + ROWS + "x, y >= 0\n\n**Solución óptima:**\n- x = 3\n- y = 1\n- Z = 11",
        "max 3x + 2y\n" + ROWS + "x, y >= 0\nThe optimal solution is x = 3, y = 1.",
        "max 3x + 2y\n" + ROWS + "x, y >= 0\n## Part (b)\ny <= 1",
        "Solution:\nLet x = tables\nmax 3x + 2y\n" + ROWS + "x, y >= 0\nwhere\ny = chairs",
        "max 3x + 2y\n" + ROWS + "x, y >= 0\nwhere x = number of tables and y = number of chairs",
        "**Maximize:**\n- Z = 3x + 2y\n* Labor\n  - x + y <= 4\n* Wood\n  - x <= 3\n\nx, y >= 0",
        "Maximizar Z = 3x + 2y\nRestricciones\n" + ROWS + "No negatividad\nx, y no negativas",
        "Função objetivo\nMaximizacao 3x+2y\nsujeito às restrições\n"
        + ROWS
        + "x e y não negativos",
        "Maximiser 3x + 2y s.c. x + y <= 4 et x <= 3 avec x, y positifs ou nuls",
        "max 3x + 2y\nsous les contraintes suivantes :\n" + ROWS + "x et y >= 0",
        "Zielfunktion: 3x + 2y → max!\nNebenbedingungen\n" + ROWS + "x >= 0 und y >= 0",
        "Maximiere 3x + 2y unter den Nebenbedingungen\n" + ROWS + "alle Variablen nichtnegativ",
        "max 3x + 2y\nu. d. N.: x + y <= 4\nx <= 3\nNNB: x, y >= 0",
        "Massimizzare 3x + 2y\nsoggetto ai vincoli\n" + ROWS + "x >= 0 e y >= 0",
        "massimizza 3x + 2y\nVincoli:\n" + ROWS + "tutte le variabili >= 0",
    ],
)
def test_the_same_problem(text):
    assert plain(text) == XY
    assert plain(text.replace("\r\n", "\n").replace("\n", "\r")) == XY


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("max y\n- x + y <= 1\nx + y <= 4", "max y; -x + y <= 1; x + y <= 4"),
        ("max y\n-x + y <= 1\n-2x + y <= 4", "max y; -x + y <= 1; -2x + y <= 4"),
        ("max y\n− x + y <= 1\n− 2x + y <= 4", "max y; -x + y <= 1; -2x + y <= 4"),
        ("max y\n- -x + y <= 1\n- x + y <= 4", "max y; -x + y <= 1; x + y <= 4"),
        ("$\\max y$\n- $-x + y \\le 1$\n- $x + y \\le 4$", "max y; -x + y <= 1; x + y <= 4"),
        ("$$\n\\max y \\\\\n- x + y \\le 1 \\\\\n- y \\le 4\n$$", "max y; -x + y <= 1; -y <= 4"),
        ("max y\nx + y\n- z <= 1\ny + z\n- x <= 2", "max y; x + y - z <= 1; -x + y + z <= 2"),
        ("max y\n- wood: x + y <= 1\n- x - y <= 4", "max y; wood: x + y <= 1; x - y <= 4"),
        ("max y\nsous\n-x + y <= 4", "max y; -x + y <= 4"),
        ("max y\n\n- x + y <= 1\n\n- y <= 2\n\nx + y <= 4", "max y; -x + y <= 1; -y <= 2"),
        ("max y\nLabor — x + y <= 4", "max y; Labor: x + y <= 4"),
        ("max y\nstock - x + y <= 4", "max y; y + stock - x <= 4"),
        ("max y\n1. Labor:\n   - x + y <= 4\n2. x - y <= 8", "max y; Labor: x + y <= 4"),
        ("max y\nx <= 1\nSolution: x + y <= 4", "max y; x <= 1; Solution: x + y <= 4"),
        ("max:-x + y; 1- x <= y", "max -x + y; -x - y <= -1"),
        ("max 10**2 x + 10**3 y", "max 100x + 1000y"),
        ("max 2*x*3 + 4*y", "max 6x + 4y"),
        ("# max y\nmin x", "min x"),
        ("max x\n\n| a | b |\n|-|-|\n| Wood | -x + y <= 4 |", "max x; Wood: -x + y <= 4"),
        ("max x\n\n| a | b |\n|-|-|\n| x + y <= 4 | Wood |", "max x; Wood: x + y <= 4"),
        ("max 1 000x; x <= 12 500 000,5", "max 1000x; x <= 12500000.5"),
        ("max: 1 000x; x <= 2 500;", "max 1000x; x <= 2500"),
        ("max x; x <= 1'500", "max x; x <= 1500"),
        ("max x; x <= 40 200x + y <= 500", "max x; x <= 40; 200x + y <= 500"),
        ("max 2 livre - frei; livre <= 1", 'max 2 "livre" - "frei"; "livre" <= 1'),
        ("min x - 3 massimo; x, massimo, est free", 'min x - 3 "massimo"; x, "massimo", "est"'),
        ("max x\nmit - x >= 1\nmit, x free", 'max x; -x + "mit" >= 1'),
        ("max 2 NB\nNB <= 1", 'max 2 "NB"; "NB" <= 1'),
        ("max et + und; et <= 1", 'max "et" + "und"; "et" <= 1'),
    ],
)
def test_what_only_looks_like_markup_keeps_its_meaning(text, meaning):
    assert plain(text).startswith(meaning)


def test_dashes_that_nothing_settles_have_both_readings():
    text = "max x + y\n- x + y <= 4\n-  2x + y <= 6\nx, y >= 0"
    with pytest.raises(InputError, match="bullet") as caught:
        read_text(text)
    assert (caught.value.code, caught.value.line) == ("dashes", 2)
    bullets, minus = dash_readings(text)
    assert bullets == "max x + y\nx + y <= 4\n2x + y <= 6\nx, y >= 0"
    assert minus == "max x + y\n-x + y <= 4\n-2x + y <= 6\nx, y >= 0"
    stored = upgrade.read_text(text, name="in a link")
    assert stored.problem == read_text(minus).problem and "bullets" in stored.notes[0]


@pytest.mark.parametrize(
    "rest",
    ["where x, y >= 0", "\nNon-negativity: x >= 0, y >= 0", "0 <= x <= 5\ny <= 2",
     "\nx - y <= 9", "Also:\nx + 2y <= 9", "x + 2y <= 9\n- x, y >= 0"],
)  # fmt: skip
def test_lines_outside_the_list_do_not_make_its_dashes_minus_signs(rest):
    with pytest.raises(InputError, match="bullet"):
        read_text(f"max x + y\n- x + y <= 4\n- x <= 3\n{rest}")


def test_a_lone_dash_is_a_minus_with_a_note():
    reading = read_text("max y\n- x + y <= 4\nx, y >= 0")
    assert "-x + y" in one_line(reading) and "line 2" in reading.notes[0]


def matrix(*rows, kind="pmatrix"):
    return (
        f"\\begin{{{kind}}} "
        + " \\\\ ".join(" & ".join(r.split()) for r in rows)
        + f" \\end{{{kind}}}"
    )


A, B, X = matrix("1 1", "1 0"), matrix("4", "3"), matrix("x_1", "x_2")


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"max 3x_1 + 2x_2\nx_1 + x_2 <= 4\nx_1 <= 3\n{signs} >= 0"
            for signs in ("x_{1...2}", "x_{1..n}", "x_{1,2}", "x1,2", r"x_{1, \dots, 2}", "x_{1:2}")
        ),
        "max 3x<sub>1</sub> + 2x\\_2\nx1 + x2 <= 4\nx1 <= 3\nx1, x2 >= 0",
        r"\max_{x \ge 0} 3x_1 + 2x_2 \\ x_1 + x_2 \le 4 \\ x_1 \le 3",
        r"z = \underset{x \in \mathbb{R}^2_+}{\max} 3x_1 + 2x_2 \\ x_1 + x_2 \le 4 \\ x_1 \le 3",
        rf"\max {matrix('3 2')} {X} \\ {A} {X} \le {B} \\ {X} \ge 0",
        rf"\max z = {matrix('3', '2')}^\top x \text{{ s.t. }} {A} x \le {B}, x \ge 0",
        f"$$\n\\max\n{matrix('3 2')}\n{X}\n$$\n$$\n{A}\n{X}\n\\leq\n{B}\n$$\n$x_1, x_2 \\ge 0$",
        rf"\max c^Tx \text{{ s.t. }} Ax \le b, x \ge 0 \\ A = {A}, b = {B} \quad c = (3, 2)",
        rf"$c = {matrix('3 2')}^{{T}}$, $A = {A}$, $b = {B}$" "\n"
        r"$$\max \mathbf{c}^{\mathsf{T}} \mathbf{x}$$ subject to $A\mathbf{x} \le b$, $x \ge 0$",
        r"\begin{align} \max\ & (3, 2) x \\ & \left[\begin{array}{cc} 1 & 1 \\ 1 & 0 \\ "
        r"\end{array}\right] \cdot x \le ".replace("(3, 2)", matrix("3 2", kind="bmatrix"))
        + B + r" \\ & x \ge 0 \end{align}",
        rf"\max 3x_1 + 2x_2 \\ x_1 {matrix('1', '1')} + x_2 {matrix('1', '0')} \le {B} \\ x \ge 0",
        r"\begin{matrix} \max & 3x_1 + 2x_2 \\ & x_1 + x_2 \le 4 \\ & x_1 \le 3 \\ "
        r"& x \ge 0 \end{matrix}",
    ],
)  # fmt: skip
def test_indices_and_matrices(text):
    assert plain(text) == X12


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("max x\nR1 - x + y <= 10", "label"),
        ("Maximize:\n- 3x + 5y\n1. x + y <= 4\n2. x <= 3", "bullet"),
        ("Zielfunktion: max x\nNebenbedingungen:\nx <= 1.500", "thousands"),
        ("max x\nx <= 10k", "unit"),
        ("max x\nthe bound on x <= 4", "two words"),
        ("max x\nx <= 4\nBoth variables must be positive", "not a constraint"),
        (r"\max c^T x \\ Ax \le b", "matrix notation"),
        (rf"\max x_1 \\ {matrix('1 2 3', '1 2 3')} {X} \le {B}", "sizes"),
        (rf"\max x_1 \\ {A} {X} \le {matrix('1', '2', '3')}", "sizes"),
        (rf"\max x_1 \\ {matrix('1 2', '1')} {X} \le {B}", "differ in length"),
        (rf"\max {X}^T {X}", "not linear"),
        (rf"\max {X}", "sizes"),
    ],
)
def test_a_refusal_names_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_text(text)


@pytest.mark.parametrize(
    "text",
    [
        "max x\n### y <= 3\nx <= 4",
        "max x\nx <= 4; % y <= 3",
        "max x\nx <= 4 (and also y <= 3)",
        "\\max x \\\\\nx \\le 4 \\tag{y \\le 3}",
        "max: x;\n/* y <= 3; */ x <= 4;",
        "MAX = X;\n! a comment with no semicolon Y <= 3;\nX <= 4;",
        "Maximize x\n\\ c0: y <= 3\nSubject To\nc: x <= 4\nEnd",
        "var x; maximize z: x;\n# s.t. b: x <= 3;\ns.t. c: x <= 4;",
    ],
)
def test_a_relation_is_never_dropped_in_silence(text):
    assert any("relation" in note and "line 2" in note for note in read_text(text).notes)


@pytest.mark.parametrize(
    "text",
    [
        'max z = x1 # x = tables\nx_i <= 4, 1 <= i <= 1\n"a <= b": x1 < = 5',
        r"\max x \\ x \leqslant 4 \\ x &= 1",
        "max x<sub>1</sub>\nx<sub>1</sub> &le; 4",
        "3x -> max\nx &lt;= 4\n0 <= x <= 9",
    ],
)
def test_no_such_note_without_cause(text):
    assert not read_text(text).notes
