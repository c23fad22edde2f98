"""One run of OR-Tools CP-SAT, which prints the events of events.pl.

    python cpsat.py FAMILY DATA.json SEED THREADS SECONDS TARGET

The data is that of peer_data.pl. A model returns the expressions of its answer, and its objective
or None. A function among those expressions gives several values from the solution. The harness
stops the run at the limit or the target.
"""

import json
import signal
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import combinations, pairwise

from ortools.sat.python import cp_model

Sum = cp_model.LinearExpr.sum
Rows = list[list[int]]
Posted = tuple[Iterable[object], cp_model.LinearExpr]


def one_of(model, values):
    """A choice among values, as a literal for each."""
    literals = {value: model.new_bool_var("") for value in values}
    model.add_exactly_one(literals.values())
    return literals


def chosen(literals):
    return cp_model.LinearExpr.weighted_sum(list(literals.values()), list(literals))


def colouring(model, n, k, edges, clique):
    colour = [one_of(model, range(1, k + 1)) for _ in range(n)]
    for c, vertex in enumerate(clique, 1):
        model.add_bool_or(colour[vertex - 1][c])
    for members in cover_by_cliques(edges):
        for c in range(1, k + 1):
            model.add_at_most_one([colour[v - 1][c] for v in members])
    return map(chosen, colour), None


def cover_by_cliques(edges):
    near, uncovered = defaultdict(set), defaultdict(set)
    for u, w in edges:
        for graph in near, uncovered:
            graph[u].add(w)
            graph[w].add(u)
    for u, w in edges:
        if w in uncovered[u]:
            members, candidates = {u, w}, near[u] & near[w]
            while candidates:
                vertex = max(candidates, key=lambda v: len(uncovered[v] & members))
                members.add(vertex)
                candidates &= near[vertex]
            for vertex in members:
                uncovered[vertex] -= members
            yield members


def frb(model, n, d, scopes, allowed):
    """Each value needs a support, so that unit propagation gives arc consistency."""
    value = [one_of(model, range(d)) for _ in range(n)]
    for (i, j), codes in zip(scopes, allowed):
        x, y, codes = value[i - 1], value[j - 1], set(codes["set"])
        for a in range(d):
            model.add_bool_or([~x[a]] + [y[b] for b in range(d) if a * d + b in codes])
            model.add_bool_or([~y[a]] + [x[b] for b in range(d) if b * d + a in codes])
    return map(chosen, value), None


def celar(model, n, domains, apart, exact):
    x = [model.new_int_var_from_domain(cp_model.Domain.from_values(d["set"]), "") for d in domains]
    for constraints, gaps in (
        (exact, lambda k: cp_model.Domain.from_values([-k, k])),
        (apart, lambda k: cp_model.Domain(-k, k).complement()),
    ):
        for i, j, k in constraints:
            model.add_linear_expression_in_domain(x[i - 1] - x[j - 1], gaps(k))
    return x, None


def assembly_line(model, n, most, width, demand, needs, hardest):
    """The cars, and the load and the capacity of each window."""
    cars = [one_of(model, hardest) for _ in range(n)]
    for c in hardest:
        model.add(Sum([car[c] for car in cars]) == demand[c - 1])
    windows = []
    for option, (p, q) in enumerate(zip(most, width)):
        users = [c for c in hardest if needs[c - 1][option]]
        fitted = [model.new_bool_var("") for _ in cars]
        for car, flag in zip(cars, fitted):
            model.add_exactly_one([~flag] + [car[c] for c in users])
        model.add(Sum(fitted) == sum(demand[c - 1] for c in users))
        windows += [(Sum(fitted[i : i + q]), p) for i in range(n - q + 1)]
    return cars, windows


def carseq(model, **data):
    cars, windows = assembly_line(model, **data)
    for load, most in windows:
        model.add(load <= most)
    return map(chosen, cars), None


def wishes(model, **data):
    cars, windows = assembly_line(model, **data)
    overfull = [model.new_bool_var("") for _ in windows]
    for (load, most), broken in zip(windows, overfull):
        model.add(load <= most).only_enforce_if(~broken)
        model.add(load > most).only_enforce_if(broken)
    spread = sorted(((i + 0.5) / d, c) for c, d in enumerate(data["demand"], 1) for i in range(d))
    for car, (_, hint) in zip(cars, spread):
        for c, literal in car.items():
            model.add_hint(literal, c == hint)
    return map(chosen, cars), Sum(overfull)


def queens(model, n):
    rows = [one_of(model, range(1, n + 1)) for _ in range(n)]
    lines = defaultdict(list)
    for i, row in enumerate(rows):
        for j, literal in row.items():
            for slope in 0, 1, -1:
                lines[slope, j + slope * i].append(literal)
    for literals in lines.values():
        model.add_at_most_one(literals)
    return map(chosen, rows), None


