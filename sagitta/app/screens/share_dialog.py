"""Taking a result away: the link, and every kind of file."""

from collections.abc import Sequence
from dataclasses import replace

import htpy

from sagitta.app.jobs.downloads import SharedFiles
from sagitta.app.screens.screen import Screen
from sagitta.engine.run import Run
from sagitta.model import limits
from sagitta.stored import links


def share_dialog(screen: Screen, runs: Sequence[Run]) -> None:
    """Shows the dialog if the player has asked for it."""
    editor, (kind, view) = screen.visitor.editor, screen.visitor.dialog or ("", {})
    if kind != "share" or not runs:
        return screen.deliver("share", [])
    link = replace(editor.link, view=view)
    shared = SharedFiles(link, editor.loaded, runs)
    groups = {
        "": [shared.state()],
        "The run": shared.of_the_run(),
        "The problem": shared.of_the_problem(),
    }

    def draw() -> None:
        screen.html(htpy.p[htpy.strong["A link"], " to this problem, these rules and this step"])
        if query := links.to_query(link):
            screen.address(query)
        else:
            screen.note(
                f"The link would pass {limits.LINK_CHARACTERS:,} characters. This file holds the "
                "same state: open it under “Your problem”.",
                "warning",
            )
        for heading, files in groups.items():
            if heading:
                screen.html(htpy.p[htpy.strong[heading]])
            with screen.row():
                screen.download_buttons("share", files)
        screen.deliver("share", [file for files in groups.values() for file in files])

    screen.dialog("Share", draw, is_wide=False)
