import os
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from motifsparse_cli.cli.main import main
from motifsparse_cli.runtime.executor import Executor, limit_blas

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
def executor():
    with limit_blas():
        yield Executor(threads=2)


@pytest.fixture(scope="session")
def data():
    """The folder of public graphs; tests that need it are skipped without it."""
    if not os.environ.get("MOTIFSPARSE_DATA"):
        pytest.skip("MOTIFSPARSE_DATA is not set")
    return Path(os.environ["MOTIFSPARSE_DATA"])


@pytest.fixture(scope="session")
def samples():
    return Path(__file__).parent.parent / "sample_graphs"


@pytest.fixture
def cli(tmp_path, monkeypatch, capfd):
    """Runs a command in this process, in an empty folder. Returns (exit code, output, messages)."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["motifsparse", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Ran(stop.value.code, *capfd.readouterr())

    return call


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def rows(self):
        assert self.code == 0, self.err
        return [line.split("\t") for line in self.out.split("\n")[:-1]]
