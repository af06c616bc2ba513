"""The solver's files: Pyodide, the wheels and Sagitta, trimmed, compiled and packed.

A pack is gzip, whatever a host makes of its name. hosts/site/js/worker.js opens it.
"""

import gzip
import io
import json
import re
import sysconfig
import tarfile
import zipfile
from collections.abc import Callable, Iterator, Mapping
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

from sagitta.hosts.site import pyodide_assets
from sagitta.teaching.lessons import course

Files = dict[str, bytes]
_HERE = Path(__file__).parent
_UNUSED_STDLIB = re.compile(
    r"(_pyrepl|pydoc_data|multiprocessing|xmlrpc|wsgiref|dbm|sqlite3|tomllib|curses|unittest)/"
    r"|(_pydecimal|_pydatetime|_pyio|pydoc|pdb|doctest|mailbox|imaplib|smtplib|ftplib)\.py"
    r"|(pickletools|optparse|configparser|bdb|cmd|profile|pstats|trace|tracemalloc|timeit)\.py"
    r"|(zipapp|plistlib|poplib|wave|modulefinder|pyclbr|socketserver|tabnanny|symtable)\.py"
    r"|http/(server|cookiejar|cookies)\.py|logging/(handlers|config)\.py|xml/dom/|email/mime/"
)
_UNUSED_IN_WHEELS = re.compile(
    r"micropip|pylatexenc/(latex2text|latexwalker|macrospec)/|cattrs?/preconf/|numpy/(fft|polynomial|random)/|.*/(tests?|f2py|testing|include|_examples|_pyinstaller|__pyinstaller)/|.*\.dist-info/(?!METADATA)"
    r"|flint/(functions/|types/(_gr|fq_|fmpz_mod|acb_theta|a.b_mat|\w+_(mpoly|series|vec)))"
    r"|.*\.(pyi|pxd|pyx|h|c|a|typed)$|.*-linux-gnu\.so$"
)
# A browser is slow to link each of python-flint's modules, so it imports only those that we use.
_FLINT_TYPES = (
    "arb",
    "arb_poly",
    "fmpq",
    "fmpq_mat",
    "fmpq_poly",
    "fmpz_mat",
    "fmpz_poly",
    "nmod_mat",
)
_FLINT_INIT = "from .pyflint import ctx\n" + "".join(
    f"from .types.{name} import {name}\n" for name in _FLINT_TYPES
)
_UNUSED_OF_OURS = re.compile(
    r"(hosts/streamlit|hosts/site/js|cli|site)/|hosts/site/(build|bundle|folder|prebuilt|pyodide_assets)\.py|.*__pycache__"
)
_LICENCE = re.compile(r"(?i).*\.dist-info/(licenses/.+|(licen[cs]e|copying|authors)[^/]*)$")


def solver_files(say: Callable[[str], object]) -> Files:
    cache = pyodide_assets.fetched(say)
    pyodide = _in_tarball(cache / pyodide_assets.pins()[0].filename)
    wheels = {
        pin: _in_zip((cache / pin.filename).read_bytes()) for pin in pyodide_assets.pins()[1:]
    }
    libraries = {name: data for files in wheels.values() for name, data in files.items()}
    libraries["flint/__init__.py"] = _FLINT_INIT.encode()

    def trimmed(files: Files, unused: re.Pattern[str]) -> Files:
        used = {name: data for name, data in files.items() if not unused.match(name)}
        return _compiled(used, pyodide)

    def kept(name: str, source: object, make: Callable[[], bytes]) -> bytes:
        """Made once for each source and each version of this recipe."""
        recipe = [
            Path(__file__).read_bytes(),
            (_HERE / "js/compile.js").read_bytes(),
            pyodide_assets.pins(),
        ]
        path = cache / f"{name}-{sha256(repr([recipe, source]).encode()).hexdigest()[:16]}.pack"
        if not path.is_file():
            say(f"Packing {name}")
            with TemporaryDirectory(dir=cache) as scratch:
                Path(scratch, name).write_bytes(gzip.compress(make(), mtime=0))
                for older in cache.glob(f"{name}-*.pack"):
                    older.unlink(missing_ok=True)
                Path(scratch, name).replace(path)
        return path.read_bytes()

    ours = dict(_package_files())
    stdlib = _in_zip(pyodide["python_stdlib.zip"])
    return {
        "pyodide.js": pyodide["pyodide.mjs"],
        "pyodide.asm.js": pyodide["pyodide.asm.mjs"],
        "lock.json": json.dumps(
            {**json.loads(pyodide["pyodide-lock.json"]), "packages": {}}
        ).encode(),
        "python.pack": kept("python", "", lambda: pyodide["pyodide.asm.wasm"]),
        "stdlib.pack": kept("stdlib", "", lambda: _zipped(trimmed(stdlib, _UNUSED_STDLIB))),
        "libraries.pack": kept(
            "libraries", "", lambda: _joined(trimmed(libraries, _UNUSED_IN_WHEELS))
        ),
        "sagitta.pack": kept("sagitta", ours, lambda: _joined(_compiled(ours, pyodide))),
        "lessons.pack": gzip.compress(_joined(dict(_lessons())), mtime=0),
        "licences.txt": _licences(wheels).encode(),
    }


