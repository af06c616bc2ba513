"""A lesson's own images show, and LaTeX's brackets are maths."""

import io
from base64 import b64decode

import pytest
from browsing import serving
from PIL import Image
from playwright.sync_api import expect

from sagitta.app.lessons.lesson_views import view_of
from sagitta.teaching.lessons import course

HEAD = "---\nversion: 1\ntitle: T\ngoal: G\n---\n\n```run r\nproblem: workshop\n```\n\n"


@pytest.fixture
def lesson(tmp_path, monkeypatch):
    """Writes a teacher's lesson, and gives its view and its mistakes."""
    folder = tmp_path / "own"
    (folder / "figs").mkdir(parents=True)
    for path in (folder / "figs/a b.png", tmp_path / "secret.png"):
        Image.new("RGB", (30, 20)).save(path)
    monkeypatch.setenv("SAGITTA_LESSONS", str(folder))

    def write(body):
        (folder / "one.md").write_text(HEAD + body, encoding="utf-8")
        return view_of("own/one"), course.open_file(folder / "one.md").mistakes("one.md")

    write.folder = folder
    return write


@pytest.mark.parametrize(
    ("brackets", "dollars"),
    [
        (
            "\\[\nz = {{r.optimum}} \\cdot \\frac{1}{2}\n\\]",
            "$$\nz = {{r.optimum}} \\cdot \\frac{1}{2}\n$$",
        ),
        (
            r"So \(f(x_1) \le [a]_2\) and \[ x_1 + x_2 \].",
            r"So $f(x_1) \le [a]_2$ and $$ x_1 + x_2 $$.",
        ),
        (
            r"\[\begin{array}{l} a \\[2pt] b \end{array}\]",
            r"$$\begin{array}{l} a \\[2pt] b \end{array}$$",
        ),
    ],
)
def test_brackets_are_maths(lesson, brackets, dollars):
    (one, mistakes), (other, _) = lesson(brackets), lesson(dollars)
    assert not mistakes
    assert one["blocks"][0]["content"] == other["blocks"][0]["content"]
    assert "<math" in one["blocks"][0]["content"]["html"]


def test_brackets_in_code_or_unpaired_stay_text(lesson):
    view, _ = lesson(r"Type `\[ x \]`, or \[ alone.")
    assert (
        view["blocks"][0]["content"]["html"] == "<p>Type <code>\\[ x \\]</code>, or [ alone.</p>\n"
    )


def test_an_image_is_sent_with_its_lesson(lesson):
    view, mistakes = lesson("![A plot](<figs/a b.png>)")
    (data,) = view["images"].values()
    assert not mistakes
    assert Image.open(io.BytesIO(b64decode(data.partition(",")[2]))).size == (30, 20)


@pytest.mark.parametrize(
    ("address", "cause"),
    [("figs/none.png", "is not there"), ("../secret.png", "outside"), ("one.md", "of a kind")],
)
def test_an_image_that_cannot_be_shown_is_named(lesson, address, cause):
    view, (mistake,) = lesson(f"Text.\n\n![A plot]({address})")
    assert view["opens"] and not view["images"]
    assert mistake.line == 13 and cause in mistake.cause


def test_students_see_the_images(page, lesson):
    image = "![A plot](figs/a%20b.png)"
    lesson(f"{image}\n\n```question\nWhich?\n- [x] This\n  {image}\n- [ ] That\n  No.\n```\n")
    with serving("--lessons", lesson.folder) as server:
        page.goto(f"{server.url}/lessons?lesson=own/one")
        page.get_by_text("This", exact=True).click()
        expect(page.get_by_alt_text("A plot")).to_have_count(2)
        for each in page.get_by_alt_text("A plot").all():
            expect(each).to_have_js_property("naturalWidth", 30)