def magic(model, n):
    x = [model.new_int_var(1, n * n, "") for _ in range(n * n)]
    model.add_all_different(x)
    rows = [x[i * n : (i + 1) * n] for i in range(n)]
    diagonals = [x[:: n + 1], x[n - 1 : -1 : n - 1]]
    for line in rows + [x[i::n] for i in range(n)] + diagonals:
        model.add(Sum(line) == n * (n * n + 1) // 2)
    return x, None


def qwh(model, n, given):
    columns = list(zip(*given))
    cells, places = [], defaultdict(list)
    for i, row in enumerate(given):
        for j, value in enumerate(row):
            left = {value} if value else set(range(1, n + 1)) - set(row) - set(columns[j])
            cells.append(one_of(model, left))
            for v, literal in cells[-1].items():
                places["row", i, v].append(literal)
                places["column", j, v].append(literal)
    for literals in places.values():
        model.add_exactly_one(literals)
    return map(chosen, cells), None


def total_cost(cost, choices):
    return Sum([row[j - 1] * x for row, choice in zip(cost, choices) for j, x in choice.items()])


def assignment(model, n, cost):
    columns = [one_of(model, range(1, n + 1)) for _ in range(n)]
    for j in range(1, n + 1):
        model.add_exactly_one([column[j] for column in columns])
    return map(chosen, columns), total_cost(cost, columns)


def tsp(model, n, cost):
    cities = range(1, n + 1)
    arcs = [{j: model.new_bool_var("") for j in cities if j != i} for i in cities]
    model.add_circuit([(i, j - 1, x) for i, out in enumerate(arcs) for j, x in out.items()])
    return map(chosen, arcs), total_cost(cost, arcs)


def schedule(model, duration, precedences, greedy, horizon):
    starts = [model.new_int_var(0, horizon, "") for _ in duration]
    tasks = [model.new_fixed_size_interval_var(s, d, "") for s, d in zip(starts, duration)]
    for start, hint in zip(starts, greedy):
        model.add_hint(start, hint)
    for i, j in precedences:
        model.add(tasks[i - 1].end_expr() <= starts[j - 1])
    makespan = model.new_int_var(0, horizon, "")
    model.add_max_equality(makespan, [task.end_expr() for task in tasks])
    return starts, tasks, makespan


def jobshop(model, machine, **data):
    starts, tasks, makespan = schedule(model, **data)
    for m in set(machine):
        model.add_no_overlap([task for task, used in zip(tasks, machine) if used == m])
    return starts, makespan


def rcpsp(model, capacity, use, **data):
    starts, tasks, makespan = schedule(model, **data)
    for limit, demands in zip(capacity, zip(*use)):
        model.add_cumulative(tasks, demands, limit)
    return starts, makespan


def packing(model: cp_model.CpModel, sizes: list[int], capacity: int, count: int) -> Posted:
    bins = [one_of(model, range(1, count + 1)) for _ in sizes]
    used = [model.new_bool_var("") for _ in range(count)]
    for b, is_used in enumerate(used, 1):
        model.add(Sum([size * x[b] for size, x in zip(sizes, bins)]) <= capacity * is_used)
    for earlier, later in pairwise(used):
        model.add_implication(later, earlier)
    model.add(capacity * Sum(used) >= sum(sizes))
    return map(chosen, bins), Sum(used)


def flexible(
    model: cp_model.CpModel, kinds: list[int], jobs: list[list[Rows]], setups: Rows, horizon: int
) -> Posted:
    """No task in between shortens a set-up, so each pair on a machine is put in order."""
    answer, machines = [], defaultdict(list)
    makespan = model.new_int_var(0, horizon, "")
    for kind, operations in zip(kinds, jobs):
        ready = 0
        for modes in operations:
            start, end = (model.new_int_var(0, horizon, "") for _ in range(2))
            on = one_of(model, [m for m, _ in modes])
            size = model.new_int_var(min(d for _, d in modes), max(d for _, d in modes), "")
            model.add(size == Sum([d * on[m] for m, d in modes]))
            model.new_interval_var(start, size, end, "")
            model.add(start >= ready)
            for m, d in modes:
                task = model.new_optional_fixed_size_interval_var(start, d, on[m], "")
                machines[m].append((task, on[m], kind - 1))
            answer += [chosen(on), start]
            ready = end
        model.add(makespan >= ready)
    for visits in machines.values():
        model.add_no_overlap([task for task, _, _ in visits])
        for (a, has_a, i), (b, has_b, j) in combinations(visits, 2):
            first = model.new_bool_var("")
            onward = model.add(a.end_expr() + setups[i][j] <= b.start_expr())
            onward.only_enforce_if([has_a, has_b, first])
            back = model.add(b.end_expr() + setups[j][i] <= a.start_expr())
            back.only_enforce_if([has_a, has_b, ~first])
    return answer, makespan


def routing(
    model: cp_model.CpModel, cost: Rows, demand: list[int], capacity: int, vehicles: int
) -> Posted:
    stops = range(len(cost))
    arcs = [{j: model.new_bool_var("") for j in stops if j != i} for i in stops]
    model.add_multiple_circuit([(i, j, x) for i in stops for j, x in arcs[i].items()])
    model.add(Sum(list(arcs[0].values())) <= vehicles)
    loads = {i: model.new_int_var(d, capacity, "") for i, d in enumerate(demand, 1)}
    for i, load in loads.items():
        for j, x in arcs[i].items():
            if j:
                model.add(loads[j] >= load + demand[j - 1]).only_enforce_if(x)

    def first_stops(value: Callable[[cp_model.IntVar], int]) -> list[int]:
        firsts = [j for j, x in arcs[0].items() if value(x)]
        return firsts + [0] * (vehicles - len(firsts))

    total = Sum([cost[i][j] * x for i in stops for j, x in arcs[i].items()])
    return [*map(chosen, arcs[1:]), first_stops], total


# One worker runs one strategy, so it is given those that suit the family, one after the other. Each
# but the last gets a third of the time. Several workers run CP-SAT's own portfolio.
NO_LP = {"linearization_level": 0}
CLAUSES = {**NO_LP, "cp_model_presolve": False, "cp_model_probing_level": 0, "symmetry_level": 0}
FULL_LP = {**CLAUSES, "linearization_level": 2}
LOCAL_SEARCH = {**CLAUSES, "use_ls_only": True}
FAMILIES = {
    "colouring": (colouring, [LOCAL_SEARCH, CLAUSES]),
    "frb": (frb, [CLAUSES]),
    "celar": (celar, [CLAUSES]),
    "carseq": (carseq, [LOCAL_SEARCH, NO_LP]),
    "queens": (queens, [LOCAL_SEARCH]),
    "magic": (magic, [NO_LP]),
    "qwh": (qwh, [NO_LP]),
    "wishes": (wishes, [LOCAL_SEARCH]),
    "assignment": (assignment, [FULL_LP]),
    "tsp": (tsp, [FULL_LP]),
    "jobshop": (jobshop, [NO_LP]),
    "rcpsp": (rcpsp, [NO_LP]),
    "packing": (packing, [NO_LP]),
    "flexible": (flexible, [NO_LP]),
    "routing": (routing, [FULL_LP]),
}


class Reporter(cp_model.CpSolverSolutionCallback):
    def __init__(self):
        super().__init__()
        self.answer, self.objective = [], None
        print("started", flush=True)
        self.start = time.perf_counter()

    def seconds(self):
        return f"{time.perf_counter() - self.start:.6f}"

    def on_solution_callback(self):
        found = self.seconds()
        cost = 0 if self.objective is None else self.value(self.objective)
        values = []
        for part in self.answer:
            values += part(self.value) if callable(part) else [self.value(part)]
        print("solution", found, cost, *values, ".", flush=True)


def solve(model, reporter, **parameters):
    solver = cp_model.CpSolver()
    solver.parameters.catch_sigint_signal = False
    for name, value in parameters.items():
        setattr(solver.parameters, name, value)
    return solver.solve(model, reporter)


def main(family, file, seed, threads, seconds, _target):
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    with open(file, encoding="utf-8") as stream:
        data = json.load(stream)
    post, strategies = FAMILIES[family]
    *first, last = strategies if int(threads) == 1 else [{}]
    turns = [{**strategy, "max_time_in_seconds": float(seconds) / 3} for strategy in first] + [last]

    reporter = Reporter()
    model = cp_model.CpModel()
    answer, reporter.objective = post(model, **data)
    reporter.answer = list(answer)
    if reporter.objective is not None:
        model.minimize(reporter.objective)
    print("posted", reporter.seconds(), flush=True)
    for turn in turns:
        status = solve(model, reporter, random_seed=int(seed), num_workers=int(threads), **turn)
        if status != cp_model.UNKNOWN:
            break
    if status == cp_model.MODEL_INVALID:
        sys.exit(model.validate())
    if status == cp_model.INFEASIBLE or (status == cp_model.OPTIMAL and model.has_objective()):
        print("proved", reporter.seconds(), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
