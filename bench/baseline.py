"""Times this build beside other builds of the library, such as the last release."""

import os
import statistics
import sys
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path

import by_hand
import harness
import projects
import speed


def _bodies(directory: Path, classes: int, tests: int, jar: Path) -> None:
    path = os.pathsep.join([str(directory), str(jar), harness.JUNIT.read_text().strip()])
    cache = f"-Djunit.pyodide.cache.dir={harness.CACHE}"
    command = [harness.tool("java"), cache, "-cp", path, "Launch", classes, classes * tests]
    harness.run(*command, directory=directory)


def _suite(directory: Path, tests: list[str], jar: Path) -> None:
    """Run the command with the options that the wheel's launcher gives the JVM."""
    archive = f"-XX:SharedArchiveFile={harness.WORK / 'baseline' / jar.name}.jsa"
    sharing = ["-XX:+AutoCreateSharedArchive", archive, "-Xlog:disable"]
    java = [harness.tool("java"), *speed.QUICK_JVM, *sharing]
    options = [f"-Dcache.dir={harness.CACHE}", f"-Dreport.dir={harness.WORK / 'baseline/report'}"]
    options += ["--project=.", f"--pyodide={by_hand.PYODIDE}", "-Ddependencies=index"]
    command = [*java, "-jar", jar, "test", *options, "--", *tests]
    output = harness.run(*command, directory=directory, statuses=(0, 1))
    if " passed" not in output.splitlines()[-1]:
        sys.exit(f"{output[-6000:]}\nNo test has passed with {jar}.")


def _workloads() -> dict[str, Callable[[Path], None]]:
    work: dict[str, Callable[[Path], None]] = {
        name: partial(_bodies, speed.project(*size), *size)
        for name, size in speed.WORKLOADS.items()
    }
    directory = projects.download(by_hand.PROJECT)
    work[f"One test of {by_hand.PROJECT}"] = partial(_suite, directory, [by_hand.ONE_TEST])
    work[f"{by_hand.PROJECT}'s suite"] = partial(_suite, directory, [])
    return work


def compare(options: Namespace) -> None:
    """Print the median time of each build with warm caches. The builds take turns in each round."""
    if not options.baseline:
        sys.exit("Name the command line's jar of another build with --baseline.")
    jars = [harness.jar(), *(Path(name).resolve() for name in options.baseline)]
    if len({jar.name for jar in jars}) < len(jars):
        sys.exit("Give each jar a name of its own, such as released.jar.")
    harness.fresh("baseline")
    workloads = _workloads()
    harness.head("Work", "This build", *(jar.stem for jar in jars[1:]))
    for name, work in workloads.items():
        # The first run fills the caches, and the second starts from them.
        for jar in jars * 2:
            work(jar)
        times: dict[Path, list[float]] = {jar: [] for jar in jars}
        for number in range(options.rounds):
            for jar in jars[:: -1 if number % 2 else 1]:
                times[jar].append(harness.seconds(partial(work, jar)))
        harness.row(name, *map(statistics.median, times.values()))
