"""Seeded random constraints, each as Prolog text with its meaning."""

import itertools
import random
from collections.abc import Callable, Sequence
from typing import NamedTuple

import meaning as m
from meaning import Node, compare, equal, every, some, total

UNBOUNDED = 10**10  # CP-SAT's range for a variable that has no bounds in lsdl


class Term(NamedTuple):
    text: str
    node: Node


def listed(items: Sequence[object]) -> str:
    return "[" + ",".join(x.text if isinstance(x, Term) else str(x) for x in items) + "]"


def nodes(terms: Sequence[Term]) -> list[Node]:
    return [term.node for term in terms]


def runs_text(runs: m.Runs) -> str:
    return "\\/".join(f"({low})..({high})" for low, high in runs)


def differ(xs: Sequence[Node]) -> Node:
    return every(compare(x, "#\\=", y) for x, y in itertools.combinations(xs, 2))


def truncated(x: int, y: int) -> int:
    return abs(x) // abs(y) * (1 if (x < 0) == (y < 0) else -1)


DIVISIONS: dict[str, Callable[[int, int], int]] = {
    "//": truncated,
    "div": lambda x, y: x // y,
    "mod": lambda x, y: x % y,
    "rem": lambda x, y: x - y * truncated(x, y),
}


class Model:
    """Variables with a planted assignment, which most constraints are drawn to allow."""

    def __init__(self, seed: int, size: int) -> None:
        self.size = size
        self.random = r = random.Random(seed)
        self.variables: list[Term] = []
        self.domains: list[Term] = []
        self.planted: list[int] = []
        self.value = m.Evaluator(self.planted)
        self.guards: list[Node] = []
        order = r.sample(range(1, (stops := r.randint(5, 7)) + 1), stops)
        successors = dict(zip(order, order[1:] + order[:1]))
        self.places = [self.declare(1, stops, successors[i + 1]) for i in range(stops)]
        self.small = self.places + [
            self.declare(low := r.choice([0, 0, 1, -3]), low + r.randint(3, 8))
            for _ in range(size * r.randint(6, 14))
        ]
        self.truths = [self.declare(0, 1) for _ in range(size * r.randint(3, 14))]
        self.scale = r.choice([1, 1, 1, 1000, 10**7])
        unbounded = r.random() < 0.15
        self.times = [
            self.declare(0, 24 * self.scale, unbounded=unbounded and r.random() < 0.6)
            for _ in range(size + r.randint(3, 6))
        ]
        self.unbounded = unbounded
        self.kinds = r.sample(KINDS, r.randint(5, len(KINDS)))

    def declare(
        self, low: int, high: int, value: int | None = None, unbounded: bool = False
    ) -> Term:
        r, name = self.random, f"X{len(self.variables)}"
        self.planted.append(value := r.randint(low, high) if value is None else value)
        runs, hole = [(low, high)], r.randint(low, high)
        end = hole + (high - low) // 8
        if low < hole and end < high and not hole <= value <= end and r.random() < 0.3:
            runs = [(low, hole - 1), (end + 1, high)]
        text = runs_text(runs)
        if unbounded:
            low, text = r.choice([(0, "0..sup"), (-UNBOUNDED, "inf..sup")])
            high, runs = UNBOUNDED, [(0 if low == 0 else -m.FAR, m.FAR)]
        x = Term(name, m.variable(len(self.variables), low, high))
        self.variables.append(x)
        self.domains.append(Term(f"{name} in {text}", m.within(x.node, runs)))
        return x

    def pick(self, pool: Sequence[Term], least: int, most: int) -> list[Term]:
        count = min(self.random.randint(least, most), len(pool))
        repeats = self.random.random() < 0.08
        return self.random.choices(pool, k=count) if repeats else self.random.sample(pool, count)

    def number(self, value: int) -> Term:
        return Term(f"({value})", m.node(value))

    def near(self, x: Node, unit: int = 1) -> Term:
        """A constant near the planted value, or a variable that has that value."""
        same = [y for y in self.small if self.value(y.node) == self.value(x)]
        if same and self.random.random() < 0.5:
            return self.random.choice(same)
        return self.number(self.value(x) + unit * self.random.choice([0, 0, 0, 1, -1, 2, -2]))

    def relation(self) -> str:
        return self.random.choice([*m.RELATIONS, "#\\=", "#=<", "#>="])

    def weighted(self, xs: Sequence[Term], most: int) -> Term:
        r = self.random
        ks = [r.randint(1, most) * r.choice([1, 1, 1, -1]) for _ in xs]
        text = "+".join(f"({k})*{x.text}" for k, x in zip(ks, xs))
        return Term(f"({text})", m.linear(ks, nodes(xs)))

    def expression(self, partial: bool = True) -> Term:
        r = self.random
        x, y = self.pick(self.small, 2, 2)
        match r.randrange(8):
            case 0:
                return Term(
                    f"abs({x.text}-{y.text})", m.greatest([x.node - y.node, y.node - x.node])
                )
            case 1:
                return Term(f"max({x.text},{y.text})", m.greatest([x.node, y.node]))
            case 2:
                return Term(f"min({x.text},{y.text})", m.least([x.node, y.node]))
            case 3:
                return Term(f"({x.text}*{y.text})", m.product(x.node, y.node))
            case 4:
                name = r.choice(list(DIVISIONS))
                if not partial or r.random() < 0.5:
                    y = self.number(r.choice([2, 3, -2, 4]))
                self.guards.append(compare(y.node, "#\\=", 0))
                table = m.tabled(lambda a, b: DIVISIONS[name](a, b or 1), x.node, y.node)
                return Term(f"({x.text} {name} {y.text})", table)
            case 5:
                power = r.randint(2, 3)
                return Term(f"({x.text}^{power})", m.tabled(pow, x.node, m.node(power)))
        return x

    def duration(self, fixed: bool = False) -> Term:
        if not fixed and self.scale == 1 and self.random.random() < 0.25:
            return self.random.choice(self.places)
        return self.number(self.random.randint(self.scale, 6 * self.scale))

    def constraint(self, planted: bool) -> Term:
        """Of any kind, perhaps under connectives. If planted, the planted assignment meets it."""
        while True:
            kind = self.random.choice([*self.kinds, formula, formula, reified])
            for _ in range(12):
                drawn = kind(self)
                if not planted or self.value(drawn.node):
                    return drawn

    def objective(self) -> Term:
        r = self.random
        bounded = [t for t in self.times if t.node.high < UNBOUNDED]
        match r.randrange(6):
            case 0:
                ends = [t for t in self.times if t.node.low == 0] or self.places
                text = ends[0].text
                for end in ends[1:]:
                    text = f"max({text},{end.text})"
                return Term(text, m.greatest(nodes(ends)))
            case 1:
                return self.weighted([self.expression(False) for _ in range(r.randint(3, 7))], 9)
            case 2:
                return self.weighted(self.pick(bounded + self.small, 4, 10), 5)
        terms = self.pick(self.small + self.truths, 12 * self.size, 30 * self.size)
        return self.weighted(terms, r.choice([1, 9, 60]))


