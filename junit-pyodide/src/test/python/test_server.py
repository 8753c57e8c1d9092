"""Tests whole requests, from their JSON to the reply: bodies, snippets, scopes and limits."""

import json
import linecache
import os
import signal
import sys
import warnings

import pytest

from junit_pyodide import _limits, _scopes, _server
from junit_pyodide._background import Background

CONTEXT = {
    "scopes": [1],
    "stdin": 0,
    "countsCpu": False,
    "traceSteps": 0,
    "converts": False,
    "keepAs": None,
    "endsScope": False,
    "body": {"key": "key", "code": None, "save": False},
}


class Guest:
    def __init__(self, host):
        self.host = host

    def request(self, request, **context):
        envelope = {"id": 5, "request": request, "context": {**CONTEXT, **context}}
        _server.dispatch(json.dumps(envelope), False)
        reply = self.host.messages[-1]
        assert (reply["type"], reply["id"]) == ("done", 5)
        return reply

    def body(self, source, role="test", file="body.py", arguments=(), refused=(), **context):
        fields = {"role": role, "arguments": dict(arguments), "refused": dict(refused)}
        return self.request(
            {"type": "runBody", "file": file, "source": source, **fields}, **context
        )

    def snippet(self, source, mode="statements", **context):
        request = {"type": "runSnippet", "file": "snippet.py", "source": source, "mode": mode}
        return self.request(request, **context)

    def eval(self, source, **context):
        reply = self.snippet(source, "expression", converts=True, **context)
        assert reply["errors"] == []
        return reply["result"]["form"]


@pytest.fixture
def guest(host, project, explaining, monkeypatch):
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    monkeypatch.setattr(_scopes, "_scopes", {})
    monkeypatch.setattr(_scopes, "objects", {})
    monkeypatch.setattr(Background, "current", Background(), raising=False)
    handler = signal.getsignal(_limits._SIGNAL)
    yield Guest(host)
    signal.signal(_limits._SIGNAL, handler)


def only_error(reply):
    [error] = reply["errors"]
    return error


def test_a_body_gets_its_arguments_and_explains_its_failure(guest):
    error = only_error(guest.body("\nassert size == 3", arguments={"size": ["list", 1]}))
    assert (error["kind"], error["explanation"]["headline"]) == ("assertion", "assert [1] == 3")
    assert [(each["file"], each["line"]) for each in error["frames"]] == [("body.py", 2)]


@pytest.mark.parametrize(
    ("source", "role", "problem"),
    [
        ("# nothing", "test", "has no statement"),
        ("'A docstring.'\n...", "lifecycle", "has no statement"),
        ("def test_it(): pass\nx = 1", "shared", "defines test_it but never calls it"),
        ("class A:\n  def test(self): pass\nx = 1", "test", "defines A but never calls it"),
        ("import os\ndef check(): pass", "test", "defines check but never calls it"),
        ("if True:\n  assert (1 == 2, 'why')", "test", "asserts a tuple, which is always true"),
        ("x = 1\nx == 2", "lifecycle", "`x == 2` compares, and drops the result"),
    ],
)
def test_a_body_that_would_pass_without_checking_anything_is_refused(guest, source, role, problem):
    error = only_error(guest.body(source, role))
    assert error["kind"] == "setup"
    assert problem in error["message"]


@pytest.mark.parametrize(
    ("source", "role"),
    [
        ("import os", "test"),
        ("def test_it(): pass\ntest_it()", "test"),
        ("def helper(): pass", "shared"),
        ("def test_it(): pass", "lifecycle"),
        ("_ = 1 == 2", "test"),
    ],
)
def test_a_body_that_only_resembles_those_runs(guest, source, role):
    assert guest.body(source, role)["errors"] == []


def test_an_argument_without_a_python_form_is_refused_only_if_the_body_reads_it(guest):
    refused = {"info": "It has no form."}
    error = only_error(guest.body("print(info)", refused=refused))
    assert error["message"] == "Its Python uses the argument info. It has no form."
    assert guest.body("info = 1\nassert info", refused=refused)["errors"] == []


def test_a_cached_body_runs_from_its_bytecode_under_the_new_file_name(guest, host):
    guest.body("def f(): 1 / 0\nf()")
    host.blobs = [host.cache.pop("key")]
    caching = {"key": "key", "code": 0, "save": False}
    error = only_error(guest.body("def f(): 1 / 0\nf()", file="other.py", body=caching))
    assert [frame["file"] for frame in error["frames"]] == ["other.py", "other.py"]
    assert host.cache == {}


