"""Puts questions on random models to lsdl, and has CP-SAT look for a counterexample to each proof.

A session posts, assumes, retracts, wishes, backtracks and asks, all in one store.
"""

import argparse
import gc
import json
import os
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import meaning as m
from meaning import Node, compare, every, some
from models import Model, Term, listed

HERE = Path(__file__).resolve().parent
ITERATIONS = 30_000  # of one question
SLOW_SECONDS = 0.4
ORACLE_SECONDS = 0.5  # in CP-SAT's deterministic time


@dataclass(frozen=True)
class Store:
    posted: tuple[Node, ...] = ()
    assumed: tuple[tuple[str, Node], ...] = ()
    wishes: tuple[Node, ...] = ()  # what each costs


@dataclass
class Question:
    truths: list[Node]
    costs: list[Node]  # in rank order, to be minimised
    bounded: int  # the rank that bound/1 is about
    sense: int


@dataclass
class Session:
    model: Model
    threads: int
    questions: list[Question] = field(default_factory=list)
    handles: int = 0

    def ask(self, store: Store) -> str:
        r = self.model.random
        costs = [m.total(store.wishes)] if store.wishes else []
        options, senses = [f"threads({self.threads})"], []
        for _ in range(r.choice([0, 1, 1, 1, 1, 2])):
            objective = self.model.objective()
            senses.append(1 if objective.text.startswith("max") else r.choice([1, -1]))
            options.append(f"{'minimize' if senses[-1] > 0 else 'maximize'}({objective.text})")
            costs.append(m.linear(senses[-1:], [objective.node]))
        early = [f"max_iterations({r.choice([20, 100, 1000])})", "gap(0.2)"]
        options += [r.choice(early)] if r.random() < 0.2 else []
        options.append(f"max_iterations({ITERATIONS})")
        truths = [*store.posted, *(truth for _, truth in store.assumed)]
        bounded = int(bool(store.wishes and senses))
        self.questions.append(Question(truths, costs, bounded, senses[0] if senses else 1))
        return f"ask({r.choice(['value', 'value', 'solve'])},{listed(options)})"

    def steps(self, store: Store, count: int) -> list[str]:
        model, r, steps = self.model, self.model.random, []
        for _ in range(count):
            choice = r.choice(["assume"] * 3 + ["retract"] * 2 + ["scope"] * 2 + ["post", "wish"])
            if choice == "retract" and store.assumed:
                gone = r.choice(store.assumed)
                store = replace(store, assumed=tuple(a for a in store.assumed if a is not gone))
                steps.append(f"lsdl_retract({gone[0]})")
            elif choice == "scope" and count > 1:
                added = [self.change() for _ in range(r.randint(1, 3))]
                inner = replace(store, posted=(*store.posted, *(c.node for c in added)))
                goals = [f"({c.text})" for c in added] + [self.ask(inner)]
                steps.append(f"scope({listed(goals + self.steps(inner, r.randint(0, 1)))})")
                continue
            elif choice == "post":
                store = replace(store, posted=(*store.posted, (c := model.constraint(True)).node))
                steps.append(f"({c.text})")
            elif choice == "wish":
                for _ in range(r.randint(1, 5)):
                    c, weight = model.constraint(False), r.randint(1, 9)
                    store = replace(store, wishes=(*store.wishes, m.linear([weight], [~c.node])))
                    steps.append(f"lsdl_soft(({c.text}),{weight})")
            else:
                for _ in range(r.randint(1, 2)):
                    self.handles += 1
                    c, handle = model.constraint(r.random() < 0.3), f"H{self.handles}"
                    store = replace(store, assumed=(*store.assumed, (handle, c.node)))
                    steps.append(f"lsdl_assume(({c.text}),{handle})")
            steps.append(self.ask(store))
        return steps

    def change(self) -> Term:
        model = self.model
        if model.random.random() < 0.8:
            return model.constraint(False)
        x, y = model.pick(model.small, 2, 2)
        y = model.random.choice([y, model.near(x.node)])
        return Term(f"{x.text} = {y.text}", m.equal(x.node, y.node))

    def text(self) -> str:
        model, r = self.model, self.model.random
        count = model.size * r.randint(8, 20)
        posts = model.domains + [model.constraint(True) for _ in range(count)]
        store = Store(tuple(c.node for c in posts))
        steps = (
            [f"({c.text})" for c in posts] + [self.ask(store)] + self.steps(store, r.randint(2, 4))
        )
        mode = r.choice(["batch", "incremental"])
        return f"session({mode},{listed(model.variables)},\n  [" + ",\n  ".join(steps) + "]).\n"


class WrongAnswer(Exception):
    pass


