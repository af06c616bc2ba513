"""One page as it stands: its regions, its controls and its player."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from sagitta.app.jobs.downloads import Download
from sagitta.app.state.player_session import PlayerSession
from sagitta.app.state.visitor import Visitor
from sagitta.engine.run import Run
from sagitta.hosts.site.screens.form import Form, note
from sagitta.hosts.site.work import Work
from sagitta.model.settings import Settings


class Screen(Form):
    """The regions are the elements of hosts/site/page.html that have `data-region`."""

    def __init__(self, visitor: Visitor, work: Work, talks: dict[str, PlayerSession]) -> None:
        super().__init__()
        self.visitor, self.work, self._talks = visitor, work, talks
        self.regions: dict[str, str] = {}
        self.player: dict[str, Any] | None = None
        self.hear: Callable[[dict[str, Any]], object] = lambda event: None
        self.downloads: dict[str, Download] = {}
        self.is_solving = True  # or else only the controls are wanted

    def add(self, region: str, *parts: str) -> None:
        self.regions[region] = self.regions.get(region, "") + "".join(parts)

    def talk(self, key: str) -> PlayerSession:
        return self._talks.setdefault(key, PlayerSession(key))

    def play_main(self, panes: Sequence[Settings], **more: Any) -> tuple[Run, ...]:
        visitor, talk = self.visitor, self.talk(self.visitor.page)
        talk.follow(visitor, panes)

        def hear(event: dict[str, Any]) -> None:
            if talk.hear(event):
                visitor.hear_player(event, talk.detours)

        self.hear = hear
        return self.play(talk, {"address": visitor.address, "exports": True} | more)

    def play(self, talk: PlayerSession, more: Mapping[str, Any]) -> tuple[Run, ...]:
        if not self.is_solving:
            return ()
        if self.work.is_ahead:
            talk.look_ahead()
        if (playback := talk.playback(self.work.compute)) is None:
            return ()
        self.player = talk.config(playback) | dict(more)
        return playback.runs

    def offer_again(self) -> None:
        if self.work.was_stopped:
            again = self.button("again", "Start again", self.work.forget_stopped)
            self.add("trouble", note("This was stopped before it was done."), again)

    def files(self, downloads: Sequence[Download]) -> str:
        self.downloads |= {f"file-{each.key}": each for each in downloads}
        return "".join(self.button(f"file-{each.key}", each.label, _nothing) for each in downloads)


def _nothing() -> None:
    """The session makes the file."""
