"""Runs MiniZinc's public test suite on lsdl, and counts the tests that agree.

    python3 tests/minizinc/suite.py DIR [PATTERN]

DIR is tests/spec of MiniZinc/libminizinc, at the version of the installed minizinc. Each model
there starts with its tests in YAML. Those that expect an answer from a solver are run. An answer
agrees if it is a listed one, or if it is as good and Gecode accepts it.
"""

import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import yaml

LSDL = Path(__file__).resolve().parents[2] / "prolog/lsdl/flatzinc/minizinc/lsdl.msc"
GECODE = ["--solver", "gecode", "-G", "std"]
MILLISECONDS = 20_000
FAULTS = ("wrong", "error")
REFUSALS = {
    "float": "needs floats",
    "unknown flag": "needs another solver's flags",
    "has no bound": "expects an unbounded objective to be capped",
}

Record = dict[str, Any]


class Answer(NamedTuple):
    status: str
    solutions: list[Record]
    complaint: str


class Loader(yaml.SafeLoader):
    """Reads the suite's tags. A mapping keeps its own under the key `!`."""


def construct(loader: Loader, tag: str, node: yaml.Node) -> Any:
    if isinstance(node, yaml.MappingNode):
        return {**loader.construct_mapping(node, deep=True), "!": tag}
    if isinstance(node, yaml.SequenceNode):
        return loader.construct_sequence(node, deep=True)
    if tag == "Range" and (ends := re.fullmatch(r"(-?\d+)\.\.(-?\d+)", node.value)):
        return set(range(int(ends[1]), int(ends[2]) + 1))
    return node.value


Loader.add_multi_constructor("!", construct)


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def results(test: Record) -> list[Record]:
    expected = as_list(test.get("expected", []))
    return [item for item in expected if isinstance(item, dict) and item["!"] == "Result"]


def solver_tests(model: Path) -> Iterator[Record]:
    header = re.match(r"\s*/\*\*\*(.*?)\*\*\*/", model.read_text("utf-8", "replace"), re.DOTALL)
    for test in yaml.load_all(header[1], Loader) if header else []:
        if test.get("type", "solve") == "solve" and results(test):
            yield test


def flags(test: Record) -> Iterator[str]:
    for name, value in test.get("options", {}).items():
        if value is not False:
            yield name if name.startswith("-") else "--" + name.replace("_", "-")
        if not isinstance(value, bool):
            yield str(value)


def solve(model: Path, test: Record, arguments: list[str]) -> Answer:
    command = ["minizinc", "--json-stream", "--output-mode", "json", "--output-objective"]
    command += ["--output-output-item", "--time-limit", str(MILLISECONDS), str(model), *arguments]
    command += [str(model.parent / name) for name in test.get("extra_files", [])]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    status, solutions, complaint = "UNKNOWN", [], run.stderr
    decoder, rest = json.JSONDecoder(strict=False), run.stdout.lstrip()
    while rest.startswith("{"):
        message, end = decoder.raw_decode(rest)
        rest = rest[end:].lstrip()
        if message["type"] == "solution":
            status = "SATISFIED"
            solutions.append(message["output"].get("json", {}))
        elif message["type"] == "status":
            status = message["status"]
        elif message["type"] == "error":
            status, complaint = "ERROR", complaint + message["message"]
    return Answer("ERROR" if run.returncode else status, solutions, complaint.strip())


def plain(value: Any) -> Any:
    """A value of MiniZinc's JSON as the suite's YAML has it."""
    if isinstance(value, dict) and "set" in value:
        runs = [range(p[0], p[1] + 1) if isinstance(p, list) else [plain(p)] for p in value["set"]]
        return {member for run in runs for member in run}
    if isinstance(value, dict):
        return f"{value['c']}({plain(value['e'])})" if "c" in value else value.get("e")
    if isinstance(value, list):
        return [plain(item) for item in value]
    return value.split() if isinstance(value, str) and "\n" in value else value


def matches(wanted: Record, found: Record) -> bool:
    names = {"objective": "_objective", "_output_item": "_output"}
    for name, value in wanted.items():
        actual = found.get(names.get(name, name))
        if name == "_output_item":
            if str(value).split() != str(actual).split():
                return False
        elif name not in ("!", "_checker") and plain(actual) != value:
            return False
    return True


def is_listed(result: Record, answer: Answer) -> bool:
    status, wanted = result.get("status"), result.get("solution")
    if status not in (None, answer.status) and (status != "SATISFIED" or not answer.solutions):
        return False
    if isinstance(wanted, list):
        return all(any(matches(w, f) for f in answer.solutions) for w in wanted) and all(
            any(matches(w, f) for w in wanted) for f in answer.solutions
        )
    return not wanted or (bool(answer.solutions) and matches(wanted, answer.solutions[-1]))


def is_as_good(model: Path, test: Record, answer: Answer) -> bool:
    """Whether Gecode accepts the last solution, and it has the cost of a listed one."""
    listed = [r.get("solution") for r in results(test)]
    if not answer.solutions or not all(isinstance(wanted, dict) for wanted in listed):
        return False
    found = answer.solutions[-1]
    cost = found.get("_objective")
    costs = [wanted["objective"] for wanted in listed if "objective" in wanted]
    if cost is not None and not costs:
        costs = [s["_objective"] for s in solve(model, test, GECODE).solutions]
    with tempfile.NamedTemporaryFile("w", suffix=".json") as data:
        json.dump({name: v for name, v in found.items() if not name.startswith("_")}, data)
        data.flush()
        check = [*GECODE, "--allow-multiple-assignments", data.name]
        accepted = bool(solve(model, test, check).solutions)
    if cost is not None:
        return accepted and cost in costs
    # MiniZinc cannot read every solution back as data.
    return accepted or found in solve(model, test, [*GECODE, "-n", "1000"]).solutions


def has_gecodes_solutions(model: Path, test: Record, answer: Answer) -> bool:
    peer = solve(model, test, [*GECODE, *flags(test)])
    own, other = (sorted(map(json.dumps, found.solutions)) for found in (answer, peer))
    return peer.status == answer.status and own == other


def judge(model: Path, test: Record) -> tuple[str, str]:
    answer = solve(model, test, ["--solver", str(LSDL), *flags(test)])
    if answer.status == "ERROR":
        for words, verdict in REFUSALS.items():
            if words in answer.complaint:
                return verdict, ""
        peer = solve(model, test, [*GECODE, *flags(test)])
        return "fails with Gecode too" if peer.status == "ERROR" else "error", answer.complaint
    if any(is_listed(result, answer) for result in results(test)):
        return "agrees", ""
    unproved = answer.status == "SATISFIED" and "_objective" in answer.solutions[-1]
    if unproved or answer.status == "UNKNOWN":
        return "out of time", ""
    if is_as_good(model, test, answer):
        return "agrees, by another solution", ""
    if answer.status == "ALL_SOLUTIONS" and has_gecodes_solutions(model, test, answer):
        return "agrees with Gecode, and neither with the list", ""
    return "wrong", f"{answer.status} {answer.solutions[-1:]}"


def main(directory: str, pattern: str = "*.mzn") -> int:
    counts: Counter[str] = Counter()
    for model in sorted(Path(directory).rglob(pattern)):
        for test in solver_tests(model):
            verdict, detail = judge(model, test)
            counts[verdict] += 1
            if verdict != "agrees":
                print(f"{model.relative_to(directory)}: {verdict}. {detail[:300]}", flush=True)
    for verdict, count in counts.most_common():
        print(f"{count:5} {verdict}")
    return int(not counts or any(counts[fault] for fault in FAULTS))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) in (2, 3) else __doc__)
