"""Many spellings, each beside the plain text that it must mean."""

import pytest
from formats.spelling import one_line

from sagitta.formats import add_nonnegativity, read_text

XY = "max 3x + 2y; x + y <= 4; x >= 0; y >= 0"
X123 = "max x1 + 2x2 + x3; x1 + x2 + x3 <= 4; x1 >= 0; x2 >= 0; x3 >= 0"


def plain(text):
    return one_line(read_text(text))


@pytest.mark.parametrize(
    "objective",
    [
        "Max. Z = 3x + 2y",
        "MAXIMISE: 3*x + 2*y",
        "max: z = 3x + 2y",
        "Zmax = 3x + 2y",
        "z_max = 3x + 2y",
        "maxZ = 3x + 2y",
        "Z(max) = 3x + 2y",
        "(max) z = 3x + 2y",
        "z = max 3x + 2y",
        "max(3x + 2y)",
        "max {3x + 2y}",
        "3x + 2y -> max",
        "f(x,y) = 3x + 2y --> max!",
        "z = 3x + 2y (max)",
        "3x + 2y = max",
        "max 3x + 2y = z",
        "Objective: maximize 3x + 2y",
        "Objective function:\nMaximize the profit P = $3x + $2y",
        "Función objetivo: Máx Z = 3x + 2y",
        "Maximize\n3x + 2y",
        "max z\nz = 3x + 2y",
        "Maximize profit\nP = 3x + 2y",
        "max 3x + 2 (y)",
        "max 3x\n  + 2y",
        "max 3x +\n 2y,",
        "max 2y + 3x.",
        "Problem 3.1\nmax 3x + 2y",
        "Exercise 2:\nmax 3x + 2y",
        "(P) max 3x + 2y",
        "1. max 3x + 2y  (profit)",
        "𝑚𝑎𝑥 𝟑𝑥 + 2𝑦",
        "ｍａｘ ３ｘ ＋ ２ｙ",
        "max x*3 + y*4/2",
        "max 6x/2 - (-2)y",
        "max 3x + -2y + 4y",
        "max 300% x + 2^1 y",
    ],
)
def test_objectives(objective):
    assert plain(f"{objective}\nx + y <= 4\nx, y >= 0") == XY


@pytest.mark.parametrize(
    "rest",
    [
        *(
            f" {words} x + y <= 4, x, y >= 0"
            for words in [
                *(
                    "s.t.",
                    "S.T",
                    "s. t.:",
                    "st",
                    "s/t",
                    "subject to:",
                    "Subject to the constraints",
                ),
                *(
                    "s.a.",
                    "s.a:",
                    "sujeto a",
                    "sujeta a las restricciones:",
                    "such that",
                    ", where",
                ),
            ]
        ),
        "\nConstraints:\nx + y <= 4\nBounds:\nx, y >= 0",
        "\nx + y <= 4\nand\nx, y >= 0",
        "\ns.t.\n1) x + y <= 4\n2) x >= 0\n3) y >= 0",
        "\ns.t.\n(1) x + y <= 4\n(2) x >= 0\n(3) y >= 0",
        "\ns.t.\n1. x + y <= 4\n2. x >= 0\n3. y >= 0",
        "\ns.t.\na) x + y <= 4\n(b) x >= 0\n(iii) y >= 0",
        "\ns.t.\n• x + y <= 4\n* x >= 0\n• y >= 0",
        "\ns.t.\nx + y <= 4 ... (1)\nx >= 0 (2.1)\ny >= 0 [3]",
        "\ns.t. { x + y <= 4\nx, y >= 0 }",
        "\ns.t. {x + y <= 4, x >= 0, y >= 0}",
        "\nx\n + y\n <= 4\nx,\ny >= 0",
        "\nx + y <=\n4\nx and y >= 0",
        "\nx + y < = 4;\nx>=0;y>=0;",
        "\nx + y <= 4,\nx >= 0,\ny >= 0.",
        "\nx + y <= 4 % wood\nx, y >= 0 ! signs",
        "\n4 >= x + y\n0 <= x, y",
        "\n4 >= x + y\n0 <= x, 0 <= y",
        "\nx + y - 4 <= 0\n(x, y) >= 0",
        "\nx + y <= 4\n(x, y) >= (0, 0)",
        "\nx + y <= 4\nx >= 0  y >= 0",
        "\nx + y <= 4\nx >= 0 y y >= 0",
        "\nx + y <= 4\nx e y no negativas",
        "\nx + y <= 4\nx and y are non-negative",
        "\nx + y <= 4\nall variables nonnegative",
        "\nx + y <= 4\nAll variables >= 0",
        "\nx + y <= 4\nx, y ∈ ℝ+",
        "\nx + y <= 4\n(x, y) in R^2_+",
        "\nx + y <= 4\nx ∈ [0, ∞), 0 <= y <= +inf",
        "\nx + y <= 4\nx >= 0 & y >= 0",
        ",x+y<=4,x>=0,y>=0",
        ",x+y<=4,0<=x,0<=y",
        "\nx + y <= 4\nx, y >= 0\nend",
        ": x + y <= 4, x, y >= 0",
    ],
)
def test_constraints(rest):
    assert plain("max 3x + 2y" + rest) == XY


