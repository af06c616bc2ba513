"""The picture at one step, as a standalone SVG file."""

from collections.abc import Sequence

from sagitta.engine.run import Run
from sagitta.export.picture.figures import frame_figure, with_caption
from sagitta.export.picture.svg import svg_markup
from sagitta.export.picture.tree import tree_sheet
from sagitta.formats import Written
from sagitta.story.detail import window
from sagitta.story.player_data import last_step, player_data_for
from sagitta.story.schema import full_title
from sagitta.story.tables.comparison import heading

WIDTH = 40  # em


def still(runs: Sequence[Run], position: int | None) -> Written:
    """Draws each run at one position, as SVG. With none, or past its end, at its end."""
    problem, sheets, captions = runs[0].problem, [], []
    ends = [2 * last_step(run) for run in runs]
    positions = [end if position is None else min(position, end) for end in ends]
    windows = [window(problem, (at + 1) // 2) for at in positions]
    together = player_data_for(runs, windows[0]) if len(set(windows)) == 1 else None
    for k, (run, at, events) in enumerate(zip(runs, positions, windows, strict=True)):
        show = together or player_data_for([run], events)
        story = show["stories"][k if together else 0]
        frame = next(frame for frame in story["frames"] if frame["position"] >= at)
        lines = [heading(story, k, len(runs)), f"Step {(at + 1) // 2:,} · {full_title(frame)}"]
        sheets.append(with_caption(frame_figure(show["stage"], story, frame, WIDTH), lines))
        if show["stage"] and "tree" in frame and not runs[1:]:
            sheets.append(tree_sheet(frame["tree"], WIDTH))
        captions += lines
    notes = (
        ()
        if show["stage"] or "tree" in frame
        else ("The region cannot be drawn, so this is a chart of the run.",)
    )
    return Written(svg_markup(sheets, f"{problem.name}. {'. '.join(captions)}."), notes)
