"""Marks a typed answer as a lesson's page does."""

import re
from typing import NamedTuple

from sagitta import player
from sagitta.teaching.lessons import shown


class Mark(NamedTuple):
    verdict: str
    feedback: str


def mark(page, question, attempt, typed):
    script = (
        f"asked => {{ {player.script('lessons/lesson-marking')}; return markTyped(...asked); }}"
    )
    verdict, markup = page.evaluate(script, [typed, shown.words_of(question, attempt)])
    return Mark(verdict, re.sub(r"<strong>.*?</strong>|<.*?>", "", markup).strip())
