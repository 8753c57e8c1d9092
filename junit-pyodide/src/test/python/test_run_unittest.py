"""Tests sessions of unittest."""

import sys

import pytest

ONE_TEST = "import unittest\nclass A(unittest.TestCase):\n  def test_a(self): pass"


def test_each_outcome_is_reported(project, run_suite):
    source = """
        import asyncio, unittest
        class Cases(unittest.TestCase):
            def test_passes(self): pass
            def test_fails(self): self.assertEqual(1, 2)
            def test_raises(self): raise KeyError
            @unittest.skip("not today")
            def test_skips(self): pass
            @unittest.expectedFailure
            def test_xfails(self): self.fail()
            @unittest.expectedFailure
            def test_xpasses(self): pass
            def test_subtests(self):
                for n in (0, 1):
                    with self.subTest(n=n): self.assertTrue(n)
            def test_skipped_subtest(self):
                with self.subTest(): self.skipTest("a part")
            async def test_async(self):
                await asyncio.sleep(0)
                self.fail()
        class Isolated(unittest.IsolatedAsyncioTestCase):
            async def asyncSetUp(self): self.value = await asyncio.sleep(0, 1)
            async def test_isolated(self): self.assertEqual(self.value, 1)
    """
    project.write({"test_a.py": source})
    session = run_suite("unittest", "discover")
    assert session.kinds == {
        "test_passes": [],
        "test_fails": ["assertion"],
        "test_raises": ["error"],
        "test_skips": ["skip"],
        "test_xfails": ["skip"],
        "test_xpasses": ["assertion"],
        "test_subtests": ["assertion"],
        "test_skipped_subtest": [],
        "test_async": ["assertion"],
        "test_isolated": [],
    }
    assert session.error("test_xfails")["expectedFailure"] is True
    assert session.error("test_subtests")["notes"] == ["in the subtest (n=0)"]
    assert session.offer["tests"][1] == {
        "id": "test_a.Cases.test_fails",
        "names": ["test_a", "Cases", "test_fails"],
        "file": project.path("test_a.py"),
        "line": 4,
    }


def test_a_failed_set_up_fails_every_test_and_a_failed_tear_down_the_last(project, run_suite):
    source = """
        import unittest
        def tearDownModule(): raise OSError("module")
        class A(unittest.TestCase):
            @classmethod
            def setUpClass(cls): assert False, "set-up"
            def test_a(self): pass
            def test_b(self): pass
        class B(unittest.TestCase):
            @classmethod
            def tearDownClass(cls): raise OSError("class")
            def test_c(self): pass
            def test_d(self): pass
        class C(unittest.TestCase):
            def test_e(self): pass
    """
    project.write({"test_a.py": source})
    results = run_suite("unittest", "discover").results
    assert {name: [e["message"] for e in each["errors"]] for name, each in results.items()} == {
        "test_a": ["set-up"],
        "test_b": ["set-up"],
        "test_c": [],
        "test_d": ["class"],
        "test_e": ["module"],
    }
    assert all(error["outsideTest"] for each in results.values() for error in each["errors"])


def test_a_module_that_cannot_be_imported_fails_and_java_can_leave_one_out(project, run_suite):
    project.write({"t/test_a.py": ONE_TEST, "t/test_bad.py": "1 / 0", "t/test_crash.py": "1 / 0"})
    session = run_suite("unittest", "t", left_out=["test_crash"])
    assert session.kinds == {"test_a": [], "test_bad": ["error"]}
    assert "ZeroDivisionError" in session.error("test_bad")["message"]


@pytest.mark.parametrize("arguments", [["--no-such"], ["discover", "-s", "absent"]])
def test_bad_arguments_end_the_session(run_suite, arguments):
    assert run_suite("unittest", *arguments).ending["status"] == 4


@pytest.mark.parametrize("arguments", [["src/pkg"], ["src/pkg/test_a.py"]])
def test_tests_inside_the_source_test_the_wheel(project, run_suite, arguments):
    test = f"from . import ONLY_IN_THE_WHEEL\n{ONE_TEST}"
    project.write({"src/pkg/__init__.py": "", "src/pkg/test_a.py": test})
    project.install({"pkg/__init__.py": "ONLY_IN_THE_WHEEL = 1"})
    sys.path.append(str(project.home))
    session = run_suite("unittest", *arguments)
    assert (session.ids, session.kinds) == (["pkg.test_a.A.test_a"], {"test_a": []})
