"""Runs lsdl and its peers on the MiniZinc Challenge. docs/benchmarks.md has the method."""

import argparse
import shutil
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import product
from pathlib import Path

import report
import results
from archive import YEARS, Instance, select
from check import check_solution, contradiction
from flatten import flatten, own_library
from hidden import revealed
from runs import SLOWDOWN, Run, execute
from solvers import CHECKOUT, PEERS, Solver, find_solver, gecode_library

FLAT_MEGABYTES = 50
QUICK_INSTANCES = 18


def years(text: str) -> range:
    first, dash, last = text.partition("-")
    span = range(int(first or YEARS[0]), int(last or (YEARS[-1] if dash else first)) + 1)
    if not span or span[0] not in YEARS or span[-1] not in YEARS:
        raise argparse.ArgumentTypeError(f"the benchmark has the years {YEARS[0]} to {YEARS[-1]}")
    return span


def names(text: str) -> list[str]:
    return text.split(",")


def folder(text: str) -> Path:
    return Path(text).resolve()


def positive(text: str) -> float:
    if not 0 < float(text) < float("inf"):
        raise argparse.ArgumentTypeError(f"{text} is not a positive number")
    return float(text)


def count(text: str) -> int:
    positive(text)
    return int(text)


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("archive", type=folder, help="a copy of MiniZinc/mzn-challenge")
    add("--solvers", type=names, default=["lsdl", *PEERS], help="names or .msc files")
    add("--problems", type=names, help="only these problems")
    add("--years", type=years, default=YEARS, help="such as 2008-2016")
    add("--quick", action="store_true", help=f"{QUICK_INSTANCES} evenly spaced problems")
    add("--losses", action="store_true", help="only where lsdl's last run fell behind a peer")
    add("--time-limit", type=positive, default=10.0, help="seconds for each run")
    add("--peer-time-limit", type=positive, help="if it is not the same")
    add("--cpu-time", action="store_true", help="count CPU time, on a busy Linux machine")
    add("--threads", type=count, default=1, help="threads for each run")
    add("--seed", type=int, default=1)
    add("--jobs", type=count, default=1, help="runs at a time")
    add("--lsdl", type=folder, default=CHECKOUT, help="the built checkout to run")
    add("--work", type=folder, default=CHECKOUT / "build/challenge", help="for the flat files")
    add("--results", type=folder, default=CHECKOUT / "build/challenge/results", help="for the runs")
    add("--reuse", type=folder, help="run only lsdl, and take the peers' runs from this folder")
    add("--resume", action="store_true", help="make only the runs that --results lacks")
    add("--saved", action="store_true", help="make no run: report on the saved ones")
    add("--flatten", action="store_true", help="make no run: list each solver's flat files")
    add("--statistics", type=names, default=[], help="statistics of lsdl to show as columns")
    options = parser.parse_args(arguments)
    if options.cpu_time and options.threads > 1:
        parser.error("--cpu-time is for one thread")
    return options


