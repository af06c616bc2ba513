"""Writes the site into a folder that is new, empty, or one that it wrote before."""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from sagitta.app import writing
from sagitta.model.errors import InputError
from sagitta.stored.records import structured

MARK = ".sagitta-site.json"
VERSION = 1


@dataclass(frozen=True)
class _Mark:
    version: int
    files: list[str]


def written_before(folder: Path) -> list[str]:
    """Raises InputError if the folder is not ours to write in."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file", hint="Name a new folder.")
    with suppress(OSError):
        mark = structured((folder / MARK).read_bytes(), _Mark)
        if mark and mark.version == VERSION and all(map(_is_inside, mark.files)):
            return mark.files
    if folder.exists() and any(folder.iterdir()):
        raise InputError(
            f"{folder} holds files that `sagitta site` did not write",
            hint="Name a new or empty folder.",
        )
    return []


def write(folder: Path, files: Mapping[str, bytes]) -> None:
    """Writes the site's files, and removes its older ones. The owner's, such as CNAME, stay."""
    before = written_before(folder)
    if foreign := sorted(n for n in files.keys() - set(before) if (folder / n).exists()):
        raise InputError(
            f"{folder / foreign[0]} was not written by `sagitta site`", hint="Move it away first."
        )
    # The pages come last, so that a visitor never gets one before the files that it names.
    outputs = [
        writing.Output(folder / name, files[name], writing.known(not (folder / name).is_symlink()))
        for name in sorted(files, key=lambda name: name.endswith(".html"))
    ]
    listed = _mark_file(folder, sorted({*before, *files}))  # in case this is cut short
    writing.write([listed, *outputs], folders={folder, *(each.path.parent for each in outputs)})
    for name in set(before) - files.keys():
        (folder / name).unlink(missing_ok=True)
        for parent in PurePosixPath(name).parents[:-1]:
            with suppress(OSError):  # not empty
                (folder / parent).rmdir()
    writing.write([_mark_file(folder, sorted(files))])


def _mark_file(folder: Path, names: list[str]) -> writing.Output:
    text = json.dumps({"version": VERSION, "files": names})
    return writing.Output(folder / MARK, text, writing.known(True))


def _is_inside(name: str) -> bool:
    return not Path(name).anchor and ".." not in Path(name).parts
