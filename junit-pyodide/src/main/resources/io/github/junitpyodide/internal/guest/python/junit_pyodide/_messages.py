"""The messages from Python to Java. `MessageDecoder.java` reads them, and requires every field."""

from typing import Literal, TypedDict

from ._requests import Form

ErrorKind = Literal["error", "assertion", "skip", "limit", "setup", "value", "binding"]
HintKind = Literal[
    "unterminated_string",
    "missing_standard_module",
    "missing_module",
    "missing_file",
    "missing_tests",
    "missing_plugin",
    "missing_variable",
    "no_threads",
    "failed_import",
    "exit",
    "cannot_block",
]


class CodeLocation(TypedDict):
    """A line of Python, as in a frame of a traceback."""

    file: str
    line: int
    module: str | None
    function: str | None
    text: str


class SyntaxLocation(TypedDict):
    """The position of a syntax error."""

    location: CodeLocation
    column: int


class ComparedValues(TypedDict):
    """The sides of a failed `==`."""

    expected: str
    actual: str


class AssertExplanation(TypedDict):
    """The details of a failed assertion."""

    headline: str
    details: list[str]
    compared: ComparedValues | None


class Rendering(TypedDict):
    """A failure as pytest prints it. For a skip, the title is its file and line."""

    title: str
    text: str
    plainText: str


class GuestError(TypedDict):
    """An exception, or a test's failure or skip that has no exception."""

    kind: ErrorKind
    types: list[str]
    message: str
    notes: list[str]
    frames: list[CodeLocation]
    syntax: SyntaxLocation | None
    hint: HintKind | None
    explanation: AssertExplanation | None
    group: list["GuestError"]
    cause: "GuestError | None"
    explicitCause: bool
    outsideTest: bool
    expectedFailure: bool
    rendering: Rendering | None


class TraceStep(TypedDict):
    """A line that has run, with the variables that it changed."""

    location: CodeLocation
    changes: dict[str, str]


class MeasuredSource(TypedDict):
    """A file's path below its entry of `sys.path`, and its bytes."""

    importPath: str
    hex: str


class FileCoverage(TypedDict):
    """The lines, or pairs of lines, that are newly covered in a file."""

    file: str
    source: MeasuredSource | None
    reached: list[tuple[int, ...]]


class SuiteNode(TypedDict):
    """A test or a file: its id, its path in the tree, and its source."""

    id: str
    names: list[str]
    file: str
    line: int


class NoResult(TypedDict):
    """The request has no result, or has failed."""

    type: Literal["none"]


class ConvertedValue(TypedDict):
    """The value of a request."""

    type: Literal["value"]
    form: Form


class PreloadState(TypedDict):
    """Whether the snapshot's pytest is the same as a fresh import would give."""

    type: Literal["preload"]
    isCurrent: bool


class CoverageFormat(TypedDict):
    """The format of the data file that the guest's coverage.py would write."""

    type: Literal["coverageFormat"]
    schema: str
    schemaVersion: int
    version: str


class SessionSummary(TypedDict):
    """pytest's closing notes and warnings."""

    notes: list[str]
    warnings: list[str]
    warningsBeforeTests: int
    warningsOfTests: int
    mostWarnings: int | None


class SuiteEnding(TypedDict):
    """The way in which a suite's session has ended."""

    type: Literal["suiteEnding"]
    status: int
    anyFailed: bool
    stopReason: str | None
    cause: GuestError | None
    summary: SessionSummary | None


class Done(TypedDict):
    """The request with this id has run to its end."""

    type: Literal["done"]
    id: int
    result: NoResult | ConvertedValue | PreloadState | CoverageFormat | SuiteEnding
    errors: list[GuestError]
    unseen: list[GuestError]
    trace: list[TraceStep]
    coverage: list[FileCoverage]


class BeforeCollecting(TypedDict):
    """A file is about to be imported."""

    type: Literal["beforeCollecting"]
    file: SuiteNode


class AfterCollecting(TypedDict):
    """A file, or a part of one, has been collected."""

    type: Literal["afterCollecting"]
    node: SuiteNode


class Parallelism(TypedDict):
    """The number of interpreters that a suite wants (None: one per core), and each test's group."""

    interpreters: int | None
    most: int | None
    groups: list[str]


class Display(TypedDict):
    """The settings for the host's terminal output that follow from pytest's options."""

    header: str
    command: str | None
    colour: bool
    verbosity: int
    summarized: str
    showsFailures: bool
    deselected: int
    collectsOnly: bool
    debugs: bool