def comparison(x: Term, relation: str, y: Term) -> Term:
    return Term(f"{x.text} {relation} {y.text}", compare(x.node, relation, y.node))


def arithmetic(g: Model) -> Term:
    g.guards = []
    left = g.weighted([g.expression() for _ in range(g.random.randint(1, 3))], 2)
    drawn = comparison(left, g.relation(), g.near(left.node))
    return Term(drawn.text, every([drawn.node, *g.guards]))


def knapsack(g: Model) -> Term:
    xs = g.pick(g.random.choice([g.truths, g.small + g.truths]), 4, 12)
    left = g.weighted(xs, g.random.choice([1, 5, 30]))
    return comparison(left, g.relation(), g.near(left.node))


def pair(g: Model) -> Term:
    x, y = g.pick(g.small, 2, 2)
    k = g.random.randint(-2, 2)
    return comparison(x, g.relation(), Term(f"{y.text}+({k})", y.node + k))


def precedence(g: Model) -> Term:
    x, y = g.pick(g.times, 2, 2)
    lag = g.duration() if g.random.random() < 0.7 else g.weighted(g.pick(g.small, 1, 2), g.scale)
    return comparison(Term(f"{x.text}+{lag.text}", x.node + lag.node), g.relation(), y)


def wide_arithmetic(g: Model) -> Term:
    (x, y), k = g.pick(g.times, 2, 2), g.random.randint(2, 5) * g.scale
    z = g.random.choice(g.small)
    share = m.quotient(x.node, k)
    left, unit = g.random.choice(
        [
            (Term(f"{x.text} div {k}", share), 1),
            (Term(f"{x.text} mod {k}", m.linear([1, -k], [x.node, share])), g.scale),
            (Term(f"{x.text}*{z.text}", m.product(x.node, z.node)), g.scale),
            (
                Term(f"abs({x.text}-{y.text})", m.greatest([x.node - y.node, y.node - x.node])),
                g.scale,
            ),
            (Term(f"min({x.text},{y.text})", m.least([x.node, y.node])), g.scale),
        ]
    )
    return comparison(left, g.relation(), g.near(left.node, unit))


