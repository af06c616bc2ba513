"""Writes a command's files: each one whole, and none over a file that must stay.

Everything is checked before anything is written, and written out before anything is replaced.
"""

import os
import re
import shutil
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple
from uuid import uuid4

from sagitta.model.errors import InputError
from sagitta.teaching.homework.signatures import is_of_an_assignment

_COMMENTS = {".tex": "% {}\n", ".html": "<!-- {} -->\n"}
_CHECKSUM = re.compile(rb"(?m)^(?:%|<!--) Checksum of Sagitta's text: ([0-9a-f]{12})(?: -->)?")
_MOST_READ = 50_000_000


class Output(NamedTuple):
    """A file to write. `is_ours` says by its content whether a file already there may be replaced.

    Without it, the file is one that the user named, and may be anything but an assignment's.
    """

    path: Path
    content: str | bytes = b""
    is_ours: Callable[[bytes], bool] | None = None


def with_checksum(path: Path, text: str, is_ours: Callable[[bytes], bool]) -> Output:
    """Makes an output that the user did not name. It is never replaced once it is edited."""
    if comment := _COMMENTS.get(path.suffix.lower()):
        text = text.removesuffix("\n") + "\n"
        text += comment.format(f"Checksum of Sagitta's text: {_checksum(_encoded(text))}")
    return Output(path, text, is_ours)


def original_checksum(text: str) -> str:
    """Gives the checksum that a text had when it was written, however it has been edited."""
    data = _encoded(text)
    return _stated_checksum(data) or _checksum(data)


def known(is_ours: bool) -> Callable[[bytes], bool]:
    """Makes an `is_ours` for a folder that lists the files which were written in it."""
    return lambda _: is_ours


def check(outputs: Iterable[Output], inputs: Iterable[Path | int] = ()) -> list[Output]:
    """Gives the outputs that need writing. Raises InputError if one would replace what must stay.

    An input is a path or a file descriptor.
    """
    needed = []
    read = set(map(_identity, inputs)) - {None}
    for output in outputs:
        with _os_errors_explained(output.path):
            if _identity(output.path) in read and output.path.is_file():
                raise InputError(
                    f"{output.path} is this command's input", hint="Give the output another name."
                )
            if _needs_writing(output):
                needed.append(output)
    return needed


def write(
    outputs: Sequence[Output], inputs: Iterable[Path | int] = (), folders: Iterable[Path] = ()
) -> None:
    """Writes the outputs, in the `folders`, which are made. A failure leaves nothing behind."""
    outputs = check(outputs, inputs)
    with ExitStack() as undo:
        for folder in folders:
            with _os_errors_explained(folder):
                for each in (*reversed(folder.parents), folder):
                    if not each.is_dir():
                        each.mkdir()
                        undo.callback(_remove_if_empty, each)
        staged = []
        for path, content, _ in outputs:
            with _os_errors_explained(path):
                if path.exists() and not path.is_file():  # such as /dev/stdout
                    path.write_bytes(_encoded(content))
                    continue
                target = Path(os.path.realpath(path))
                temporary = target.with_name(f".sagitta-{uuid4().hex[:12]}.tmp")
                undo.callback(_remove, temporary)
                _write_temporary(temporary, _encoded(content), target)
                staged.append((path, temporary, target))
        for path, temporary, target in staged:
            with _os_errors_explained(path):
                temporary.replace(target)
        undo.pop_all()


def _needs_writing(output: Output) -> bool:
    path, content, is_ours = output
    hint = "Move it away, or give the output another name."
    foreign = InputError(f"{path} is there already, and this command did not write it", hint=hint)
    if path.is_dir():
        raise InputError(f"{path} is a folder", hint="Name a file.")
    if not path.is_file():
        if is_ours and path.is_symlink():
            raise foreign
        if not is_ours and not path.parent.is_dir():
            raise InputError(f"cannot write {path}: there is no folder {path.parent}")
        return True
    with path.open("r+b") as file:  # which fails if it is read-only, or if Excel holds it
        there = file.read(_MOST_READ)
    if not is_ours:
        if is_of_an_assignment(path.resolve(), there):
            raise InputError(f"{path} belongs to a homework assignment", hint=hint)
        return True
    if there and not is_ours(there):
        raise foreign
    stated = _stated_checksum(there)
    if stated in (None, _checksum(there)):
        return there != _encoded(content)
    if stated == _stated_checksum(_encoded(content)):
        return False  # the user's changes are to the very text that would be written
    raise InputError(f"{path} has been edited since Sagitta wrote it", hint=hint)


def _write_temporary(temporary: Path, data: bytes, target: Path) -> None:
    with temporary.open("xb") as file:
        file.write(data)
        if target.exists():
            file.flush()
            os.fsync(file.fileno())  # or a power cut could leave neither the old nor the new
            shutil.copymode(target, temporary)


def _stated_checksum(data: bytes) -> str | None:
    found = _CHECKSUM.search(data)
    return found[1].decode() if found else None


def _checksum(data: bytes) -> str:
    text = _CHECKSUM.sub(b"", data).replace(b"\r\n", b"\n").rstrip()
    return sha256(text).hexdigest()[:12]


def _encoded(content: str | bytes) -> bytes:
    return content.encode(errors="replace") if isinstance(content, str) else content


def _identity(file: Path | int) -> tuple[int, int] | None:
    """Gives what every path and link to one file have in common."""
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        return None
    return status.st_dev, status.st_ino


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


@contextmanager
def _os_errors_explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
