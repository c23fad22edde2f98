"""The values that are still possible after each choice, by a loop around OR-Tools CP-SAT.

    python cpsat_possible.py DATA.json

The data has the rules of models/product.pl and the options that are chosen in turn. For each way
of steering the loop, this prints the CPU seconds and the number of open options after each choice.
Solutions and refuted values are kept from one choice to the next.
"""

import json
import sys
import time
from typing import Any

from ortools.sat.python import cp_model

Value = tuple[int, int]


def build(data: dict[str, Any]) -> tuple[cp_model.CpModel, list[cp_model.IntVar]]:
    model = cp_model.CpModel()
    options = [model.new_bool_var("") for _ in range(data["count"])]
    for kind, first, second in data["rules"]:
        if kind == "one_of":
            model.add_exactly_one(options[i - 1] for i in first)
        elif kind == "requires":
            model.add_bool_or([~options[first - 1], *(options[i - 1] for i in second)])
        elif kind == "excludes":
            model.add_bool_or([~options[first - 1], ~options[second - 1]])
        else:
            model.add(cp_model.LinearExpr.weighted_sum(options, first) <= second)
    return model, options


def solve(model: cp_model.CpModel, unseen: list[Value], steering: str) -> list[int] | None:
    """A solution with at least one of the unseen values, and with many if it can."""
    trial = model.clone()
    proto = trial.proto
    proto.constraints.add().bool_or.literals.extend(i if bit else -i - 1 for i, bit in unseen)
    wanted = dict(unseen)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    if steering != "defaults":
        solver.parameters.cp_model_presolve = False
        solver.parameters.linearization_level = 0
        solver.parameters.cp_model_probing_level = 0
        solver.parameters.symmetry_level = 0
    if steering == "branching":
        literals = [trial.get_bool_var_from_proto_index(i) for i in wanted]
        literals = [x if wanted[x.index] else ~x for x in literals]
        trial.add_decision_strategy(literals, cp_model.CHOOSE_FIRST, cp_model.SELECT_MAX_VALUE)
        solver.parameters.search_branching = cp_model.PARTIAL_FIXED_SEARCH
    else:
        proto.solution_hint.vars.extend(wanted.keys())
        proto.solution_hint.values.extend(wanted.values())
    if solver.solve(trial) == cp_model.INFEASIBLE:
        return None
    return list(solver.response_proto.solution)


def converse(data: dict[str, Any], steering: str) -> tuple[list[float], list[int]]:
    model, options = build(data)
    allowed = {(i, bit) for i in range(data["count"]) for bit in (0, 1)}
    solutions: list[list[int]] = []
    seconds, counts = [], []
    for choice in [None, *data["choices"]]:
        start = time.process_time()
        if choice:
            model.add_bool_or([options[choice - 1]])
            allowed.discard((choice - 1, 0))
            solutions = [solution for solution in solutions if solution[choice - 1]]
        unseen = allowed.difference(*(enumerate(solution) for solution in solutions))
        while unseen and (solution := solve(model, sorted(unseen), steering)):
            solutions.append(solution)
            unseen.difference_update(enumerate(solution))
        for i, bit in unseen:
            model.add_bool_or([~options[i] if bit else options[i]])
        allowed -= unseen
        seconds.append(time.process_time() - start)
        counts.append(len(allowed) - data["count"])
    return seconds[1:], counts[1:]


def main() -> None:
    with open(sys.argv[1], encoding="utf-8") as file:
        data = json.load(file)
    for steering in ("hints", "branching"):
        seconds, counts = converse(data, steering)
        print(f"run({steering}, {seconds}, {counts}).")


if __name__ == "__main__":
    main()
