"""What constraints mean, in a few operators: evaluated on values, or said to CP-SAT."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ortools.sat.python import cp_model

FAR = 10**15  # beyond every value of a model


@dataclass(slots=True, eq=False)
class Node:
    """An integer expression within low..high. A truth is 0 or 1."""

    kind: str
    low: int
    high: int
    args: tuple["Node", ...] = ()
    data: Any = None

    def __add__(self, other: "Node | int") -> "Node":
        return linear([1, 1], [self, other])

    def __sub__(self, other: "Node | int") -> "Node":
        return linear([1, -1], [self, other])

    def __invert__(self) -> "Node":
        return Node("not", 0, 1, (self,))


Operand = Node | int
Runs = Sequence[tuple[int, int]]


def node(x: Operand) -> Node:
    return x if isinstance(x, Node) else Node("linear", x, x, (), ((), x))


def variable(index: int, low: int, high: int) -> Node:
    return Node("variable", low, high, (), index)


def linear(factors: Iterable[int], operands: Iterable[Operand]) -> Node:
    ks, xs, constant, low, high = [], [], 0, 0, 0
    for k, x in zip(factors, operands):
        if isinstance(x, int):
            constant += k * x
            continue
        ks.append(k)
        xs.append(x)
        low += k * (x.low if k > 0 else x.high)
        high += k * (x.high if k > 0 else x.low)
    return Node("linear", constant + low, constant + high, tuple(xs), (ks, constant))


def total(operands: Iterable[Operand]) -> Node:
    return linear(itertools.repeat(1), operands)


def greatest(operands: Iterable[Operand]) -> Node:
    xs = tuple(map(node, operands))
    return Node("max", max(x.low for x in xs), max(x.high for x in xs), xs)


def least(operands: Iterable[Operand]) -> Node:
    return linear([-1], [greatest(linear([-1], [x]) for x in operands)])


def product(x: Node, y: Node) -> Node:
    corners = [a * b for a in (x.low, x.high) for b in (y.low, y.high)]
    return Node("product", min(corners), max(corners), (x, y))


def quotient(x: Node, divisor: int) -> Node:
    """Rounded down, for a positive divisor."""
    return Node("quotient", x.low // divisor, x.high // divisor, (x,), divisor)


def tabled(function: Callable[[int, int], int], x: Node, y: Node) -> Node:
    pairs = itertools.product(range(x.low, x.high + 1), range(y.low, y.high + 1))
    table = {pair: function(*pair) for pair in pairs}
    return Node("table", min(table.values()), max(table.values()), (x, y), table)


def within(x: Node, runs: Runs) -> Node:
    return Node("within", 0, 1, (x,), tuple(runs))


def every(truths: Iterable[Node]) -> Node:
    return Node("every", 0, 1, tuple(truths))


def some(truths: Iterable[Node]) -> Node:
    return ~every(~truth for truth in truths)


RELATIONS = {
    "#=": [(0, 0)],
    "#\\=": [(-FAR, -1), (1, FAR)],
    "#<": [(-FAR, -1)],
    "#=<": [(-FAR, 0)],
    "#>": [(1, FAR)],
    "#>=": [(0, FAR)],
}


def compare(x: Operand, relation: str, y: Operand) -> Node:
    if isinstance(y, int):
        return within(node(x), [(low + y, high + y) for low, high in RELATIONS[relation]])
    return within(node(x) - y, RELATIONS[relation])


def equal(x: Operand, y: Operand) -> Node:
    return compare(x, "#=", y)


class Evaluator:
    def __init__(self, values: Sequence[int]) -> None:
        self.values = values
        self.known: dict[Node, int] = {}

    def __call__(self, x: Node) -> int:
        if x not in self.known:
            self.known[x] = self.evaluate(x)
        return self.known[x]

    def evaluate(self, x: Node) -> int:
        if x.kind == "every":
            return int(all(map(self, x.args)))
        args = [self(arg) for arg in x.args]
        match x.kind:
            case "variable":
                return self.values[x.data]
            case "linear":
                return int(x.data[1] + sum(k * value for k, value in zip(x.data[0], args)))
            case "within":
                # An unbounded variable may lie beyond FAR.
                value = max(-FAR // 2, min(args[0], FAR // 2))
                return int(any(low <= value <= high for low, high in x.data))
            case "not":
                return 1 - args[0]
            case "max":
                return max(args)
            case "product":
                return args[0] * args[1]
            case "quotient":
                return int(args[0] // x.data)
        return int(x.data[args[0], args[1]])


class Oracle:
    """Defines each node once in a CP-SAT model, and asks copies of that for solutions."""

    def __init__(self, variables: Sequence[Node]) -> None:
        self.model = cp_model.CpModel()
        self.known: dict[Node, Any] = {x: self.new(x) for x in variables}
        self.variables = list(self.known.values())
        self.memberships: dict[tuple[Node, Runs], Any] = {}

    def new(self, x: Node) -> Any:
        return self.model.new_int_var(x.low, x.high, "")

    def __call__(self, x: Node) -> Any:
        if x not in self.known:
            self.known[x] = self.define(x, [self(arg) for arg in x.args])
        return self.known[x]

    def single(self, x: Node) -> Any:
        if x.kind == "variable":
            return self(x)
        self.model.add((same := self.new(x)) == self(x))
        return same

    def membership(self, x: Node, runs: Runs) -> Any:
        if (x, runs) not in self.memberships:
            truth = self.memberships[x, runs] = self.model.new_bool_var("")
            inside = cp_model.Domain.from_intervals([list(run) for run in runs])
            whole = cp_model.Domain(x.low, x.high)
            for domain, literal in (inside, truth), (inside.complement(), ~truth):
                part = domain.intersection_with(whole)
                if part.is_empty():
                    self.model.add_bool_or([~literal])
                elif x.low < x.high:
                    self.model.add_linear_expression_in_domain(self(x), part).only_enforce_if(
                        literal
                    )
        return self.memberships[x, runs]

    def define(self, x: Node, args: list[Any]) -> Any:
        model = self.model
        match x.kind:
            case "linear":
                return cp_model.LinearExpr.weighted_sum(args, list(x.data[0])) + x.data[1]
            case "not":
                return ~args[0]
            case "within":
                return self.membership(x.args[0], x.data)
            case "every":
                result = model.new_bool_var("")
                model.add_bool_and(args).only_enforce_if(result)
                model.add_bool_or([result, *(~arg for arg in args)])
            case "max":
                model.add_max_equality(result := self.new(x), args)
            case "product":
                result = self.new(x)
                model.add_multiplication_equality(result, [self.single(arg) for arg in x.args])
            case "quotient":
                result = self.new(x)
                model.add_linear_constraint(args[0] - x.data * result, 0, x.data - 1)
            case _:
                result = self.new(x)
                rows = [(*pair, value) for pair, value in x.data.items()]
                model.add_allowed_assignments([*map(self.single, x.args), result], rows)
        return result

    def solution(self, truths: Sequence[Node], seconds: float) -> list[int] | None:
        """None is a proof that there is none. Raises TimeoutError."""
        literals = [self(truth) for truth in truths]
        question = self.model.clone()
        question.add_bool_and(literals)
        solver = cp_model.CpSolver()
        options = solver.parameters
        options.num_workers, options.max_deterministic_time = 1, seconds
        options.max_time_in_seconds = 20 * seconds
        options.symmetry_level = options.cp_model_probing_level = options.linearization_level = 0
        options.max_presolve_iterations = 1
        status = solver.solve(question)
        if status == cp_model.UNKNOWN:
            raise TimeoutError
        assert status != cp_model.MODEL_INVALID, question.validate()
        return None if status == cp_model.INFEASIBLE else list(map(solver.value, self.variables))
