"""Times the tests of a pyodide-recipes checkout under pytest-pyodide and the test command."""

import ctypes
import hashlib
import json
import os
import re
import shutil
import sys
import zipfile
from argparse import Namespace
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from xml.etree import ElementTree

import harness

# pytest-pyodide runs only on the Python version of its guest.
PYTHON = "python3.14"
PYODIDE = "314.0.8"
PLATFORM = "pyemscripten_2026_0_wasm32"

# Recipes whose packages, with all that they need, have pure or wasm wheels on the index. httpx and
# micropip are left out, since their tests use the network.
RECIPES = """
    boost-histogram certifi cloudpickle frozenlist idna ipython jedi jiter joblib jsonpatch
    jsonpointer msgspec multidict narwhals numpy packaging peewee platformdirs protobuf pydantic
    pytest pytest-asyncio pytest-benchmark requests simplejson sqlalchemy sympy termcolor urllib3
    wrapt xxhash xyzservices yarl
""".split()  # noqa: SIM905

# These versions replace those of the recipes for which the index has no fitting wheel.
VERSIONS = {
    "atomicwrites": "1.4.0",
    "boost-histogram": "1.8.1",
    "jiter": "0.21.0",
    "msgspec": "0.23.0",
    "numpy": "2.6.0rc1",
    "pydantic": "2.14.4",
    "pydantic-core": "2.50.5",
    "typing-extensions": "4.16.0",
    "typing-inspection": "0.4.4",
    "xxhash": "4.1.0",
}

WORK = harness.WORK / "recipes"
CHECKOUT = WORK / "checkout"
DIST = CHECKOUT / "dist"
_PEER = WORK / "peer-env" / ("Scripts" if os.name == "nt" else "bin") / "python"
_PR_SET_CHILD_SUBREAPER = 36
_YAML_TO_JSON = (
    "import json, sys, yaml;"
    "print(json.dumps([yaml.load(open(f, 'rb'), yaml.BaseLoader) for f in sys.argv[1:]]))"
)


