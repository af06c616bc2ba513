"""The player: JavaScript and CSS that show frames. It holds no mathematics of the methods."""

import gzip
import json
import re
from base64 import b64encode
from collections import Counter
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from sagitta.player.paint import paint

_HERE = Path(__file__).parent
ICON, LOGO = _HERE / "icon.svg", _HERE / "logo.svg"
SHEETS = (
    "theme",
    "layout",
    "levels",
    "comparison",
    "controls",
    "phone",
    "text",
    "picture",
    "sliding",
)
# For the pages of the app and the site, which an exported player has no use for.
PAGE_SHEETS = (
    *SHEETS,
    "integer",
    "interior",
    "subruns",
    "gallery",
    "messages",
    "lessons",
    "maths",
    "slides",
    "worksheet",
)
_IMPORT = re.compile(r'^import \{\s*\w+(?:,\s*\w+)*,?\s*\} from "([\w./-]+\.js)";\n', re.MULTILINE)
_UNJOINABLE = re.compile(r"^(?:import\b(?![(.])|export [{*]).*", re.MULTILINE)
_DECLARED = re.compile(r"^(?:async )?(?:const|let|function|class) (\w+)", re.MULTILINE)
_NEEDLESS_BREAK = re.compile(r"^(?!.*//)(.*[;{}(,])\n+", re.MULTILINE)
_PLAIN_STATEMENT = re.compile(r"^[^\n\"'`/]*[;{]$", re.MULTILINE)  # with no string in it
_SPACED_SIGN = re.compile(
    r" ?(,|=>|[-+*=!<>]*=|&&|\|\||\?\?|[?:*{}()]|(?<= )[-+<>](?= [\w(])) | (?=[{}(=])"
)
_FOR_READERS = re.compile(r"^ *(?://.*\n|/\*(?:[^*]|\*(?!/))*\*/\n)|^ +", re.MULTILINE)


def _lean(source: str) -> str:
    """Strips comments and indents, since every exported file carries the source."""
    return _FOR_READERS.sub("", source)


def _lean_css(source: str) -> str:
    return re.sub(r" ?([{};,])\n", r"\1", _lean(source)).replace(": ", ":").replace(";}", "}")


def _lean_paint() -> str:
    return re.sub(r" ?([{};]) ?", r"\1", paint()).replace(": ", ":").replace(";}", "}")


@cache
def script(entry: str, folder: Path = _HERE / "js", without: tuple[str, ...] = ()) -> str:
    """Gives the `joined` module without its comments, and most of its white space."""
    source = _lean(joined(entry, folder, without))
    source = _PLAIN_STATEMENT.sub(lambda line: _SPACED_SIGN.sub(r"\1", line[0]), source)
    # Streamlit takes a script of one line for a file's name.
    return f"// {entry}\n" + _NEEDLESS_BREAK.sub(r"\1", source)


def joined(entry: str, folder: Path, without: tuple[str, ...] = ()) -> str:
    """Joins `<entry>.js` and all that it imports into one module.

    `without` names the folders of modules that the page's data will never call on.

    Raises ValueError for any import but `import { a, b } from "./c.js"`, and for a top-level name
    that two modules have.
    """
    sources: dict[Path, str] = {}

    def gather(path: Path) -> None:
        if path not in sources and path.parent.name not in without:
            source = path.read_text(encoding="utf-8")
            if line := _UNJOINABLE.search(own := _IMPORT.sub("", source)):
                raise ValueError(f"{path.name} cannot be joined: {line[0]}")
            for imported in _IMPORT.findall(source):
                gather((path.parent / imported).resolve())
            sources[path] = own

    gather(folder / f"{entry}.js")
    whole = re.sub(r"^export (?!default)", "", "\n".join(sources.values()), flags=re.MULTILINE)
    if twice := [name for name, count in Counter(_DECLARED.findall(whole)).items() if count > 1]:
        raise ValueError(f"{entry}.js cannot be joined: two modules declare {twice[0]}")
    return whole


@cache
def stylesheet(names: tuple[str, ...] = SHEETS) -> str:
    sheets = (_HERE / "css" / f"{name}.css" for name in names)
    return "\n".join(
        [_lean_paint(), *(_lean_css(sheet.read_text(encoding="utf-8")) for sheet in sheets)]
    )


def pack(show: Mapping[str, object]) -> str:
    """Gives gzipped JSON in base64: small, and inert inside any page."""
    data = json.dumps(
        show, ensure_ascii=False, separators=(",", ":"), allow_nan=False, check_circular=False
    )
    return b64encode(gzip.compress(data.encode(errors="replace"), 4, mtime=0)).decode()
