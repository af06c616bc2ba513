"""Answers what a lesson's page asks: a block under other choices, a player, a typed problem."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from sagitta.app.jobs.cache import fingerprint
from sagitta.app.lessons import contents
from sagitta.app.lessons.lesson_views import content_of, lesson_named
from sagitta.app.state.player_session import Compute, PlayerSession
from sagitta.app.state.visitor import HOME
from sagitta.model.errors import InputError, sentence
from sagitta.stored import links
from sagitta.teaching import forms
from sagitta.teaching.lessons import shown
from sagitta.teaching.lessons.attempt import Attempt, problem_at
from sagitta.teaching.lessons.model import Editor, Player, TaskBlock
from sagitta.teaching.lessons.task_blocks import exercise_of

_OF_A_LESSON_ALONE = ("hide", "until", "plain", "still", "picture")  # keys of a player's view
LONGEST_TYPED = 2_000


class LessonService:
    """One student's. `compute_for` gives the way to do the work of the player with a given key."""

    def __init__(self, compute_for: Callable[[str], Compute], *, ahead: bool = False) -> None:
        self._compute_for, self._ahead = compute_for, ahead
        self._sessions: dict[str, PlayerSession] = {}

    def answer(self, request: Mapping[str, Any]) -> dict[str, Any]:
        """Answers a request: `lesson`, `edition`, `line`, `picks`, and `typed` or `event`."""
        entry = lesson_named(contents.tracks(), str(request["lesson"]))
        if entry is None or entry.edition != request["edition"]:
            return {"error": "This lesson has been changed. Reload the page to see it."}
        return self.content(entry, request)

    def content(self, entry: contents.ListedLesson, request: Mapping[str, Any]) -> dict[str, Any]:
        """Gives the content of the block that a request names."""
        lesson = entry.file.lesson
        picks = {
            name: value
            for name, choice in lesson.choices.items()
            if (value := request["picks"].get(name)) in choice.options
        }
        attempt = Attempt(lesson, picks)
        block = next((each for each in lesson.blocks if each.line == request["line"]), None)
        if isinstance(block, TaskBlock) and "typed" in request:
            return forms.checked(exercise_of(block, attempt), request["typed"])
        content = content_of(block, attempt)
        if "error" in content or not isinstance(block, Player | Editor):
            return content
        key = fingerprint(entry.name, entry.edition, block.line)
        try:
            if isinstance(block, Editor):
                typed = str(request.get("typed", content["original"]))[:LONGEST_TYPED]
                edited = attempt.editing(block.player, typed)
                if typed != content["original"]:
                    content["verdict"] = shown.verdict_on(block, attempt, edited)
                block, attempt = block.player, edited
        except InputError as error:
            return content | {"refusal": sentence(error)}
        try:
            return content | self._player_reply(key, block, attempt, request.get("event"))
        except InputError as error:  # its line is the lesson's, which a student does not see
            return content | {"refusal": sentence(InputError(error.cause, hint=error.hint))}

    def _player_reply(
        self, key: str, player: Player, attempt: Attempt, event: Any
    ) -> dict[str, Any]:
        link, is_single = attempt.view(player), len(player.runs) == 1
        start = link.start()
        for name in ("until", "plain", "still"):
            start[name] = int(link.view.get(name, 0))
        problem, session = problem_at(link), self._sessions.setdefault(key, PlayerSession(key))
        panes = [link.settings] if is_single else link.panes
        session.turn_to(
            problem,
            fingerprint(problem),
            panes,
            start,
            notation=link.notation,
        )
        if self._ahead:
            session.look_ahead()
        if event:
            session.handle_event(event)
        if (playback := session.playback(self._compute_for(key))) is None:
            return {"refusal": "This was stopped before it was done."}
        view = {name: value for name, value in link.view.items() if name not in _OF_A_LESSON_ALONE}
        return {
            "player": session.config(playback) | {"embedded": True},
            "isPicture": is_single and set(start["hide"]) == set(links.PANELS) - {"picture"},
            "opens": {
                "page": HOME if is_single else "compare",
                "keys": links.to_parameters(replace(link, view=view)),
            },
        }
