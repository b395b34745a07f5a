import inspect
from dataclasses import fields
from importlib import import_module

import pytest

from motifsparse_cli.analysis.queries.query import ROLES
from motifsparse_cli.cli.main import commands
from motifsparse_cli.formats.options import ReadOptions

OF_THE_JOB = {"output", "report", "plot", "threads", "scheduler", "quiet", "verbose", "vertices"}


@pytest.mark.parametrize("name", commands.commands)
def test_every_option_reaches_something(name):
    """Options are handed on by name, so one that no field is named after would be ignored."""
    command = commands.commands[name]
    module = import_module(f"motifsparse_cli.operations.{name.replace('-', '_')}")
    operation = getattr(module, name.title().replace("-", ""))
    taken = {field.name for field in (*fields(operation), *fields(ReadOptions))}
    taken |= {*OF_THE_JOB, *inspect.signature(command.callback).parameters}
    taken |= set(ROLES)  # `from` cannot be a parameter
    assert {option.name for option in command.params} <= taken
