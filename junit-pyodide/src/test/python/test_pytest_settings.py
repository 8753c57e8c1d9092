"""Tests how the settings of pytest-xdist and pytest-timeout become messages to Java."""

import pytest

ONE_TEST = {"test_a.py": "def test_a(): pass"}
AUTO_HOOK = {"conftest.py": "def pytest_xdist_auto_num_workers(config): return 6"}


@pytest.mark.parametrize(
    ("arguments", "files", "expected"),
    [
        ("", {}, None),
        ("-n 0", {}, None),
        ("-n 4", {}, (4, None)),
        ("-n3", {}, (3, None)),
        ("-n auto --maxprocesses 2", {}, (None, 2)),
        ("-n logical", AUTO_HOOK, (6, None)),
        ("-d --tx 2*popen --tx popen", {}, (3, None)),
        ("-n 4 --dist each", {}, (1, None)),
        ("-p xdist", {"pytest.ini": "[pytest]\naddopts = -n 5"}, (5, None)),
    ],
)
def test_xdists_options_ask_for_interpreters(project, run_suite, arguments, files, expected):
    project.write({**ONE_TEST, **files})
    session = run_suite("pytest", *arguments.split())
    asked = session.offer["parallelism"]
    assert (asked and (asked["interpreters"], asked["most"])) == expected
    assert session.kinds == {"test_a": []}


def test_xdists_variable_gives_the_number_for_auto(project, run_suite, monkeypatch):
    monkeypatch.setenv("PYTEST_XDIST_AUTO_NUM_WORKERS", "7")
    project.write(ONE_TEST)
    assert run_suite("pytest", "-nauto").offer["parallelism"]["interpreters"] == 7


@pytest.mark.parametrize(
    ("mode", "groups"),
    [("load", [0, 1, 2, 2, 4, 4]), ("loadscope", [0, 0, 2, 2, 0, 5]), ("loadfile", [0] * 5 + [5])],
)
def test_xdists_mode_decides_which_tests_stay_together(project, run_suite, mode, groups):
    marked = "import pytest\n@pytest.mark.xdist_group('db')\ndef test_marked(): pass\n"
    plain = "def test_a(): pass\ndef test_b(): pass\n"
    in_class = "class TestC:\n  def test_c(self): pass\n  def test_d(self): pass\n"
    project.write({"test_a.py": plain + in_class + marked, "test_b.py": marked})
    session = run_suite("pytest", "-n2", f"--dist={mode}", "--strict-markers", order=[])
    names = session.offer["parallelism"]["groups"]
    assert [names.index(name) for name in names] == groups


def limits(host):
    """Returns the changes of the time limit. None stands for the library's own limit."""
    changes = (each for each in host.messages if each["type"].lower().endswith("timelimit"))
    return [(each["millis"], each["setting"]) if "millis" in each else None for each in changes]


@pytest.mark.parametrize(
    ("arguments", "variable", "expected"),
    [
        ([], "", [(3000, "timeout in pytest.ini"), None]),
        ([], "2", [(2000, "PYTEST_TIMEOUT"), None]),
        (["--timeout=0.0001"], "2", [(1, "pytest's --timeout"), None]),
        (["--timeout=inf"], "", [(10**12, "pytest's --timeout"), None]),
        (["--timeout", "0"], "2", []),
        (["-p", "no:timeout"], "2", []),
    ],
)
def test_the_first_timeout_that_is_set_wins(
    project, run_suite, host, monkeypatch, arguments, variable, expected
):
    monkeypatch.setenv("PYTEST_TIMEOUT", variable)
    project.write({**ONE_TEST, "pytest.ini": "[pytest]\ntimeout = 3"})
    assert run_suite("pytest", *arguments).kinds == {"test_a": []}
    assert limits(host) == expected


def test_a_timeout_may_be_a_number_in_pytests_toml_table(project, run_suite, host):
    project.write({**ONE_TEST, "pyproject.toml": "[tool.pytest]\ntimeout = 1.5"})
    run_suite("pytest")
    assert limits(host) == [(1500, "timeout in pyproject.toml"), None]


def test_a_mark_overrides_the_timeout_and_a_wrong_one_fails_only_its_test(project, run_suite, host):
    source = """
        import pytest
        @pytest.mark.timeout("soon")
        def test_wrong(): pass
        @pytest.mark.timeout(0)
        def test_off(): pass
        @pytest.mark.timeout(2, "thread")
        def test_marked(): pass
    """
    project.write({"test_a.py": source})
    session = run_suite("pytest", "--timeout=9", "--strict-markers")
    assert session.kinds == {"test_wrong": ["error"], "test_off": [], "test_marked": []}
    assert "is 'soon'. Give a number of seconds." in session.error("test_wrong")["message"]
    assert limits(host) == [(2000, "@pytest.mark.timeout"), None]


@pytest.mark.parametrize(
    ("func_only", "events"),
    [
        (False, ["timeLimit", "set-up", "tear-down", "defaultTimeLimit"]),
        (True, ["set-up", "timeLimit", "defaultTimeLimit", "tear-down"]),
    ],
)
def test_func_only_leaves_fixtures_outside_the_limit(project, run_suite, host, func_only, events):
    source = f"""
        import pytest
        from junit_pyodide._host import send
        @pytest.fixture
        def slow():
            send({{"type": "set-up"}})
            yield
            send({{"type": "tear-down"}})
        @pytest.mark.timeout(1, func_only={func_only})
        def test_a(slow): pass
    """
    project.write({"test_a.py": source})
    run_suite("pytest")
    assert [each["type"] for each in host.messages if each["type"] in events] == events


def test_a_session_timeout_stops_after_the_running_test(project, run_suite):
    project.write({"test_a.py": "def test_a(): pass\ndef test_b(): pass"})
    session = run_suite("pytest", "--session-timeout=1e-9")
    assert list(session.results) == ["test_a"]
    assert session.ending["stopReason"].endswith("1e-09 s (pytest's --session-timeout)")


def test_a_projects_own_option_of_the_same_name_keeps_its_meaning(project, run_suite, host):
    project.write(
        {
            "conftest.py": "def pytest_addoption(parser): parser.addoption('--timeout')",
            "test_a.py": "def test_a(pytestconfig): assert pytestconfig.option.timeout == 'long'",
        }
    )
    assert run_suite("pytest", "--timeout=long").kinds == {"test_a": []}
    assert limits(host) == []


@pytest.mark.parametrize(
    ("argument", "message"),
    [
        ("-nmany", "-n is 'many'. Give a number of interpreters."),
        ("--timeout=nan", "pytest's --timeout is nan. Give a number of seconds."),
        ("-oasyncio_mode=fast", "asyncio_mode is 'fast'. Give one of auto, strict."),
    ],
)
def test_a_wrong_value_is_a_usage_error(run_suite, argument, message):
    ending = run_suite("pytest", argument).ending
    assert (ending["status"], ending["cause"]["message"]) == (4, message)
