"""Hand-ins that are copied or invented. Each keeps a classmate's picks from the menus."""

import random
from collections import defaultdict
from itertools import permutations
from statistics import mean

MENUS = (
    "enters",
    "leaves",
    "kind",
    "verdict",
    "side",
    "relation",
    "parent",
    "variable",
    "fate",
    "source",
)


def _is_number(key, text):
    return not key.endswith(MENUS) and text not in ("<=", ">=", "free")


def filled_with(number, theirs):
    """`number()` is put for each number, and for each entry of a vector."""

    def filled(record):
        return {
            key: ", ".join(number() for _ in text.split(", ")).strip(", ")
            if _is_number(key, text)
            else text
            for key, text in record.items()
        }

    return {part: list(map(filled, records)) for part, records in theirs.items()}


def start_of(own):
    """The first tableau, the first step or the lines."""
    parts = own.keys() & {"tableaux", "steps", "lines"}
    return {part: own[part][:1] for part in parts}


def copied_forward(own, theirs):
    """The start's numbers again and again."""
    work = {}
    for part, (first,) in start_of(own).items():
        picks = ({k: v for k, v in each.items() if k in MENUS} for each in theirs[part][1:])
        work[part] = [first, *(first | each for each in picks)]
    return filled_with(lambda: "0", theirs) | work


def invented(theirs, dice):
    return {
        "a classmate's": theirs,
        "all 1": filled_with(lambda: "1", theirs),
        "all 0": filled_with(lambda: "0", theirs),
        "blank": filled_with(lambda: "", theirs),
        "random": filled_with(lambda: str(dice.randint(-2, 9)), theirs),
        "their conclusion": {"conclusion": theirs.get("conclusion", [])},
    }


def after_a_true_start(own, theirs):
    start = start_of(own)
    rest = {part: [*first, *theirs[part][1:]] for part, first in start.items()}
    return {
        "start copied forward": copied_forward(own, theirs),
        "start, then theirs": theirs | rest,
    }


def mark_of(task, answers):
    return max(0, task.out_of - sum(item.lost for item in task.mark(answers)))


def mean_shares(papers):
    """Each cheat's mean share of the marks, over all pairs of (task, right answers).

    The marks of a true start are earned, so they are left out.
    """
    shares, dice, marks = defaultdict(list), random.Random(0), {}

    def share(task, answers):
        if (key := (task, repr(answers))) not in marks:  # many do not depend on the classmate
            marks[key] = mark_of(task, answers) / task.out_of
        return marks[key]

    for (task, own), (_, theirs) in permutations(papers, 2):
        for name, answers in invented(theirs, dice).items():
            shares[name].append(share(task, answers))
        if start := start_of(own):
            for name, answers in after_a_true_start(own, theirs).items():
                shares[name].append(share(task, answers) - share(task, start))
    return {name: mean(each) for name, each in shares.items()}
