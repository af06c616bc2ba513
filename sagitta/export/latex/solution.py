"""The worked solution: the problem, then every step with its figure, then the certificate."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from sagitta.engine.run import Run
from sagitta.export.latex.characters import escaped, shortened
from sagitta.export.latex.document import FIGURE_WIDTH, beside, document
from sagitta.export.latex.text import Typist
from sagitta.export.picture.figures import frame_figure, has_figure, paths_figure
from sagitta.export.picture.sheet import Sheet
from sagitta.export.picture.tikz import tikz_picture
from sagitta.export.picture.tree import tree_sheet
from sagitta.export.tables import ranges_of
from sagitta.formats import Written
from sagitta.model.problem import title_for
from sagitta.story.player_data import player_data_for
from sagitta.story.schema import Frame, PlayerData, Story, Table, printed_tables
from sagitta.story.tables import sensitivity_report
from sagitta.story.tables.comparison import heading
from sagitta.story.tables.statement import statement
from sagitta.story.text.book_names import symbols_for
from sagitta.story.text.names import STATUSES
from sagitta.story.text.tree import plain

MOST_STEPS = 40
NARROW_TABLE = 46  # letters: a wider dictionary goes below the figure, not beside it
SHORT_STATEMENT = 16  # rows
ROWS_IN_A_BOX = 24
TREE_WIDTH = 2 * FIGURE_WIDTH


def worked_solution(runs: Sequence[Run]) -> Written:
    """Writes runs as a worked solution in LaTeX."""
    writer = _Writer(Typist(runs[0].notation.decimals))
    if runs[0].settings.method.traits.by_drawing:
        return document(writer.graphically(player_data_for(runs)) + writer.report(runs[0]))
    show = player_data_for(runs, range(MOST_STEPS + 1))
    parts, notes = [writer.opening(show)], []
    for k, (run, story) in enumerate(zip(runs, show["stories"], strict=True)):
        name = heading(story, k, len(runs))
        parts.append(f"\\section*{{{escaped(name)}}}\n{writer.outcome(story)}")
        steps = len(story["kinds"])
        if steps <= MOST_STEPS + 1:
            parts += writer.steps(show, story, story["frames"])
            continue
        first = [frame for frame in story["frames"] if frame["position"] <= 2 * MOST_STEPS]
        notes.append(f"This file tells the first {MOST_STEPS} of {steps:,} steps, and the last.")
        ending = player_data_for([run], range(steps - 1, steps))
        parts += writer.steps(show, story, first)
        parts.append(f"\\bigskip\\textbf{{The steps between are left out.}} {notes[-1]}\\par\n")
        parts += writer.steps(ending, ending["stories"][0], ending["stories"][0]["frames"])
    if len(runs) == 1 and runs[0].problem.n <= sensitivity_report.MOST_VARIABLES:
        parts.append(writer.report(runs[0]))
    return document("\n".join(parts), tuple(notes))


def report_alone(run: Run) -> Written:
    """Writes the sensitivity report alone, in LaTeX."""
    ranges_of(run)
    writer = _Writer(Typist(run.notation.decimals))
    title = f"\\sgtitle{{{escaped(shortened(title_for(run.problem.name), 60))}}}\n"
    return document(title + writer.typist.table(statement(run.problem)) + writer.report(run))


class _Writer:
    """Writes the parts of a worked solution."""

    def __init__(self, typist: Typist) -> None:
        self.typist = typist

    def opening(self, show: PlayerData) -> str:
        """Writes the title, the problem and, for several runs, their comparison."""
        typist, stage = self.typist, show["stage"]
        title = f"\\sgtitle{{{escaped(shortened(show['name'], 60))}: a worked solution}}\n"
        stated = typist.table(show["statement"])
        if stage:
            stated += typist.paragraph([f"{stage['shape']}."])
        figure = None
        if stage and "summary" in show and "integer" not in show:
            figure = paths_figure(stage, show["stories"], FIGURE_WIDTH)
        elif stage:
            story = show["stories"][0]
            figure = frame_figure(stage, story, story["frames"][0], FIGURE_WIDTH)
        if len(show["statement"]["rows"]) > SHORT_STATEMENT:
            title, stated = title + stated, ""
        comparison = typist.table(show["summary"]) + "\\par\n" if "summary" in show else ""
        if "fork" in show:
            comparison += typist.paragraph(show["fork"]["reason"])
        return title + beside(stated or "\\strut", figure) + comparison

    def graphically(self, show: PlayerData) -> str:
        """Writes the graphical method's solution."""
        (story,), typist = show["stories"], self.typist
        title = f"\\sgtitle{{{escaped(shortened(show['title'], 60))}: the graphical method}}\n"
        parts = [title, typist.table(show["statement"])]
        for frame in story["frames"][1:]:
            step, own = frame["position"] // 2, escaped(shortened(frame["title"], 70))
            parts.append(f"\\subsection*{{Step {step}. {own}}}")
            parts.append(self._step(show, story, [frame], closes=True))
        return "\n".join(parts)

    def report(self, run: Run) -> str:
        """Writes the sensitivity report."""
        with symbols_for(run.problem, run.notation.names):
            tables, headline = sensitivity_report.report(run), sensitivity_report.headline(run)
        if not tables:
            return ""
        written = "\\par\\medskip\n".join(
            self.typist.table(part) for table in tables for part in _in_pages(table)
        )
        return (
            f"\\section*{{Sensitivity report}}\n{self.typist.paragraph(headline)}{written}\\par\n"
        )

    def outcome(self, story: Story) -> str:
        """Writes a run's verdict and its count of iterations."""
        count = (
            f"{story['iterations']:,} "
            f"{story['traits']['unit']}{'s' if story['iterations'] != 1 else ''}"
        )
        if story.get("rescue"):
            count += f" ({story['rescue']})"
        numbers = "exact arithmetic" if story["exact"] else "floats"
        sentences = [f"{STATUSES[story['status']]} after {count}, in {numbers}.", *story["notes"]]
        return self.typist.paragraph([" ".join(sentences)])

    def steps(self, show: PlayerData, story: Story, frames: Sequence[Frame]) -> Iterator[str]:
        """Writes the steps. A step's choice and its effect share one figure, of the choice."""
        for step, group in groupby(frames, lambda frame: (frame["position"] + 1) // 2):
            beats = list(group)
            if step == 0:
                tables = map(self.typist.table, printed_tables(beats[0]))
                yield self.typist.paragraph(beats[0]["reason"]) + "".join(tables) + "\\par\n"
                continue
            title = beats[-1]["title"]
            yield f"\\subsection*{{Step {step:,}. {escaped(title)}}}"
            if step == len(story["kinds"]):  # the end has a figure of its own, with the proof
                yield from (self._step(show, story, [beat], closes=True) for beat in beats)
            else:
                yield self._step(show, story, beats, closes=len(beats) == 1)

    def _step(self, show: PlayerData, story: Story, beats: Sequence[Frame], *, closes: bool) -> str:
        """Writes the beats of one step, beside their figure."""
        blocks: list[tuple[str, bool]] = []
        for beat in beats:
            tables = [part for table in printed_tables(beat) for part in _in_pages(table)]
            if not (story["layouts"] or "integer" in show or closes or beat["position"] % 2):
                tables += beat["state"]
            blocks.append(("\\par " + self.typist.paragraph(beat["reason"]), False))
            blocks += [(self.typist.table(table), is_wide(table)) for table in tables]
        cut = next((k for k, (_, wide) in enumerate(blocks) if wide), len(blocks))
        written = [text for text, _ in blocks]
        figure = _figure(show, story, beats[0])
        if "tree" in beats[0] and beats[0]["position"] == 2 * len(story["kinds"]):
            tree = tikz_picture(tree_sheet(beats[0]["tree"], TREE_WIDTH))
            written.append(f"\\par\\begin{{center}}\\sgbox{{{tree}}}\\end{{center}}\n")
            figure = figure if show["stage"] else None
        return beside("".join(written[:cut]), figure) + "".join(written[cut:]) + "\\par\n"


def _in_pages(table: Table) -> Iterator[Table]:
    """Cuts a long table into several, since a box cannot break across pages."""
    rows = table["rows"]
    for first in range(0, len(rows) or 1, ROWS_IN_A_BOX):
        part: Table = table | {"rows": rows[first : first + ROWS_IN_A_BOX]}
        yield part if first + ROWS_IN_A_BOX >= len(rows) else part | {"note": []}


def _figure(show: PlayerData, story: Story, frame: Frame) -> Sheet | None:
    """Draws a frame's figure, if it has one."""
    if not has_figure(show["stage"], frame):
        return None
    return frame_figure(show["stage"], story, frame, FIGURE_WIDTH)


def is_wide(table: Table) -> bool:
    """Tells whether a table is too wide to stand beside a figure."""
    rows = [row["cells"] for row in table["rows"]]
    if not rows or len(rows[0]) == 1:
        return False
    columns = zip(*rows, *([table["head"]] if table["head"] else []), strict=False)
    return sum(2 + max(len(plain(cell)) for cell in column) for column in columns) > NARROW_TABLE
