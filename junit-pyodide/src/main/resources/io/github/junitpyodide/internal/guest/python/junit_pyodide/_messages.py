"""What Python sends to Java. `MessageDecoder.java` reads it, and requires every field."""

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
    """Where a syntax error is."""

    location: CodeLocation
    column: int


class ComparedValues(TypedDict):
    """The sides of a failed `==`."""

    expected: str
    actual: str


class AssertExplanation(TypedDict):
    """What is known about a failed assertion."""

    headline: str
    details: list[str]
    compared: ComparedValues | None


class Rendering(TypedDict):
    """A failure as pytest prints it. For a skip, the title is its file and line."""

    title: str
    text: str
    plainText: str


class GuestError(TypedDict):
    """An exception, or a test's failure or skip that has none."""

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
    """Whether the pytest of the snapshot is what an import would give now."""

    type: Literal["preload"]
    isCurrent: bool


class CoverageFormat(TypedDict):
    """The data file that this coverage.py would write."""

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
    """How a suite's session has ended."""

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
    """The interpreters that a suite asks for (None is one a core), and each test's group."""

    interpreters: int | None
    most: int | None
    groups: list[str]


class Display(TypedDict):
    """What pytest's options ask of the terminal."""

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
    """The user's code has ended with an error, which is now described."""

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
    """The reports of a test, or else coverage, for a later session."""

    type: Literal["record"]
    test: str | None
    failed: bool
    data: str


class TellOutputs(TypedDict):
    """A message about outputs that has no answer."""

    type: Literal["outputs"]
    message: WriteOutput | SessionRecord


class OutputQuestion(TypedDict):
    """Whether to replay the records, or whether this session has seen the whole suite."""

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
    """Install packages there by their names, and those that have these modules."""

    type: Literal["load"]
    interpreter: int
    names: list[str]
    imports: list[str]


class CloseFixture(TypedDict):
    """End that interpreter."""

    type: Literal["close"]
    interpreter: int


class FindPackage(TypedDict):
    """Whether a package can be loaded."""

    type: Literal["findPackage"]
    name: str


class FindOwnPackages(TypedDict):
    """Whether the user has said where packages come from."""

    type: Literal["findOwnPackages"]


FixtureQuestion = CallFixture | LoadIntoFixture | CloseFixture | FindPackage | FindOwnPackages


class AskFixture(TypedDict):
    """A question of `pytest_pyodide`."""

    type: Literal["askFixture"]
    question: FixtureQuestion


Question = Paused | AskOutputs | Sleep | AskLimit | AskFixture


def integer(number: object) -> int:
    """A number from the user's code, as one that fits Java's `int`. Anything else is 0."""
    return int(number) if isinstance(number, int) and abs(number) < 2**31 else 0
