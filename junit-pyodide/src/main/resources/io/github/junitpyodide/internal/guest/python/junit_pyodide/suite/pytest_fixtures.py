"""A plugin with the fixtures of pytest-xdist and anyio. Other fixtures of the same name win."""

import os
from typing import Any

import pytest


@pytest.fixture(scope="session")
def worker_id() -> str:
    """Return the id that pytest-xdist gives a session that has no controller."""
    return "master"


@pytest.fixture(scope="session")
def testrun_uid(pytestconfig: pytest.Config) -> str:
    """Return the run's unique id, as pytest-xdist does."""
    return str(pytestconfig.getoption("testrunuid", None) or os.urandom(16).hex())


@pytest.fixture(scope="module", params=["asyncio"])
def anyio_backend(request: pytest.FixtureRequest) -> Any:
    """Return the backend for anyio's tests, which is always asyncio."""
    return request.param


@pytest.fixture
def anyio_backend_name(anyio_backend: Any) -> Any:
    """Return the backend's name, as anyio does."""
    return anyio_backend if isinstance(anyio_backend, str) else anyio_backend[0]


@pytest.fixture
def anyio_backend_options(anyio_backend: Any) -> Any:
    """Return the backend's options, as anyio does."""
    return {} if isinstance(anyio_backend, str) else anyio_backend[1]
