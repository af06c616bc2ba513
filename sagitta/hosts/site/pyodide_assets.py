"""Gets Pyodide and the wheels through npm and pip, and keeps them in a cache."""

import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Sequence
from hashlib import sha256
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from platformdirs import user_cache_path

from sagitta.model.errors import InputError

WITHOUT = "With --no-solver the rest of the site is built without it."
_PATIENCE = 900  # seconds for one download


class Pin(NamedTuple):
    filename: str
    sha256: str

    @property
    def name(self) -> str:
        return self.filename.split("-")[0]

    @property
    def version(self) -> str:
        return self.filename.removesuffix(".tgz").split("-")[1]

    @property
    def platform(self) -> str:
        """A wheel's platform. Pyodide itself, which comes from npm, has none."""
        is_wheel = self.filename.endswith(".whl")
        return self.filename.split("-")[-1].split(".")[0] if is_wheel else ""

    def is_in(self, folder: Path) -> bool:
        path = folder / self.filename
        return path.is_file() and sha256(path.read_bytes()).hexdigest() == self.sha256


def pins() -> list[Pin]:
    """Lists the pinned files, Pyodide's first."""
    lines = Path(__file__).with_name("pins.txt").read_text(encoding="utf-8").splitlines()
    return [Pin(*line.split()) for line in lines if not line.startswith("#")]


def cache_folder() -> Path:
    return Path(os.environ.get("SAGITTA_CACHE") or user_cache_path("sagitta", appauthor=False))


def find_program(name: str) -> str:
    if found := shutil.which(name):
        return found
    raise InputError(
        f"the solver in the browser is built with {name}, which is not installed",
        hint=f"It comes with Node.js. {WITHOUT}",
    )


def fetched(say: Callable[[str], object]) -> Path:
    """Fetches each pinned file that is missing or damaged, and gives their folder."""
    folder = cache_folder()
    folder.mkdir(parents=True, exist_ok=True)
    missing = sorted((pin for pin in pins() if not pin.is_in(folder)), key=lambda pin: pin.platform)
    for _, group in groupby(missing, lambda pin: pin.platform):
        wanted = list(group)
        say("Fetching " + ", ".join(f"{pin.name} {pin.version}" for pin in wanted))
        with TemporaryDirectory(dir=folder) as scratch:
            names = ", ".join(pin.name for pin in wanted)
            run(
                _fetch_command(wanted, scratch),
                f"{names} could not be fetched",
                "Is the network up?",
            )
            for pin in wanted:
                if not pin.is_in(Path(scratch)):
                    raise InputError(
                        f"the {pin.filename} that was fetched does not have the pinned hash",
                        hint=f"Check which registry your npm and pip use. {WITHOUT}",
                    )
                Path(scratch, pin.filename).replace(folder / pin.filename)
    return folder


def _fetch_command(wanted: Sequence[Pin], into: str) -> list[str]:
    """Gives the command that fetches files of one platform."""
    if not (platform := wanted[0].platform):
        flags = ["--ignore-scripts", "--fetch-retries=0", "--pack-destination", into]
        return [find_program("npm"), "pack", *(f"{p.name}@{p.version}" for p in wanted), *flags]
    if not find_spec("pip"):
        raise InputError(
            "the solver in the browser is fetched with pip, which this Python lacks",
            hint=f"Install Sagitta again with its dependencies, or run ensurepip. {WITHOUT}",
        )
    return [
        *(sys.executable, "-m", "pip", "download", "--dest", into),
        *(f"{pin.name}=={pin.version}" for pin in wanted),
        *("--no-deps", "--only-binary=:all:", "--python-version", "3.14", "--platform", platform),
        *("--retries", "1", "--disable-pip-version-check"),
    ]


def run(command: Sequence[str], failure: str, hint: str = "") -> None:
    try:
        done = subprocess.run(
            command,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_PATIENCE,
            check=False,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise InputError(f"{failure}: {error}", hint=f"{hint} {WITHOUT}".strip()) from None
    if done.returncode:
        lines = [line.strip() for line in done.stderr.splitlines() if line.strip()] or ["no reason"]
        said = next((line for line in lines if "error" in line.lower()), lines[-1])
        raise InputError(f"{failure} ({said[:200]})", hint=f"{hint} {WITHOUT}".strip())
