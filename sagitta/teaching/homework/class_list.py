"""How one file for a whole class finds a student's paper, without holding who is in the class.

player/js/worksheet/class-list.js does the same sums on what the student types.
"""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from sagitta.teaching.homework import roster_words
from sagitta.teaching.homework.assignment import Paper
from sagitta.teaching.homework.roster import Student

ROUNDS = 10_000  # which slow down a search through all student numbers


def spelling(text: str) -> str:
    """Gives a name or an id without its case, accents, signs, leading zeros or order of words."""
    bare = "".join(
        c for c in unicodedata.normalize("NFKD", text) if unicodedata.category(c)[0] != "M"
    )
    if "@" in bare:
        return bare.lower().strip()
    return " ".join(
        sorted(word.lstrip("0") or "0" for word in re.findall(r"[^\W_]+", bare.lower()))
    )


def ids_of(student: Student) -> list[str]:
    """Lists a student's numbers, logins and addresses in the roster."""
    columns = student.columns.items()
    return [
        v for key, v in columns if v and (roster_words.heading(key) in roster_words.IDS or "@" in v)
    ]


def openers(papers: Sequence[Paper]) -> list[list[str]]:
    """Lists for each paper what opens it: its student's ids and name, where no other has them."""
    own = [
        {spelling(t) for t in (*ids_of(p.student), p.student.identity, p.student.name)}
        for p in papers
    ]
    counts = Counter(text for texts in own for text in texts)
    return [sorted(text for text in texts if text and counts[text] == 1) for texts in own]


def lookup(papers: Sequence[Paper], salt: str) -> dict[str, tuple[int, str]]:
    """Maps a hash of each opener to its paper's place, and to its code under a mask.

    A code is a quick hash of who the student is, so in the open it would tell that.
    """
    found = {}
    for place, (paper, texts) in enumerate(zip(papers, openers(papers), strict=True)):
        for text in texts:
            bits = hashlib.pbkdf2_hmac(
                "sha256", text.encode(errors="replace"), salt.encode(), ROUNDS, 16
            ).hex()
            found[bits[:16]] = place, f"{int(paper.code, 16) ^ int(bits[16:], 16):016x}"
    return dict(sorted(found.items()))
