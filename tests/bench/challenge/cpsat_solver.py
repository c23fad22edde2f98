"""OR-Tools CP-SAT as a FlatZinc solver, for files flattened with libraries/cpsat.mzn.

It prints `% started` once the model is built, which is when its clock starts. An improving solution
shows only its objective, so that Python takes little of the search's time; the last is shown whole.
"""

import argparse
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

from cpsat_model import Poster, domain
from fzn import Call, items

# CP-SAT needs bounds. These are Gecode's.
UNBOUNDED = range(-(2**31) + 2, 2**31 - 1)

VARIABLE_ORDERS = {
    "first_fail": cp_model.CHOOSE_MIN_DOMAIN_SIZE,
    "most_constrained": cp_model.CHOOSE_MIN_DOMAIN_SIZE,
    "dom_w_deg": cp_model.CHOOSE_MIN_DOMAIN_SIZE,
    "anti_first_fail": cp_model.CHOOSE_MAX_DOMAIN_SIZE,
    "smallest": cp_model.CHOOSE_LOWEST_MIN,
    "largest": cp_model.CHOOSE_HIGHEST_MAX,
}
VALUE_ORDERS = {
    "indomain_max": cp_model.SELECT_MAX_VALUE,
    "indomain_split": cp_model.SELECT_LOWER_HALF,
    "indomain_reverse_split": cp_model.SELECT_UPPER_HALF,
    "indomain_median": cp_model.SELECT_MEDIAN_VALUE,
}


class FlatModel:
    def __init__(self, file: Path, annotations: bool) -> None:
        self.model = cp_model.CpModel()
        self.names: dict[str, Any] = {
            "false": self.model.new_constant(0),
            "true": self.model.new_constant(1),
        }
        self.outputs: list[tuple[str, bool, list[range] | None]] = []  # Name, Boolean?, index sets
        self.objective: Any = None
        poster = Poster(self.model)
        for item in items(file, self.names):
            if item[0] == "constraint":
                poster.post(item[1].name, item[1].arguments)
            elif item[0] == "solve":
                self.set_goal(item)
                if annotations:
                    self.follow(item)
            else:
                self.declare(item)

    def declare(self, item: list[Any]) -> None:
        words = [term if isinstance(term, str) else None for term in item]
        colon = words.index(":")
        kind, name = item[colon - 1 : colon + 2 : 2]
        if words[0] != "var":
            self.names[name] = item[-1]
        elif "set" in words[:colon] or kind == "float":
            raise ValueError(f"{name} is neither an integer nor a Boolean")
        else:
            allowed = {"bool": range(2), "int": UNBOUNDED}.get(kind, kind)
            self.names[name] = self.model.new_int_var_from_domain(domain(allowed), name)
            if "=" in words:
                self.model.add(self.names[name] == item[-1])
        if "output_var" in words:
            self.outputs.append((name, kind == "bool", None))
        for term in item:
            if isinstance(term, Call) and term.name == "output_array":
                self.outputs.append((name, kind == "bool", term.arguments[0]))

    def set_goal(self, item: list[Any]) -> None:
        if isinstance(item[-2], str) and item[-2] in ("minimize", "maximize"):
            self.objective = item[-1]
            getattr(self.model, item[-2])(self.objective)

    def follow(self, annotations: list[Any]) -> None:
        for call in annotations:
            if isinstance(call, Call) and call.name == "seq_search":
                self.follow(call.arguments[0])
            elif isinstance(call, Call) and call.name in ("int_search", "bool_search"):
                xs, pick, value = call.arguments[:3]
                self.model.add_decision_strategy(
                    [x for x in xs if not isinstance(x, int)],
                    VARIABLE_ORDERS.get(pick, cp_model.CHOOSE_FIRST),
                    VALUE_ORDERS.get(value, cp_model.SELECT_MIN_VALUE),
                )

    def show(self, solution: list[int]) -> None:
        def text(x: Any, boolean: bool) -> str:
            value = x if isinstance(x, int) else solution[x.index]
            return ("false", "true")[value] if boolean else str(value)

        for name, boolean, index_sets in self.outputs:
            if index_sets is None:
                print(f"{name} = {text(self.names[name], boolean)};")
            else:
                ranges = "".join(
                    f"{r.start}..{r.stop - 1}, " if r else "1..0, " for r in index_sets
                )
                cells = ", ".join(text(x, boolean) for x in self.names[name])
                print(f"{name} = array{len(index_sets)}d({ranges}[{cells}]);")
        print("----------")


class Reporter(cp_model.CpSolverSolutionCallback):
    def __init__(self, objective: Any, seconds: float) -> None:
        super().__init__()
        self.objective, self.seconds = objective, seconds
        self.best: Any = None

    def on_solution_callback(self) -> None:
        if self.wall_time <= self.seconds:
            self.best = self.response_proto
            if isinstance(self.objective, cp_model.IntVar):
                print(f"{self.objective.name} = {self.value(self.objective)};")
            print("----------", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("-t", type=int, required=True, help="milliseconds")
    parser.add_argument("-p", type=int, default=1, help="workers")
    parser.add_argument("-r", type=int, default=1, help="seed")
    parser.add_argument("-f", action="store_true", help="ignore the search annotations")
    parser.add_argument("--interleave", action="store_true", help="add the neighbourhood searches")
    options = parser.parse_args()

    flat = FlatModel(options.file, annotations=not options.f)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = options.t / 1000
    solver.parameters.num_workers = options.p
    solver.parameters.random_seed = options.r
    if options.interleave:
        solver.parameters.interleave_search = True
        solver.parameters.subsolvers.append("default_lp")
    reporter = Reporter(flat.objective, options.t / 1000)

    def interrupt(*_: object) -> None:
        reporter.seconds = 0
        solver.stop_search()

    # Python runs a handler only in the main thread, which must therefore not be the one to search.
    signal.signal(signal.SIGINT, interrupt)
    solver.parameters.catch_sigint_signal = False
    print("% started", flush=True)
    with ThreadPoolExecutor(1) as pool:
        status = pool.submit(solver.solve, flat.model, reporter).result()
    if status == cp_model.MODEL_INVALID:
        sys.exit(solver.solution_info() or flat.model.validate())
    if status == cp_model.INFEASIBLE:
        print("=====UNSATISFIABLE=====")
    elif reporter.best is not None:
        flat.show(list(reporter.best.solution))
        optimal = status == cp_model.OPTIMAL and flat.objective is not None
        if optimal and reporter.best.objective_value == solver.objective_value:
            print("==========")
    print(f"%%%mzn-stat: failures={solver.num_conflicts}")
    print(f"%%%mzn-stat: objectiveBound={solver.best_objective_bound:.0f}", flush=True)


if __name__ == "__main__":
    main()