def _canonical(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


def _needed_recipes() -> dict[str, dict]:
    """Return the recipes under test, those that pytest-pyodide always loads, and their needs."""
    files = sorted(CHECKOUT.glob("packages/*/meta.yaml"))
    parsed = json.loads(harness.run(_PEER, "-c", _YAML_TO_JSON, *files))
    known = {
        _canonical(file.parent.name): recipe | {"file": file}
        for file, recipe in zip(files, parsed, strict=True)
    }
    needed: dict[str, dict] = {}
    pending = [*RECIPES, "pytest", "tblib"]
    while pending:
        name = _canonical(pending.pop())
        if name not in needed:
            needed[name] = known[name]
            pending += known[name].get("requirements", {}).get("run", [])
    return needed


def _apply_patches(wheel: Path, patches: list[Path]) -> None:
    """Patch a wheel with GNU patch, as the recipe's build would."""
    tree = harness.fresh("recipes/unpacked")
    shutil.unpack_archive(wheel, tree / "src", "zip")
    for patch in patches:
        # Status 1 is allowed, because a patch may change setup.py, which a wheel lacks.
        options = ["-p1", "--force", "--no-backup-if-mismatch", f"--input={patch}"]
        output = harness.run("patch", *options, directory=tree, statuses=(0, 1))
        if "FAILED" in output or "patching file" not in output:
            sys.exit(output)
    with zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in sorted((tree / "src").rglob("*")):
            if file.is_file():
                archive.write(file, file.relative_to(tree / "src"))


def _lock_entry(name: str, recipe: dict, version: str) -> dict:
    wheel = next(f for f in DIST.glob("*.whl") if _canonical(f.name.split("-")[0]) == name)
    if patches := recipe["source"].get("patches"):
        _apply_patches(wheel, [recipe["file"].parent / patch for patch in patches])
    return {
        "name": name,
        "version": version,
        "file_name": wheel.name,
        "sha256": hashlib.sha256(wheel.read_bytes()).hexdigest(),
        "install_dir": "site",
        "package_type": "package",
        "imports": recipe["package"].get("top-level", [name]),
        "depends": [_canonical(each) for each in recipe.get("requirements", {}).get("run", [])],
    }


def _build_distribution() -> None:
    """Fill dist as `pyodide build-recipes` would, but with wheels from the index."""
    shutil.copytree(harness.runtime(PYODIDE), DIST)
    recipes = _needed_recipes()
    versions = {
        name: VERSIONS.get(name, each["package"]["version"]) for name, each in recipes.items()
    }
    for name in VERSIONS:
        file = recipes[name]["file"]
        file.write_text(
            re.sub(r"(?m)^  version: .*", f"  version: {versions[name]}", file.read_text(), count=1)
        )
    options = ["--no-deps", "--only-binary=:all:", f"--platform={PLATFORM}", f"--dest={DIST}"]
    pins = (f"{name}=={version}" for name, version in versions.items())
    harness.run(_PEER, "-m", "pip", "download", *options, *pins)
    lockfile = json.loads((DIST / "pyodide-lock.json").read_text())
    lockfile["packages"] = {
        name: _lock_entry(name, recipe, versions[name]) for name, recipe in recipes.items()
    }
    (DIST / "pyodide-lock.json").write_text(json.dumps(lockfile))


def install(checkout: str | None, python: str) -> None:
    """Set up the checkout and pytest-pyodide. The runtime must already be in the cache."""
    if (WORK / "ready").exists():
        return
    if not checkout:
        sys.exit("Name a checkout of pyodide-recipes with --recipes.")
    if not shutil.which(python):
        sys.exit(f"pytest-pyodide needs {PYTHON}. Name its executable with --recipes-python.")
    harness.fresh("recipes")
    shutil.copytree(checkout, CHECKOUT, ignore=shutil.ignore_patterns(".git", "dist"))
    harness.run(python, "-m", "venv", WORK / "peer-env")
    harness.run(_PEER, "-m", "pip", "install", "pytest-pyodide==0.59.4", "pyyaml")
    _build_distribution()
    (WORK / "ready").touch()


def _outcomes(xml: Path) -> dict[str, str]:
    """Return outcomes by test, without the passing import checks, which pytest-pyodide lacks."""
    outcomes = {}
    for case in ElementTree.parse(xml).iter("testcase"):
        name = re.sub(r"^[^[]*::", "", case.attrib["name"])
        tags = {child.tag for child in case}
        is_red = tags & {"failure", "error"}
        outcome = "failed" if is_red else "skipped" if "skipped" in tags else "passed"
        if is_red or not name.startswith("import "):
            outcomes[f"{case.attrib['classname']}::{name}"] = outcome
    return outcomes


def _timed(work: Callable[[], object]) -> tuple[float, float]:
    """Return the wall time, and the CPU time of all processes.

    Both tools exit before some of their children do, so those are adopted and waited for.
    """
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    before = os.times()
    wall = harness.seconds(work)
    with suppress(ChildProcessError):
        while sys.platform == "linux":
            os.wait()
    after = os.times()
    return wall, sum(after[2:4]) - sum(before[2:4])


def _files() -> list[Path]:
    return [file for name in RECIPES for file in CHECKOUT.glob(f"packages/{name}/test_*.py")]


def _run_peer() -> None:
    command = [_PEER, "-m", "pytest", "-q", "--runtime=node", f"--junitxml={WORK / 'peer.xml'}"]
    harness.run(*command, *_files(), directory=CHECKOUT, statuses=(0, 1))


def _run_library(xml: str, *arguments: object) -> None:
    options = ["--pyodide=./dist", "--engine=NODE", f"--junit-xml={WORK / xml}"]
    harness.cli("test", *options, *arguments, directory=CHECKOUT, statuses=(0, 1))


def _run_files() -> None:
    """Run the test files in one session, which is the same work that pytest-pyodide does."""
    _run_library("files.xml", "--", *_files())


def _run_recipes() -> None:
    """Run a session and an import check for each recipe, which is more than pytest-pyodide does."""
    _run_library("recipes.xml", *(f"--recipe=packages/{name}" for name in RECIPES))


def compare() -> None:
    """Print the outcomes, and fail unless they are equal test by test."""
    theirs = _outcomes(WORK / "peer.xml")
    runs = {name: _outcomes(WORK / f"{name}.xml") for name in ("files", "recipes")}
    harness.head("", "Passed", "Failed", "Skipped or expected to fail")
    for title, outcomes in ({"pytest-pyodide": theirs} | runs).items():
        counts = Counter(outcomes.values())
        harness.row(title, counts["passed"], counts["failed"], counts["skipped"])
    differences = [
        f"{name}: {theirs.get(name, 'missing')} there, {ours.get(name, 'missing')} in {title}"
        for title, ours in runs.items()
        for name in sorted(theirs.keys() | ours.keys())
        if theirs.get(name) != ours.get(name)
    ]
    if differences:
        sys.exit("\n".join(differences))


def against_the_peer(options: Namespace) -> None:
    empty = harness.fresh("recipes-runtime")
    (empty / "test_boot.py").write_text("def test_boot(): pass\n")
    harness.cli("test", f"--pyodide={PYODIDE}", "test_boot.py", directory=empty)
    install(options.recipes, options.recipes_python)
    harness.head(f"{len(RECIPES)} recipes", "Wall time", "CPU time", "Times faster, in wall time")
    theirs, cpu = _timed(_run_peer)
    harness.row("pytest-pyodide", theirs, cpu, "")
    harness.forget_derived_files()
    runs = [("The files, with an empty cache", _run_files)]
    runs += [("The files", _run_files)] * options.runs + [("The recipes", _run_recipes)]
    for title, work in runs:
        ours, cpu = _timed(work)
        harness.row(title, ours, cpu, f"{theirs / ours:.1f}")
    compare()