@pytest.mark.parametrize(
    "signs",
    [
        "x1,x2,x3>=0",
        "x_1, x_{2}, x₃ ≥ 0",
        "x[1], x(2), 𝑥3 ≥ 0",
        "x1, …, x3 >= 0",
        "x1,...,x3>=0",
        "x1 ... x3 >= 0",
        "x1..x3 >= 0",
        "x1, x2, ..., x3 >= 0",
        "x_1, ..., x_n >= 0",
        "x_i >= 0",
        "xj >= 0",
        "xᵢ ≥ 0 ∀i",
        "x >= 0",
        "x_i >= 0 for all i",
        "x_i >= 0, for all i = 1, 2, 3",
        "x_i >= 0, i = 1,2,3",
        "x_j >= 0 (j = 1, ..., 3)",
        "x_j >= 0  j=1..3",
        "x_j >= 0, j = 1, 2, ..., n",
        "x_i >= 0, 1 <= i <= 3",
        "x_i >= 0 ∀ i ∈ {1, 2, 3}",
        "x_i >= 0 para todo i",
        "x_i >= 0; i = 1, 2, 3",
        "x_i >= 0\nfor i = 1 to 3",
        "x1, x2 y x3 >= 0",
    ],
)
def test_lists_of_variables(signs):
    assert plain(f"max x1 + 2x2 + x3\nx1 + ... + x3 <= 4\n{signs}") == X123


