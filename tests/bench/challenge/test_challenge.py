"""Tests of the harness, on a tiny archive. They skip where MiniZinc or OR-Tools is absent."""

import contextlib
import importlib.util
import io
import json
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import archive
import report
import results
import run
import runs
from check import contradiction
from flatten import Library, flatten, own_library
from runs import Run
from solvers import CHECKOUT, gecode_library

needs_minizinc = unittest.skipUnless(
    shutil.which("minizinc") and shutil.which("fzn-gecode"), "MiniZinc or Gecode is absent"
)
needs_ortools = unittest.skipUnless(importlib.util.find_spec("ortools"), "OR-Tools is absent")

# The optimum is 4, at x = 1 and y = 2.
PAIR = """
include "globals.mzn";
int: n;
var 1..n: x;
var 1..n: y;
var 0..99: cost;
constraint all_different([x, y]) /\\ cost = 2 * x + y;
solve minimize cost;
"""

HIDDEN = """
var 1..2: shown :: add_to_output;
var 1..2: unmarked;
array[1..2] of var int: s = [let { var 1..2: v } in v | i in 1..2];
constraint s[1] != s[2] /\\ shown != unmarked;
solve satisfy;
"""


def solution(x, y, cost):
    return f"x = {x};\ny = {y};\ncost = {cost};\n----------\n"


def made(solver, costs=(), completed=None, goal="minimize", error=None):
    trace = [(float(second), cost) for second, cost in enumerate(costs, 1)]
    return Run("i", solver, 10, 1, goal, trace, completed, error)


class InFolder(unittest.TestCase):
    def setUp(self):
        self.root = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.root)

    def write(self, name, text):
        file = self.root / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text)
        return file


class Selection(InFolder):
    def names(self):
        return [instance.name for instance in archive.select(self.root)]

    def test_third_smallest_of_the_last_year(self):
        for folder in "2009/a_b", "2016/a-b":
            self.write(f"{folder}/model.mzn", "solve satisfy;")
            for size, name in enumerate("edcba"):
                self.write(f"{folder}/{name}.dzn", " " * size)
        self.assertEqual(self.names(), ["2016/a-b/c"])
        (self.root / "2016/a-b/a.dzn").unlink()
        self.assertEqual(self.names(), ["2016/a-b/c"])

    def test_models_without_data(self):
        self.write("2013/p/empty.mzn", "")
        self.write("2013/p/only.mzn", "solve satisfy;")
        self.assertEqual(self.names(), ["2013/p/only"])

    def test_later_years_are_never_chosen(self):
        for folder in "2019/p", "2020/p", "2023/q":
            self.write(f"{folder}/m.mzn", "solve satisfy;")
        self.assertEqual(self.names(), ["2019/p/m"])
        for years in "2020", "2017-2021":
            with self.assertRaises(SystemExit), contextlib.redirect_stderr(io.StringIO()):
                run.parse(["folder", "--years", years])


class Comparison(unittest.TestCase):
    def test_columns(self):
        rows = [
            {"lsdl": made("lsdl", [9, 5]), "peer": made("peer", [5], 2)},
            {
                "lsdl": made("lsdl", [7], goal="maximize"),
                "peer": made("peer", [6], goal="maximize"),
            },
            {"lsdl": made("lsdl"), "peer": made("peer", completed=1)},
            {"lsdl": made("lsdl", [1], 1, error="wrong"), "peer": made("peer", [3])},
            {"lsdl": made("lsdl"), "peer": made("peer")},
        ]
        self.assertEqual(report.totals(rows, ["lsdl"]), [2, 2, 0])
        self.assertEqual(report.totals(rows, ["peer"]), [4, 3, 2])
        self.assertIn(
            "better than the best peer on 1 and worse on 2. A peer completes 2",
            report.summary(rows, ["lsdl", "peer"]),
        )

    def test_contradictions(self):
        for goal, better, worse in ("minimize", 4, 6), ("maximize", 6, 4):
            proof = made("lsdl", [5], 1, goal)
            self.assertTrue(contradiction(proof, [made("peer", [better], goal=goal)]))
            self.assertIsNone(contradiction(proof, [made("peer", [worse, 5], goal=goal)]))
            self.assertIsNone(contradiction(proof, [made("peer", [better], 1, goal, "wrong")]))
            self.assertIsNone(contradiction(made("lsdl", [5]), [made("peer", [better])]))

    def test_a_longer_run_stands_for_a_shorter(self):
        saved = [made("peer", [9, 7, 5], 4)]
        cut = results.latest(saved, "peer", 2, 1)
        self.assertEqual((cut.cost, cut.completed), (7, None))
        self.assertIsNone(results.latest(saved, "peer", 20, 1))
        self.assertIsNone(results.latest(saved, "peer", 10, 2))


