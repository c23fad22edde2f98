"""Checks an answer against the original model, and proofs against the other solvers' answers."""

import re
import subprocess
import tempfile
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from archive import Instance
from flatten import OUTPUT_FLAGS, Flat, Library
from runs import Run

SECONDS = 60


def check_solution(
    instance: Instance, flat: Flat, run: Run, solution: str, gecode: Library
) -> str | None:
    """Says what is wrong with a solution in FlatZinc's output format, if anything is.

    Its values go back to MiniZinc as data for the model. MiniZinc evaluates what they fix, and
    Gecode looks for values of any local variables. So the solver's library is checked as well.
    """
    translated = call_minizinc(["--ozn-file", str(flat.ozn)], solution + "----------\n")
    if translated.returncode != 0:
        return f"unreadable solution: {complaint(translated)}"
    claimed, data = split_objective(translated.stdout)
    if claimed is not None:
        # A constant objective is not in the solver's own output.
        run.trace[-1] = run.trace[-1][0], claimed

    checked = solve_with(instance, "answer.dzn", data, gecode)
    if "----------" not in checked.stdout:
        # Data is quicker, but it changes lb(x) and ub(x), and clashes with `x = [_, 1]`.
        constraints = re.sub(r"^(\w+) =([^;]*);", r"constraint \1 = fix(\2);", data, flags=re.M)
        checked = solve_with(instance, "answer.mzn", constraints, gecode)
    if "=====UNSATISFIABLE=====" in checked.stdout:
        return "wrong solution: the model rejects it"
    if "----------" not in checked.stdout:
        return f"solution not confirmed: {complaint(checked)}"
    actual, _ = split_objective(checked.stdout)
    if actual is None or actual == claimed:
        return None
    # The values may leave a local variable, and so the objective, some slack.
    if run.completed is None and replace(run, trace=[(0, actual)]).rank < run.rank:
        return None
    return f"wrong cost: {claimed}, where the model gives {actual}"


def solve_with(
    instance: Instance, name: str, text: str, gecode: Library
) -> subprocess.CompletedProcess[str]:
    """Runs Gecode on the instance and one more file."""
    with tempfile.TemporaryDirectory() as folder:
        answer = Path(folder, name)
        answer.write_text(text)
        arguments = [*gecode.flags, *OUTPUT_FLAGS, "--no-half-reifications"]
        arguments += ["--time-limit", str(SECONDS * 1000), *map(str, instance.files), str(answer)]
        return call_minizinc(arguments, "")


def call_minizinc(arguments: list[str], text: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        ["minizinc", *arguments], input=text, capture_output=True, errors="replace", check=False
    )


def complaint(done: subprocess.CompletedProcess[str]) -> str:
    start = done.stderr.find("Error")
    return " ".join((done.stdout if start < 0 else done.stderr[start:]).split())[:200]


def split_objective(output: str) -> tuple[int | None, str]:
    """The objective's value in a solution in the format of data, and the other assignments."""
    text = output.partition("----------")[0]
    found = re.search(r"^_objective = (-?\d+);", text, re.MULTILINE)
    return (int(found[1]), text.replace(found[0], "")) if found else (None, text)


def contradiction(run: Run, others: Iterable[Run]) -> str | None:
    """Says which solution, among the runs on the same instance, refutes the proof of this one."""
    if run.completed is not None:
        for other in others:
            if other.trace and not other.error and (not run.trace or other.rank < run.rank):
                claim = f"{run.cost} is optimal" if run.trace else "there is no solution"
                cost = "" if run.goal == "satisfy" else f" of cost {other.cost}"
                return f"false proof that {claim}: {other.solver} has a solution{cost}"
    return None
