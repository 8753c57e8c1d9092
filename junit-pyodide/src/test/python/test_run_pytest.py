"""Tests sessions of pytest: what is offered to Java, and how each test's outcome is reported."""

import pytest

from junit_pyodide._errors import RefusedError

TERMINAL = {"type": "terminal", "width": 60, "colour": False, "lastFailed": []}
THREE_TESTS = "def test_a(): assert 0\ndef test_b(): assert 0\ndef test_c(): pass"


def test_tests_are_offered_with_their_ids_names_and_lines(project, run_suite):
    source = """
        import pytest
        class TestShop:
            def test_buy(self): pass
        @pytest.mark.parametrize("n", [1])
        def test_size(n): pass
    """
    project.write({"tests/test_a.py": source})
    file = "tests/test_a.py"
    assert [(t["id"], t["names"], t["line"]) for t in run_suite("pytest").offer["tests"]] == [
        (f"{file}::TestShop::test_buy", [file, "TestShop", "test_buy"], 3),
        (f"{file}::test_size[1]", [file, "test_size", "test_size[1]"], 4),
    ]


def test_each_outcome_is_reported(project, run_suite):
    source = """
        import pytest
        @pytest.fixture
        def broken(): assert False
        @pytest.fixture
        def dirty():
            yield
            raise OSError
        def test_passes(): print("unseen")
        def test_fails():
            print("seen")
            assert [1] == [2]
        def test_negation(): assert not 1 == 1
        def test_raises(): raise KeyError
        def test_skips(): pytest.skip("not today")
        @pytest.mark.xfail(reason="bug")
        def test_xfails(): assert False
        @pytest.mark.xfail
        def test_xpasses(): pass
        @pytest.mark.xfail(strict=True)
        def test_strict(): pass
        def test_set_up(broken): pass
        def test_skip_and_tear_down(dirty): pytest.skip()
        def test_no_fixture(absent): pass
        def test_subtests(subtests):
            for n in (0, 1):
                with subtests.test(n=n): assert n
    """
    project.write({"test_a.py": source})
    session = run_suite("pytest")
    assert session.kinds == {
        "test_passes": [],
        "test_fails": ["assertion"],
        "test_negation": ["assertion"],
        "test_raises": ["error"],
        "test_skips": ["skip"],
        "test_xfails": ["skip"],
        "test_xpasses": [],
        "test_strict": ["assertion"],
        "test_set_up": ["error"],
        "test_skip_and_tear_down": ["error", "skip"],
        "test_no_fixture": ["error"],
        "test_subtests": ["assertion"],
    }
    error, results = session.error, session.results
    assert error("test_fails")["explanation"]["compared"] == {"actual": "[1]", "expected": "[2]"}
    assert error("test_negation")["explanation"] is None
    assert (results["test_fails"]["stdout"], results["test_passes"]["stdout"]) == ("seen\n", "")
    assert error("test_skips")["message"] == "not today"
    assert error("test_xfails")["message"] == "Expected failure: bug"
    assert [name for name in results if results[name]["unexpectedPass"]] == ["test_xpasses"]
    assert error("test_set_up")["notes"] == ["in the test's set-up"]
    assert error("test_no_fixture")["message"].startswith("fixture 'absent' not found\n")
    assert error("test_subtests")["notes"] == ["in the subtest test_subtests (n=0)"]
    assert (session.ending["status"], session.ending["anyFailed"]) == (1, True)


def test_java_chooses_the_tests_and_their_order(project, run_suite):
    source = """
        ran = []
        def test_a(): assert ran == ["c"]
        def test_b(): ran.append("b")
        def test_c(): ran.append("c")
    """
    project.write({"test_a.py": source})
    assert run_suite("pytest", order=[2, 0]).kinds == {"test_c": [], "test_a": []}


def test_a_test_that_was_not_called_does_not_pass(project, run_suite):
    project.write({"test_a.py": "def test_a(): pass"})
    message = run_suite("pytest", "--setup-only").error("test_a")["message"]
    assert message.startswith("pytest did not call the test")


def test_maxfail_stops_the_session_and_does_not_count_known_failures(project, run_suite):
    project.write({"test_a.py": THREE_TESTS})
    session = run_suite("pytest", "-x", known_failures=["test_a.py::test_a"])
    assert session.kinds == {"test_a": ["assertion"], "test_b": ["assertion"]}
    assert session.ending["stopReason"] == "stopping after 1 failures"


