"""Tests the files that a session sends to the host, and the replay of several sessions."""

import enum
from pathlib import Path
from xml.etree import ElementTree

import pytest

from junit_pyodide.suite import records
from junit_pyodide.suite.output_files import Output, path_of_option

TESTS = {"test_a.py": "def test_a(): pass\ndef test_b(): assert 0\ndef test_c(): pass"}


def writes(host):
    return [
        (Path(each["message"]["path"]).name, each["message"]["mode"], each["blobs"][0])
        for each in host.sent("outputs")
        if each["message"]["type"] == "write"
    ]


def cases(host):
    """Returns the tags inside each test case of the one XML file that was sent."""
    [(name, mode, content)] = writes(host)
    assert (name, mode) == ("out.xml", "junit_xml")
    found = ElementTree.fromstring(content).iter("testcase")
    return {case.get("name"): [child.tag for child in case] for case in found}


def test_a_session_that_has_seen_the_whole_suite_sends_its_report(project, run_suite, host):
    project.write(TESTS)
    run_suite("pytest", "--junitxml=reports/out.xml")
    assert cases(host) == {"test_a": [], "test_b": ["failure"], "test_c": []}


def test_a_last_session_writes_the_report_from_records_and_javas_results(project, run_suite, host):
    project.write(TESTS)
    run_suite("pytest", "--junitxml=out.xml", complete=False)
    assert writes(host) == []
    sent = [each["message"] for each in host.sent("outputs")]
    a, b, c = (each for each in sent if each["type"] == "record")
    assert [(each["test"], each["failed"]) for each in (a, b)] == [
        ("test_a.py::test_a", False),
        ("test_a.py::test_b", True),
    ]
    results = [
        ("test_a", False, a["data"]),
        ("test_b", True, b["data"]),
        ("test_c", True, c["data"]),
        ("test_crashed", True, None),
        ("test_not_run", False, None),
    ]
    tests = [
        {"id": f"test_a.py::{name}", "failed": failed, "seconds": 1, "message": "x", "data": data}
        for name, failed, data in results
    ]
    replay = {"type": "replay", "tests": tests, "coverage": []}
    session = run_suite("pytest", "--junitxml=out.xml", replay=replay)
    assert (session.results, session.ending["anyFailed"]) == ({}, True)
    assert cases(host) == {
        "test_a": [],
        "test_b": ["failure"],
        "test_c": ["failure"],
        "test_crashed": ["failure"],
        "test_not_run": ["skipped"],
    }


def test_a_log_is_sent_before_its_test_ends(project, run_suite, host):
    project.write({"test_a.py": "import logging\ndef test_a(): logging.warning('hello')"})
    run_suite("pytest", "--log-file=run.log", "--log-file-format=%(message)s")
    assert writes(host) == [("run.log", "log", b""), ("run.log", "log", b"hello\n")]
    assert host.messages[-1]["point"]["type"] == "afterTest"


@pytest.mark.parametrize(("mode", "content"), [("replace", b"old, new"), ("append", b", new")])
def test_only_what_has_changed_is_sent(project, host, mode, content):
    project.write({"out/same.txt": "old", "out/deep/changed.txt": "old"})
    output = Output(project.home / "out", mode)
    project.write({"out/deep/changed.txt": "old, new"})
    output.send()
    assert writes(host) == [("changed.txt", mode, content)]


def test_an_options_value_becomes_an_absolute_path_unless_it_is_a_device(project, monkeypatch):
    monkeypatch.setenv("REPORTS", "out")
    assert path_of_option("$REPORTS/a.xml") == project.home / "out/a.xml"
    assert [path_of_option(value) for value in ("/dev/null", "", None, True)] == [None] * 4


def test_a_record_keeps_plain_data_and_the_text_of_other_objects(host):
    word = enum.StrEnum("Word", "hello").hello
    records.send({"plain": [1, (2.5, None, b"x")], word: [word, Path("a")]})
    [sent] = host.sent("outputs")
    assert records.load(sent["message"]["data"]) == {
        "plain": [1, (2.5, None, b"x")],
        "hello": ["hello", "a"],
    }
