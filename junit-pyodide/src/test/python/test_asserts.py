"""Tests that a rewritten `assert` behaves as the original does, and explains its failure."""

import ast
import random
from textwrap import dedent

import pytest

from junit_pyodide import _asserts, _errors, _source

FILE = "<asserts>"


@pytest.fixture(autouse=True)
def forgotten_source(explaining):
    yield
    _source.forget(FILE)


def rewritten(source):
    _source.remember(FILE, source)
    tree = ast.parse(source)
    _asserts.rewrite(tree)
    return compile(tree, FILE, "exec")


def failure(source):
    with pytest.raises(AssertionError) as raised:
        exec(rewritten(dedent(source)), {})
    return raised.value


def explanation(source):
    return _errors.describe(failure(source))["explanation"]


class Spy:
    """A number that logs each operation on it, including each test of its truth."""

    def __init__(self, log, value):
        self.log, self.value = log, value

    def _derive(self, operation, value):
        self.log.append((operation, self.value))
        return Spy(self.log, int(value))

    def __bool__(self):
        return bool(self._derive("bool", self.value).value)

    def __lt__(self, other):
        return self._derive("<", self.value < number(other))

    def __eq__(self, other):
        return self._derive("==", self.value == number(other))

    def __floordiv__(self, other):
        return self._derive("//", self.value // number(other))

    def __getitem__(self, other):
        return self._derive("[]", self.value + number(other))

    @property
    def less(self):
        return self._derive(".less", self.value - 1)


def number(value):
    return value.value if isinstance(value, Spy) else int(bool(value))


FORMS = [
    "({} and {})",
    "({} or {})",
    "(not {})",
    "({} < {})",
    "({} < {} < {})",
    "({} == {} < {})",
    "({} is {})",
    "({} in [{}, {}])",
    "({} if {} else {})",
    "spy({})",
    "spy(*[{}], extra={})",
    "(spy({}) // {})",
    "spy({})[{}]",
    "spy({}).less",
    "(kept := {})",
    "(lambda: spy(1))()",
    "[spy(each) for each in (0, 1)]",
    "{{'key': {}, **{{}}}}",
    "({}, {})[0:1]",
]


def condition(rng, depth):
    if depth == 0:
        return f"spy({rng.randrange(3)})"
    form = rng.choice(FORMS)
    return form.format(*(condition(rng, rng.randrange(depth)) for _ in range(form.count("{}"))))


def observe(code):
    """Returns how the code ends, the operations that it performs, and the names that it leaves."""
    log = []

    def spy(value, extra=None):
        log.append(("spy", number(value)))
        return Spy(log, number(value))

    names = {"spy": spy}
    try:
        exec(code, names)
        outcome = None
    except (AssertionError, TypeError, ZeroDivisionError) as error:
        outcome = (type(error), len(error.args))
    return outcome, log, sorted(names)


@pytest.mark.parametrize("frame", ["{}", "def test():\n    {}\ntest()"], ids=["module", "function"])
def test_generated_asserts_keep_their_outcome_and_order_of_evaluation(frame, monkeypatch):
    # Explaining a failure compares the sides again, which is not part of the statement.
    monkeypatch.setattr("junit_pyodide._explain.differences", lambda *_: [])
    rng = random.Random(1)
    outcomes = set()
    for _ in range(400):
        source = frame.format(f"assert {condition(rng, 4)}{rng.choice(['', ', spy(9)'])}")
        expected = observe(compile(source, FILE, "exec"))
        assert observe(rewritten(source)) == expected, source
        outcomes.add(expected[0])
    assert outcomes >= {None, (AssertionError, 0), (AssertionError, 1), (ZeroDivisionError, 1)}


@pytest.mark.parametrize(
    ("source", "headline", "details"),
    [
        ("x = 1; assert x == 2", "assert 1 == 2", []),
        ("x = []; assert x", "assert []", []),
        ("x = 'a'; assert not x", "assert not 'a'", []),
        ("x = 3; assert x not in [3]", "assert 3 not in [3]", []),
        ("x = 'ab'; assert len(x) > 2", "assert 2 > 2", ["where x = 'ab'"]),
        ("x = -2; assert abs(x) + 1 < 0", "assert 3 < 0", ["where x = -2", "where abs(x) = 2"]),
        ("x = 0; assert x and 1 / x", "assert 0 and ...", []),
        ("x = 0; assert 1 and (x or '')", "assert 1 and (0 or '')", []),
        ("x = 5; assert 9 < x < 1 / 0", "assert 9 < 5 < ...", []),
        ("x = 0; assert 'a' if x else ''", "assert ''", ["where x = 0"]),
        ("import math; assert math.inf < 0", "assert inf < 0", []),
        ("assert True; assert 1 is None", "assert 1 is None", []),
    ],
)
@pytest.mark.filterwarnings("ignore::SyntaxWarning")
def test_a_failure_shows_the_values_that_were_evaluated(source, headline, details):
    found = explanation(source)
    assert (found["headline"], found["details"]) == (headline, details)


@pytest.mark.parametrize(
    ("source", "compared"),
    [
        ("assert 'got' == 'wanted'", {"actual": "got", "expected": "wanted"}),
        ("assert 1 == 1 and 2 == 3 and 4 == 5", {"actual": "2", "expected": "3"}),
        ("assert 0 < 1 == 2", {"actual": "1", "expected": "2"}),
        ("assert 2 < 1 == 1", None),
        ("assert 1 == 2 or 3 == 4", None),
        ("assert not 1 == 1", None),
        ("assert 1 != 1", None),
    ],
)
def test_only_the_equality_that_failed_gives_an_expected_and_an_actual_value(source, compared):
    assert explanation(source)["compared"] == compared


def test_differences_come_before_the_inner_values():
    details = explanation("x = (1, 2); assert list(x) == [1, 3]")["details"]
    assert details == ["[1]: 2 != 3", "where x = (1, 2)"]


def test_the_message_is_the_errors_argument_and_the_line_is_the_statements():
    error = failure("x = 1\nassert (\n  x == 2\n), {'x': x}")
    assert error.args == ({"x": 1},)
    assert [
        frame["line"] for frame in _errors.describe(error)["frames"] if frame["file"] == FILE
    ] == [2]


@pytest.mark.parametrize(
    "source",
    [
        "if False: pass\nelse: assert 1 == 2",
        "for _ in [1]: assert 1 == 2",
        "try: 1 / 0\nexcept Exception: assert 1 == 2",
        "try: pass\nfinally: assert 1 == 2",
        "match 1:\n  case 1: assert 1 == 2",
        "class A:\n  def f(self): assert 1 == 2\nA().f()",
        "async def f(): assert 1 == 2\nf().send(None)",
    ],
)
def test_asserts_are_rewritten_in_every_kind_of_block(source):
    assert explanation(source)["headline"] == "assert 1 == 2"


def test_super_works_inside_an_assert():
    source = """
        class Short(list):
            def check(self):
                assert super().__len__() == 1
        Short().check()
    """
    assert explanation(source)["headline"] == "assert 0 == 1"


def test_an_assert_adds_no_member_to_an_enum():
    names = {}
    exec(rewritten("import enum\nclass E(enum.Enum):\n  A = 1\n  assert A == 1"), names)
    assert list(names["E"].__members__) == ["A"]


def test_a_passed_assert_keeps_no_value_alive():
    source = """
        import weakref
        def test():
            value = set()
            reference = weakref.ref(value)
            assert value is not None
            del value
            return reference()
    """
    names = {}
    exec(rewritten(dedent(source)), names)
    assert names["test"]() is None
