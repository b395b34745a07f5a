import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from motifsparse_cli.core.executor import Executor, single_threaded_blas

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def run():
    with single_threaded_blas():
        yield Executor(threads=2)


@pytest.fixture(scope="session")
def data():
    """The folder of public graphs; tests that need it are skipped without it."""
    if not os.environ.get("MOTIFSPARSE_DATA"):
        pytest.skip("MOTIFSPARSE_DATA is not set")
    return Path(os.environ["MOTIFSPARSE_DATA"])
