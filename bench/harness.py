"""Helpers that the benchmarks share, to build the jar, time whole processes and print tables."""

import os
import platform
import shutil
import statistics
import subprocess
import sys
import time
from argparse import Namespace
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

BENCH = Path(__file__).resolve().parent
ROOT = BENCH.parent
WORK = ROOT / "target/bench"
CACHE = WORK / "cache"
JUNIT = WORK / "junit.classpath"
WHEELS = ROOT / "src-test-wheels/target/wheels"

_java_home: list[str] = []


def run(*command: object, directory: Path = WORK, statuses: Iterable[int] = (0,)) -> str:
    """Run a program to its end, and return its output."""
    program = shutil.which(str(command[0])) or str(command[0])
    done = subprocess.run(
        [program, *map(str, command[1:])],
        cwd=directory,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        check=False,
    )
    output = done.stdout.decode(errors="replace")
    if done.returncode not in statuses:
        sys.exit(f"{output[-6000:]}\n{command[0]} ended with status {done.returncode}.")
    return output


def seconds(work: Callable[[], object], runs: int = 1) -> float:
    """Return the median wall time of several runs."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


class Comparison(NamedTuple):
    """The same work, done by another tool and by this library."""

    work: str
    beside: str
    theirs: Callable[[], object]
    ours: Callable[[], object]


def compare(comparisons: list[Comparison], options: Namespace) -> None:
    """Print the timings. Each round runs every row, so that a busy machine slows both sides."""
    rounds = [
        [(seconds(each.theirs), seconds(each.ours, options.runs)) for each in comparisons]
        for _ in range(options.rounds)
    ]
    head("Work", "Beside", "Its time", "junit-pyodide", "Times faster")
    for each, times in zip(comparisons, zip(*rounds, strict=True), strict=True):
        theirs, ours = map(statistics.median, zip(*times, strict=True))
        ratios = [one / other for one, other in times]
        factor = f"{theirs / ours:.1f} ({min(ratios):.1f} to {max(ratios):.1f})"
        row(each.work, each.beside, theirs, ours, factor)


def tool(name: str) -> str:
    return str(Path(_java_home[0], "bin", name)) if _java_home else name


def jar() -> Path:
    return next((ROOT / "junit-pyodide/target").glob("*-cli.jar"))


def class_path(*directories: Path) -> str:
    """Return a class path of the directories, the library with its dependencies, and JUnit."""
    return os.pathsep.join([*map(str, directories), str(jar()), JUNIT.read_text().strip()])


def prepare(options: Namespace) -> None:
    WORK.mkdir(parents=True, exist_ok=True)
    _java_home.extend(filter(None, [options.java_home]))
    if options.java_home:  # The `junit-pyodide` command looks for Java on the PATH.
        os.environ["PATH"] = os.pathsep.join([tool(""), os.environ["PATH"]])
    if not options.no_build:
        run("mvn", "-q", "compile", "-pl", "src-test-wheels", directory=ROOT)
        junit = ["-DincludeGroupIds=org.junit", f"-Dmdep.outputFile={JUNIT}"]
        goals = ["package", "dependency:build-classpath", "-pl", "junit-pyodide"]
        run("mvn", "-q", "-Dquick", "-DskipTests", *goals, *junit, directory=ROOT)
    java = run(tool("java"), "--version").splitlines()[0]
    node = run("node", "--version").strip()
    print(f"{os.cpu_count()} cores, {platform.system()} {platform.machine()}, {java}, Node {node}")


def cli(*arguments: object, directory: Path = WORK, statuses: Iterable[int] = (0,)) -> str:
    cache = f"-Djunit.pyodide.cache.dir={CACHE}"
    return run(
        tool("java"), cache, "-jar", jar(), *arguments, directory=directory, statuses=statuses
    )


def fresh(name: str) -> Path:
    """Return an empty directory to work in."""
    shutil.rmtree(WORK / name, ignore_errors=True)
    (WORK / name).mkdir(parents=True)
    return WORK / name


def compile_java(directory: Path, *others: str) -> None:
    """Compile a directory's sources, and the named classes of bench/, against the jar."""
    sources = [*directory.glob("*.java"), *(BENCH / f"{name}.java" for name in ("Launch", *others))]
    run(tool("javac"), "-proc:none", "-g", "-cp", class_path(), "-d", directory, *sources)


def java(directory: Path, *arguments: object) -> str:
    """Run a JVM on the classes of a directory."""
    options = ["--enable-native-access=ALL-UNNAMED", f"-Djunit.pyodide.cache.dir={CACHE}"]
    return run(
        tool("java"), *options, "-cp", class_path(directory), *arguments, directory=directory
    )


def runtime(version: str) -> Path:
    """Return a release's directory in the cache. An earlier run must have downloaded it."""
    return next(CACHE.glob(f"*/runtimes/{version}"))


def forget_derived_files() -> None:
    """Empty the cache, except for its downloads."""
    for directory in CACHE.glob("*/derived"):
        shutil.rmtree(directory)


def head(*titles: str) -> None:
    print()
    row(*titles)
    print("|---" * len(titles) + "|")


def row(*cells: object) -> None:
    texts = (f"{cell:.2f} s" if isinstance(cell, float) else str(cell) for cell in cells)
    print(f"| {' | '.join(texts)} |", flush=True)


def lockfile(_options: Namespace) -> None:
    directory = fresh("lockfile")
    compile_java(directory, "LockfileBenchmark")
    print(java(directory, "LockfileBenchmark", directory / "work"))
