"""A lesson's Markdown and LaTeX as HTML."""

import html
import json
import re
from collections import Counter

import pytest

from sagitta.app.lessons import contents, lesson_views
from sagitta.teaching.lessons.text import markup, maths
from sagitta.teaching.lessons.text.markup import as_html

NAMES = [entry.name for entries in contents.tracks().values() for entry in entries]


def text_of(markup):
    return html.unescape(re.sub("<[^>]*>", "", markup))


def digits(text):
    return Counter(re.findall(r"\d", text))


@pytest.mark.parametrize("name", NAMES)
def test_every_formula_of_the_course_is_typeset_with_all_its_digits(monkeypatch, name):
    formulas = []

    def recorded(latex, **how):
        formulas.append((latex, maths.mathml(latex, **how)))
        return formulas[-1][1]

    monkeypatch.setattr(markup, "mathml", recorded)
    lesson_views._blocks.cache_clear()
    assert "sg-bad-maths" not in json.dumps(lesson_views.view_of(name))
    assert formulas
    assert [latex for latex, set_ in formulas if digits(latex) != digits(text_of(set_))] == []


@pytest.mark.parametrize(
    ("latex", "text"),
    [
        (r"\begin{array}{rl} 1 & 2 \\ 3 & \end{array}", "123"),
        (r"\begin{aligned} x &= 1 \\ y &= 2 \end{aligned}", "x=1y=2"),
        (r"\begin{bmatrix} 1 & 2 \end{bmatrix}", "12"),
        (r"\begin{cases} 1 & x \\ 0 & y \end{cases}", "{1x0y"),
        (r"\mathbf{A} \le \mathbb{R}^n", "A≤ℝn"),
        (r"a < b", "a<b"),
        (r"\begin{alignedat}{2} x &+{}& y &= 3 \\[4pt] z \end{alignedat}", "x+y=3z"),
        (r"\R \argmax x \tag{1}", "ℝargmaxx(1)"),
        (r"\text{if $x$.}", "if\xa0x."),
        (r"\max_{x} \operatorname{rank} A", "maxxrankA"),
    ],
)
def test_what_a_teacher_may_write(latex, text):
    assert text_of(maths.mathml(latex)).replace("𝐀", "A") == text


@pytest.mark.parametrize("latex", [r"\frac{1}{", r"\nosuch x", r"\left( x", "x^", "x & y"])
def test_a_mistake_is_shown_as_it_was_written(latex):
    assert maths.mathml(latex) == f'<code class="sg-bad-maths">{html.escape(latex)}</code>'


@pytest.mark.parametrize(
    "written",
    [
        "<img src=x onerror=alert(1)>",
        r"$\text{<img src=x onerror=alert(1)>}$",
        r"$\text{&lt;img src=x&gt;}$",
        r"$\href{javascript:alert(1)}{x}$",
        r"$\style{position:fixed}{x}$",
        "[x](javascript:alert(1))",
    ],
)
def test_text_stays_text(written):
    assert not re.search(r"<img|<[^>]* (href|style|on\w+)=", as_html(written))


def test_tables_dollars_and_a_formula_within_a_line():
    assert "<td>2</td>" in as_html("a | b\n-|-\n1 | 2")
    assert text_of(as_html(r"It costs \$5, or $x$.")).strip() == "It costs $5, or x."
    assert "sg-formula" in as_html("So $$x = 1$$ holds.")


def test_a_tableau_keeps_its_rules_its_box_and_its_colour():
    latex = r"\begin{array}{c|c} \boxed{1} & 2 \\ \hline 3 & \textcolor{red}{4} \end{array}"
    looks = re.findall(r'(?:class|mathcolor)="([^"]*)"', maths.mathml(latex))
    assert looks[1:] == [
        "sg-ruled-below sg-ruled-after", "sg-boxed", "sg-ruled-below", "sg-ruled-after", "red",
    ]  # fmt: skip
    assert "<br>" in maths.mathml(r"x = 1 \\ y = 2", display=True)
