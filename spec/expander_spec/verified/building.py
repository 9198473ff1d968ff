"""Builds the checker once, with `lake` from the PATH, into the user's cache."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path

from expander_spec.errors import InputError

SOURCES = Path(__file__).with_name("lean")
PROGRAM = "checker.exe" if sys.platform == "win32" else "checker"
STANDARD_AXIOMS = {"propext", "Classical.choice", "Quot.sound"}

HOW_TO_INSTALL = (
    "Lean is not installed: there is no `lake` on the PATH. Run "
    "`micromamba create -p DIR -c conda-forge lean4=4.33`, or the same with conda, and add DIR/bin "
    "to the PATH"
)


def has_lean() -> bool:
    return shutil.which("lake") is not None


def source_files() -> list[Path]:
    """From `SOURCES`. What a build in place has left there is no source."""
    names = "lakefile.toml", "lean-toolchain", "Main.lean", "Verified/**/*.lean"
    return sorted(path.relative_to(SOURCES) for name in names for path in SOURCES.glob(name))


def built_checker(notice: Callable[[str], None] = lambda text: None) -> Path:
    """The program. Its build checks the proof and the list of axioms, or raises `InputError`."""
    if (lake := shutil.which("lake")) is None:
        raise InputError(HOW_TO_INSTALL)
    folder = _cache() / f"lean-{_fingerprint(Path(lake).resolve())}"
    program = folder / PROGRAM
    if not program.exists():
        try:
            folder.mkdir(parents=True, exist_ok=True)
            with _locked(folder / "lock"):
                if not program.exists():
                    notice(
                        f"building the Lean checker in {folder}; this takes about a minute, once"
                    )
                    _build(folder)
        except OSError as error:
            raise InputError(
                f"cannot build the Lean checker in {folder}: {error.strerror}. "
                "XDG_CACHE_HOME chooses another place"
            ) from None
    return program


def axioms_of(theorem: str) -> list[str]:
    """What Lean says that a theorem of the package rests on. A gap in its proof is an axiom too."""
    query = f"import Verified.Theorem\n#print axioms {theorem}\n"
    said = run_lake(built_checker().parent, "env", "lean", "--stdin", given=query).stdout
    if not (listed := re.fullmatch(rf"'{theorem}' depends on axioms: \[(.*)\]\s*", said, re.S)):
        raise InputError(f"Lean does not know the theorem {theorem}: {said[:200]}")
    return listed[1].replace(",", " ").split()


def run_lake(folder: Path, *arguments: str, given: str = "") -> subprocess.CompletedProcess[str]:
    """The C compiler that was installed with Lean comes first, as it fits Lean's libraries."""
    lake = os.path.abspath(shutil.which("lake") or "lake")
    path = os.pathsep.join([str(Path(lake).resolve().parent), os.environ.get("PATH", "")])
    return subprocess.run(
        [lake, *arguments],
        cwd=folder,
        env=os.environ | {"PATH": path},
        input=given,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )


def _cache() -> Path:
    chosen = Path(os.environ.get("XDG_CACHE_HOME", ""))
    return (chosen if chosen.is_absolute() else Path.home() / ".cache") / "expander-pruning"


def _fingerprint(lake: Path) -> str:
    """Of the sources, and of the Lean whose libraries the program loads."""
    digest = sha256(os.fsencode(lake) + b" %d" % lake.stat().st_size)
    for name in source_files():
        digest.update(name.as_posix().encode() + sha256((SOURCES / name).read_bytes()).digest())
    return digest.hexdigest()[:16]


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    with path.open("w") as file:
        if sys.platform != "win32":
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX)
        yield


def _build(folder: Path) -> None:
    """The program gets its name last, so a build that was cut short is taken up again."""
    for name in source_files():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(SOURCES / name, folder / name)
    if (build := run_lake(folder, "build", "--quiet")).returncode:
        (log := folder / "build.log").write_text(build.stdout, encoding="utf-8")
        raise InputError(f"the Lean checker did not build; it needs Lean 4.33. See {log}")
    (folder / ".lake" / "build" / "bin" / PROGRAM).replace(folder / PROGRAM)
