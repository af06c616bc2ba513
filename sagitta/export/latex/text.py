"""A story's sentences and tables in LaTeX. templates/commands.tex defines the commands used."""

from collections.abc import Iterable
from dataclasses import dataclass

from sagitta.export.latex.characters import MATH_SIGNS, escaped, shortened
from sagitta.story.schema import Table, TableRow
from sagitta.story.text.numbers import as_latex
from sagitta.story.text.tree import Node, Text, flattened, multiple_parts, plain, shown

LONGEST_NAME = 48
LONGEST_STRING = 700  # of ours or the user's: a row's name is part of a string
_SHORT_NOTE = 28  # letters: a note that may stay inside its table
_MARKED_ROWS = ("winner", "leaving", "entering")


@dataclass(frozen=True)
class Typist:
    """Writes sentences and tables as LaTeX."""

    decimals: bool = False

    def text(self, text: Text) -> str:
        """Writes a Text as LaTeX."""
        return "".join(map(self._node, text))

    def paragraph(self, text: Text) -> str:
        """Writes a Text as a paragraph."""
        return self.text(text) + "\\par\n" if text else ""

    def table(self, table: Table) -> str:
        """Writes a list as paragraphs, and any other table as a box, to share a line."""
        title, note = self.text(table["title"]), table.get("note", [])
        rows = [row["cells"] for row in table["rows"]]
        heading = f"\\sgheading{{{title}}}" if title else ""
        if table.get("style") == "statement":
            lines = (f"\\sgrow{{{self.text(a)}}}{{{self.text(b)}}}\n" for a, b in rows)
            return f"\\par{heading}\\par\n{''.join(lines)}{self._note(note)}"
        if not table["head"] and all(len(cells) == 1 for cells in rows):
            lines = (self.paragraph(cells[0]) for cells in rows)
            return f"\\par{heading}\\par\\nobreak\n{''.join(lines)}{self._note(note)}"
        inside = bool(note) and len(plain(note)) <= _SHORT_NOTE
        parts = [heading, self._grid(table), f"\\footnotesize {self.text(note)}" if inside else ""]
        stacked = "\\\\\n".join(filter(None, parts))
        box = f"\\sgbox{{\\begin{{tabular}}[t]{{@{{}}l@{{}}}}\n{stacked}\n\\end{{tabular}}}}\n"
        return box if inside else box + self._note(note)

    def _note(self, note: Text) -> str:
        """Writes a table's note, in small type."""
        return f"\\par{{\\footnotesize {self.text(note)}\\par}}\n" if note else ""

    def _grid(self, table: Table) -> str:
        """Writes a table's cells as a tabular."""
        style, pivot = table.get("style"), table.get("column")
        width = max(len(cells) for cells in (table["head"], *(r["cells"] for r in table["rows"])))
        aside = table.get("aside", width)
        columns = ["c"] * width
        if style == "form" and not table["head"]:
            columns = ["l"] * width
        elif style == "dictionary":
            columns = ["r@{\\;}"] * (aside - 1) + ["r"] * (width - aside + 1)
        elif style in ("tableau", "matrix"):
            columns = ["c" if k < min(table.get("rules", [1])) else "r" for k in range(width)]
        if aside < width:
            columns[aside] = "|c" if table["head"] and table["head"][aside] else "@{\\quad}l"
        for k in set(table.get("rules", [1] if style == "matrix" else [])) - {aside, width}:
            columns[k] = "|" + columns[k]
        lines = [f"\\begin{{tabular}}{{{''.join(columns)}}}"]
        lines += [self._row({"cells": table["over"]}, table, None)] if "over" in table else []
        if table["head"]:
            lines.append(self._row({"cells": table["head"]}, table, pivot) + "\\hline")
        parts = [
            row.get("style") in ("objective", "ratios") and row["style"] for row in table["rows"]
        ]
        for k, row in enumerate(table["rows"]):
            rule = "\\hline " if k > 0 and parts[k] != parts[k - 1] else ""
            lines.append(rule + self._row(row, table, pivot))
        return "\n".join([*lines, "\\end{tabular}"])

    def _row(self, row: TableRow, table: Table, pivot: int | None) -> str:
        """Writes a row, with the chosen row and column shaded, and the pivot framed."""
        marked, cells = row.get("style") in _MARKED_ROWS, []
        for k, cell in enumerate(row["cells"]):
            if table.get("style") == "dictionary" and 1 < k < table.get("aside", k + 1):
                cell = [("m", ("n", ""), *node[1:]) if node[0] == "m" else node for node in cell]
            written = self.text(cell)
            if written and marked and k == pivot:
                written = f"\\sgpivot{{{written}}}"
            elif written and (marked or k == pivot):
                written = f"\\sgmarked{{{written}}}"
            cells.append(written)
        return " & ".join(cells) + " \\\\"

    def _node(self, node: str | Node) -> str:
        """Writes one node of a Text."""
        if isinstance(node, str):
            return escaped(shortened(node, LONGEST_STRING)).replace("  ", "\\quad ")
        if node[0] == "c":
            return f"\\sgbadge{{{int(node[1])}}}"
        if node[0] == "m":
            return f"${self._formula(node[1:]) or '{}'}$"
        return f"\\textbf{{{escaped(str(node[1]))}}}"

    def _formula(self, row: Iterable[Node]) -> str:
        """Writes a formula's atoms."""
        atoms, parts = flattened(row), []
        for atom, after in zip(atoms, [*atoms[1:], ("o", "")], strict=False):
            rounded = after[0] == "q" and shown(after, decimals=self.decimals)[1]
            parts.append(self._atom(("o", "≈") if atom == ("o", "=") and rounded else atom))
        return "".join(parts)

    def _atom(self, atom: Node) -> str:
        """Writes one atom of a formula."""
        kind = atom[0]
        if kind == "q":
            return _number(shown(atom, decimals=self.decimals)[0])
        if kind == "times":
            top, bottom = multiple_parts(atom, decimals=self.decimals)
            above = (_number(top) if top else "") + self._atom(atom[2])
            return f"\\frac{{{above}}}{{{bottom}}}" if bottom else above
        if kind == "row":
            return self._formula(atom[1:])
        if kind in ("sub", "sup"):
            base, script = self._atom(atom[1]), self._atom(atom[2])
            if atom[1][0] not in ("i", "n") and (kind, atom[1][0]) != ("sup", "sub"):
                base = f"{{{base}}}"
            script = "\\mathsf{T}" if atom[2] == ("n", "T") else script
            return f"{base}{'_' if kind == 'sub' else '^'}{{{script}}}"
        if kind == "i" and atom[1].endswith("\u0304"):
            return f"\\bar{{{_math_sign(atom[1][0])}}}"
        if kind in ("i", "o", "n"):
            return "".join(map(_math_sign, atom[1])) or "{}"
        return f"\\,\\textit{{{escaped(shortened(str(atom[1]), LONGEST_NAME))}}}"


def _math_sign(sign: str) -> str:
    """Writes a sign in maths mode."""
    if sign == ",":
        return ",\\penalty900 "  # a long vector may break, as a last resort
    if sign in MATH_SIGNS:
        return MATH_SIGNS[sign] + (" " if MATH_SIGNS[sign][-1].isalpha() else "")
    is_plain = sign.isascii() and (sign.isalnum() or sign in "+-=()/.:;!")
    return sign if is_plain else f"\\mbox{{{escaped(sign)}}}"


def _number(numeral: str) -> str:
    """Writes a numeral in maths mode."""
    written = as_latex(numeral)
    return (
        f"{{{written}}}" if written[0] == "-" else written + (" " if written[-1].isalpha() else "")
    )
