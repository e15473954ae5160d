"""Timing and memory, each in a process of its own."""

import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    values: int = 1

    @property
    def nanoseconds(self) -> float:
        return self.seconds / self.values * 1e9


def process(*words: object, status: int = 0, **environment: str) -> tuple[Cost, str]:
    """Wall time from start to exit, peak resident memory, and the output."""
    start = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, *map(str, words)],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        env=os.environ | environment,
    ) as child:
        assert child.stdout is not None
        output = child.stdout.read()
        _, code, usage = os.wait4(child.pid, 0)
    if os.waitstatus_to_exitcode(code) != status:
        sys.exit(f"{words} failed:\n{output}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)), output


def command(*words: object, repeats: int = 1, status: int = 0, **environment: str) -> Cost:
    """The fastest of several runs of `siamsun`, start-up included."""
    costs = [process("-m", "siamsun", *words, status=status, **environment)[0] for _ in range(repeats)]
    return min(costs, key=lambda cost: cost.seconds)


def case(name: str, *arguments: object) -> Cost:
    """A function of cases.py, which times itself. Libraries are held to one thread."""
    cost, output = process(Path(__file__).with_name("cases.py"), name, *arguments, **ONE_THREAD)
    seconds, values = json.loads(output.splitlines()[-1])
    return Cost(seconds, cost.megabytes, values)