@needs_minizinc
class WholeRuns(InFolder):
    """A stand-in for lsdl prints what each test chooses."""

    def setUp(self):
        super().setUp()
        self.write("archive/2015/pair/pair.mzn", PAIR)
        self.write("archive/2015/pair/three.dzn", "n = 3;")
        self.library = self.write("checkout/solver/mznlib/redefinitions.mzn", "")
        description = {"id": "lsdl", "name": "lsdl", "version": "1", "mznlib": "mznlib"}
        self.write("checkout/solver/lsdl.msc", json.dumps(description | {"executable": "./fake"}))

    def bench(self, output, *options, then="", solvers="lsdl"):
        self.write("checkout/solver/fake", f"#!/bin/sh\ncat <<E\n{output}E\n{then}\n").chmod(0o755)
        arguments = [str(self.root / "archive"), "--solvers", solvers, "--lsdl"]
        arguments.append(str(self.root / "checkout"))
        for name in "work", "results":
            arguments += [f"--{name}", str(self.root / name)]
        printed = io.StringIO()
        with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(io.StringIO()):
            self.status = run.main([*arguments, *options])
        return printed.getvalue()

    def assert_error(self, message, printed):
        self.assertIn(message, printed)
        self.assertIn("| lsdl | 0 | 0 | 0 |", printed)
        self.assertEqual(self.status, 1)

    def test_right_answer(self):
        output = solution(2, 1, 5) + solution(1, 2, 4) + "==========\n%%%mzn-stat: moves=77\n"
        printed = self.bench(output, "--statistics", "moves", solvers="lsdl,gecode")
        self.assertRegex(printed, r"2015/pair/three \| min \| \*\*4\*\* .* \*\*4\*\* .* 77 \|")
        self.assertIn("| lsdl | 1 | 1 | 1 |", printed)
        self.assertEqual(self.status, 0)

    @unittest.skipUnless(list(CHECKOUT.glob("lib/*/lsdl.*")), "lsdl is not built")
    def test_lsdl_itself(self):
        printed = self.bench("", "--lsdl", str(CHECKOUT))
        self.assertIn("| 2015/pair/three | min | **4** ", printed)
        self.assertEqual(self.status, 0)

    def test_wrong_solutions(self):
        for values in (1, 1, 3), (1, 2, 3), (0, 2, 2):
            self.assert_error("wrong solution", self.bench(solution(*values)))
        self.assert_error("solution not confirmed", self.bench("cost = 4;\n----------\n"))
        self.assert_error("unreadable solution", self.bench("cost = ;\n----------\n"))

    def test_domains_of_arrays_are_checked(self):
        self.write(
            "archive/2015/pair/pair.mzn", "int: n; array[1..2] of var {1, n}: a;\nsolve satisfy;"
        )
        answer = "a = array1d(1..2, [1, {}]);\n----------\n"
        self.assertIn("solved", self.bench(answer.format(3)))
        for value in 2, 4:
            self.assert_error("wrong solution", self.bench(answer.format(value)))

    def test_models_that_take_no_answer_as_data(self):
        answer = "a = array1d(1..2, [{}, 2]);\ny = 3;\n----------\n"
        for items in "var 1..ub(a[1]): y;", "var 1..3: y; a = [_, 2];":
            model = f"int: n; array[1..2] of var 1..n: a; {items} constraint a[1] < 2;"
            self.write("archive/2015/pair/pair.mzn", model + "\nsolve satisfy;")
            self.assertIn("solved", self.bench(answer.format(1)))
            self.assert_error("wrong solution", self.bench(answer.format(2)))

    def test_hidden_variables_are_checked(self):
        self.write("archive/2016/hidden/m.mzn", HIDDEN)
        answer = "shown = 1;\nunmarked = {};\ncopy_of_s = array1d(1..2, {});\n----------\n"
        only = "--problems", "hidden"
        self.assertIn("solved", self.bench(answer.format(2, [1, 2]), *only))
        self.assert_error("wrong solution", self.bench(answer.format(2, [1, 1]), *only))
        self.assert_error("wrong solution", self.bench(answer.format(1, [1, 2]), *only))

    def test_false_proofs(self):
        printed = self.bench(solution(2, 1, 5) + "==========\n", solvers="lsdl,gecode")
        self.assert_error("false proof that 5 is optimal: gecode has a solution of cost 4", printed)
        printed = self.bench("=====UNSATISFIABLE=====\n")
        self.assert_error("false proof that there is no solution", printed)

    def test_crash(self):
        self.assert_error("exit status 3: oops", self.bench("", then="echo oops >&2; exit 3"))

    def test_late_solutions_do_not_count(self):
        late = f"sleep 0.6; cat <<E\n{solution(1, 2, 4)}E\nsleep 60"
        with mock.patch.object(runs, "PATIENCE", 0.7):
            printed = self.bench(solution(2, 1, 5), "--time-limit", "0.3", then=late)
        self.assertIn("| 5 at ", printed)
        self.assertIn("1 had too little of a core", printed)
        self.assertEqual(self.status, 0)

    @unittest.skipUnless(Path("/proc/self/stat").exists(), "CPU time is read from /proc")
    def test_cpu_time_leaves_out_waiting(self):
        then = f"sleep 0.7; cat <<E\n{solution(1, 2, 4)}E\nwhile :; do :; done"
        printed = self.bench("", "--time-limit", "0.3", "--cpu-time", then=then)
        self.assertIn("| 4 at 0.0", printed)
        self.assertIn("1 of 0.3 s of CPU time |", printed)
        self.assertEqual(self.status, 0)

    def test_reuse_runs_no_peer(self):
        printed = self.bench(solution(1, 2, 4), "--reuse", str(self.root), solvers="lsdl,cpsat")
        self.assertRegex(printed, r"\| 4 at \S+ \| not run \|")
        self.assertIn("| cpsat | 0 | 0 | 0 | none |", printed)

    def test_reuse_and_losses(self):
        peers = self.root / "peers"
        self.bench("", "--results", str(peers), solvers="gecode")
        options = "--reuse", str(peers)
        both = "lsdl,gecode"
        self.assertIn("worse on 1", self.bench(solution(2, 1, 5), *options, solvers=both))
        for output in solution(1, 2, 4), solution(1, 2, 4) + "==========\n":
            self.assertIn("Instances: 1", self.bench(output, *options, "--losses", solvers=both))
        self.assertIn("Instances: 0", self.bench("", *options, "--losses", solvers=both))
        self.assertEqual({each.solver for each in results.load(self.root / "results")}, {"lsdl"})

    def test_a_changed_library_flattens_again(self):
        first = self.bench("", "--flatten")
        self.assertEqual(self.bench("", "--flatten"), first)
        self.library.write_text('constraint abort("broken");')
        self.assert_error("broken", self.bench(solution(1, 2, 4)))

    def test_an_old_model_is_left_out(self):
        self.write("archive/2008/old/m.mzn", "var 1..2: x :: is_output;\nsolve satisfy;")
        printed = self.bench(solution(1, 2, 4))
        self.assertRegex(printed, r"2008/old/m \| .*is_output")
        self.assertIn("Instances: 1; left out: 1", printed)
        self.assertEqual(self.status, 0)


