"""Tests the JVM options that the wheel's launcher chooses."""

import os
import runpy
import sys
from pathlib import Path

import pytest

# The launcher's package has the same name as the guest's, so its module is loaded by path.
LAUNCHER = Path(__file__).parents[2] / "main/wheel/junit_pyodide"
for_run = runpy.run_path(str(LAUNCHER / "_jvm_options.py"))["for_run"]

QUICK = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]
WHOLE_RUN = "io/github/junitpyodide/CollectedTest\njava/lang/Shutdown\n"
# This `java` logs its call, and writes the archive that its third argument names.
JAVA = '#!/bin/sh\necho "$1" >> "$0.log"\necho archive > "${3#*=}"\n'

pytestmark = pytest.mark.skipif(os.name != "posix", reason="The stand-in for Java is a script.")


class Machine:
    def __init__(self, root):
        self.root, self.java, self.jar = root, root / "java", root / "cli.jar"
        self.java.write_text(JAVA)
        self.java.chmod(0o755)
        (root / "node").touch(0o755)
        self.jar.touch()

    def options(self, *arguments, **variables):
        env = {"PATH": str(self.root), "XDG_CACHE_HOME": str(self.root / "cache"), **variables}
        return for_run(str(self.java), self.jar, list(arguments), env)

    def class_list(self, *arguments, **variables):
        *quick, option = self.options(*arguments, "test", **variables)
        name, _, path = option.partition("=")
        assert (quick, name) == (QUICK, "-XX:DumpLoadedClassList")
        return Path(path)

    def java_calls(self):
        log = self.root / "java.log"
        return log.read_text().split() if log.exists() else []


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


@pytest.mark.parametrize(
    ("arguments", "variables"),
    [
        ([], {}),
        (["report", "test"], {}),
        (["-XX:+UseG1GC", "test"], {}),
        (["-Xshare:off", "test"], {}),
        (["test", "--engine=GraalWasm"], {}),
        (["test"], {"JAVA_TOOL_OPTIONS": "-Da=b '-XX:+UseG1GC'"}),
        (["test"], {"JDK_JAVA_OPTIONS": "-Djunit.pyodide.engine=GRAALWASM"}),
        (["test"], {"PATH": "/no/node/here"}),
    ],
)
def test_the_jvm_is_left_alone_unless_tests_run_on_node(machine, arguments, variables):
    assert machine.options(*arguments, **variables) == []


def test_pytests_arguments_are_not_read(machine):
    assert machine.options("-Xmx1g", "test", "--", "-k", "graalwasm")[:2] == QUICK


def test_the_first_run_lists_classes_the_second_archives_them_and_the_third_reuses_that(machine):
    listing = machine.class_list()
    assert machine.java_calls() == []
    listing.write_text(WHOLE_RUN)
    archive = listing.with_name("classes.jsa")
    sharing = [f"-XX:SharedArchiveFile={archive}", "-XX:+VerifySharedSpaces", "-Xlog:disable"]
    assert machine.options("test") == QUICK + sharing
    os.utime(archive, (0, 0))
    assert machine.options("test") == QUICK + sharing
    assert machine.java_calls() == ["-Xshare:dump"]
    assert list(archive.parent.iterdir()) == [archive]
    assert archive.stat().st_mtime > 0


@pytest.mark.parametrize("line", WHOLE_RUN.splitlines())
def test_the_list_of_an_unfinished_run_is_not_archived(machine, line):
    listing = machine.class_list()
    listing.write_text(line)
    assert (machine.class_list(), machine.java_calls()) == (listing, [])


def test_a_jvm_that_cannot_archive_is_asked_once(machine):
    machine.java.write_text(f"{JAVA}exit 1\n")
    machine.class_list().write_text(WHOLE_RUN)
    assert [machine.options("test"), machine.options("test")] == [QUICK, QUICK]
    assert machine.java_calls() == ["-Xshare:dump"]


@pytest.mark.parametrize("file", ["java", "cli.jar"])
def test_a_new_jvm_or_jar_gets_a_new_archive(machine, file):
    before = machine.class_list().parent
    os.utime(machine.root / file, (0, 0))
    assert machine.class_list().parent != before


def test_the_cache_is_where_java_has_it(machine, monkeypatch):
    def cache(*arguments, **variables):
        return machine.class_list(*arguments, **variables).parents[4].relative_to(machine.root)

    monkeypatch.chdir(machine.root)
    monkeypatch.setenv("HOME", str(machine.root))
    monkeypatch.setattr(sys, "platform", "linux")
    inherited = '-Djunit.pyodide.cache.dir="two words"'
    assert cache() == Path("cache/junit-pyodide")
    assert cache(XDG_CACHE_HOME="") == Path(".cache/junit-pyodide")
    assert cache(JAVA_TOOL_OPTIONS=inherited) == Path("two words")
    assert cache("-Dcache.dir=typed", JAVA_TOOL_OPTIONS=inherited) == Path("typed")


@pytest.mark.parametrize("name", ["100%", "a:b", "cli.jar"])
def test_a_cache_that_the_jvm_cannot_use_costs_only_the_archive(machine, name):
    assert machine.options(f"-Dcache.dir={machine.root / name}", "test") == QUICK
