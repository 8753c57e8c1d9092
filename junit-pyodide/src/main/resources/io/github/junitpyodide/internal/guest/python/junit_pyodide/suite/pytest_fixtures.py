"""A plugin with the fixtures of pytest-xdist and anyio. Others of the same name win."""

import os
from typing import Any

import pytest


@pytest.fixture(scope="session")
def worker_id() -> str:
    """As in pytest-xdist, for a session that has no controller."""
    return "master"


@pytest.fixture(scope="session")
def testrun_uid(pytestconfig: pytest.Config) -> str:
    """As in pytest-xdist."""
    return str(pytestconfig.getoption("testrunuid", None) or os.urandom(16).hex())


@pytest.fixture(scope="module", params=["asyncio"])
def anyio_backend(request: pytest.FixtureRequest) -> Any:
    """As in anyio."""
    return request.param


@pytest.fixture
def anyio_backend_name(anyio_backend: Any) -> Any:
    """As in anyio."""
    return anyio_backend if isinstance(anyio_backend, str) else anyio_backend[0]


@pytest.fixture
def anyio_backend_options(anyio_backend: Any) -> Any:
    """As in anyio."""
    return {} if isinstance(anyio_backend, str) else anyio_backend[1]