# Constraints on array[1..4] of var -1..3: x, and array[1..3] of var bool: b.
CONSTRAINTS = [
    "all_different(x) /\\ table([x[1], x[2]], [| 0, 1 | 2, 2 | 3, -1 |]) /\\ x[3] = max(x)",
    "circuit(array1d(0..3, x))",
    "subcircuit([x[i] | i in 1..3]) /\\ x[4] = min(x)",
    "inverse([x[1], x[2]], array1d(0..1, [x[3], x[4]]))",
    "regular(x, 2, 3, [| 2, 1, 0 | 0, 2, 1 |], 1, {2})",
    "x[3] >= 0 /\\ cumulative([x[1], x[2], 1], [2, abs(x[3]), 2], [2 * b[1], 1, 1], x[4])",
    "disjunctive([x[1], x[2]], [abs(x[3]), 3]) /\\ disjunctive_strict([x[4], 0], [abs(x[3]), 2])",
    "diffn([x[1], 0], [x[2], 1], [abs(x[3]) + 1, 2], [abs(x[4]) + 1, 2])",
    "x[1] div x[2] = x[3] \\/ x[1] mod x[2] = x[4] * x[3]",
    "x[x[1]] = [3, 0, 2][x[2]] /\\ b[x[3]] /\\ (b[1] <-> x[4] in {0, 2})",
    "xorall(b) /\\ (b[1] < b[2] <-> x[1] + x[2] != x[3]) /\\ (b[3] -> x[1] < x[4] /\\ not b[2])",
    "global_cardinality(x, [0, 2], [x[1], 1]) /\\ lex_less([x[1], x[2]], [x[3], x[4]])",
    "alldifferent_except_0(x) /\\ count(x, x[1], 2) /\\ value_precede(0, 2, x) /\\ nvalue(x) = 3",
]


