"""What every LaTeX file of ours shares: the preamble, and text with a figure beside it."""

from importlib.resources import files

from sagitta.export.latex.characters import has_codes
from sagitta.export.picture.sheet import Sheet
from sagitta.export.picture.tikz import tikz_picture
from sagitta.formats import Written

FIGURE_WIDTH = 25  # em of the picture's type. The preamble's sgbeside leaves this much room.


def document(body: str, notes: tuple[str, ...] = (), kind: str = "article") -> Written:
    """Wraps a body in a LaTeX document, with the preamble of its kind."""
    templates = files("sagitta.export").joinpath("templates")
    preamble = "\n".join(
        templates.joinpath(f"{name}.tex").read_text("ascii") for name in (kind, "commands")
    )
    if has_codes(body):
        notes += ("Characters that pdflatex has no font for are written as codes, like [U+4EA7].",)
    return Written(f"{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n", notes)


def beside(text: str, figure: Sheet | None) -> str:
    """Sets text beside a figure, if there is one."""
    if figure is None:
        return f"{text}\\par\n"
    return f"\\begin{{sgbeside}}\n{text}\\end{{sgbeside}}%\n{tikz_picture(figure)}\\par\n"
