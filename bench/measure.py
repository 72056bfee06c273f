"""Times whole processes."""
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True, order=True)
class Run:
    seconds: float
    cpu_seconds: float
    peak_mb: float
    output: str


def measure(command: list[str], folder: Path) -> Run:
    """Peak memory comes from GNU time: a child of this process would count Python's memory as its own."""
    with tempfile.NamedTemporaryFile("r") as usage:
        timed = ["time", "--format", "%U %S %M", "--output", usage.name, *command]
        start = time.perf_counter()
        output = subprocess.run(timed, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout
        seconds = time.perf_counter() - start
        user, system, peak_kb = map(float, usage.read().split())
    return Run(seconds, user + system, peak_kb / 1024, output)


def median_runs(commands: list[list[str]], folder: Path, rounds: int) -> list[Run]:
    """The median run of each command. They take turns, after a round that warms the caches."""
    runs = [[measure(command, folder) for command in commands] for _ in range(rounds + 1)]
    return [sorted(column)[rounds // 2] for column in zip(*runs[1:])]


def print_head(*columns: str) -> None:
    print_row(*columns)
    print_row("---", *["--:"] * (len(columns) - 1))


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)
