"""The images that a lesson keeps beside its file, as data that any host can show."""

import re
from base64 import b64encode
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from sagitta.model.errors import InputError
from sagitta.teaching.lessons.model import LessonError
from sagitta.teaching.lessons.text.markup import images_in, is_local

MOST_BYTES, MOST_IMAGES = 2_000_000, 20
_TYPES = {
    "png": "png",
    "jpg": "jpeg",
    "jpeg": "jpeg",
    "gif": "gif",
    "webp": "webp",
    "svg": "svg+xml",
}


def _addresses(text: str) -> list[str]:
    """Lists the addresses of a lesson's own images, each once."""
    return list(dict.fromkeys(filter(is_local, images_in(text))))


def _data_url(folder: Path, address: str) -> str:
    """Reads an image that lies in the lesson's folder, or in one below it."""
    name = unquote(address).replace("\\", "/")
    if (kind := _TYPES.get(name.rpartition(".")[2].lower())) is None:
        raise InputError("is of a kind that is not shown", hint="Use PNG, JPEG, GIF, WebP or SVG.")
    try:
        path = (folder / name).resolve()
        if not path.is_relative_to(folder.resolve()):
            raise InputError("is outside the lesson's folder", hint="Move it beside the lesson.")
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except InputError:
        raise
    except (OSError, ValueError):
        raise InputError("is not there", hint="Give its path from the lesson's folder.") from None
    if len(data) > MOST_BYTES:
        raise InputError(f"has more than {MOST_BYTES:,} bytes", hint="Make it smaller.")
    return f"data:image/{kind};base64,{b64encode(data).decode()}"


def _each(folder: Path, text: str) -> Iterator[tuple[str, str | InputError]]:
    """Yields each image's address, with its data or with why it cannot be shown."""
    for count, address in enumerate(_addresses(text), 1):
        try:
            if count > MOST_IMAGES:
                raise InputError(f"is past the limit of {MOST_IMAGES}", hint="Split the lesson.")
            yield address, _data_url(folder, address)
        except InputError as error:
            yield address, error


def loaded(folder: Path, text: str) -> dict[str, str]:
    """Gives the data URL of each of a lesson's images that can be shown, by its address."""
    return {address: found for address, found in _each(folder, text) if isinstance(found, str)}


def mistakes(folder: Path, text: str, code: str) -> Iterator[LessonError]:
    """Yields a mistake with this code for each image that cannot be shown."""
    for address, found in _each(folder, text):
        if isinstance(found, InputError):
            name = unquote(address)
            match = re.search(f"{re.escape(name)}|{re.escape(address)}", text)
            line = text.count("\n", 0, match.start()) + 1 if match else 1
            cause = f"the image “{name[:80]}” {found.cause}"
            yield LessonError(cause, line=line, hint=found.hint, code=code)
