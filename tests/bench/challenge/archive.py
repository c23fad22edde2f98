"""Chooses one instance of each problem from a copy of the archive MiniZinc/mzn-challenge."""

import re
from dataclasses import dataclass
from pathlib import Path

# Later years are the test set. Their folders are never listed.
YEARS = range(2008, 2020)

# Folders that hold a problem of another name.
ALIASES = {
    "amaze2": "amaze",
    "pattern-set-mining-k1": "pattern-set-mining",
    "pattern-set-mining-k2": "pattern-set-mining",
    "pentominoes-int": "pentominoes",
    "wwtp-random": "wwtpp",
    "wwtp-real": "wwtpp",
    "wwtpp-real": "wwtpp",
}


@dataclass(frozen=True)
class Instance:
    problem: str
    year: int
    files: tuple[Path, ...]  # The model, then its data if that is apart.

    @property
    def name(self) -> str:
        return f"{self.year}/{self.problem}/{self.files[-1].stem}"


def select(archive: Path) -> list[Instance]:
    """The third smallest instance from the last year of each problem, in order of problems.

    That is the median of the usual five, and a copy without the largest files gives the same one.
    """
    chosen = {}
    for year in YEARS:
        for folder in sorted(archive.glob(f"{year}/*/")):
            name = folder.name.replace("_", "-")
            problem = ALIASES.get(name, name)
            if by_size := sorted(candidates(folder), key=lambda files: size_and_name(files[-1])):
                chosen[problem] = Instance(problem, year, by_size[:3][-1])
    return [chosen[problem] for problem in sorted(chosen)]


def size_and_name(file: Path) -> tuple[int, str]:
    return file.stat().st_size, file.name


def candidates(folder: Path) -> list[tuple[Path, ...]]:
    models = [file for file in sorted(folder.glob("*.mzn")) if is_model(file)]
    data = [*folder.glob("*.dzn"), *folder.glob("*.json")]
    if models and data:
        return [(models[0], file) for file in data]
    return [(model,) for model in models]


def is_model(file: Path) -> bool:
    return re.search(rb"^\s*(solve|include)\b", file.read_bytes(), re.MULTILINE) is not None
