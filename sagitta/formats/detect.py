"""Which format a text is in, by its content."""

import re

from sagitta.formats.tables.grid import delimiter_of

_LINE = r"(?:\A|(?<=[\r\n]))[ \t]*+"
_GOAL = r"(?:max|min)(?:imi[sz]e|imum)?"
# LINDO's. A row may begin with a variable of that name.
TITLE = rf"{_LINE}(?i:title)\b(?![ \t]*+[-+<>=)])[^\r\n]*+"
_SUCH_THAT = r"(?:subject[ \t]+to|such[ \t]+that|s\.t\.?|st\.?)"


def _has(pattern: str, text: str) -> bool:
    """Tells whether a pattern occurs, in any case."""
    return re.search(pattern, text, re.IGNORECASE) is not None


def _has_line(pattern: str, text: str) -> bool:
    """Tells whether a pattern makes up a whole line."""
    return _has(rf"{_LINE}(?:{pattern})[ \t]*+(?:[\r\n]|\Z)", text)


def format_of(text: str, ending: str = "") -> str:
    """Names a text's format: json, mps, table, typed or a solver's. The ending settles doubts."""
    opening = r"\s*+[{\[]" if ending == "json" else r'\s*+[{\[]\s*+["{\[]'
    if re.match(opening, text) or re.search(r'"format": *"sagitta-problem",', text[:500]):
        return "json"
    if _has_line("rows", text[:2_000_000]) and (ending == "mps" or _has_line("columns", text)):
        return "mps"
    if len(text) > 600_000:  # the marks of a dialect are near its ends
        text = text[:500_000] + "\n" + text[-100_000:]
    if language := _language(text, ending):
        return language
    if delimiter_of(text):
        return "table"
    return _dialect(text, ending) or ("mps" if ending == "mps" and "NAME" in text else "typed")


def _language(text: str, ending: str) -> str | None:
    """Names the modelling language that a text is in, if any."""
    if _has_line("variables", text) and re.search(r"(?m) (?:Continuous|Integer)\s*+\Z", text):
        return "pulp" if _has_line("maximize|minimize", text) else None
    if ";" not in text:
        return None
    bare = re.sub(r"#[^\r\n]*+|/\*(?s:.*?)(?:\*/|\Z)", "", text)
    declares = re.search(r"(?:\A|;)\s*+(?:var|param|set)\s++[^\W\d]", bare)
    if declares and re.search(
        r"(?:\A|;)\s*+(?:(?:max|min)imize\s++\w++\s*+[:{\"']|set\s++\w++\s*+[;:=])", bare
    ):
        return "ampl"
    bare = re.sub(r"![^;]*+;", "", text)
    has_goal = _has(r"(?:\A|[;:\])]|\benddata|\bendsets)\s*+m(?:ax|in)\s*+=", bare)
    if ending in ("lng", "lingo") or _has(r"@(?:free|bnd|gin|bin|for|sum) ?\(|\benddata\b", bare):
        return "lingo" if has_goal or "@" in bare else None
    # LINGO needs every *, and every semicolon.
    is_loose = _has(r"(?<![\w.])[0-9.]++ *+(?!e[-+]?[0-9])[^\W\d]|[,≤≥#]", bare)
    is_closed = _has(r";\s*+(?:end\s*+)?\Z", bare)
    return (
        "lingo"
        if has_goal and (_has(r"\A\s*+model *+:", bare) or (is_closed and not is_loose))
        else None
    )


def _dialect(text: str, ending: str) -> str | None:
    """Names the solver's LP dialect that a text is in, if any."""
    bare = re.sub(r"/\*(?s:.*?)(?:\*/|\Z)|//[^\r\n]*+", " ", text).strip()
    has_goal, is_file = _has(rf"\A{_GOAL}\s*+:", bare), ending == "lp"
    is_closed = bare.endswith(";") and not _has(rf"(?<!\S){_SUCH_THAT}(?![^\s:])", bare)
    if is_closed and (has_goal or (is_file and not _has(rf"\A{_GOAL}", bare))):
        return "lp_solve"
    if has_goal and is_file and ";" in bare:
        return "lp_solve"
    if _has(r"\\(?:begin|max|min|text|le|ge)q?\b|\\\\", re.sub(r"\\[ *][^\r\n]*+", "", text)):
        return None
    bare = re.sub(rf"[\\!][^\r\n]*+|{TITLE}", "", text).strip()
    if not _has(rf"\A{_GOAL}(?![\w:])", bare) or not _has(rf"(?<!\S){_SUCH_THAT}(?![^\s:])", bare):
        return "cplex" if ending == "lp" and _has_line("end", bare) else None
    has_end = _has(r"(?<!\S)end(?!\S)", bare)
    has_sections = _has_line(r"bounds?|gen(?:erals?)?|bin(?:ary|aries)?|integers?", bare)
    has_sections = has_sections or _has(r"[<>=] *+[-+]?[0-9.]++ ++bounds ++[^\s:]", bare)
    if ending in ("ltx", "lindo") and not has_sections:
        return "lindo"
    is_numbered = _has(rf"{_LINE}\w++\)", bare)
    is_commented = _has(rf"{_LINE}!", text)
    if has_sections or _has(rf"{_LINE}\\", text) or (":" in bare and (has_end or ending == "lp")):
        return "cplex"
    is_lindo = is_numbered or is_commented or _has(r"(?<!\S)end\s++\S", bare)
    # MAX and MIN are LINDO's own words.
    is_lindo = is_lindo or (ending != "lp" and _has_line("max|min", bare))
    if has_end and not is_lindo and _has_line(_GOAL, bare):
        return "cplex"
    if has_end or (is_commented and _has_line("st", bare)):
        return "lindo"
    return "cplex" if ending == "lp" else None
