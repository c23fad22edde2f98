"""Flattens instances with a solver's library, and keeps the flat files in the work directory."""

import hashlib
import json
import re
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from archive import Instance

LIBRARIES = Path(__file__).parent / "libraries"
FLATTENING_SECONDS = 60  # Of CPU time
MEMORY_KB = 6_000_000

# The output is then an assignment to every decision variable of the model, as the checker needs.
OUTPUT_FLAGS = ["--output-mode", "dzn", "--output-objective"]


@dataclass(frozen=True)
class Library:
    name: str
    digest: str  # Changes whenever the flat files might.
    flags: tuple[str, ...]  # What makes MiniZinc use it.


@dataclass(frozen=True)
class Flat:
    fzn: Path
    failure: str | None

    @property
    def ozn(self) -> Path:
        return self.fzn.with_suffix(".ozn")

    def goal(self) -> tuple[str, str]:
        """One of satisfy, minimize and maximize, and the objective's name if there is one."""
        with self.fzn.open("rb") as stream:
            stream.seek(max(self.fzn.stat().st_size - 1000, 0))
            text = stream.read().decode(errors="replace")
        found = re.search(r"\b(satisfy|minimize|maximize)\s*([^\s;]*)\s*;\s*$", text)
        assert found, f"{self.fzn} ends in no solve item"
        return found[1], found[2]


@cache
def minizinc(*arguments: str) -> str:
    return subprocess.check_output(["minizinc", *arguments], text=True)


def digest(files: Iterable[Path]) -> str:
    total = hashlib.sha256(repr((minizinc("--version"), OUTPUT_FLAGS)).encode())
    for file in sorted(files):
        total.update(file.name.encode() + b"\0" + file.read_bytes())
    return total.hexdigest()[:10]


def own_library(name: str, work: Path, built_ins: Iterable[Path] = ()) -> Library:
    """Makes a library of libraries/NAME.mzn and a solver's own redefinitions of built-ins."""
    source, built_ins = LIBRARIES / f"{name}.mzn", list(built_ins)
    key = digest([source, *built_ins])
    folder = work / "libraries" / f"{name}-{key}"
    if not folder.exists():
        folder.parent.mkdir(parents=True, exist_ok=True)
        draft = Path(tempfile.mkdtemp(dir=folder.parent))
        text = source.read_text()
        # An empty file hides MiniZinc's decomposition.
        for predicate in re.findall(r"^predicate (fzn_\w+)", text, re.MULTILINE):
            (draft / f"{predicate}.mzn").touch()
        (draft / "redefinitions-2.0.mzn").touch()
        for file in built_ins:
            shutil.copy(file, draft)
        with (draft / "redefinitions.mzn").open("a") as stream:
            stream.write("\n" + text)
        description = {"id": name, "name": name, "version": "1", "mznlib": "."}
        checker = {"executable": "fzn-gecode", "stdFlags": ["-a", "-t"]}  # See check.py.
        (draft / "solver.msc").write_text(json.dumps(description | checker))
        with suppress(OSError):  # Another run of the harness was quicker.
            draft.rename(folder)
    return Library(name, key, ("--solver", str(folder / "solver.msc")))


def flatten(instance: Instance, library: Library, work: Path) -> Flat:
    """A failure is remembered too."""
    folder = work / "flat" / f"{library.name}-{library.digest}"
    folder.mkdir(parents=True, exist_ok=True)
    fzn = folder / f"{instance.problem}.fzn"
    note = fzn.with_suffix(".json")
    key = digest(instance.files)
    if not note.exists() or json.loads(note.read_text())["key"] != key:
        with tempfile.TemporaryDirectory(dir=folder) as name:
            draft = Path(name, fzn.name)
            failure = compile_model(instance.files, library, draft)
            draft.with_suffix(".json").write_text(json.dumps({"key": key, "failure": failure}))
            for suffix in [".json"] if failure else [".fzn", ".ozn", ".json"]:
                draft.with_suffix(suffix).replace(fzn.with_suffix(suffix))
    return Flat(fzn, json.loads(note.read_text())["failure"])


def compile_model(files: Iterable[Path], library: Library, fzn: Path) -> str | None:
    """Writes the flat file and its .ozn, or says why not."""
    limited = f'ulimit -c 0; ulimit -S -t {FLATTENING_SECONDS}; ulimit -v {MEMORY_KB}; exec "$@"'
    command = ["sh", "-c", limited, "sh", "minizinc", "-c", *library.flags, *OUTPUT_FLAGS]
    command += ["--fzn", str(fzn), "--ozn", str(fzn.with_suffix(".ozn")), *map(str, files)]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode == -signal.SIGXCPU:
        return f"flattening takes over {FLATTENING_SECONDS} s"
    if done.returncode != 0:
        start = max(done.stderr.find("Error"), 0)
        return " ".join(done.stderr[start:].split())[:200] or f"exit status {done.returncode}"
    return None