def _package_files() -> Iterator[tuple[str, bytes]]:
    for path in sorted(_HERE.parents[1].rglob("*")):
        name = path.relative_to(_HERE.parents[1]).as_posix()
        if path.is_file() and not _UNUSED_OF_OURS.match(name):
            yield f"sagitta/{name}", path.read_bytes()


def _lessons() -> Iterator[tuple[str, bytes]]:
    """Gives the lessons' files, under the paths where teaching/lessons/course.py looks."""
    folders = {f"sagitta/site/lessons/{t.prefix}": t.folder for t in course.built_in_tracks()}
    if own := course.own_folder():
        folders["own-lessons/"] = own
    for place, folder in folders.items():
        yield from (
            (place + file.path.name, file.text.encode()) for file in course.files_in(folder)
        )


def _compiled(files: Files, pyodide: Files) -> Files:
    """Compiles source to bytecode without docstrings, which would take a browser seconds."""
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name, data in pyodide.items():
            (folder / name).write_bytes(data)
        (folder / "compile.mjs").write_bytes((_HERE / "js/compile.js").read_bytes())
        (folder / "source.zip").write_bytes(_zipped(files))
        command = [pyodide_assets.find_program("node"), str(folder / "compile.mjs")]
        pyodide_assets.run(
            command, "Pyodide did not run in Node.js", "It needs version 20 or later."
        )
        return _in_zip((folder / "compiled.zip").read_bytes())


def _licences(wheels: Mapping[pyodide_assets.Pin, Files]) -> str:
    version = pyodide_assets.pins()[0].version
    parts = [(_HERE / "notice.txt").read_text(encoding="utf-8").format(version=version)]
    python = Path(sysconfig.get_path("stdlib"), "LICENSE.txt")  # Pyodide's package has none
    if python.is_file():
        parts.append(python.read_text(encoding="utf-8"))
    for pin, files in wheels.items():
        parts.append(f"{'=' * 79}\n{pin.name} {pin.version}")
        metadata = next(data for name, data in files.items() if name.endswith("-info/METADATA"))
        head = metadata.decode().partition("\n\n")[0]
        parts.append(
            "\n".join(
                re.findall(
                    r"(?m)^(?:Author|License(?:-Expression)?|Home-page|Project-URL): .*", head
                )
            )
        )
        parts += [
            f"--- {name}\n\n{data.decode(errors='replace')}"
            for name, data in files.items()
            if _LICENCE.match(name)
        ]
    return "\n\n".join(parts)


def _in_tarball(path: Path) -> Files:
    with tarfile.open(path) as archive:
        members = ((each.name, archive.extractfile(each)) for each in archive)
        return {name.rpartition("/")[2]: file.read() for name, file in members if file}


def _in_zip(data: bytes) -> Files:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}


def _zipped(files: Files) -> bytes:
    with zipfile.ZipFile(written := io.BytesIO(), "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data)
    return written.getvalue()


def _joined(files: Files) -> bytes:
    """Gives a line of JSON with each file's name and size, then all their bytes."""
    sizes = json.dumps({name: len(data) for name, data in files.items()})
    return b"".join([sizes.encode(), b"\n", *files.values()])
