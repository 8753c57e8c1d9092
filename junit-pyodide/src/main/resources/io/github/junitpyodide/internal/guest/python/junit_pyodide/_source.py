"""Compiles the Python that Java sends."""

import _imp
import ast
import linecache
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from types import CodeType
from typing import Any

from . import _asserts, _bytecode, _host, _unawaited
from ._errors import RefusedError
from ._requests import BodyCaching, BodyRole, Mode, RunBody, RunSnippet

_AWAIT = ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_files: set[str] = set()


def is_from_java(file: str) -> bool:
    """Return whether a file name belongs to a body or a snippet."""
    return file in _files


def remember(file: str, source: str) -> None:
    """Let tracebacks and `inspect` find the source."""
    _files.add(file)
    lines = [line + "\n" for line in source.split("\n")]
    linecache.cache[file] = (len(source), None, lines, file)


def forget(file: str) -> None:
    """Undo `remember`."""
    _files.discard(file)
    linecache.cache.pop(file, None)


def _is_text(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)


def _uncalled_tests(tree: ast.Module) -> Iterator[str]:
    for statement in tree.body:
        if not isinstance(statement, _DEFINITIONS):
            continue
        name = statement.name
        is_test = name == "test" or name.startswith("test_")
        if isinstance(statement, ast.ClassDef):
            is_test = any(getattr(each, "name", "").startswith("test") for each in statement.body)
        used = (node.id for node in ast.walk(tree) if isinstance(node, ast.Name))
        if is_test and name not in used:
            yield name


def _check_that_something_runs(tree: ast.Module, role: BodyRole) -> None:
    statements = [statement for statement in tree.body if not _is_text(statement)]
    if not statements:
        raise RefusedError("setup", "Its Python has no statement, so nothing would run.")
    if role == "lifecycle":
        return
    idle = list(_uncalled_tests(tree))
    passive = (*_DEFINITIONS, ast.Import, ast.ImportFrom)
    if not idle and role == "test" and all(isinstance(each, passive) for each in statements):
        idle = [each.name for each in statements if isinstance(each, _DEFINITIONS)]
    if idle:
        raise RefusedError(
            "setup",
            f"Its Python defines {', '.join(idle)} but never calls it, so nothing would run there."
            " Write the statements at the top level, call it, or use PythonSuite.",
        )


def _check_that_checks_can_fail(tree: ast.Module) -> None:
    for node in ast.walk(tree):
        if isinstance(node, ast.Assert) and isinstance(node.test, ast.Tuple) and node.test.elts:
            raise RefusedError(
                "setup",
                f"`{ast.unparse(node)}` asserts a tuple, which is always true."
                " Remove the parentheses around the condition and its message.",
            )
    for statement in tree.body:
        if isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Compare):
            raise RefusedError(
                "setup",
                f"`{ast.unparse(statement)}` compares, and drops the result."
                " Put `assert` before it, or `_ =` if that is meant.",
            )


def _check_arguments(tree: ast.Module, refused: dict[str, str]) -> None:
    names = [node for node in ast.walk(tree) if isinstance(node, ast.Name)]
    assigned = {node.id for node in names if isinstance(node.ctx, ast.Store)}
    for node in names:
        if node.id in refused and node.id not in assigned:
            message = f"Its Python uses the argument {node.id}. {refused[node.id]}"
            raise RefusedError("setup", message)


def _compile(source: str, file: str, kind: str, flags: int) -> Any:
    try:
        return compile(source, file, kind, flags, dont_inherit=True)
    except SyntaxError as error:
        if kind == "eval":
            with suppress(SyntaxError):
                ast.parse(source)
                error.add_note("eval takes one expression. For statements, use run.")
        raise


def compile_body(body: RunBody, caching: BodyCaching) -> CodeType:
    """Compile a method's Python, unless Java has sent its bytecode."""
    source, file = body["source"], body["file"]
    if caching["code"] is not None:
        code = _bytecode.load(_host.take_blob(caching["code"]))
    else:
        build = partial(_compile_tree, source, file, "statements", body["role"], body["refused"])
        code = _bytecode.compile_and_store(caching["key"], build)
    return _bind_to_file(code, file)


def compile_snippet(snippet: RunSnippet) -> CodeType:
    """Compile the Python of `run` or `eval`. Only code that needs rewriting is cached."""
    source, file, mode = snippet["source"], snippet["file"], snippet["mode"]
    if mode == "interactive" or "assert" in source:
        build = partial(_compile_tree, source, file, mode, None, None)
        code = _bytecode.cached(source.encode(errors="surrogatepass"), mode, build)
    else:
        code = _compile(source, file, "eval" if mode == "expression" else "exec", _AWAIT)
    return _bind_to_file(code, file)


def _bind_to_file(code: CodeType, file: str) -> CodeType:
    """Set the code's file name, since cached code may come from another file with the same text.

    This also starts to watch the code's coroutines.
    """
    vars(_imp)["_fix_co_filename"](code, file)
    _unawaited.watch(code)
    return code


def _compile_tree(
    source: str, file: str, mode: Mode, role: BodyRole | None, refused: dict[str, str] | None
) -> CodeType:
    """Compile with rewritten asserts and top-level `await`. A role is given for a body."""
    kind = "eval" if mode == "expression" else "exec"
    tree = _compile(source, file, kind, ast.PyCF_ONLY_AST | _AWAIT)
    if role:
        _check_that_something_runs(tree, role)
        _check_that_checks_can_fail(tree)
    if refused:
        _check_arguments(tree, refused)
    _asserts.rewrite(tree)
    if mode == "interactive":
        tree, kind = ast.Interactive(tree.body), "single"
    code: CodeType = compile(tree, file, kind, _AWAIT, dont_inherit=True)
    return code
