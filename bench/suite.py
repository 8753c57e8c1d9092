"""Times msgspec's own suite under bare pytest and under the test command."""

import json
import re
import shutil
import statistics
import sys
from argparse import Namespace
from collections.abc import Callable
from functools import partial

import harness

PYODIDE = "314.0.8"
MSGSPEC = "msgspec==0.23.0"
PACKAGES = [MSGSPEC, "attrs==26.1.0", "typing_extensions==4.16.0", "pytest==9.2.0"]


def _counts(output: str) -> str:
    return str(re.findall(r"(\d+ (?:failed|passed).*) in \d", output)[-1])


def msgspec(options: Namespace) -> None:
    directory = harness.fresh("msgspec")
    download = [sys.executable, "-m", "pip", "download", "-d"]
    harness.run(*download, directory, "--no-deps", "--no-binary=msgspec", MSGSPEC)
    for_pyodide = ["--python-version=3.14", "--platform=pyemscripten_2026_0_wasm32"]
    harness.run(*download, directory / "wheels", "--only-binary=:all:", *for_pyodide, *PACKAGES)
    shutil.unpack_archive(next(directory.glob("*.tar.gz")), directory)
    source = next(directory.glob("msgspec-*/pyproject.toml")).parent
    outputs: list[str] = []

    def command(*more: str, statuses: tuple[int, ...] = (0,)) -> None:
        wheels = ["--wheel", directory / "wheels", "--pyodide", PYODIDE]
        arguments = ["test", *wheels, *more, "--", "tests/unit"]
        outputs.append(harness.cli(*arguments, directory=source, statuses=statuses))

    def bare() -> None:
        job = directory / "job.json"
        wheels = [str(wheel) for wheel in (directory / "wheels").iterdir()]
        runtime = str(harness.runtime(PYODIDE))
        job.write_text(
            json.dumps({"runtime": runtime, "wheels": wheels, "arguments": ["tests/unit"]})
        )
        script = harness.BENCH / "stock_pytest.mjs"
        outputs.append(harness.run("node", script, job, directory=source))

    command()
    harness.head("msgspec's suite", "Result", "Time")
    works: dict[str, Callable[[], None]] = {
        "Bare `pytest.main` on Node": bare,
        "`test`": command,
        "`test`, two interpreters": partial(command, "-Dsuite.interpreters=2"),
    }
    # The variants take turns, so that a busy minute on the machine does not slow just one.
    rounds = [[harness.seconds(work) for work in works.values()] for _ in range(options.runs)]
    for index, name in enumerate(works):
        time = statistics.median(times[index] for times in rounds)
        harness.row(name, _counts(outputs[index - len(works)]), time)

    marks = source / "tests/unit/utils.py"
    marks.write_text(marks.read_text().replace('sys.platform == "emscripten"', "False"))
    time = harness.seconds(partial(command, statuses=(1,)))
    crashes = len(re.findall(r"(?m)^ERROR .* stack overflow", outputs[-1]))
    result = f"{_counts(outputs[-1])}; {crashes} stack overflows"
    harness.row("`test`, without `emscripten_stack_limited`", result, time)