def test_a_body_whose_compilation_warns_is_not_cached(guest, host):
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        guest.body("x = 1\ny = x is 1")
    assert ([each.category for each in warned], host.cache) == ([SyntaxWarning], {})


def test_a_snippet_with_an_assert_is_compiled_once_for_each_text(guest, host):
    for source in ("assert 1", "assert 1", "assert 2", "x = 1"):
        assert guest.snippet(source)["errors"] == []
    assert len(host.sent("compiled")) == len(host.cache) == 2


def test_eval_says_when_it_is_given_statements(guest):
    note = "eval takes one expression. For statements, use run."
    assert only_error(guest.snippet("x = 1", "expression"))["notes"] == [note]
    assert only_error(guest.snippet("1 +", "expression"))["notes"] == []


def test_an_interactive_snippet_prints_its_values(guest, capsys, monkeypatch):
    monkeypatch.setattr("builtins._", None, raising=False)
    guest.snippet("x = 'a'\nx\nNone\nx * 2", "interactive")
    assert capsys.readouterr().out == "'a'\n'aa'\n"


def test_a_test_sees_the_names_of_its_class_and_cannot_change_them(guest):
    guest.snippet("shared = 1")
    guest.snippet("shared += 1; own = 0", scopes=[1, 2])
    assert guest.eval("shared", scopes=[1, 2], endsScope=True) == 2
    assert guest.eval("[shared, 'own' in globals()]", scopes=[1, 3]) == ["list", 1, False]


def test_the_end_of_a_scope_restores_the_directory_and_streams_and_drops_source(guest, project):
    stdout = sys.stdout
    guest.snippet("import io, os, sys; os.chdir('..'); sys.stdout = io.StringIO()", endsScope=True)
    assert (os.getcwd(), sys.stdout) == (str(project.home), stdout)
    assert "snippet.py" not in linecache.cache


def test_a_coroutine_that_was_never_awaited_fails_its_scope(guest):
    reply = guest.body("async def check(): pass\npending = check()", endsScope=True)
    assert [error["message"] for error in reply["unseen"]] == [
        "coroutine 'check' was never awaited, so its code did not run"
    ]


def test_a_handle_can_be_used_until_its_scope_ends(guest):
    guest.snippet("lambda x: x * 2", "expression", keepAs=8)
    call = {"type": "useObject", "handle": 8, "action": "call", "arguments": [21]}
    assert guest.request(call, converts=True, endsScope=True)["result"]["form"] == 42
    assert _scopes.objects == {}


def test_a_member_is_found_by_any_spelling_and_a_typo_gets_a_suggestion(guest):
    call = {"type": "invokeMember", "module": "math", "spellings": ["iSqrt", "isqrt"]}
    assert guest.request({**call, "arguments": [17]}, converts=True)["result"]["form"] == 4
    error = only_error(
        guest.request({"type": "bindModule", "module": "math", "members": [["flor"]]})
    )
    assert error["kind"] == "binding"
    assert error["message"] == "The module math has no flor. Did you mean floor?"


def test_a_trace_keeps_the_last_lines_with_their_changes_even_after_an_error(guest):
    steps = guest.body("a = 1\nb = [a]\nb.append(2)\n1 / 0", traceSteps=3)["trace"]
    assert [(step["location"]["text"], step["changes"]) for step in steps] == [
        ("b = [a]", {"b": "[1]"}),
        ("b.append(2)", {"b": "[1, 2]"}),
        ("1 / 0", {}),
    ]


def test_a_limit_is_raised_in_the_body_past_except_exception(guest, host):
    host.answer = lambda _: {"type": "limit", "limit": "over 1 s"}
    _limits.listen()
    source = "import signal\ntry:\n  signal.raise_signal(24)\nexcept Exception:\n  pass"
    error = only_error(guest.body(source))
    assert (error["kind"], error["message"]) == ("limit", "over 1 s")
    [question] = host.sent("askLimit")
    assert (question["frames"][0]["file"], question["frames"][0]["line"]) == ("body.py", 3)


def test_a_signal_that_is_left_from_an_earlier_test_does_nothing(guest, host):
    host.answer = lambda _: {"type": "limit", "limit": None}
    _limits.listen()
    assert guest.body("import signal\nsignal.raise_signal(24)")["errors"] == []
    assert len(host.sent("askLimit")) == 1