@pytest.mark.parametrize(
    "text",
    [
        r"$\max x_1 + 2x_2 + x_3$ subject to $x_1+x_2+x_3 \le 4$, $x_1, \dots, x_3 \ge 0$.",
        r"\[ \max_{x \in \mathbb{R}^3} x_{1} + 2\,x_{2} + x_{3} \quad \text{s.t.} \quad"
        r" x_1 + \cdots + x_3 \leqslant 4, \; x_i \geq 0 \ \forall i \]",
        r"""\begin{equation}\label{lp}
        \begin{array}{r@{\quad}rcrcrl}
        \text{maximize} & z = x_1 & + & 2 x_2 & + & x_3 \\[2pt] % profit
        \mbox{subject to} & x_1 & + & x_2
           & + & x_3 & \leq 4 \\
        & \multicolumn{5}{l}{x_1, x_2, x_3 \geq 0}
        \end{array}
        \end{equation}""",
        r"""\begin{alignat*}{2}
        & \underset{x}{\text{Maximize}} \quad && {x}_{1} + \frac{4x_2}{2} + \tfrac12 \cdot 2x_3 \\
        & \mathrm{s.t.} && \left( x_1 + x_2 \right) + x_3 \le 4{,}0 \tag{1} \\
        & && \mathbf{x} \ge \mathbf{0} \nonumber
        \end{alignat*}""",
        r"""$$\max\; x_1 + 2x_2 + x_3$$
        $$\text{s.t.} \begin{cases} x_1 + x_2 + x_3 \le 4 \\
        x_1 \ge 0 \quad x_2 \ge 0 \quad x_3 \ge 0 \end{cases}$$""",
        r"""\max x_1+2x_2+x_3 \\ \left\{\begin{aligned} x_1+x_2+x_3&\le4\\
        x_j&\ge0, & j&=1,\ldots,3\end{aligned}\right.""",
        "Maximize $x_1 + 2x_2 + x_3$\nsubject to\n$x_1 + x_2 + x_3 <= 4$\n"
        r"$x \in \mathbb{R}^3_{\geq 0}$",
    ],
)
def test_latex(text):
    assert plain(text) == X123


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("min 3x/4 + y/3 - 1½z", "min 0.75x + 1/3 y - 1.5z; x, y, z free"),
        ("min x; 4 >= x >= 1", "min x; x >= 1; x <= 4"),
        ("min x; 1 <= x, y <= 4", "min x; x >= 1; x <= 4; y >= 1; y <= 4"),
        ("min x; x ∈ [0,4]", "min x; x >= 0; x <= 4"),
        ("min x; 0 <= 2,5x <= 5", "min x; 2.5x >= 0; 2.5x <= 5"),
        ("min x; x>=1,2x<=6", "min x; x >= 1; 2x <= 6"),
        ("min x; x >= 1,000,000", "min x; x >= 1000000"),
        ("min x; x >= 1,200.50", "min x; x >= 1200.5"),
        ("min x; x >= 1.200,5", "min x; x >= 1200.5"),
        ("min x; x >= 0,125", "min x; x >= 0.125"),
        ("min x; x >= 2×10³", "min x; x >= 2000"),
        ("min x; x >= 5.", "min x; x >= 5"),
        (
            "min 3st + free; st + 2 free >= 1",
            'min 3 "st" + "free"; "st" + 2 "free" >= 1; "st", "free" free',
        ),
        ("min x\n-x <= 3", "min x; -x <= 3"),
        ("min x\n- y\n-x + y <= 3", "min x - y; -x + y <= 3; x, y free"),
        ("min x; x >= 0.4 (x + y)", "min x; 0.6x - 0.4y >= 0; x, y free"),
        ("min x; (1/2) x >= 1; (x + y) / 2 = 1", "min x; 0.5x >= 1; 0.5x + 0.5y = 1; y free"),
        ("min x; x >= 1 (min. demand, in man-hours)", 'min x; "min. demand, in man-hours": x >= 1'),
        ("min x; x >= 1 (demand for chairs)", 'min x; "demand for chairs": x >= 1'),
        (
            "min x\nMachine A: x >= 1\nmax hours: x <= 4",
            'min x; "Machine A": x >= 1; "max hours": x <= 4',
        ),
        ("min x\nwood and steel: x >= 1", 'min x; "wood and steel": x >= 1'),
        ("min x\nLabour with overtime: x >= 1", 'min x; "Labour with overtime": x >= 1'),
        ("max z = 2x; z <= 8; x >= 0", "max 2x; 2x <= 8; x >= 0"),
        ("max z = 2x + z; x + z <= 8", "max 2x + z; x + z <= 8; x, z free"),
        ("min x3 + x10 + x1", "min x1 + x3 + x10; x1, x3, x10 free"),
        ("min x; x <= 3 (y - w)", "min x; x - 3y + 3w <= 0; x, y, w free"),
        ("min x; min demand: x = 1", 'min x; "min demand": x = 1'),
        ("min {x + y | x >= 1, y >= 2}", "min x + y; x >= 1; y >= 2"),
        ("var x >= 0; minimize cost: 2*x; s.t. c: x >= 1; solve;", "min 2x; x >= 0; c: x >= 1"),
        ("min b + a", "min b + a; b, a free"),
        ("min x_{1,2} + x_{2,1}; x_{ij} >= 0", "min x1_2 + x2_1; x1_2 >= 0; x2_1 >= 0"),
        ("min x11 + x21; x_ij >= 0 for all i, j", "min x11 + x21; x11 >= 0; x21 >= 0"),
        ("min x' + año + λ; x' >= 0", "min x' + año + λ; x' >= 0; año, λ free"),
        (r"\min \lambda_1 + 2\lambda_2", "min λ1 + 2 λ2; λ1, λ2 free"),
        ("min x1 + x2; x_i <= 0, i = 2", "min x1 + x2; x2 <= 0; x1 free"),
    ],
)
def test_meanings(text, meaning):
    assert plain(text) == meaning