def test_each_file_reports_its_own_collection_error_and_java_can_leave_one_out(project, run_suite):
    project.write(
        {
            "test_crashes.py": "raise SystemExit('imported')",
            "test_fine.py": "def test_a(): pass",
            "test_missing.py": "import no_such_module",
            "test_skipped.py": "import pytest; pytest.skip('no', allow_module_level=True)",
            "test_syntax.py": "def (",
        }
    )
    session = run_suite("pytest", left_out=["test_crashes.py"])
    assert {file: (e["kind"], e["types"][0]) for file, e in session.collection_errors.items()} == {
        "test_missing.py": ("error", "ModuleNotFoundError"),
        "test_skipped.py": ("skip", "Skipped"),
        "test_syntax.py": ("error", "SyntaxError"),
    }
    assert session.kinds == {"test_a": []}


@pytest.mark.parametrize(("code", "status"), [(42, 42), (2**32, 3)])
def test_an_exit_code_that_java_cannot_hold_is_no_success(project, run_suite, code, status):
    project.write({"test_a.py": f"import pytest\ndef test_a(): pytest.exit('bye', {code})"})
    ending = run_suite("pytest").ending
    assert (ending["status"], ending["cause"]["message"]) == (status, "bye")


@pytest.mark.parametrize(
    ("files", "arguments", "message", "hint"),
    [
        ({}, ["--no-such=1"], "unrecognized arguments: --no-such=1", "missing_plugin"),
        ({}, ["absent.py"], "file or directory not found: absent.py", "missing_tests"),
        ({"conftest.py": "import absent"}, [], "No module named 'absent'", "missing_module"),
        (
            {"pytest.ini": "[pytest]\nzeta = 1\nalpha = 1"},
            ["--strict-config"],
            "Unknown config option: alpha, zeta",
            "missing_plugin",
        ),
        (
            {"pytest.ini": "[pytest]\nrequired_plugins = pytest-xdist>=3 pytest-xdist-extra"},
            [],
            "Missing required plugins: pytest-xdist-extra",
            "missing_plugin",
        ),
    ],
)
def test_a_session_that_cannot_start_says_why(project, run_suite, files, arguments, message, hint):
    project.write(files)
    ending = run_suite("pytest", *arguments).ending
    cause = ending["cause"]
    assert (ending["status"], cause["message"], cause["hint"]) == (4, message, hint)


def test_an_unknown_option_names_the_plugin_that_defines_it(run_suite):
    [note] = run_suite("pytest", "--reruns=2").ending["cause"]["notes"]
    assert note.startswith("pytest-rerunfailures, which defines --reruns, is ")


@pytest.mark.parametrize(
    ("of_project", "typed", "command", "tests"),
    [
        ("-q one", "", "pytest -q one", ["test_a", "test_b"]),
        ("-q one", "two", "pytest two -q", ["test_c"]),
        ("one", "-k test_b", "pytest one -k test_b", ["test_b"]),
        ("one -v", "-x two", "pytest -v -x two", ["test_c"]),
        ("--ignore two one", ".", "pytest . --ignore two", ["test_a", "test_b"]),
    ],
)
def test_the_users_paths_replace_the_projects(
    project, run_suite, of_project, typed, command, tests
):
    project.write(
        {
            "one/test_one.py": "def test_a(): pass\ndef test_b(): pass",
            "two/test_two.py": "def test_c(): pass",
        }
    )
    words = of_project.split()
    session = run_suite("pytest", *words, *typed.split(), of_project=len(words), terminal=TERMINAL)
    assert (session.offer["display"]["command"], list(session.results)) == (command, tests)


