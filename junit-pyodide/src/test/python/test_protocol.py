"""Tests the checks of Java's messages, and the questions that the guest asks."""

import pytest

from junit_pyodide import _host, _limits
from junit_pyodide._requests import Context, ProtocolError, as_answer, as_envelope

CONTEXT = dict.fromkeys(Context.__required_keys__)


def envelope(request, context=CONTEXT):
    return {"id": 1, "request": request, "context": context}


def test_a_whole_request_passes_even_with_fields_for_the_bridge():
    message = envelope({"type": "setEnvironment", "env": {}}, {**CONTEXT, "tty": []})
    assert as_envelope(message) is message


@pytest.mark.parametrize(
    ("message", "problem"),
    [
        ({"id": 1}, "Envelope lacks the field context, request"),
        (envelope({"type": "dance"}), "the message dance is unknown"),
        (envelope({}), "the message None is unknown"),
        (envelope({"type": "runSnippet", "file": ""}), "RunSnippet lacks the field mode, source"),
    ],
)
def test_a_bad_request_is_refused(message, problem):
    with pytest.raises(ProtocolError, match=f"^{problem}$"):
        as_envelope(message)


@pytest.mark.parametrize("field", sorted(CONTEXT))
def test_every_field_of_the_context_is_required(field):
    context = {name: None for name in CONTEXT if name != field}
    with pytest.raises(ProtocolError, match=f"^Context lacks the field {field}$"):
        as_envelope(envelope({"type": "noOperation"}, context))


def test_a_bad_answer_is_refused_with_an_error_that_tests_do_not_catch():
    with pytest.raises(
        ProtocolError, match="RunTest lacks the field expectedToFail, next"
    ) as error:
        as_answer({"type": "runTest", "position": 0})
    assert not isinstance(error.value, Exception)


def test_an_answer_to_another_question_is_refused(host):
    host.answer = lambda _: {"type": "finish"}
    with pytest.raises(ProtocolError, match="the answer finish does not fit the question"):
        _host.sleep(1)


def test_messages_survive_a_test_that_mocks_json(host, monkeypatch):
    monkeypatch.setattr("json.dumps", None)
    _host.send({"type": "inputEcho", "text": "é" * 2000})
    assert host.messages == [{"type": "inputEcho", "text": "é" * 2000}]


@pytest.mark.parametrize(("seconds", "nanos"), [(0, 0), (0.25, 250_000_000), (9.2e9, 9 * 10**18)])
def test_java_does_the_sleeping(host, seconds, nanos):
    host.answer = lambda _: {"type": "proceed"}
    _limits.Sleep()(seconds)
    assert host.messages == [{"type": "sleep", "nanos": nanos}]


@pytest.mark.parametrize(
    ("seconds", "error"),
    [(-1, ValueError), (float("nan"), ValueError), (1e300, OverflowError), ("1", TypeError)],
)
def test_sleep_refuses_what_the_built_in_refuses(host, seconds, error):
    with pytest.raises(error):
        _limits.Sleep()(seconds)
    assert host.messages == []
