"""Compares the runs, and prints the tables in Markdown."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from runs import Run

Row = dict[str, Run]  # The runs on one instance, by solver.


def counted(run: Run) -> Run:
    """A run with an error counts for nothing."""
    return replace(run, trace=[], completed=None) if run.error else run


def peers(row: Row) -> list[Run]:
    return [counted(run) for solver, run in row.items() if solver != "lsdl"]


def standing(row: Row) -> str:
    """Whether the answer of lsdl is better than, worse than or the same as the best peer's."""
    if "lsdl" not in row or not peers(row):
        return ""
    ours, theirs = counted(row["lsdl"]).rank, min(run.rank for run in peers(row))
    return "better" if ours < theirs else "worse" if ours > theirs else "same"


def unproved(row: Row) -> bool:
    """Whether a peer completed where lsdl did not."""
    completed = any(run.completed is not None for run in peers(row))
    return completed and "lsdl" in row and counted(row["lsdl"]).completed is None


def describe(run: Run | None) -> str:
    if run is None:
        return "not run"
    if run.error:
        return "**error**"
    if not run.trace:
        return "-" if run.completed is None else f"**unsatisfiable** {run.completed:.2f}"
    if run.goal == "satisfy":
        return f"**solved** {run.completed:.2f}"
    if run.completed is None:
        return f"{run.cost} at {run.trace[-1][0]:.2f}"
    return f"**{run.cost}** {run.completed:.2f}"


def table(header: Sequence[str], lines: Iterable[Sequence[object]]) -> str:
    rows = [header, ["---"] * len(header), *lines]
    cells = ([str(cell).replace("|", "\\|") for cell in row] for row in rows)
    return "".join(f"| {' | '.join(row)} |\n" for row in cells)


def instance_table(rows: list[Row], solvers: list[str], statistics: list[str]) -> str:
    lines = []
    for row in rows:
        first = next(iter(row.values()))
        figures = row["lsdl"].statistics if "lsdl" in row else {}
        verdict = standing(row).replace("same", "unproved" if unproved(row) else "")
        lines.append(
            [
                first.instance,
                first.goal[:3],
                *(describe(row.get(solver)) for solver in solvers),
                verdict,
            ]
            + [figures.get(name, "") for name in statistics]
        )
    return table(["Instance", "Goal", *solvers, "lsdl is", *statistics], lines)


def totals(rows: list[Row], team: list[str]) -> list[int]:
    """On how many instances one of the team has an answer, has the best one, and completes."""
    answers = best = complete = 0
    for row in rows:
        runs = [run for run in map(counted, row.values()) if run.solver in team and run.answered]
        top = min(counted(run).rank for run in row.values())
        answers += bool(runs)
        best += any(run.rank == top for run in runs)
        complete += any(run.completed is not None for run in runs)
    return [answers, best, complete]


def conditions(rows: list[Row], team: list[str]) -> str:
    """How many runs the team has, at which limit, and how many of them lacked a core."""
    runs = [run for row in rows for run in row.values() if run.solver in team]
    kinds = Counter(f"{run.limit:g} s{' of CPU time' if run.cpu_time else ''}" for run in runs)
    text = ", ".join(f"{number} of {kind}" for kind, number in kinds.items()) or "none"
    if starved := sum(run.starved and not run.error for run in runs):
        text += f"; **{starved} had too little of a core**"
    return text


def summary(rows: list[Row], solvers: list[str]) -> str:
    teams = {solver: [solver] for solver in solvers}
    if {"cpsat", "cpsat-lns"} <= set(solvers):
        teams["cpsat, the better of both"] = ["cpsat", "cpsat-lns"]
    header = ["Solver", "Any answer", "The best answer of any solver", "Complete (proved)", "Runs"]
    lines = ([name, *totals(rows, team), conditions(rows, team)] for name, team in teams.items())
    text = table(header, lines)
    if "lsdl" in solvers and len(solvers) > 1:
        standings = [standing(row) for row in rows]
        text += (
            f"\nlsdl is better than the best peer on {standings.count('better')} and worse on "
            f"{standings.count('worse')}. A peer completes {sum(map(unproved, rows))} that lsdl "
            "does not.\n"
        )
    return text


def errors(rows: list[Row]) -> list[list[str]]:
    runs = (run for row in rows for run in row.values())
    return [[run.instance, run.solver, run.error] for run in runs if run.error]
