"""Posts FlatZinc's constraints in CP-SAT: its built-ins, and those of libraries/cpsat.mzn."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

from ortools.sat.python.cp_model import CpModel, Domain, IntervalVar, IntVar, LinearExpr

Int = IntVar | int
Literal = Any  # A Boolean variable or its negation.
Values = range | frozenset[int]

# The values that the left side less the right may take.
RELATIONS = {
    "eq": Domain(0, 0),
    "ne": Domain(0, 0).complement(),
    "le": Domain(1, 2**63 - 1).complement(),
    "lt": Domain(0, 2**63 - 1).complement(),
}

# Each is true when one of these literals is.
CLAUSES: dict[str, Callable[..., list[Literal]]] = {
    "bool_clause": lambda pos, neg: pos + [~x for x in neg],
    "array_bool_or": lambda xs: xs,
    "bool_or": lambda x, y: [x, y],
    "bool_le": lambda x, y: [~x, y],
}

# Each is true when all of these are.
CONJUNCTIONS: dict[str, Callable[..., list[Literal]]] = {
    "array_bool_and": lambda xs: xs,
    "bool_and": lambda x, y: [x, y],
    "bool_lt": lambda x, y: [~x, y],
}

SYNONYMS = {
    "bool2int": "int_eq",
    "bool_eq": "int_eq",
    "bool_not": "int_ne",
    "bool_xor": "int_ne",
    "bool_lin_eq": "int_lin_eq",
    "bool_lin_le": "int_lin_le",
    "array_bool_element": "array_int_element",
    "array_var_bool_element": "array_int_element",
    "array_var_int_element": "array_int_element",
}

# These are reified by a last argument, though their names do not say so.
ARITY_WHEN_REIFIED = {
    "array_bool_or": 2,
    "array_bool_and": 2,
    "bool_or": 3,
    "bool_and": 3,
    "bool_xor": 3,
}


def domain(x: Int | Values) -> Domain:
    if isinstance(x, range):
        return Domain(x.start, x.stop - 1)
    if isinstance(x, frozenset):
        return Domain.from_values(list(x))
    if isinstance(x, int):
        return Domain(x, x)
    return Domain.from_flat_intervals(list(x.proto.domain))


def values(x: Int) -> Iterator[int]:
    ends = domain(x).flattened_intervals()
    for low, high in zip(ends[::2], ends[1::2], strict=True):
        yield from range(low, high + 1)


class Poster:
    def __init__(self, model: CpModel) -> None:
        self.model = model
        self.true = model.new_constant(1)
        self.equalities: dict[tuple[str | int, int], Literal] = {}
        self.intervals: dict[tuple[str | int | None, ...], IntervalVar] = {}

    def post(self, name: str, arguments: list[Any]) -> None:
        base, _, mode = name.rpartition("_")
        if mode not in ("reif", "imp"):
            base, mode = name, "reif" if ARITY_WHEN_REIFIED.get(name) == len(arguments) else ""
        flag = arguments.pop() if mode else None
        if sides := self.sides(SYNONYMS.get(base, base), arguments):
            holds = sides[0]()
            if flag is not None and flag.index != self.true.index:
                holds.only_enforce_if(flag)
                if mode == "reif":
                    sides[1]().only_enforce_if(~flag)
        elif method := getattr(self, "post_" + SYNONYMS.get(name, name), None):
            method(*arguments)
        else:
            raise ValueError(f"no CP-SAT form of the constraint {name}")

    def sides(self, name: str, arguments: list[Any]) -> tuple[Callable[[], Any], ...]:
        """How to post a constraint that can be reified, and how to post its negation."""
        model = self.model
        if name in CLAUSES:
            some = CLAUSES[name](*arguments)
            return lambda: model.add_bool_or(some), lambda: model.add_bool_and([~x for x in some])
        if name in CONJUNCTIONS:
            each = CONJUNCTIONS[name](*arguments)
            return lambda: model.add_bool_and(each), lambda: model.add_bool_or([~x for x in each])
        kind, _, relation = name.rpartition("_")
        if name == "set_in":
            total, allowed = arguments[0], domain(arguments[1])
        elif kind == "int" and relation in RELATIONS:
            total, allowed = arguments[0] - arguments[1], RELATIONS[relation]
        elif kind == "int_lin":
            weights, xs, limit = arguments
            total, allowed = LinearExpr.weighted_sum(xs, weights) - limit, RELATIONS[relation]
        else:
            return ()
        within = model.add_linear_expression_in_domain
        return lambda: within(total, allowed), lambda: within(total, allowed.complement())

    def variable(self, allowed: Domain) -> IntVar:
        return self.model.new_int_var_from_domain(allowed, "")

    def equals(self, x: Int, value: int) -> Literal:
        key = identity(x), value
        if key not in self.equalities:
            self.equalities[key] = self.model.new_bool_var("")
            self.post("int_eq_reif", [x, value, self.equalities[key]])
        return self.equalities[key]

    def shifted(self, x: Int, offset: int) -> IntVar:
        y = self.variable(domain(x).addition_with(domain(offset)))
        self.model.add(y == x + offset)
        return y

    def nonzero(self, x: Int) -> Int:
        if not domain(x).contains(0):
            return x
        y = self.variable(domain(x).intersection_with(RELATIONS["ne"]))
        self.model.add(y == x)
        return y

    def interval(
        self, start: Int, size: Int, present_unless_zero: Int | None = None
    ) -> IntervalVar:
        switch = present_unless_zero
        key = identity(start), identity(size), None if switch is None else identity(switch)
        if key not in self.intervals:
            if isinstance(size, int):
                end = start + size
            else:
                end = self.variable(domain(start).addition_with(domain(size)))
                self.model.add(end == start + size)
            if switch is None or not domain(switch).contains(0):
                made = self.model.new_interval_var(start, size, end, "")
            else:
                present = ~self.equals(switch, 0)
                made = self.model.new_optional_interval_var(start, size, end, present, "")
            self.intervals[key] = made
        return self.intervals[key]

    def post_array_bool_xor(self, xs: list[Literal]) -> None:
        self.model.add_bool_xor(xs)

    def post_int_plus(self, x: Int, y: Int, z: Int) -> None:
        self.model.add(x + y == z)

    def post_int_times(self, x: Int, y: Int, z: Int) -> None:
        self.model.add_multiplication_equality(z, [x, y])

    def post_int_div(self, x: Int, y: Int, z: Int) -> None:
        self.model.add_division_equality(z, x, self.nonzero(y))

    def post_int_mod(self, x: Int, y: Int, z: Int) -> None:
        if domain(y).min() <= 0:
            size = self.variable(Domain(1, max(-domain(y).min(), domain(y).max(), 1)))
            self.post_int_abs(y, size)
            y = size
        self.model.add_modulo_equality(z, x, y)

    def post_int_pow(self, x: Int, y: Int, z: Int) -> None:
        pairs = [(a, b) for a, b in product(values(x), values(y)) if a != 0 or b >= 0]
        rows = [(a, b, a**b if b >= 0 else int(1 / a**-b)) for a, b in pairs]
        self.model.add_allowed_assignments([x, y, z], [row for row in rows if abs(row[2]) < 2**62])

    def post_int_abs(self, x: Int, y: Int) -> None:
        self.model.add_abs_equality(y, x)

    def post_int_max(self, x: Int, y: Int, z: Int) -> None:
        self.model.add_max_equality(z, [x, y])

    def post_int_min(self, x: Int, y: Int, z: Int) -> None:
        self.model.add_min_equality(z, [x, y])

    def post_array_int_maximum(self, z: Int, xs: list[Int]) -> None:
        self.model.add_max_equality(z, xs)

    def post_array_int_minimum(self, z: Int, xs: list[Int]) -> None:
        self.model.add_min_equality(z, xs)

    def post_array_int_element(self, index: Int, xs: list[Int], z: Int) -> None:
        self.model.add_element(index - 1, xs, z)

    def post_fzn_all_different_int(self, xs: list[Int]) -> None:
        self.model.add_all_different(xs)

    def post_cpsat_circuit(self, xs: list[Int], first: int) -> None:
        """A node that is its own successor is left out."""
        arcs = [(i, j - first, self.equals(x, j)) for i, x in enumerate(xs) for j in values(x)]
        self.model.add_circuit(arcs)

    def post_cpsat_inverse(self, f: list[Int], f_first: int, g: list[Int], g_first: int) -> None:
        self.model.add_inverse(
            [self.shifted(x, -g_first) for x in f], [self.shifted(x, -f_first) for x in g]
        )

    def post_cpsat_table(self, xs: list[Int], cells: list[int]) -> None:
        rows = [cells[i : i + len(xs)] for i in range(0, len(cells), len(xs))]
        self.model.add_allowed_assignments(xs, rows)

    def post_cpsat_regular(
        self, xs: list[Int], symbols: int, targets: list[int], start: int, finals: list[int]
    ) -> None:
        arcs = [(i // symbols + 1, i % symbols + 1, q) for i, q in enumerate(targets) if q != 0]
        self.model.add_automaton(xs, start, finals, arcs)

    def post_fzn_cumulative(
        self, starts: list[Int], sizes: list[Int], demands: list[Int], capacity: Int
    ) -> None:
        """A task whose demand is either zero or one other value is an optional task."""
        tasks, heights = [], []
        for start, size, demand in zip(starts, sizes, demands, strict=True):
            optional = domain(demand).size() == 2 and domain(demand).min() == 0
            tasks.append(self.interval(start, size, demand if optional else None))
            heights.append(domain(demand).max() if optional else demand)
        self.model.add_cumulative(tasks, heights, capacity)

    def post_fzn_disjunctive(self, starts: list[Int], sizes: list[Int]) -> None:
        self.model.add_no_overlap(list(map(self.interval, starts, sizes, sizes)))

    def post_fzn_disjunctive_strict(self, starts: list[Int], sizes: list[Int]) -> None:
        self.model.add_no_overlap(list(map(self.interval, starts, sizes)))

    def post_fzn_diffn(self, xs: list[Int], ys: list[Int], dxs: list[Int], dys: list[Int]) -> None:
        self.model.add_no_overlap_2d(
            list(map(self.interval, xs, dxs)), list(map(self.interval, ys, dys))
        )


def identity(x: Int) -> str | int:
    """A key for x, since == on a variable builds a constraint."""
    return x if isinstance(x, int) else f"v{x.index}"
