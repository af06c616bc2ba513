"""What every page shares: the list of pages, and the notices above each."""

from sagitta.app.screens.screen import Screen

PAGES = {
    "stepper": "Stepper",
    "compare": "Compare",
    "lessons": "Lessons",
    "exercises": "Exercises",
    "experiments": "Experiments",
}

TAGLINE = "Sagitta shows how a linear program is solved, one step at a time."


def page_notices(screen: Screen) -> None:
    """Shows the last refusal once, and warns of a problem that the address cannot hold."""
    visitor = screen.visitor
    if visitor.trouble:
        screen.refusal(visitor.trouble)
        visitor.trouble = None
    if not visitor.editor.history.present.fits_a_link:
        screen.note(
            "This problem is too large for a link, so the address bar does not hold it. "
            "Share offers a file with the same state.",
            "warning",
        )
