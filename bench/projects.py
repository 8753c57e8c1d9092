"""Compares `test --project .` with plain pytest on stock Pyodide, test by test."""

import json
import shlex
import shutil
import sys
from argparse import Namespace
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

import harness

FOR_PYODIDE = ["--python-version=3.14", "--platform=pyemscripten_2026_0_wasm32"]


class Project(NamedTuple):
    """A project to compare.

    `arguments` replace the project's own pytest arguments. Stock pytest also gets `for_stock`.
    """

    requirement: str
    arguments: str = ""
    for_stock: str = ""
    requirements: str = ""
    has_sdist: bool = True
    passes_more_here: bool = False


PROJECTS = {
    # Its sdist declares no test dependencies. On stock, pytest-asyncio refuses the running loop.
    "async-lru": Project(
        "async-lru==2.5.0",
        for_stock="-o asyncio_default_fixture_loop_scope=function",
        requirements="pytest-asyncio pytest-cov pytest-timeout",
        passes_more_here=True,
    ),
    "attrs": Project("attrs==26.1.0"),
    "boost-histogram": Project("boost-histogram==1.8.1"),
    "click": Project("click==8.5.1"),
    "humanize": Project("humanize==4.17.0"),
    "markdown-it-py": Project("markdown-it-py==4.4.0"),
    "msgspec": Project("msgspec==0.23.0"),
    "numpy": Project(
        "numpy==2.6.0rc1",
        "--pyargs numpy.fft numpy.linalg numpy.polynomial -m 'not slow'"
        " -W ignore::PendingDeprecationWarning",
        has_sdist=False,
    ),
    "tomlkit": Project("tomlkit==0.15.3"),
    "toolz": Project("toolz==1.2.0"),
}


def download(name: str) -> Path:
    """Download and unpack the project's sdist, put its wheel in dist/, and return the directory."""
    project = PROJECTS[name]
    directory = harness.fresh(f"projects/{name}")
    pip = [sys.executable, "-m", "pip", "download", "--no-deps", project.requirement, "-d"]
    if project.has_sdist:
        harness.run(*pip, directory, f"--no-binary={name}")
        shutil.unpack_archive(next(directory.glob("*.tar.gz")), directory)
        directory = next(directory.glob("*/PKG-INFO")).parent
    harness.run(*pip, directory / "dist", "--only-binary=:all:", *FOR_PYODIDE)
    return directory


def _ours(directory: Path, project: Project, work: Path) -> dict[str, str]:
    xml = work / "results.xml"
    options = ["--project=.", "-Ddependencies=index", f"-Dreport.dir={work}", f"--junit-xml={xml}"]
    options += [f"--requirement={name}" for name in project.requirements.split()]
    arguments = ["test", *options, "--", *shlex.split(project.arguments)]
    output = harness.cli(*arguments, directory=directory, statuses=(0, 1))
    (work / "ours.log").write_text(output)
    words = {"failure": "failed", "error": "failed", "skipped": "skipped"}
    return {
        case.attrib["name"]: next((words[child.tag] for child in case), "passed")
        for case in ElementTree.parse(xml).iter("testcase")
    }


def job_for_stock(directory: Path, requirements: list[str], work: Path) -> dict[str, Any]:
    """Return what the library would install for a project, as a job for `stock_pytest.mjs`."""
    file = work / "plan.json"
    plan_of = [harness.tool("java"), "-cp", harness.jar(), harness.BENCH / "PlanOf.java"]
    harness.run(*plan_of, file, harness.CACHE, *requirements, directory=directory)
    job: dict[str, Any] = json.loads(file.read_text())
    return job


def _stock(directory: Path, project: Project, work: Path) -> dict[str, str]:
    job_file, outcomes = work / "job.json", work / "outcomes.jsonl"
    job = job_for_stock(directory, project.requirements.split(), work)
    arguments = shlex.split(project.arguments) or job["arguments"]
    arguments += ["--continue-on-collection-errors", *shlex.split(project.for_stock)]
    job_file.write_text(json.dumps(job | {"arguments": arguments, "outcomes": str(outcomes)}))
    script = harness.BENCH / "stock_pytest.mjs"
    output = harness.run("node", script, job_file, directory=directory, statuses=range(256))
    (work / "stock.log").write_text(output)
    found: dict[str, str] = {}
    for line in outcomes.read_text().splitlines() if outcomes.exists() else []:
        test, outcome = json.loads(line)
        found[test] = "failed" if found.get(test) == "failed" else outcome
    return found


def _counts(outcomes: dict[str, str]) -> str:
    counts = Counter(outcomes.values())
    return ", ".join(f"{counts[word]:,}" for word in ("passed", "failed", "skipped"))


def compare(options: Namespace) -> None:
    """Exit with status 1 if an outcome differs. The logs stay in target/bench/comparisons."""
    harness.head("Project", "Stock: passed, failed, skipped", "The library", "Differences")
    differences = []
    for name in options.project or PROJECTS:
        project = PROJECTS.get(name, Project(name))
        directory = download(name) if name in PROJECTS else Path(name).resolve()
        work = harness.fresh(f"comparisons/{Path(name).name}")
        ours, stock = _ours(directory, project, work), _stock(directory, project, work)
        if not stock:
            sys.exit(f"Stock Pyodide ran no test of {name}: see {work / 'stock.log'}")
        differing = [test for test in stock | ours if ours.get(test) != stock.get(test)]
        title = project.requirement.replace("==", " ")
        harness.row(title, _counts(stock), _counts(ours), len(differing))
        if project.passes_more_here:
            differing = [
                t for t in differing if (stock.get(t), ours.get(t)) != ("failed", "passed")
            ]
        differences += [
            f"{name}: {t}: {stock.get(t)} on stock, {ours.get(t)} here" for t in differing
        ]
    if differences:
        sys.exit("\n".join(differences))
