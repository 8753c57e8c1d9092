"""Times the first and later runs on GraalWasm, with its interpreter or its compiler."""

import os
import re
from argparse import Namespace
from functools import partial

import harness
import speed

PYODIDE = "314.0.8"
_NO_NODE = "-Djunit.pyodide.node=no-such-program"


def _compiler() -> list[str]:
    """Download the Graal compiler, and return the JVM options of docs/engines.md that enable it."""
    directory = harness.WORK / "compiler"
    for artifact in [
        "compiler:compiler",
        "truffle:truffle-compiler",
        "sdk:word",
        "sdk:collections",
    ]:
        harness.run(
            *("mvn", "-q", "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy"),
            *(f"-Dartifact=org.graalvm.{artifact}:25.0.2", f"-DoutputDirectory={directory}"),
        )
    path = os.pathsep.join(map(str, directory.glob("*.jar")))
    return ["-XX:+UnlockExperimentalVMOptions", "-XX:+EnableJVMCI", f"--upgrade-module-path={path}"]


def measure(arguments: Namespace) -> None:
    options = ["-Djunit.pyodide.engine=GRAALWASM", *(_compiler() if arguments.compiler else [])]
    one, many = speed.project(1, 1, PYODIDE), speed.project(20, 10, PYODIDE)
    speed.launch(one, 1, 1, "-Djunit.pyodide.engine=NODE")
    harness.head(
        *("Empty cache", "The same with Node", "First test", "Each further class"),
        *("Six imports", "A loop", "20 classes of 10 tests"),
    )
    harness.forget_derived_files()
    assisted = harness.seconds(partial(harness.java, one, *options, "Steps", "first"))
    harness.forget_derived_files()
    cold = harness.seconds(partial(harness.java, one, *options, _NO_NODE, "Steps", "first"))
    harness.java(one, *options, "Steps", "all")
    speed.launch(one, 1, 1, *options)
    first = harness.seconds(partial(harness.java, one, *options, "Steps", "first"))
    steps = re.findall(r"step (\S+)", harness.java(one, *options, "Steps", "all"))
    all_classes = harness.seconds(partial(speed.launch, many, 20, 10, *options))
    harness.row(cold, assisted, first, *map(float, steps), all_classes)