def membership(g: Model) -> Term:
    x, unit = g.random.choice(
        [(g.random.choice(g.small), 1), (g.random.choice(g.times), 3 * g.scale)]
    )
    ends = sorted(g.random.sample(range(-2, 9), 4))
    runs = [(unit * ends[i], unit * ends[i + 1] - g.random.randint(0, 1)) for i in (0, 2)]
    return Term(f"{x.text} in {runs_text(runs)}", m.within(x.node, runs))


def literal(g: Model) -> Term:
    if g.random.random() < 0.4:
        x = g.random.choice(g.truths)
        return Term(x.text, equal(x.node, 1))
    if g.random.random() < 0.4:
        x = g.random.choice(g.small)
        return comparison(x, g.relation(), g.number(g.random.randint(x.node.low, x.node.high)))
    return g.random.choice([pair, pair, precedence, membership, g.random.choice(g.kinds)])(g)


def connect(x: Term, name: str, y: Term) -> Term:
    a, b = x.node, y.node
    meanings = {"#\\/": some([a, b]), "#/\\": every([a, b]), "#==>": some([~a, b])}
    meanings |= {"#<==>": equal(a, b), "#\\": ~equal(a, b)}
    return Term(f"({x.text}) {name} ({y.text})", meanings[name])


def formula(g: Model) -> Term:
    drawn = literal(g)
    for _ in range(g.random.randint(1, 3)):
        name = g.random.choice(["#\\/", "#\\/", "#\\/", "#==>", "#<==>", "#\\", "#/\\"])
        drawn = connect(drawn, name, literal(g))
    return drawn if g.random.random() < 0.9 else Term(f"#\\ ({drawn.text})", ~drawn.node)


def reified(g: Model) -> Term:
    truth = g.random.choice(g.truths)
    name = g.random.choice(["#<==>", "#<==>", "#==>"])
    return connect(Term(truth.text, equal(truth.node, 1)), name, g.random.choice(g.kinds)(g))


def distinct(g: Model) -> Term:
    xs = g.pick(g.random.choice([g.small, g.small, g.places]), 3, 7)
    name = g.random.choice(["all_different", "all_distinct", "all_different_except_0"])
    pairs = itertools.combinations(nodes(xs), 2)
    but_zero = every(some([equal(x, 0), ~equal(x, y)]) for x, y in pairs)
    return Term(f"{name}({listed(xs)})", but_zero if "0" in name else differ(nodes(xs)))


def element(g: Model) -> Term:
    r, index = g.random, g.random.choice(g.small)
    pool = r.choice([g.small, g.times, [g.number(r.randint(-2, 7)) for _ in range(7)]])
    xs = g.pick(pool, 4, 7)
    y = r.choice(g.times if pool is g.times else g.small)
    cases = (every([equal(index.node, i + 1), equal(x.node, y.node)]) for i, x in enumerate(xs))
    return Term(f"element({index.text},{listed(xs)},{y.text})", some(cases))


