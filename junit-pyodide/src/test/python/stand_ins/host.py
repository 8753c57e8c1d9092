"""Stands in for the bridge and for Java. Messages cross as JSON, as they do in a guest."""

import json
from types import SimpleNamespace

import pytest

from junit_pyodide import _host


def _array(content):
    return SimpleNamespace(to_bytes=lambda: content)


class Host:
    """The port of `python.js`. A test sets `answer` to the function that answers questions."""

    def __init__(self):
        self.messages = []
        self.blobs = []
        self.cache = {}
        self.answer = None

    def sent(self, kind):
        """Returns the messages of a type. Each has its blobs under the key "blobs"."""
        return [message for message in self.messages if message["type"] == kind]

    def send(self, text, *blobs):
        message = json.loads(text)
        self.messages.append({**message, "blobs": list(blobs)} if blobs else message)
        if message["type"] == "compiled":
            self.cache[message["key"]] = blobs[0]

    def ask(self, text):
        self.messages.append(json.loads(text))
        return json.dumps(self.answer(self.messages[-1]))

    def take(self, index):
        return _array(self.blobs[index])

    def bytecode(self, key):
        key = key if isinstance(key, str) else key.decode()
        return _array(self.cache[key]) if key in self.cache else None

    def repairStreams(self):
        """Does nothing, since the file descriptors of this process belong to pytest."""


@pytest.fixture
def host(monkeypatch):
    port = Host()
    monkeypatch.setattr(_host, "_port", port)
    return port
