"""How each solver is found, which library flattens for it, and how it is started."""

import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from flatten import Library, digest, minizinc, own_library

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parents[2]
PEERS = ["gecode", "cpsat", "cpsat-lns"]


@dataclass(frozen=True)
class Solver:
    name: str
    library: Library
    program: tuple[str, ...]
    flags: frozenset[str]  # The standard flags that it is given, if the run calls for them.
    starts_late: bool = False

    def command(self, fzn: Path, goal: str, limit: float, threads: int, seed: int) -> list[str]:
        wanted = [["-f"], ["-s"], ["-t", str(round(limit * 1000))], ["-r", str(seed)]]
        if threads > 1:
            wanted.append(["-p", str(threads)])
        if goal != "satisfy":
            wanted.append(["-i" if "-i" in self.flags else "-a"])
        given = [word for flag in wanted if flag[0] in self.flags for word in flag]
        return [*self.program, *given, str(fzn)]


def find_solver(name: str, work: Path, checkout: Path) -> Solver:
    if name == "gecode":
        # Without -f: it does better on the models' own searches.
        flags = frozenset(["-a", "-p", "-r", "-s", "-t"])
        return Solver(name, gecode_library(work), ("fzn-gecode",), flags)
    if name in ("cpsat", "cpsat-lns"):
        program = (str(ortools_python()), "-B", str(HERE / "cpsat_solver.py"))
        mode = ("--interleave",) if name == "cpsat-lns" else ()
        flags = frozenset(["-p", "-r", "-t"])
        return Solver(name, own_library("cpsat", work), program + mode, flags, starts_late=True)
    if name == "lsdl":
        files = [file for file in checkout.glob("*/**/lsdl.msc") if is_source(file, checkout)]
        if not files:
            sys.exit(f"There is no lsdl.msc in {checkout}.")
        return configured_solver(name, min(files))
    if name.endswith(".msc"):
        return configured_solver(Path(name).stem, Path(name).resolve())
    return installed_solver(name)


def is_source(file: Path, checkout: Path) -> bool:
    return file.relative_to(checkout).parts[0] != "build"


def gecode_library(work: Path) -> Library:
    folder = library_folder(configuration("gecode"))
    assert folder, "Gecode comes with a library"
    return own_library("gecode", work, folder.glob("redefinitions*.mzn"))


def installed_solver(name: str) -> Solver:
    return described_solver(name, configuration(name), name)


def configuration(name: str) -> dict[str, Any]:
    for found in json.loads(minizinc("--solvers-json")):
        if name in (found["id"], found["id"].rpartition(".")[2]):
            return dict(found)
    sys.exit(f"MiniZinc knows no solver '{name}'. `minizinc --solvers` lists them.")


def configured_solver(name: str, file: Path) -> Solver:
    """MiniZinc resolves the paths in a configuration, if it finds that on its search path."""
    environment = {**os.environ, "MZN_SOLVER_PATH": str(file.parent)}
    listing = subprocess.check_output(["minizinc", "--solvers-json"], env=environment)
    for found in json.loads(listing):
        if Path(found["extraInfo"].get("configFile", "")).resolve() == file.resolve():
            return described_solver(name, found, str(file))
    sys.exit(f"{file} is no configuration of a MiniZinc solver.")


def library_folder(description: dict[str, Any]) -> Path | None:
    library = description["extraInfo"].get("mznlib", description.get("mznlib", ""))
    if library.startswith("-G"):
        return Path(json.loads(minizinc("--config-dirs"))["mznStdlibDir"], library[2:])
    return Path(library) if library else None


def described_solver(name: str, description: dict[str, Any], selector: str) -> Solver:
    folder = library_folder(description)
    library = Library(name, digest(folder.rglob("*.mzn") if folder else []), ("--solver", selector))
    flags = frozenset(description.get("stdFlags", []))
    # The driver would read the flat file once more, in the solver's time.
    if executable := description["extraInfo"].get("executable"):
        return Solver(name, library, (executable,), flags)
    return Solver(name, library, ("minizinc", "--solver", selector), flags | {"-t"})


def ortools_python() -> Path:
    """This Python if it has OR-Tools, or else that of `make bench`, set up when first needed."""
    folder = CHECKOUT / "build/bench/venv"
    for python in Path(sys.executable), folder / "bin/python":
        if has_ortools(python):
            return python
    print(f"Installing ortools in {folder}", file=sys.stderr)
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", "ortools"], check=True)
    return python


def has_ortools(python: Path) -> bool:
    probe = [str(python), "-c", "import ortools"]
    return (
        python.exists() and subprocess.run(probe, capture_output=True, check=False).returncode == 0
    )