def table(g: Model) -> Term:
    xs = g.pick(g.small + g.truths, 2, 3)
    rows = list(itertools.product(*(range(x.node.low, x.node.high + 1) for x in xs)))
    rows = g.random.sample(rows, min(len(rows) * 2 // 3, 30))
    cases = (every(map(equal, nodes(xs), row)) for row in rows)
    return Term(f"tuples_in([{listed(xs)}],{[list(row) for row in rows]})", some(cases))


def occurrences(xs: Sequence[Term], values: Sequence[int]) -> Node:
    return total(m.within(x.node, [(v, v) for v in sorted(values)]) for x in xs)


def cardinality(g: Model) -> Term:
    xs = g.pick(g.small, 4, 8)
    keys = sorted({g.value(x.node) for x in xs} | set(g.random.sample(range(-1, 7), 3)))
    counts = [occurrences(xs, [key]) for key in keys]
    wanted = [
        g.random.choice(
            [
                g.number(g.value(n)),
                *(y for y in g.small + g.truths if g.value(y.node) == g.value(n)),
            ]
        )
        for n in counts
    ]
    pairs = [f"({key})-{count.text}" for key, count in zip(keys, wanted)]
    holds = every([equal(total(counts), len(xs)), *map(equal, counts, nodes(wanted))])
    return Term(f"global_cardinality({listed(xs)},{listed(pairs)})", holds)


def counting(g: Model) -> Term:
    xs, values = g.pick(g.small, 4, 10), g.random.sample(range(6), g.random.randint(1, 3))
    match g.random.randrange(4):
        case 0:
            count, relation = occurrences(xs, values[:1]), g.relation()
            n = g.near(count)
            text = f"count({values[0]},{listed(xs)},{relation},{n.text})"
            return Term(text, compare(count, relation, n.node))
        case 1:
            count = total(some(equal(x.node, v) for x in xs[:6]) for v in range(-3, 10))
            n = g.near(count)
            return Term(f"nvalue({n.text},{listed(xs[:6])})", equal(count, n.node))
    name, relation = g.random.choice([("atmost", "#=<"), ("atleast", "#>=")])
    limit = g.value(count := occurrences(xs, values)) + g.random.randint(0, 1)
    return Term(f"{name}({limit},{listed(xs)},{values})", compare(count, relation, limit))


def extreme(g: Model) -> Term:
    xs = g.pick(g.small, 3, 6)
    name, best = g.random.choice([("maximum", m.greatest), ("minimum", m.least)])
    value = best(nodes(xs))
    if g.random.random() < 0.6:
        y = g.near(value)
        return Term(f"{name}({y.text},{listed(xs)})", equal(y.node, value))
    index, hits = g.random.choice(g.places), [equal(x.node, value) for x in xs]
    cases = (every([equal(index.node, i + 1), hit, ~some(hits[:i])]) for i, hit in enumerate(hits))
    return Term(f"{name}_arg({listed(xs)},{index.text})", some(cases))


def circuit(g: Model) -> Term:
    xs, size = nodes(g.places), len(g.places)
    at, homes = [equal(xs[0], j + 1) for j in range(size)], []
    for _ in range(size - 1):
        homes.append(at[0])
        at = [
            some(every([at[i], equal(xs[i], j + 1)]) for i in range(size) if i != j)
            for j in range(size)
        ]
    return Term(f"circuit({listed(g.places)})", every([differ(xs), ~some(homes), at[0]]))


def apart(x: Term, size: Term, y: Term, other: Term) -> Node:
    ends = [(x.node + size.node, y.node), (y.node + other.node, x.node)]
    return some(compare(end, "#=<", start) for end, start in ends)


def serialized(g: Model) -> Term:
    tasks = [(start, g.duration(fixed=True)) for start in g.pick(g.times, 3, 6)]
    starts, durations = zip(*tasks)
    holds = every(apart(*a, *b) for a, b in itertools.combinations(tasks, 2))
    return Term(f"serialized({listed(starts)},{listed(durations)})", holds)


def cumulative(g: Model) -> Term:
    r = g.random
    uses = [g.number(k) for k in (1, 1, 2, 2, 3, 4)] + [r.choice(g.places), r.choice(g.truths)]
    tasks = [(start, g.duration(), r.choice(uses)) for start in g.pick(g.times, 4, 7)]

    def load(now: Node) -> Node:
        return total(
            m.product(
                every([compare(s.node, "#=<", now), compare(now, "#<", s.node + d.node)]), u.node
            )
            for s, d, u in tasks
        )

    peak = m.greatest(load(start.node) for start, _, _ in tasks)
    limit = max(g.value(peak) - r.choice([0, 0, 1]), 1)
    texts = [f"task({s.text},{d.text},_,{u.text},_)" for s, d, u in tasks]
    return Term(f"cumulative({listed(texts)},[limit({limit})])", compare(peak, "#=<", limit))


def rectangles(g: Model) -> Term:
    boxes = [
        (x, g.duration(), g.random.choice(g.small), g.number(g.random.randint(1, 4)))
        for x in g.pick(g.times, 3, 6)
    ]
    pairs = itertools.combinations(boxes, 2)
    holds = every(some([apart(*a[:2], *b[:2]), apart(*a[2:], *b[2:])]) for a, b in pairs)
    texts = [f"r({listed(box)[1:-1]})" for box in boxes]
    return Term(f"disjoint2({listed(texts)})", holds)


def automaton(g: Model) -> Term:
    r = g.random
    pool, letters = r.choice([(g.truths, range(2)), (g.places, range(1, 8))])
    xs, states = g.pick(pool, 4, 7), range(r.randint(2, 4))
    arcs = [(a, v, r.choice(states)) for a in states for v in letters if r.random() < 0.85]
    sinks = r.sample(states, r.randint(1, 2))
    at = [every([]) if state == 0 else some([]) for state in states]
    for x in xs:
        at = [some(every([at[a], equal(x.node, v)]) for a, v, b in arcs if b == c) for c in states]
    ends = listed(["source(0)", *(f"sink({state})" for state in sinks)])
    text = f"automaton({listed(xs)},{ends},{listed([f'arc{arc}' for arc in arcs])})"
    return Term(text, some(at[state] for state in sinks))


def ordering(g: Model) -> Term:
    xs = g.pick(g.random.choice([g.small, g.small + g.truths]), 6, 6)
    if g.random.random() < 0.4:
        relation = g.random.choice(["#<", "#=<", "#>="])
        links = (compare(x, relation, y) for x, y in itertools.pairwise(nodes(xs[:3])))
        return Term(f"chain({listed(xs[:3])},{relation})", every(links))
    holds = every([])
    for x, y in zip(nodes(xs[2::-1]), nodes(xs[:2:-1])):
        holds = some([compare(x, "#<", y), every([equal(x, y), holds])])
    return Term(f"lex_chain([{listed(xs[:3])},{listed(xs[3:])}])", holds)


def windows(g: Model) -> Term:
    xs, size = g.pick(g.random.choice([g.small, g.truths]), 5, 10), g.random.randint(2, 3)
    sums = [total(nodes(xs[i : i + size])) for i in range(len(xs) - size + 1)]
    low, high = min(map(g.value, sums)), max(map(g.value, sums))
    holds = every(m.within(window, [(low, high)]) for window in sums)
    return Term(f"sliding_sum({low},{high},{size},{listed(xs)})", holds)


def illegal(g: Model) -> Term:
    xs = g.pick(g.small + g.truths, 2, 3)
    values = [g.random.randint(x.node.low, x.node.high) for x in xs]
    return Term(f"illegal({listed(xs)},{values})", ~every(map(equal, nodes(xs), values)))


KINDS: list[Callable[[Model], Term]] = [
    *(arithmetic, knapsack, knapsack, pair, precedence, wide_arithmetic, membership),
    *(distinct, distinct, element, table, cardinality, counting, extreme, circuit),
    *(serialized, cumulative, rectangles, automaton, ordering, windows, illegal),
]
