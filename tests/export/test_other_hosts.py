"""An export in Firefox, and a run in a notebook that is not trusted."""

import re

from firefox import seen_in_firefox
from playwright.sync_api import expect

import sagitta
from sagitta.export.html import page_html

# Firefox has no driver here, so the page tests itself and posts what it sees.
HOST = """<!doctype html><iframe src="/player.html" hidden width="1200" height="700"></iframe>
<script>
const frame = document.querySelector("iframe");
async function until(look) {
  for (let tries = 0; tries < 300 && !look(); tries++) await new Promise((r) => setTimeout(r, 100));
  return Boolean(look());
}
frame.onload = async () => {
  const find = (selector) => frame.contentDocument.querySelector(selector);
  await new Promise((resolve) => setTimeout(resolve, 500));
  frame.hidden = false;
  const drawn = await until(() => find(".sg-tag")?.getBoundingClientRect().width > 0);
  find('[aria-label^="Next"]')?.click();
  const stepped = await until(() => find(".sg-words")?.textContent.includes("Iteration 1"));
  fetch("/seen", { method: "POST", body: JSON.stringify({ drawn, stepped }) });
};
</script>"""


def test_firefox_draws_and_steps_an_export_whose_frame_was_hidden(need, tmp_path):
    (tmp_path / "index.html").write_text(HOST)
    (tmp_path / "player.html").write_text(page_html([sagitta.solve("km03")]), encoding="utf-8")
    assert seen_in_firefox(need, tmp_path, "/") == {"drawn": True, "stepped": True}


def test_a_notebook_shows_the_player_or_else_words_and_a_picture(page):
    html = sagitta.solve('max "<b>"; "<b>" + y <= 7; y >= 0')._repr_html_()
    page.set_content(html)
    expect(page.frame_locator("iframe").locator(".sg-words")).to_be_visible()
    expect(page.get_by_text("The objective is 7")).to_be_hidden()
    page.set_content(re.sub(r"(?s)<(iframe|style)\b.*?</\1>", "", html))
    expect(page.get_by_text("The objective is 7")).to_be_visible()
    assert page.get_by_alt_text("The last step").evaluate("image => image.naturalWidth") > 0