class BeforeFirstTest(TypedDict):
    """All tests have been collected."""

    type: Literal["beforeFirstTest"]
    tests: list[SuiteNode]
    parallelism: Parallelism | None
    display: Display | None


class AfterTest(TypedDict):
    """A test has run."""

    type: Literal["afterTest"]
    position: int
    stdout: str
    stderr: str
    unexpectedPass: bool


PausePoint = BeforeCollecting | AfterCollecting | BeforeFirstTest | AfterTest


class Paused(TypedDict):
    """The suite of the request with this id waits for an answer."""

    type: Literal["paused"]
    id: int
    point: PausePoint
    errors: list[GuestError]
    coverage: list[FileCoverage]


class Crashed(TypedDict):
    """This package has failed, and cannot go on."""

    type: Literal["crashed"]
    cause: Literal["other"]
    error: str
    status: None
    pythonFrames: list[CodeLocation]
    wasmFrames: list[str]


class PromptFollows(TypedDict):
    """The next write to stdout is the prompt of `input`."""

    type: Literal["promptFollows"]


class InputEcho(TypedDict):
    """The line that `input` has returned."""

    type: Literal["inputEcho"]
    text: str


class Computing(TypedDict):
    """Python has started to compute, or has stopped."""

    type: Literal["computing"]
    busy: bool


class DescribingError(TypedDict):
    """The user's code has ended with an error, and the guest is now describing that error."""

    type: Literal["describingError"]


class TimeLimit(TypedDict):
    """The running test has this long from now on."""

    type: Literal["timeLimit"]
    millis: int
    setting: str


class DefaultTimeLimit(TypedDict):
    """The running test has the library's own time limit from now on."""

    type: Literal["defaultTimeLimit"]


class Compiled(TypedDict):
    """The blob is bytecode for the cache."""

    type: Literal["compiled"]
    key: str


class Sleep(TypedDict):
    """Asks Java to wait."""

    type: Literal["sleep"]
    nanos: int


class AskLimit(TypedDict):
    """Asks whether a limit has fired."""

    type: Literal["askLimit"]
    frames: list[CodeLocation]
    expected: bool


WriteMode = Literal["replace", "log", "append", "junit_xml"]


class WriteOutput(TypedDict):
    """The blob is for a file that pytest's options name. `OutputMessage.java` has the modes."""

    type: Literal["write"]
    path: str
    mode: WriteMode


class SessionRecord(TypedDict):
    """The reports of a test, or coverage data if `test` is None, for a later session."""

    type: Literal["record"]
    test: str | None
    failed: bool
    data: str


class TellOutputs(TypedDict):
    """A message about outputs that has no answer."""

    type: Literal["outputs"]
    message: WriteOutput | SessionRecord


class OutputQuestion(TypedDict):
    """Asks whether to replay the records, or whether this session has seen the whole suite."""

    type: Literal["askReplay", "askComplete"]


class AskOutputs(TypedDict):
    """A question about outputs."""

    type: Literal["outputs"]
    message: OutputQuestion


ClockNotice = Computing | DescribingError | TimeLimit | DefaultTimeLimit
Notice = Done | Crashed | PromptFollows | InputEcho | ClockNotice | Compiled | TellOutputs


class CallFixture(TypedDict):
    """Pass a pickled call, in Base64, to the interpreter of a `selenium` fixture."""

    type: Literal["call"]
    interpreter: int
    request: str
    millis: int | None


class LoadIntoFixture(TypedDict):
    """Install packages into a fixture's interpreter, by package name or by module name."""

    type: Literal["load"]
    interpreter: int
    names: list[str]
    imports: list[str]


class CloseFixture(TypedDict):
    """End a fixture's interpreter."""

    type: Literal["close"]
    interpreter: int


class FindPackage(TypedDict):
    """Asks whether a package can be loaded."""

    type: Literal["findPackage"]
    name: str


class FindOwnPackages(TypedDict):
    """Asks whether the user has configured where packages come from."""

    type: Literal["findOwnPackages"]


FixtureQuestion = CallFixture | LoadIntoFixture | CloseFixture | FindPackage | FindOwnPackages


class AskFixture(TypedDict):
    """A question of `pytest_pyodide`."""

    type: Literal["askFixture"]
    question: FixtureQuestion


Question = Paused | AskOutputs | Sleep | AskLimit | AskFixture


def integer(number: object) -> int:
    """Return a number from the user's code if it fits Java's `int`, and 0 for anything else."""
    return int(number) if isinstance(number, int) and abs(number) < 2**31 else 0