@needs_minizinc
class PeersModels(InFolder):
    """Each peer's model has the same solutions as MiniZinc's own decompositions."""

    def flat_files(self, library):
        plain = self.write("plain/redefinitions.mzn", "").parent
        description = {"id": "plain", "name": "plain", "version": "1", "mznlib": str(plain)}
        file = self.write("plain.msc", json.dumps(description | {"executable": "fzn-gecode"}))
        reference = Library("plain", "0", ("--solver", str(file)))
        for number, constraint in enumerate(CONSTRAINTS):
            text = 'include "globals.mzn"; array[1..4] of var -1..3: x; array[1..3] of var bool: b;'
            model = self.write(f"{number}.mzn", f"{text} constraint {constraint}; solve satisfy;")
            instance = archive.Instance(str(number), 2019, (model,))
            files = [flatten(instance, each, self.root) for each in (library, reference)]
            self.assertEqual([flat.failure for flat in files], [None, None], constraint)
            yield constraint, files[0].fzn, gecode_solutions(files[1].fzn)

    def test_gecode(self):
        for constraint, file, expected in self.flat_files(gecode_library(self.root)):
            self.assertTrue(expected, constraint)
            self.assertEqual(gecode_solutions(file), expected, constraint)

    @needs_ortools
    def test_cpsat(self):
        for constraint, file, expected in self.flat_files(own_library("cpsat", self.root)):
            self.assertEqual(cpsat_solutions(file), expected, constraint)

    @needs_ortools
    def test_cpsat_runs(self):
        self.write("2015/pair/m.mzn", PAIR + "n = 3;")
        arguments = [str(self.root), "--solvers", "cpsat,cpsat-lns"]
        arguments += ["--work", str(self.root / "work"), "--results", str(self.root / "results")]
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            self.assertEqual(run.main(arguments), 0)
        saved = results.load(self.root / "results")
        self.assertEqual([(each.cost, each.completed is None) for each in saved], [(4, False)] * 2)


def solutions(output):
    blocks = output.split("----------")[:-1]
    return {frozenset(re.findall(r"(\w+) = .*\[(.*)\]", block)) for block in blocks}


def gecode_solutions(file):
    return solutions(subprocess.check_output(["fzn-gecode", "-a", file], text=True))


def cpsat_solutions(file):
    from ortools.sat.python import cp_model

    from cpsat_solver import FlatModel

    class Printer(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            flat.show(list(self.response_proto.solution))

    flat, solver = FlatModel(file, annotations=True), cp_model.CpSolver()
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.num_workers = 1
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        solver.solve(flat.model, Printer())
    return solutions(printed.getvalue())


if __name__ == "__main__":
    unittest.main()
