"""A text's comments, which go with its problem where that has to be written anew."""

import re

from sagitta.formats.reading import Reading

_BLOCK = r"/\*(?s:.*?)\*/"
_TYPED = rf"(?:#|//|(?<!\d)%|!(?!=)).*|{_BLOCK}"
_COMMENTS = {
    "cplex": r"\\.*",
    "mps": r"(?m:^\*.*)",
    "lingo": r"![^;]*",
    "lindo": r"!.*|(?im:^[ \t]*title\b.*)",
    "json": "(?!)",
}


def comment_start(line: str, format: str) -> int:
    """Gives where a line's comment starts, or the line's length."""
    found = re.search(_COMMENTS.get(format, _TYPED), line)
    return found.start() if found else len(line)


def comments_in(text: str, reading: Reading) -> list[str]:
    """Lists the lines of a text's comments, without their marks."""
    found = re.findall(_COMMENTS.get(reading.format, _TYPED), text)
    bare = (re.sub(r"^(//|/\*|\\\*|[#%!\\*])|\*[/\\]\s*$", "", comment) for comment in found)
    return [line.strip() for comment in bare for line in comment.splitlines()]


def as_comments(lines: list[str]) -> str:
    """Writes lines as comments."""
    return "".join(f"# {line}".rstrip() + "\n" for line in lines)
