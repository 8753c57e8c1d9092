"""Measures the memory that long runs and large values take, and checks what they leave behind."""

import os
import re
import sys
import time
from argparse import Namespace
from pathlib import Path

import harness

CLASSES, TESTS = 200, 50

_CLASS = """
import io.github.junitpyodide.*;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.*;

@RunInPyodide(wheels = "{wheels}/tiny_ext-*.whl")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class Test{number} {{
  @BeforeAll @Python("import os, tiny_ext; mine = {number}") static void prepare() {{}}
  {tests}
}}
"""
_PASSES = '@PythonTest("assert tiny_ext.add(mine, {0}) == {1}") void passes{0}() {{}}'
_TROUBLE = [
    '@PythonTest("tiny_ext.trap()") void crashes() {}',
    '@PythonTest("tiny_ext.recurse()") void crashes() {}',
    '@PythonTest("os._exit(0)") void crashes() {}',
    "@CpuLimit(value = 100, unit = TimeUnit.MILLISECONDS)"
    ' @PythonTest("tiny_ext.spin()") void isKilled() {}',
]


def soak(options: Namespace) -> None:
    directory = harness.fresh("soak")
    for number in range(CLASSES):
        tests = [_PASSES.format(test, number + test) for test in range(TESTS)]
        if number % 2:
            tests[number % TESTS] = _TROUBLE[number // 2 % len(_TROUBLE)]
        ordered = "\n".join(f"@Order({at}) {test}" for at, test in enumerate(tests))
        source = _CLASS.format(wheels=harness.WHEELS.as_posix(), number=number, tests=ordered)
        (directory / f"Test{number}.java").write_text(source)
    harness.compile_java(directory)
    temporary = harness.fresh("soak-temporary")
    os.environ["TMPDIR"] = str(temporary)
    settings = [f"-Djunit.pyodide.engine={options.engine}", "-Djunit.pyodide.grace=200ms"]
    settings += [f"-Djava.io.tmpdir={temporary}", "-Dsamples=10"]
    start = time.perf_counter()
    output = harness.java(directory, *settings, "Launch", CLASSES, CLASSES * TESTS)
    print(f"\nEvery outcome was right, in {time.perf_counter() - start:.0f} s.")
    harness.head("Tests", "JVM's heap", "JVM", "Engine's processes")
    for sample in re.findall(r"(\d+) tests: heap (.*), JVM (.*), engine (.*), proc", output):
        harness.row(*sample)
    time.sleep(2)
    pids = re.findall(r"\d+", "".join(re.findall(r"processes \[(.*)]", output)))
    left = [*temporary.iterdir(), *(pid for pid in pids if Path("/proc", pid, "exe").exists())]
    if left:
        sys.exit(f"Files or processes were left: {left}")
    print("No process or temporary file was left.")


def large_values(options: Namespace) -> None:
    directory = harness.fresh("large-values")
    harness.compile_java(directory, "LargeValues")
    engine = f"-Djunit.pyodide.engine={options.engine}"
    heap = "-Xmx1g" if options.engine == "GRAALWASM" else "-Xmx320m"
    harness.head("Work", "Time", "Allocated in the JVM", "Rise of the engine's peak memory")
    print(*re.findall(r"(?m)^\|.*", harness.java(directory, engine, heap, "LargeValues")), sep="\n")
