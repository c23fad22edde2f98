"""Makes one run of a FlatZinc solver, and records what it printed when."""

import os
import re
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

GRACE = 0.2  # Seconds past the limit in which output still counts.
PATIENCE = 3  # Seconds past the limit until SIGTERM, and from then until SIGKILL.
BUILDING = 300  # Seconds for a solver whose clock starts only when it says so.
SLOWDOWN = 20  # A clock of CPU time runs at most this many times slower than the wall's.


@dataclass
class Run:
    instance: str
    solver: str
    limit: float
    threads: int
    goal: str
    trace: list[tuple[float, int]] = field(default_factory=list)  # Seconds and cost of solutions
    completed: float | None = None  # When nothing was left to do: a proof, or a goal's solution.
    error: str | None = None
    statistics: dict[str, str] = field(default_factory=dict)
    cpu_time: bool = False  # Whether its seconds are of CPU time, or of the wall clock.
    cpu_share: float = 1  # The first over the second

    @property
    def cost(self) -> int | None:
        return self.trace[-1][1] if self.trace else None

    @property
    def rank(self) -> float:
        """Lower is better. A proof that there is no solution is an answer too."""
        if self.cost is None:
            return float("inf") if self.completed is None else 0
        return -self.cost if self.goal == "maximize" else self.cost

    @property
    def answered(self) -> bool:
        return bool(self.trace) or self.completed is not None

    @property
    def starved(self) -> bool:
        """Whether other work took enough of its core to matter."""
        needed = 1 / SLOWDOWN if self.cpu_time else 0.9
        return self.completed is None and self.cpu_share < needed

    def until(self, limit: float) -> "Run":
        """The run as it stood at an earlier limit."""
        trace = [point for point in self.trace if point[0] <= limit + GRACE]
        in_time = self.completed is not None and self.completed <= limit + GRACE
        return replace(
            self, limit=limit, trace=trace, completed=self.completed if in_time else None
        )


class Watchdog(threading.Thread):
    """Holds the clock of a process, and stops its group when it overruns."""

    def __init__(self, pid: int, limit: float, cpu_time: bool) -> None:
        super().__init__(daemon=True)
        self.pid, self.cpu_time = pid, cpu_time
        self.sent: list[int] = []
        self.done = threading.Event()
        self.restart(limit)

    def restart(self, limit: float) -> None:
        self.origin, self.limit = self.now(), limit

    def now(self) -> tuple[float, float]:
        return time.monotonic(), cpu_seconds(self.pid) if self.cpu_time else 0

    def seconds(self) -> float:
        wall, cpu = (now - then for then, now in zip(self.origin, self.now(), strict=True))
        return round(max(cpu, wall / SLOWDOWN) if self.cpu_time else wall, 3)

    def run(self) -> None:
        steps = [(PATIENCE, signal.SIGTERM), (2 * PATIENCE, signal.SIGKILL)]
        if self.cpu_time:  # The solver's own limit is on the wall clock.
            steps.insert(0, (0, signal.SIGINT))
        while steps and not self.done.wait(0.02):
            if self.limit + steps[0][0] <= self.seconds():
                self.send(steps.pop(0)[1])

    def send(self, number: int) -> None:
        self.sent.append(number)
        with suppress(ProcessLookupError):
            os.killpg(self.pid, number)


def cpu_seconds(pid: int) -> float:
    """Of a process that has not been waited for, without its children."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def execute(command: list[str], run: Run, objective: str, starts_late: bool) -> str | None:
    """Fills in the run, and returns the text of its last solution within the limit."""
    start = time.monotonic()
    with (
        tempfile.TemporaryFile("w+", errors="replace") as errors,
        subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=errors,
            errors="replace",
            process_group=0,
        ) as child,
    ):
        assert child.stdout
        watchdog = Watchdog(child.pid, BUILDING if starts_late else run.limit, run.cpu_time)
        watchdog.start()
        try:
            solution = listen(child.stdout, run, objective, watchdog, starts_late)
            os.waitid(os.P_PID, child.pid, os.WEXITED | os.WNOWAIT)
        finally:
            watchdog.done.set()
            watchdog.join()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        run.cpu_share = round((usage.ru_utime + usage.ru_stime) / (time.monotonic() - start), 2)
        run.statistics["peakMB"] = str(usage.ru_maxrss // 1024)
        if signal.SIGTERM in watchdog.sent:
            run.statistics["overran"] = "true"
        ended_as_asked = {0, *(-n for n in watchdog.sent), *(128 + n for n in watchdog.sent)}
        if child.returncode not in ended_as_asked:
            errors.seek(0)
            run.error = f"exit status {child.returncode}: {' '.join(errors.read().split())[-300:]}"
    return solution


def listen(
    lines: Iterable[str], run: Run, objective: str, watchdog: Watchdog, starts_late: bool
) -> str | None:
    solution, cost = None, 0
    block: list[str] = []
    for line in lines:
        now, mark = watchdog.seconds(), line.strip()
        in_time = now <= run.limit + GRACE
        if mark == "% started" and starts_late:
            watchdog.restart(run.limit)
        elif found := re.match(r"%%%mzn-stat:? (\w+)=(.*)", mark):
            run.statistics[found[1]] = found[2]
        elif mark == "----------":
            if in_time and cost != run.cost:
                run.trace.append((now, cost))
                if run.goal == "satisfy":
                    run.completed = now
            if cost == run.cost:
                solution = "".join(block)
            block = []
        elif mark in ("==========", "=====UNSATISFIABLE====="):
            if in_time and bool(run.trace) != (mark == "=========="):
                run.error = f"printed {mark} after {len(run.trace)} solutions"
            elif in_time and run.completed is None:
                run.completed = now
        elif mark in ("=====ERROR=====", "=====UNBOUNDED====="):
            run.error = f"printed {mark}"
        elif not mark.startswith(("%", "=====")):
            block.append(line)
            if found := re.fullmatch(rf"{re.escape(objective)} *= *(-?\d+);", mark):
                cost = int(found[1])
    return solution
