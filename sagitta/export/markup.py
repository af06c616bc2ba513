"""A story's sentences and tables as plain HTML, for pages that are printed and have no script.

The page's stylesheet sets the classes math, fraction, badge, heading, note and grid.
"""

from collections.abc import Iterable
from html import escape

from sagitta.story.schema import Table
from sagitta.story.text.numbers import as_text
from sagitta.story.text.tree import Node, Text, flattened, multiple_parts, shown

_RELATIONS = ("=", "≈", "<", ">", "≤", "≥", "≠", "←")


def text_html(text: Text) -> str:
    """Writes a Text as HTML."""
    return "".join(map(_node, text))


def table_html(table: Table) -> str:
    """Writes a table as HTML."""

    def line(cells: list[Text], tag: str) -> str:
        return "".join(f"<{tag}>{text_html(cell)}</{tag}>" for cell in cells)

    title = f'<div class="heading">{text_html(table["title"])}</div>' if table["title"] else ""
    note = f'<p class="note">{text_html(table["note"])}</p>' if table.get("note") else ""
    if not table["head"] and all(len(row["cells"]) == 1 for row in table["rows"]):
        return title + "".join(line(row["cells"], "p") for row in table["rows"]) + note
    head = f"<thead><tr>{line(table['head'], 'th')}</tr></thead>" if table["head"] else ""
    rows = "\n".join(
        f'<tr class="{escape(row.get("style", ""))}">{line(row["cells"], "td")}</tr>'
        for row in table["rows"]
    )
    return f'{title}<table class="{escape(table.get("style", "grid"))}">{head}{rows}</table>{note}'


def _node(node: str | Node) -> str:
    """Writes one node of a Text."""
    if isinstance(node, str):
        return escape(node)
    if node[0] == "c":
        return f'<span class="badge">{int(node[1])}</span>'
    if node[0] == "m":
        return f'<span class="math">{_formula(node[1:])}</span>'
    return f"<b>{escape(str(node[1]))}</b>"


def _formula(row: Iterable[Node]) -> str:
    """Writes a formula's atoms."""
    atoms, parts = [("o", "("), *flattened(row), ("o", ")")], []
    for before, atom, after in zip(atoms, atoms[1:], atoms[2:], strict=False):
        sign = atom[1] if atom[0] == "o" else ""
        if sign == "=" and after[0] == "q" and shown(after)[1]:
            sign = "≈"
        follows = before[0] != "o" or before[1] in ")‖…′"
        if sign in _RELATIONS or (sign in ("+", "−") and follows):
            parts.append(f" {escape(sign)} ")
        else:
            parts.append(_atom(atom) + (" " if sign == "," else ""))
    return "".join(parts).strip()


def _atom(atom: Node) -> str:
    """Writes one atom of a formula."""
    kind = atom[0]
    if kind == "q":
        written = as_text(shown(atom)[0])
        top, _, bottom = written.removeprefix("−").partition("/")
        return ("−" if written.startswith("−") else "") + (
            _fraction(top, bottom) if bottom else top
        )
    if kind == "times":
        top, bottom = multiple_parts(atom)
        above = escape(top) + _atom(atom[2])
        return _fraction(above, bottom) if bottom else above
    if kind == "row":
        return _formula(atom[1:])
    if kind in ("sub", "sup"):
        return f"{_atom(atom[1])}<{kind}>{_atom(atom[2])}</{kind}>"
    return f"<i>{escape(atom[1])}</i>" if kind in ("i", "name") else escape(str(atom[1]))


def _fraction(top: str, bottom: str) -> str:
    """Writes a stacked fraction."""
    return f'<span class="fraction"><span>{top}</span><span>{bottom}</span></span>'
