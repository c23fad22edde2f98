"""Prints `COST - RELAXED` for a 0/1 program of groups/bounds.pl: CP-SAT's best, and GLOP's optimum.

python linear.py PROGRAM.json SEED SECONDS
"""

import json
import sys
import time

from ortools.linear_solver import pywraplp
from ortools.sat.python import cp_model

Row = tuple[list[int], list[int], str, int]  # coefficients, places from 1, relation, limit


def best_cost(costs: list[int], rows: list[Row], seed: int, seconds: float) -> int | str:
    start, model = time.monotonic(), cp_model.CpModel()
    xs = [model.new_bool_var("") for _ in costs]
    for coefficients, places, relation, limit in rows:
        total = cp_model.LinearExpr.weighted_sum([xs[p - 1] for p in places], coefficients)
        model.add(total == limit if relation == "#=" else total <= limit)
    model.minimize(cp_model.LinearExpr.weighted_sum(xs, costs))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.random_seed = 1, seed
    solver.parameters.linearization_level = 2  # or its relaxation leaves out implications
    solver.parameters.max_time_in_seconds = max(0, seconds - (time.monotonic() - start))
    solved = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return round(solver.objective_value) if solved else "inf"


def relaxed_cost(costs: list[int], rows: list[Row]) -> float:
    solver = pywraplp.Solver.CreateSolver("GLOP")
    xs = [solver.NumVar(0, 1, "") for _ in costs]
    for coefficients, places, relation, limit in rows:
        row = solver.Constraint(limit if relation == "#=" else -solver.infinity(), limit)
        for coefficient, place in zip(coefficients, places):
            row.SetCoefficient(xs[place - 1], coefficient)
    for x, cost in zip(xs, costs):
        solver.Objective().SetCoefficient(x, cost)
    if solver.Solve() != solver.OPTIMAL:
        sys.exit("The relaxation has no optimum")
    return float(solver.Objective().Value())


def main(file: str, seed: str, seconds: str) -> None:
    with open(file, encoding="utf-8") as stream:
        costs, rows = json.load(stream)
    print(best_cost(costs, rows, int(seed), float(seconds)), "-", relaxed_cost(costs, rows))


if __name__ == "__main__":
    main(*sys.argv[1:])
