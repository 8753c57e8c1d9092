"""The messages from Java to Python: requests, and answers to questions.

`Request.java`, `RequestContext.java` and `HostAnswer.java` explain the fields.
"""

from typing import Any, Literal, TypedDict, get_args

# A Form is a value in the JSON form that `_values` reads and writes.
Form = Any
BodyRole = Literal["test", "shared", "lifecycle"]
Mode = Literal["statements", "expression", "interactive", "trace"]


class Interrupt(TypedDict):
    """Interrupt code that is waiting in an `await` while it is over a limit."""

    type: Literal["interrupt"]


class SetEnvironment(TypedDict):
    """Add to `os.environ`."""

    type: Literal["setEnvironment"]
    env: dict[str, str]


class PreferWheels(TypedDict):
    """Import the modules of the wheels under test from those wheels alone."""

    type: Literal["preferWheels"]
    projects: list[str]
    files: list[str]
    patched: list[str]


class CheckPreload(TypedDict):
    """Tell whether the snapshot's pytest is the same as a fresh import would give."""

    type: Literal["checkPreload"]


class StartCoverage(TypedDict):
    """Start coverage.py."""

    type: Literal["startCoverage"]
    packages: list[str]
    branch: bool


class SetGlobals(TypedDict):
    """Set names in the scope's `__main__`."""

    type: Literal["setGlobals"]
    names: dict[str, Form]


class NoOperation(TypedDict):
    """Do only what the context says."""

    type: Literal["noOperation"]


class RunBody(TypedDict):
    """Run the Python of a test or lifecycle method."""

    type: Literal["runBody"]
    file: str
    source: str
    role: BodyRole
    arguments: dict[str, Form]
    refused: dict[str, str]


class RunSnippet(TypedDict):
    """Run the Python of `run` or `eval`."""

    type: Literal["runSnippet"]
    file: str
    source: str
    mode: Mode


class UseObject(TypedDict):
    """Act on an object that is kept for Java."""

    type: Literal["useObject"]
    handle: int
    action: Literal["attr", "call", "repr", "self", "close"]
    arguments: list[Form]


class BindModule(TypedDict):
    """Check that a module has these members."""

    type: Literal["bindModule"]
    module: str
    members: list[list[str]]


class InvokeMember(TypedDict):
    """Call or read a member of a module."""

    type: Literal["invokeMember"]
    module: str
    spellings: list[str]
    arguments: list[Form]


class Terminal(TypedDict):
    """The terminal for which pytest renders its text."""

    type: Literal["terminal"]
    width: int
    colour: bool
    lastFailed: list[str]


class RunFramework(TypedDict):
    """Run a session of pytest, unittest or doctest."""

    type: Literal["runFramework"]
    runner: str
    arguments: list[str]
    ofProject: int
    terminal: Terminal | None


Operation = (
    SetEnvironment
    | PreferWheels
    | CheckPreload
    | StartCoverage
    | SetGlobals
    | NoOperation
    | RunBody
    | RunSnippet
    | UseObject
    | BindModule
    | InvokeMember
    | RunFramework
)


class BodyCaching(TypedDict):
    """A body's key in Java's cache, and the index of the blob with its bytecode if it is cached."""

    key: str
    code: int | None
    save: bool


class Context(TypedDict):
    """The settings that apply to a request of any type."""

    scopes: list[int]
    stdin: int
    countsCpu: bool
    traceSteps: int
    converts: bool
    keepAs: int | None
    endsScope: bool
    body: BodyCaching | None


class Envelope(TypedDict):
    """A request with the id that its reply must repeat."""

    id: int
    request: Operation | Interrupt
    context: Context


class Proceed(TypedDict):
    """The sleep is over."""

    type: Literal["proceed"]


class FailWithErrno(TypedDict):
    """The sleep was interrupted, or its handler has failed."""

    type: Literal["errno"]
    errno: str


class LimitToRaise(TypedDict):
    """The message of the limit that has fired, or None if no limit has."""

    type: Literal["limit"]
    limit: str | None


class CollectFile(TypedDict):
    """Whether to collect a file."""

    type: Literal["collect"]
    collect: bool


class CollectionNoted(TypedDict):
    """Whether a file's failure to be collected is a known failure."""

    type: Literal["noted"]
    expectedToFail: bool


class RunTest(TypedDict):
    """Run a test of the suite."""

    type: Literal["runTest"]
    position: int
    next: int | None
    expectedToFail: bool


class FinishSuite(TypedDict):
    """Collect and run nothing more."""

    type: Literal["finish"]


class FixtureAnswer(TypedDict):
    """The answer to `AskFixture`. Its text is a call's pickled reply in Base64, or a reason."""

    type: Literal["fixture"]
    status: Literal["done", "refused", "crashed", "over_limit"]
    text: str
    output: str


class ReplayedTest(TypedDict):
    """A test's result, with its record if pytest has reported on it."""

    id: str
    failed: bool
    seconds: float
    message: str
    data: str | None


class Replay(TypedDict):
    """Write the reports of a whole suite from these records."""

    type: Literal["replay"]
    tests: list[ReplayedTest]
    coverage: list[str]


class Completeness(TypedDict):
    """Whether this session has seen every test that the report files must hold."""

    type: Literal["completeness"]
    complete: bool


Answer = (
    Proceed
    | Replay
    | Completeness
    | FailWithErrno
    | LimitToRaise
    | CollectFile
    | CollectionNoted
    | RunTest
    | FinishSuite
    | FixtureAnswer
)


class ProtocolError(BaseException):
    """Java has sent a message that the protocol forbids. `except Exception` does not hide this."""


def _by_type(union: Any) -> dict[str, Any]:
    return {get_args(each.__annotations__["type"])[0]: each for each in get_args(union)}


_REQUESTS = _by_type(Operation | Interrupt)
_ANSWERS = _by_type(Answer)


def _check(message: dict[str, Any], declared: Any) -> None:
    if declared is None:
        raise ProtocolError(f"the message {message.get('type')} is unknown")
    if not message.keys() >= declared.__required_keys__:
        missing = ", ".join(sorted(declared.__required_keys__ - message.keys()))
        raise ProtocolError(f"{declared.__name__} lacks the field {missing}")


def as_envelope(message: Any) -> Envelope:
    """Return the message, after checking that its request is known and has all of its fields."""
    _check(message, Envelope)
    _check(message["context"], Context)
    _check(message["request"], _REQUESTS.get(message["request"].get("type")))
    envelope: Envelope = message
    return envelope


def as_answer(message: Any) -> Answer:
    """Return the message, after checking that it is a known answer with all of its fields."""
    _check(message, _ANSWERS.get(message.get("type")))
    answer: Answer = message
    return answer


def unexpected(answer: Answer) -> ProtocolError:
    """Return the error for an answer that does not fit the question."""
    return ProtocolError(f"the answer {answer['type']} does not fit the question")