def test_a_terminal_gets_pytests_own_text(project, run_suite):
    source = """
        import warnings, pytest
        def test_a():
            warnings.warn("careful")
            assert 1 == 2
        def test_b(): pytest.skip()
        def test_c(): pass
    """
    project.write({"test_a.py": source})
    terminal = {**TERMINAL, "colour": True}
    session = run_suite("pytest", "-v", "-k", "not test_c", "--tb=short", terminal=terminal)
    display, rendering = session.offer["display"], session.error("test_a")["rendering"]
    assert (display["verbosity"], display["deselected"], display["colour"]) == (1, 1, True)
    assert rendering["title"] == "test_a"
    assert rendering["plainText"].startswith(
        "test_a.py:4: in test_a\n    assert 1 == 2\nE   assert"
    )
    assert "\x1b[" in rendering["text"]
    assert session.error("test_b")["rendering"]["title"] == "test_a.py:5"
    summary = session.ending["summary"]
    assert (summary["warningsBeforeTests"], summary["warningsOfTests"]) == (0, 1)
    assert ["UserWarning: careful" in warning for warning in summary["warnings"]] == [True]


def test_an_option_that_cannot_work_is_refused(run_suite):
    cause = run_suite("pytest", "--fixtures", terminal=TERMINAL).ending["cause"]
    assert cause["message"] == "--fixtures is not supported, since it runs no test."


def test_last_failed_uses_the_hosts_failures(project, run_suite):
    stale = '{"test_a.py::test_a": true}'
    project.write({"test_a.py": THREE_TESTS, ".pytest_cache/v/cache/lastfailed": stale})
    terminal = {**TERMINAL, "lastFailed": ["test_a.py::test_b"]}
    assert run_suite("pytest", "--lf", terminal=terminal).ids == ["test_a.py::test_b"]


def test_async_tests_and_fixtures_run_on_pyodides_loop(project, run_suite):
    source = """
        import asyncio, contextvars, pytest
        log, user = [], contextvars.ContextVar("user")
        @pytest.fixture
        async def resource():
            task = asyncio.current_task()
            user.set("me")
            yield 1
            log.append(asyncio.current_task() is task)
        async def forever():
            try: await asyncio.Event().wait()
            finally: log.append("cancelled")
        async def test_passes(resource):
            asyncio.ensure_future(forever())
            await asyncio.sleep(0.001)
            assert (resource, user.get()) == (1, "me")
        def test_has_cleaned_up(): assert log == [True, "cancelled"]
        async def test_fails():
            await asyncio.sleep(0)
            assert False
        async def test_stuck(): await asyncio.Future()
        async def test_generator(): yield
        @pytest.mark.anyio
        async def test_anyio(anyio_backend_name): assert anyio_backend_name == "asyncio"
    """
    project.write({"test_a.py": source})
    session = run_suite("pytest", "--strict-markers")
    assert session.kinds == {
        "test_passes": [],
        "test_has_cleaned_up": [],
        "test_fails": ["assertion"],
        "test_stuck": ["error"],
        "test_generator": ["error"],
        "test_anyio[asyncio]": [],
    }
    assert "something that no Python task will do" in session.error("test_stuck")["message"]


def test_tests_inside_the_source_test_the_wheel(project, run_suite):
    test = "from . import ORIGIN\ndef test_a(): assert ORIGIN == 'wheel'"
    project.write({"src/pkg/__init__.py": "ORIGIN = 'source'", "src/pkg/test_a.py": test})
    project.install({"pkg/__init__.py": "ORIGIN = 'wheel'"})
    assert run_suite("pytest").kinds == {"test_a": []}


def test_a_shipped_test_that_is_older_than_its_source_is_refused(project, run_suite):
    project.write({"pkg/__init__.py": "", "pkg/test_a.py": "def test_new(): pass"})
    project.install({"pkg/__init__.py": "", "pkg/test_a.py": "def test_old(): pass"})
    message = run_suite("pytest").collection_errors["pkg/test_a.py"]["message"]
    assert message.startswith("pkg/test_a.py differs from its copy in the wheel under test")


def test_a_shipped_test_that_a_patch_has_changed_runs_as_patched(project, run_suite):
    project.write({"pkg/__init__.py": "", "pkg/test_a.py": "def test_a(): assert False"})
    wheel = {"pkg/__init__.py": "", "pkg/test_a.py": "def test_a(): pass"}
    project.install(wheel, patched=["pkg/test_a.py"])
    assert run_suite("pytest").kinds == {"test_a": []}


def test_a_copy_that_hides_an_installed_package_is_refused(project, run_suite):
    project.write({"library.py": "", "test_a.py": "import library\ndef test_a(): pass"})
    (project.site / "library.py").touch()
    with pytest.raises(RefusedError, match="The tests import library from the copied "):
        run_suite("pytest")