@pytest.mark.parametrize(
    "words",
    ["y free", "y urs", "y libre", "y ∈ R", "y in ℝ", "free y", "y is unrestricted", "y (free)",
     "y: free", "y sin restricción de signo", "-inf <= y <= inf", "-∞ < y < ∞", "y real"],
)  # fmt: skip
def test_a_variable_declared_free_is_not_reported(words):
    reading = read_text(f"max x + y + w\nx + y + w <= 4\nx >= 0\n{words}")
    assert (reading.problem.m, reading.undeclared_free) == (2, ("w",))


def test_a_variable_with_only_a_positive_upper_bound_may_still_be_negative():
    assert read_text("max x + y + z; x <= 3; y <= 0; -z <= 5").undeclared_free == ("x",)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("min x1 + x2; x >= 0", "x is taken to stand for x1, x2"),
        ("min X + x", "X and x are different"),
        ("Diet problem\nmin x", "title"),
        ("min x; x>=1,2x<=6", "separate two constraints"),
        ("max: x/2; x <= 4;", "typed notation"),
    ],
)
def test_what_is_assumed_is_said(text, words):
    assert any(words in note for note in read_text(text).notes)


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("max 3x + 2y; x + y <= 4", "max 3x + 2y; x + y <= 4\nx, y >= 0"),
        ("max x_1\r\n  x_1 ≤ 4 # note\r\n", "max x_1\r\n  x_1 ≤ 4 # note\r\n  x_1 ≥ 0\r\n"),
        ('max "a b"', 'max "a b"\n"a b" >= 0'),
        ("max x/2\nst\nx <= 4\nend\n", "max x/2\nst\nx <= 4\nx >= 0\nend\n"),
        (r"$\max x$ s.t. $x \le 4$", r"$\max x$ s.t. $x \le 4$" + "\n" + r"$x \geq 0$"),
        (
            "\\begin{align}\n\\max & x_1 \\\\\n& x_1 \\le 4\n\\end{align}",
            "\\begin{align}\n\\max & x_1 \\\\\n& x_1 \\le 4 \\\\\n& x_1 \\geq 0\n\\end{align}",
        ),
        (
            "\ta\tb\nmax\t1\t2\n\t1\t1\t<=\t4\n",
            "\ta\tb\nmax\t1\t2\n\t1\t1\t<=\t4\n\t1\t\t>=\t0\n\t\t1\t>=\t0\n",
        ),
    ],
)
def test_adding_nonnegativity_keeps_the_text(text, kept):
    assert add_nonnegativity(text, read_text(text).undeclared_free) == kept
    assert read_text(kept).undeclared_free == ()


@pytest.mark.parametrize(
    ("rest", "meaning"),
    [
        ("(x) + y <= 4", "x + y <= 4"),
        ("(2) * x <= 4", "2x <= 4"),
        ("x <= 4 ($)", "x <= 4"),
        ("(see above)\nx <= 1.", "x <= 1"),
        ("x <= 2(3); y <= 2 (1+1),", "x <= 6; y <= 4"),
        ("x ∈ R+\ny <= 1", "x >= 0; y <= 1"),
        ("x ∈ ℝ^2_+\ny <= 1", "x >= 0; y <= 1"),
        ("time in h: x +\ny <= 1", '"time in h": x + y <= 1'),
        ("x, y ∈ R-", "x <= 0; y <= 0"),
        ("x = # of tables\nx <= 1⁄2", "x <= 0.5"),
        ("var x >= 0", "x >= 0"),
        ("x>=0 et y>=0", "x >= 0; y >= 0"),
        ("u1, u3, ..., u7 >= 0", "u1 >= 0; u3 >= 0; u5 >= 0; u7 >= 0"),
        ("u01 + ... + u03 <= 1", "u01 + u02 + u03 <= 1"),
        ("-x >= -4\nSummary\nmax x + y\nx <= 4", "-x >= -4"),
    ],
)
def test_rarer_spellings(rest, meaning):
    rows = one_line(read_text(f"max x + y\n{rest}")).split("; ")[1:]
    assert "; ".join(row for row in rows if "=" in row) == meaning
