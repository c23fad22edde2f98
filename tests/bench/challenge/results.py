"""Saved runs: a folder with a file of JSON lines for each solver, to which runs are added."""

import json
from dataclasses import asdict
from pathlib import Path

from runs import Run


def save(folder: Path, run: Run) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / f"{run.solver}.jsonl").open("a") as stream:
        stream.write(json.dumps(asdict(run)) + "\n")


def save_solution(folder: Path, run: Run, solution: str) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    file = folder / f"{run.solver}-{run.instance.replace('/', '-')}.txt"
    file.write_text(solution)
    return file


def load(folder: Path) -> list[Run]:
    """All the runs in the folder, each solver's from first to last."""
    runs = []
    for file in sorted(folder.glob("*.jsonl")):
        for number, line in enumerate(file.read_text().splitlines(), 1):
            try:
                run = Run(**json.loads(line))
            except (ValueError, TypeError) as error:
                raise SystemExit(f"{file}:{number}: not a saved run: {error}") from error
            run.trace = [(seconds, cost) for seconds, cost in run.trace]
            runs.append(run)
    return runs


def latest(runs: list[Run], solver: str, limit: float, threads: int) -> Run | None:
    """The last of an instance's runs that can stand for this one, cut short if it was longer."""
    for run in reversed(runs):
        if run.solver == solver and run.threads == threads and run.limit >= limit:
            return run.until(limit)
    return None