def better(costs: list[Node], values: list[int]) -> Node:
    holds = some([])
    for cost, value in reversed(list(zip(costs, values))):
        holds = some([compare(cost, "#<", value), every([m.equal(cost, value), holds])])
    return holds


def denial(question: Question, answer: dict[str, Any]) -> Node | None:
    """Checks a solution. Returns what no solution meets if the answer is right."""
    status, costs, rank = answer["status"], question.costs, question.bounded
    if status == "none":
        return every([])
    values = []
    if status != "unknown":
        value = m.Evaluator(answer["values"])
        if not all(map(value, question.truths)):
            raise WrongAnswer("it is no solution")
        values = [value(cost) for cost in costs]
    bound = answer["bound"]
    if status == "optimal" and bound != question.sense * (values[rank] if costs else 0):
        raise WrongAnswer(f"the bound is not among the costs {values}")
    if status == "optimal":
        return better(costs, values)
    if not costs or not isinstance(bound, int):
        return None
    no_worse = map(compare, costs[:rank], ["#=<"], values)
    return every([compare(costs[rank], "#<", question.sense * bound), *no_worse])


def judge(session: Session, answers: list[dict[str, Any]], tally: Counter[str]) -> None:
    oracle = m.Oracle([x.node for x in session.model.variables])
    if len(answers) != len(session.questions):
        raise WrongAnswer(f"there are {len(answers)} answers: {answers[-1:]}")
    for place, (question, answer) in enumerate(zip(session.questions, answers), 1):
        tally[answer["status"]] += 1
        try:
            if answer["status"] == "error":
                if session.model.unbounded and "representation_error" in answer["error"]:
                    continue
                raise WrongAnswer("it is an error")
            if (denied := denial(question, answer)) is None:
                continue
            truths = [*question.truths, denied]
            if (found := oracle.solution(truths, ORACLE_SECONDS)) is not None:
                assert all(map(m.Evaluator(found), truths)), "CP-SAT's solution is none"
                raise WrongAnswer(f"CP-SAT has {found}")
            tally["confirmed"] += 1
        except TimeoutError:
            tally["unconfirmed"] += 1
        except WrongAnswer as wrong:
            raise WrongAnswer(f"question {place}, {answer}: {wrong}") from None


class Prolog:
    def __init__(self, swipl: str, hasty: bool) -> None:
        library = f"library={HERE.parent.parent / 'prolog'}"
        self.command = [swipl, "-f", "none", "--no-packs", "-p", library, str(HERE / "answer.pl")]
        self.environment = os.environ | {"LSDL_HASTY": str(int(hasty))}
        self.start()

    def start(self) -> None:
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(
            self.command, stdin=pipe, stdout=pipe, text=True, env=self.environment
        )

    def answers(self, text: str) -> Any:
        assert self.process.stdin and self.process.stdout
        self.process.stdin.write(text)
        self.process.stdin.flush()
        if line := self.process.stdout.readline():
            return json.loads(line)
        status = self.process.wait()
        self.start()
        raise WrongAnswer(f"swipl ended with {status}")


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", type=int, default=10_000)
    parser.add_argument("--first", type=int, default=1, help="the first seed")
    parser.add_argument("--size", type=int, default=1, help="multiplies that of a model")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--swipl", default="swipl")
    parser.add_argument("--show", action="store_true", help="only print the sessions")
    return parser.parse_args()


def main() -> int:
    options = arguments()
    gc.freeze()  # or each collection would walk all of ortools
    gc.set_threshold(50_000)
    seeds = range(options.first, options.first + options.models)
    sessions = ((seed, Session(Model(seed, options.size), options.threads)) for seed in seeds)
    if options.show:
        print(*(session.text() for _, session in sessions), sep="")
        return 0
    # Every fourth seed gets the search as users have it.
    hasty, usual = Prolog(options.swipl, True), Prolog(options.swipl, False)
    tally: Counter[str] = Counter(wrong=0)
    for seed, session in sessions:
        tally["models"] += 1
        try:
            reply = (hasty if seed % 4 else usual).answers(session.text())
            tally["conflicts"] += reply["conflicts"]
            tally["models with conflicts"] += reply["conflicts"] > 0
            if reply["seconds"] > SLOW_SECONDS:
                print(f"Seed {seed} took {reply['seconds']:.1f} s", flush=True)
            judge(session, reply["answers"], tally)
        except WrongAnswer as wrong:
            tally["wrong"] += 1
            print(f"Seed {seed} is wrong: {wrong}", flush=True)
        if tally["models"] % 100 == 0 or tally["models"] == options.models:
            print(", ".join(f"{name} {n}" for name, n in sorted(tally.items())), flush=True)
    return int(tally["wrong"] > 0)


if __name__ == "__main__":
    sys.exit(main())
