"""Driving the static site in a browser test."""

from pathlib import Path

from playing import open_player
from playwright.sync_api import expect

SLOW = 120_000  # for a solver's start or a long job, or saving the whole site, on a busy machine
# Saving the site for offline use takes seconds, and is left to the tests marked `offline`.
NO_SERVICE_WORKER = "(self.ServiceWorkerContainer?.prototype ?? {}).register = async () => {}"
ASKING = Path(__file__).with_name("shared_solver.js").read_text(encoding="utf-8")
ANSWERING = """() => {
  const { Session } = python.pyimport("sagitta.hosts.site.session");
  const [channel, sessions] = [new BroadcastChannel("solver"), new Map()];
  channel.onmessage = ({ data: { from, files, text, bytes } }) => {
    if (files) sessions.set(from, Session());
    channel.postMessage({ to: from, reply: files ? "{}" : sessions.get(from).reply(text, bytes) });
  };
}"""


def share_solver(page, site):
    """Starts the solver in this tab, and has the site's later tabs ask it."""
    page.add_init_script(NO_SERVICE_WORKER)
    open_editor(page, f"{site}/")
    page.workers[0].evaluate(ANSWERING)
    page.context.add_init_script(f"({ASKING})({page.evaluate('location.origin')!r})")


def solver_is_ready(page):
    expect(page.locator("body[data-solver]")).to_be_attached(timeout=SLOW)


def is_saved(page):
    expect(page.locator("body[data-offline]")).to_be_attached(timeout=SLOW)


def text_box(page):
    return page.get_by_label("The problem, as text")


def open_editor(page, url):
    open_player(page, url)
    page.get_by_label("Your problem", exact=True).first.check()
    solver_is_ready(page)


def trouble(page):
    return page.locator('[data-region="trouble"]')
