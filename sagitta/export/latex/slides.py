"""Beamer slides: the problem, and then a frame for every beat, with its picture beside it."""

from collections.abc import Sequence

from sagitta.engine.run import Run
from sagitta.export.latex.characters import escaped, shortened
from sagitta.export.latex.document import document
from sagitta.export.latex.solution import MOST_STEPS, is_wide
from sagitta.export.latex.text import Typist
from sagitta.export.picture.figures import frame_figure, has_figure, paths_figure
from sagitta.export.picture.sheet import Sheet
from sagitta.export.picture.tikz import tikz_picture
from sagitta.export.picture.tree import tree_sheet
from sagitta.formats import Written
from sagitta.story.player_data import player_data_for
from sagitta.story.schema import Frame, PlayerData, Story, full_title
from sagitta.story.tables.comparison import PANES, heading

FIGURE_WIDTH, TREE_WIDTH = 19, 26  # em of the picture's type


def slides(runs: Sequence[Run]) -> Written:
    """Writes runs as Beamer slides."""
    typist = Typist(runs[0].notation.decimals)
    show = player_data_for(runs, range(MOST_STEPS + 1))
    frames, notes = [_opening(typist, show)], []
    for k, (run, story) in enumerate(zip(runs, show["stories"], strict=True)):
        lead, steps = f"{PANES[k]}: " if len(runs) > 1 else "", len(story["kinds"])
        if steps <= MOST_STEPS + 1:
            frames += [_beat(typist, show, story, frame, lead) for frame in story["frames"]]
            continue
        first = (frame for frame in story["frames"] if frame["position"] <= 2 * MOST_STEPS)
        frames += [_beat(typist, show, story, frame, lead) for frame in first]
        notes.append(f"These slides tell the first {MOST_STEPS} of {steps:,} steps, and the last.")
        frames.append(_frame("The steps between are left out", typist.paragraph([notes[-1]]), None))
        ending = player_data_for([run], range(steps - 1, steps))
        (last,) = ending["stories"]
        frames += [_beat(typist, ending, last, frame, lead) for frame in last["frames"]]
    return document("\n".join(frames), tuple(notes), "slides")


def _opening(typist: Typist, show: PlayerData) -> str:
    """Writes the slide that states the problem."""
    stories, stage = show["stories"], show["stage"]
    text = typist.table(show["statement"]) + "\\medskip\n"
    for k, story in enumerate(stories):
        text += typist.paragraph(
            [" ".join([f"{heading(story, k, len(stories))}.", *story["notes"]])]
        )
    figure = None
    if stage and stories[1:] and "integer" not in show:
        figure = paths_figure(stage, stories, FIGURE_WIDTH)
    elif stage:
        figure = frame_figure(stage, stories[0], stories[0]["frames"][0], FIGURE_WIDTH)
    return _frame(shortened(show["title"], 60), text, figure)


def _beat(typist: Typist, show: PlayerData, story: Story, frame: Frame, lead: str) -> str:
    """Writes the slide of one beat."""
    tables = [table for table in frame["tables"] if table.get("shows") != "again"]
    tables += [table for table in frame["state"] if "shows" in table or not story["layouts"]]
    text = typist.paragraph(frame["reason"]) + "".join(map(typist.table, tables))
    if "tree" in frame and show["stage"]:
        text += f"\\par\\medskip\\sgbox{{{tikz_picture(tree_sheet(frame['tree'], TREE_WIDTH))}}}"
    is_drawn = has_figure(show["stage"], frame) and (show["stage"] or not story["layouts"])
    figure = frame_figure(show["stage"], story, frame, FIGURE_WIDTH) if is_drawn else None
    return _frame(lead + full_title(frame), text, figure, wide=any(map(is_wide, tables)))


def _frame(title: str, text: str, figure: Sheet | None, *, wide: bool = False) -> str:
    """Writes a Beamer frame, with its text beside its figure."""
    left, right = ("0.3", "0.68") if wide else ("0.41", "0.57")
    body = f"\\sgfit{{{right if figure else ''}\\textwidth}}{{\n{text}}}"
    if figure:
        body = f"\\sgfit{{{left}\\textwidth}}{{\\sgbox{{{tikz_picture(figure)}}}}}\\hfill\n{body}"
    return f"\\begin{{frame}}\n\\frametitle{{{escaped(title)}}}\n{body}\n\\end{{frame}}\n"
