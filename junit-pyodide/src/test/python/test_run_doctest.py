"""Tests sessions of doctest."""

import sys

import pytest

from junit_pyodide._errors import RefusedError


def test_each_docstring_is_a_test_and_each_failed_example_an_error(project, run_suite):
    source = '''
        def fails():
            """
            >>> 1 + 1
            3
            >>> 1 / 0
            """
        def passes():
            """
            >>> 1 + 1
            2
            """
        def skips():
            """
            >>> 1 / 0  # doctest: +SKIP
            """
        def plain():
            """This docstring has no example."""
    '''
    project.write({"maths.py": source})
    session = run_suite("doctest", "maths.py")
    assert session.kinds == {"fails": ["assertion", "error"], "passes": [], "skips": ["skip"]}
    wrong, raised = session.results["fails"]["errors"]
    assert wrong["explanation"]["compared"] == {"expected": "3\n", "actual": "2\n"}
    assert [(f["line"], f["text"]) for f in (*wrong["frames"], *raised["frames"])] == [
        (3, ">>> 1 + 1"),
        (5, ">>> 1 / 0"),
    ]


@pytest.mark.parametrize(("options", "kinds"), [([], ["assertion"]), (["-o", "ELLIPSIS"], [])])
def test_an_option_applies_to_every_example(project, run_suite, options, kinds):
    project.write({"a.txt": ">>> 'long text'\n'long...'"})
    assert run_suite("doctest", *options, "a.txt").kinds == {"a.txt": kinds}


@pytest.mark.parametrize("arguments", [["-v"], ["-o"], ["-o", "NO_SUCH"]])
def test_an_unknown_option_is_refused(run_suite, arguments):
    with pytest.raises(RefusedError, match=f"The option {arguments[0]} is wrong"):
        run_suite("doctest", *arguments)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_text_file_may_come_from_windows(project, run_suite, encoding):
    (project.home / "a.md").write_bytes(">>> ord('é')\r\n233\r\n".encode(encoding))
    assert run_suite("doctest", "a.md").kinds == {"a.md": []}


def test_a_directory_gives_its_modules_and_texts_but_runs_no_script(project, run_suite):
    example = ">>> 1\n1\n"
    files = {"a.py": f"'''{example}'''", "b.rst": example, "c.json": example, "bad.py": "1 / 0"}
    project.write({**files, "setup.py": "1 / 0", "__main__.py": "1 / 0"})
    session = run_suite("doctest", ".")
    assert (session.ids, list(session.collection_errors)) == (["a", "b.rst"], ["bad.py"])


@pytest.mark.parametrize("target", ["pkg", "src/pkg"])
def test_the_examples_are_those_of_the_wheel(project, run_suite, target):
    project.write({"src/pkg/__init__.py": "", "src/pkg/core.py": "'''>>> 1\n2\n'''"})
    project.install({"pkg/__init__.py": "", "pkg/core.py": "'''>>> 1\n1\n'''"})
    sys.path.insert(0, project.path("src"))
    assert run_suite("doctest", target).kinds == {"pkg.core": []}
