import re

import pytest
from export.awkward import MARKUP, ODD, named
from export.printing import HOW_TO_GET_TEX, has_tex, printed_text

import sagitta
from sagitta.export.files import export
from sagitta.export.latex.characters import escaped
from sagitta.export.latex.document import document
from sagitta.export.latex.solution import MOST_STEPS
from sagitta.export.latex.text import Typist
from sagitta.stored.links import Link
from sagitta.story.text.tree import say

TEXTBOOK = "max 3x + 2y; x + y <= 4; x <= 3; x + 2y >= 1; x, y >= 0"


@pytest.fixture
def printed(need, tmp_path):
    need(has_tex(), HOW_TO_GET_TEX)
    return lambda source: printed_text(source, tmp_path)


def tex(problem, view=None, **settings):
    return export([sagitta.solve(problem, **settings)], ".tex", Link(view=view or {})).text


@pytest.mark.parametrize(
    ("problem", "settings"),
    [
        ("max 2x; x <= 3; x >= -1", {}),
        ("km03", {"options": "snnns"}),
        ("restart-3d", {}),
        ("no-feasible-point", {"method": "simplex-on-dual"}),
        ("unbounded-4d", {}),
        ("max x + y; x - y <= 1; x, y >= 0", {"method": "simplex"}),
        ("meszaros-2", {"arithmetic": "float"}),
        ("powell:m=7", {}),
    ],
)
def test_a_solution_compiles_with_every_step_and_a_figure_for_each(printed, problem, settings):
    run = sagitta.solve(problem, **settings)
    source = export([run], ".tex").text
    text, steps = printed(source), len(run.record.events)
    assert re.findall(r"^\f?Step (\d+)\.", text, re.M) == [str(k + 1) for k in range(steps)]
    assert source.count(r"\begin{tikzpicture}") >= steps
    assert "Certificate" in text.split(f"Step {steps}.")[1].replace("ﬁ", "fi")


@pytest.mark.parametrize("method", ["sagitta", "simplex"])
@pytest.mark.parametrize("variables", [MARKUP, ODD, ("W" * 255, "😀" * 255)])
def test_names_stay_text(printed, variables, method):
    written = export([sagitta.solve(named(variables), method=method)], ".tex")
    text = "".join(printed(written.text).split())
    for name in (r"\input{x}", "<b>x</b>", "100%", "[U+1F600]", r"\end{document}<script>%"):
        assert name in text
    assert any("U+" in note for note in written.notes)


def test_any_character_compiles(printed):
    codes = [*range(0x500), *range(0x1D00, 0x2300), 0xD800, 0xFB01, 0xFDFA, 0x1D465, 0x10FFFF]
    lines = ("".join(map(chr, codes[k : k + 20])) for k in range(0, len(codes), 20))
    assert "ABCDEFGHIJKLMNO" in printed(document("\\par\n".join(map(escaped, lines))).text)


def test_latin_letters_are_typeset(printed):
    names = "Wałęsa Đorđević Şağlam Dvořák Erdős Næss Œuvre Straße Bărbulescu Jānis Ėglė"
    assert "U+" not in escaped(names)
    assert "Straße" in printed(document(escaped(names)).text)


def test_the_view_chooses_tableau_and_decimals(printed):
    usual = tex(TEXTBOOK, method="simplex")
    other = tex(TEXTBOOK, {"tableau": "1", "decimals": "1"}, method="simplex")
    assert "Dictionary" in usual and "Tableau" not in usual and r"\frac{1}{2}" in usual
    assert "Dictionary" not in other and r"\frac{1}{2}" not in other and "0.5" in other
    assert "Tableau" in printed(other)


def test_a_rounded_number_follows_an_approximate_sign():
    third = say("$x = {v}$", v=sagitta.solve("min x; 3x >= -1").objective)
    assert Typist().text(third) == r"$x={-\frac{1}{3}}$"
    assert Typist(decimals=True).text(third) == r"$x\approx {-0.3333}$"


def test_a_long_run_is_cut_and_still_ends_with_its_certificate(printed):
    run = sagitta.solve("andrus:n=150")
    written, steps = export([run], ".tex"), len(run.record.events)
    told = re.findall(r"^\f?Step (\d+)\.", text := printed(written.text), re.M)
    assert list(map(int, told)) == [*range(1, MOST_STEPS + 1), steps]
    assert f"first {MOST_STEPS} of {steps} steps" in written.notes[0]
    assert "left out" in text and "Certificate" in written.text


def test_a_comparison_tells_each_run(printed):
    runs = [sagitta.solve("km03"), sagitta.solve("km03", options="snnns")]
    text = printed(export(runs, ".tex").text)
    assert (
        text.count("Step 1.") == 2 and "most opposed to d, Dantzig" in text and "path of B" in text
    )
