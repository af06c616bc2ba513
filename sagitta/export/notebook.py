"""A problem and a sensitivity report, as a notebook shows them."""

import re

import htpy

from sagitta.engine.run import Run
from sagitta.export.latex.text import Typist
from sagitta.model.problem import Problem
from sagitta.story.tables import sensitivity_report
from sagitta.story.tables.statement import SHOWN_CONSTRAINTS, constraint, objective
from sagitta.story.text.tree import Node, cell, decimals_if, plain, variable

_SIGNS = {"_": r"\_", " ": r"\ ", "&": r"\&", "%": r"\%", "#": r"\#", "-": r"\text{-}"}


def _name(text: str) -> str:
    """Writes a user's name for MathJax or KaTeX, which know only some of LaTeX's escapes."""
    return re.sub(r"[^\w.,:()\[\]/+]|_", lambda sign: _SIGNS.get(sign[0], "?"), text)


class _ForNotebooks(Typist):
    def _atom(self, atom: Node) -> str:
        return f"\\,\\mathit{{{_name(atom[1])}}}" if atom[0] == "name" else super()._atom(atom)

    def maths(self, node: Node) -> str:
        return self.text(cell(node)).strip("$")


def problem_latex(problem: Problem) -> str:
    """Writes a problem as displayed mathematics."""
    write, shown = _ForNotebooks().maths, problem.constraints[:SHOWN_CONSTRAINTS]
    with decimals_if(problem.has_decimals):
        lines = [f"\\{problem.sense} & {write(objective(problem))}"]
        for j, row in enumerate(shown):
            lead = "" if j else "\\text{subject to}"
            name = f" & (\\mathrm{{{_name(row.name)}}})" if row.name else ""
            lines.append(f"{lead} & {write(constraint(problem, j))}{name}")
    if more := problem.m - len(shown):
        lines.append(f"& \\text{{and {more:,} more constraints}}")
    if problem.integers:
        names = (write(variable(name)) for name in problem.integer_names[:SHOWN_CONSTRAINTS])
        lines.append(f"& {', '.join(names)} \\text{{ integer}}")
    return "$$\\begin{array}{lll}\n" + " \\\\\n".join(lines) + "\n\\end{array}$$"


def report_html(run: Run) -> str:
    """Writes the sensitivity report as tables that need no stylesheet."""
    parts = [
        [
            htpy.table[
                htpy.caption[plain(table["title"])],
                htpy.thead[htpy.tr[[htpy.th[plain(each)] for each in table["head"]]]],
                [htpy.tr[[htpy.td[plain(each)] for each in r["cells"]]] for r in table["rows"]],
            ],
            htpy.p[plain(table.get("note", []))],
        ]
        for table in sensitivity_report.report(run)
    ]
    return str(htpy.div[parts])
