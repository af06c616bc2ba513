"""What is pasted along with a problem: its answer, and dashes that are only punctuation."""

import re

from sagitta.formats.draft import ProblemDraft
from sagitta.formats.keywords import pattern
from sagitta.formats.reading import blank, place

_GOAL_AND_ROW = re.compile(
    rf"(?is)(?<![^\W_]){pattern('max', 'min')}(?:.*?(?:[<>]=|[≤≥]|\\[lg]e)|.*)"
)
_ANSWER, _RESULT = (
    re.compile(
        rf"""(?imx)^[#\ \t-]*+(?:{pattern(*words)}|part\ \(?[b-f2-9]\)?)[\ \t]*+
        (?::?[\ \t]*+\r?$|:[\ \t$]*+-?[0-9][^<>≤≥\\\n]*+$
        |(?::|is)[\ \t$(]*+[^\W\d][\w{{}}*^]{{0,9}}+\ *+=\ *+[-0-9.])"""
    )
    for words in (["answer"], ["answer", "result"])
)
# After the signs, a line that turns to solving the problem.
_SIGNS = re.compile(rf"(?i)(?:>=|≥|\\geq?)\s*0(?![.,]?[0-9])|{pattern('nonnegative')}")
_WORKING = re.compile(
    rf"""(?imx)^[^<>=≤≥\\\n]{{0,60}}?\b
    (?:{pattern("working")}\b|{pattern("at")}[\ A-Z$]{{0,3}}\([-0-9./\ ]++,[-0-9./,\ ]++\))"""
)
# Subject to:-     1.- x + y ≤ 4     x + y ≤ 4 ----(1)
_PUNCTUATION = re.compile(
    r"(?m)(?<=:)-(?=\s)|^[ \t]*+(?:[0-9]{1,2}|[a-z])\.-(?=\s)|(?<!-)-{3,}+(?= *+\()"
)
_NUMBERED = re.compile(r"(?m)^[ \t]*+([0-9]{1,3})-(?= )")


def without_surroundings(text: str, draft: ProblemDraft) -> str:
    """Blanks out stray punctuation, and cuts the text where the problem ends."""
    problem = _GOAL_AND_ROW.search(text)
    answer = problem and _ANSWER.search(text, problem.end())
    if problem and (signs := _SIGNS.search(text, problem.start())):
        if not answer or answer.start() > signs.end():
            answer = _RESULT.search(text, signs.end())
        working = _WORKING.search(text, signs.end(), answer.start() if answer else len(text))
        if (
            working
            and "=" in re.sub("[<>]=|=[<>]", "", text[working.start() :])
            and not _GOAL_AND_ROW.match(text, working.end())
        ):
            answer = working
    if answer:
        draft.note(
            f"From line {place(text, answer.start())[0]} on, the text is taken to be an answer or "
            "another part, and is left out."
        )
        text = text[: answer.start()]
    if re.search(r":-[ \t]+\S", text):
        draft.note("The dash of “:-” is taken as punctuation. For a minus, write “: -”.")
    numbers = [int(number) for number in _NUMBERED.findall(text)]
    if len(numbers) > 1 and numbers == list(range(1, len(numbers) + 1)):
        draft.note("1-, 2-, … are taken to number the lines.")
        text = _NUMBERED.sub(blank, text)
    return _PUNCTUATION.sub(blank, text)
