"""Tells who handed a file in, by the name that a course system has given it."""

import re
from collections import defaultdict
from collections.abc import Sequence

from sagitta.teaching.homework.assignment import Paper
from sagitta.teaching.homework.class_list import ids_of
from sagitta.teaching.homework.roster_words import heading

SUBMISSION = re.compile(
    r"""(?:^|/)(?P<moodle>[^/]+?)_[0-9]+_assignsubmission
    |(?:^|/)(?P<canvas>[^/_]+)(?:_late)?_[0-9]+_[0-9]+_
    |(?:^|/)[0-9]+-[0-9]+\ -\ (?P<brightspace>[^/]+?)\ -[ ]
    |_(?P<blackboard>[^/_]+)_attempt_""",
    re.VERBOSE | re.IGNORECASE,
)


def _spellings(name: str) -> set[str]:
    """Gives a name run together, from each of its words on: Canvas writes Ada Byron as byronada."""
    words = list(map(heading, re.split(r"[,\s]+", name.partition(" (")[0])))
    return {"".join(words[k:] + words[:k]) for k in range(len(words))}


class Senders:
    """Finds a class's students in the paths of their submissions."""

    def __init__(self, papers: Sequence[Paper]) -> None:
        self._papers = defaultdict(list)
        for paper in papers:
            logins = (each.partition("@")[0] for each in ids_of(paper.student))
            for key in {*_spellings(paper.student.name), *map(heading, logins)}:
                self._papers[key].append(paper)

    def other_than(self, owner: Paper, path: str) -> Paper | None:
        """Gives the classmate whose submission holds a paper, if the path shows that one does."""
        if not (found := SUBMISSION.search(path)):
            return None
        papers = self._papers[heading(found[found.lastgroup or ""])]
        return None if any(each is owner for each in papers) else next(iter(papers), None)