class Benchmark:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.interrupted = False
        self.gecode = gecode_library(options.work)
        self.names = [Path(name).name.removesuffix(".msc") for name in options.solvers]
        self.solvers = {  # Those that may be run
            name: find_solver(given, options.work, options.lsdl)
            for name, given in zip(self.names, options.solvers, strict=True)
            if not options.saved and (name == "lsdl" or not options.reuse)
        }
        self.own: dict[str, list[Run]] = defaultdict(list)
        self.reused: dict[str, list[Run]] = defaultdict(list)
        for run in results.load(options.results):
            self.own[run.instance].append(run)
        if options.reuse and not options.reuse.is_dir():
            sys.exit(f"{options.reuse} is no folder of saved runs.")
        for run in results.load(options.reuse) if options.reuse else []:
            if run.solver != "lsdl":
                self.reused[run.instance].append(run)

    def choose(self) -> tuple[list[Instance], list[list[str]]]:
        """The instances to run, and those left out, each with the reason."""
        options = self.options
        instances = select(options.archive)
        if not instances:
            sys.exit(f"{options.archive} has no folders such as 2019/amaze.")
        if unknown := set(options.problems or []) - {each.problem for each in instances}:
            sys.exit(f"No such problem: {', '.join(sorted(unknown))}")
        instances = [
            revealed(each, options.work)
            for each in instances
            if each.year in options.years and each.problem in (options.problems or [each.problem])
        ]
        with ThreadPoolExecutor(options.jobs) as pool:
            reasons = dict(
                zip(instances, pool.map(self.reason_to_leave_out, instances), strict=True)
            )
        kept = [each for each in instances if not reasons[each]]
        if options.quick and len(kept) > QUICK_INSTANCES:
            kept = [kept[i * len(kept) // QUICK_INSTANCES] for i in range(QUICK_INSTANCES)]
        if options.losses:
            kept = list(filter(self.last_lost, kept))
        return kept, [[each.name, reason] for each, reason in reasons.items() if reason]

    def reason_to_leave_out(self, instance: Instance) -> str | None:
        """Only the peers' libraries decide: a failure with any other counts against its solver."""
        for library in own_library("cpsat", self.options.work), self.gecode:
            flat = flatten(instance, library, self.options.work)
            if flat.failure:
                return flat.failure.replace(f"{self.options.archive}/", "")
            if flat.fzn.stat().st_size > FLAT_MEGABYTES * 10**6:
                return f"the flat file has over {FLAT_MEGABYTES} MB"
        return None

    def last_lost(self, instance: Instance) -> bool:
        """Compares the last run of lsdl with the peers' saved runs, at the limit that it had."""
        ours = [run for run in self.own[instance.name] if run.solver == "lsdl"]
        if not ours:
            return False
        last, saved = ours[-1], self.own[instance.name] + self.reused[instance.name]
        limit = self.options.peer_time_limit or last.limit
        found = (results.latest(saved, name, limit, last.threads) for name in self.names)
        row = self.judged({**{run.solver: run for run in found if run}, "lsdl": last})
        return report.standing(row) == "worse" or report.unproved(row)

    def obtain(self, solver: str, instance: Instance) -> Run | None:
        options = self.options
        saved = self.reused[instance.name]
        if options.resume or options.saved:
            saved = self.own[instance.name] + saved
        run = results.latest(saved, solver, self.limit(solver), options.threads)
        if run is None and solver in self.solvers:
            run = self.measure(self.solvers[solver], instance)
            if self.interrupted:  # So was the checker, perhaps.
                return None
            results.save(options.results, run)
            print(run.instance, run.solver, run.error or report.describe(run), file=sys.stderr)
        return run

    def limit(self, solver: str) -> float:
        own = self.options.time_limit
        return float(own if solver == "lsdl" else self.options.peer_time_limit or own)

    def measure(self, solver: Solver, instance: Instance) -> Run:
        options = self.options
        flat = flatten(instance, solver.library, options.work)
        goal, _ = flatten(instance, self.gecode, options.work).goal()
        run = Run(instance.name, solver.name, self.limit(solver.name), options.threads, goal)
        run.cpu_time = options.cpu_time
        if flat.failure:
            return replace(run, error=flat.failure)
        _, objective = flat.goal()
        wall_limit = run.limit * SLOWDOWN if run.cpu_time else run.limit
        command = solver.command(flat.fzn, goal, wall_limit, run.threads, options.seed)
        solution = execute(command, run, objective, solver.starts_late)
        if solution is not None and not run.error:
            run.error = check_solution(instance, flat, run, solution, self.gecode)
            if run.error:
                run.error += f" ({results.save_solution(options.results, run, solution)})"
        return run

    def judged(self, row: report.Row) -> report.Row:
        """Marks each proof that a solution contradicts, even one of a longer or earlier run."""
        instance = next(iter(row.values())).instance
        known = [*row.values(), *self.reused[instance], *self.own[instance]]
        return {
            solver: replace(run, error=run.error or contradiction(run, known))
            for solver, run in row.items()
        }

    def rows(self, instances: list[Instance]) -> list[report.Row]:
        jobs = product(self.names, instances)
        rows: dict[str, report.Row] = {instance.name: {} for instance in instances}
        with ThreadPoolExecutor(self.options.jobs) as pool:
            try:
                for run in filter(None, pool.map(lambda job: self.obtain(*job), jobs)):
                    rows[run.instance][run.solver] = run
            except KeyboardInterrupt:
                self.interrupted = True
                pool.shutdown(cancel_futures=True)
        return [self.judged(row) for row in rows.values() if row]


def main(arguments: list[str]) -> int:
    options = parse(arguments)
    if not (shutil.which("minizinc") and shutil.which("fzn-gecode")):
        sys.exit("MiniZinc or Gecode is missing. Run: sh scripts/install-packages.sh bench")
    benchmark = Benchmark(options)
    instances, left_out = benchmark.choose()
    if options.flatten:
        for solver, instance in product(benchmark.solvers.values(), instances):
            flat = flatten(instance, solver.library, options.work)
            print(instance.name, solver.name, flat.failure or flat.fzn, flush=True)
        return 0
    rows = benchmark.rows(instances)
    print(report.instance_table(rows, benchmark.names, options.statistics))
    if left_out:
        print(report.table(["Left out", "Reason"], left_out))
    if errors := report.errors(rows):
        print(report.table(["Instance", "Solver", "Error"], errors))
    print(f"Instances: {len(rows)}; left out: {len(left_out)}. Threads: {options.threads}.\n")
    print(report.summary(rows, benchmark.names), end="")
    return 1 if errors or benchmark.interrupted else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
