"""Tests what the session side of pytest_pyodide asks of Java, and how it reads the answers."""

import marshal
import pickle
from base64 import b64decode, b64encode

import pytest

from pytest_pyodide import NodeRunner, _calls, _java, run_in_pyodide
from pytest_pyodide._transfer import PackedError
from pytest_pyodide.copy_files_to_pyodide import copy_files_to_emscripten_fs


def answer(status="done", text="", output=""):
    return {"type": "fixture", "status": status, "text": text, "output": output}


def reply(value, output=""):
    return answer(text=b64encode(pickle.dumps(value)).decode(), output=output)


def returned(value, output=""):
    return reply(_calls.Returned(pickle.dumps(value)), output)


class Fixtures:
    """Java's side of the fixtures. It gives the calls the prepared answers, and then None."""

    def __init__(self):
        self.questions, self.calls, self.answers = [], [], []

    def __call__(self, question):
        self.questions.append(question)
        if question["type"] != "call":
            return (
                answer("refused", "no such") if "absent" in question.get("names", ()) else answer()
            )
        self.calls.append(pickle.loads(b64decode(question["request"]))[0])
        return self.answers.pop(0) if self.answers else returned(None)


@pytest.fixture
def java(host):
    fixtures = Fixtures()
    host.answer = lambda message: fixtures(message["question"])
    return fixtures


@run_in_pyodide(packages=["numpy"])
def add(selenium, a, b=2, *, c=3):
    return a + b + c


def test_a_function_is_sent_with_its_defaults_and_its_source_and_packages_only_once(java):
    selenium, java.answers = NodeRunner(), [returned(6, "printed\n")]
    assert (add(selenium, 1), selenium.logs) == (6, "printed")
    add(selenium, 1)
    first, second = java.calls
    assert [each["type"] for each in java.questions] == ["load", "call", "call"]
    assert marshal.loads(first.marshalled_code) == add.__wrapped__.__code__
    assert pickle.loads(first.pickled_arguments) == ([1, 2], {"c": 3})
    assert ("    return a + b + c\n" in first.source, second.source) == (True, None)


def test_a_function_needs_a_selenium_fixture_first():
    with pytest.raises(ValueError, match="must have a name that starts with 'selenium'"):
        run_in_pyodide(lambda driver: None)
    with pytest.raises(TypeError, match="add needs a selenium fixture first, not 0"):
        add(0, 1)


def test_an_exception_is_raised_again_and_the_interpreter_stays(java):
    selenium, java.answers = NodeRunner(), [reply(_calls.Raised(PackedError.of(KeyError(5), None)))]
    with pytest.raises(KeyError, match="5"):
        add(selenium, 1)
    add(selenium, 1)
    assert len({each["interpreter"] for each in java.questions}) == 1


@pytest.mark.parametrize(
    ("status", "error"),
    [("crashed", _java.InterpreterCrashed), ("over_limit", _java.LimitExceeded)],
)
def test_after_a_crash_a_new_interpreter_gets_the_same_packages(java, status, error):
    selenium, java.answers = NodeRunner(), [answer(status, "it died")]
    selenium.load_package("pandas")
    with pytest.raises(error, match="it died"):
        add(selenium, 1)
    add(selenium, 1)
    close, load, call = java.questions[-3:]
    assert (close["type"], load["names"]) == ("close", ["pandas", "numpy"])
    assert close["interpreter"] != load["interpreter"] == call["interpreter"]


def test_a_running_call_learns_whether_its_packages_were_loaded(java):
    java.answers = [reply(_calls.PackagesNeeded([name], [])) for name in ("scipy", "absent")]
    add(NodeRunner(), 1)
    assert java.calls[1:] == [_calls.PackagesLoaded(None), _calls.PackagesLoaded("no such")]


@pytest.mark.parametrize(
    ("entry", "recurse", "sent"),
    [
        ("d/a.txt", True, ["d/a.txt"]),
        (("d/a.txt", "/b.txt"), True, ["/b.txt"]),
        (("d", "to"), True, ["to/a.txt", "to/sub/b.py", "x.whl"]),
        ("d", False, ["d/a.txt", "x.whl"]),
        (("d/*/*.py", "to"), True, ["to/sub/b.py"]),
    ],
)
def test_files_are_copied_and_wheels_installed(project, java, entry, recurse, sent):
    project.write(dict.fromkeys(["d/a.txt", "d/sub/b.py", "d/x.whl"], "content"))
    copy_files_to_emscripten_fs([entry], NodeRunner(), recurse_directories=recurse)
    assert [tuple(call) for call in java.calls] == [(name, b"content") for name in sent]


SUITE = """
    import pytest
    from pytest_pyodide import run_in_pyodide
    def test_host(): pass
    @pytest.mark.driver_timeout(1.5)
    @run_in_pyodide
    def test_guest(selenium): pass
    @pytest.mark.xfail_browsers(node="too slow", chrome="other")
    def test_xfails(selenium): pass
    def test_unsupported(selenium): selenium.goto("page")
"""


def test_marks_and_unsupported_features(project, run_suite):
    project.write({"test_a.py": SUITE})
    fixtures = Fixtures()
    results = run_suite("pytest", "--strict-markers", fixtures=fixtures).results
    assert {name: [e["message"] for e in each["errors"]] for name, each in results.items()} == {
        "test_host": [],
        "test_guest[node]": [],
        "test_xfails[node]": ["Expected failure: too slow"],
        "test_unsupported[node]": ["junit-pyodide does not offer pytest-pyodide's selenium.goto"],
    }
    assert [(each["type"], each.get("millis")) for each in fixtures.questions] == [
        ("call", 1500),
        ("close", None),
    ]


@pytest.mark.parametrize(
    ("runtime", "passed"),
    [("host", ["test_host"]), ("node-no-host", ["test_guest[node]"]), ("chrome", [])],
)
def test_the_runtime_option_selects_tests_and_cannot_change_the_engine(
    project, run_suite, runtime, passed
):
    project.write({"test_a.py": SUITE})
    session = run_suite("pytest", f"--runtime={runtime}", fixtures=Fixtures())
    assert [name for name, kinds in session.kinds.items() if not kinds] == passed
    assert session.ending["status"] == (0 if passed else 4)
