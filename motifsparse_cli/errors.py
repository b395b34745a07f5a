"""Failures that a user can act on, and how a message names the option that would help.

An option is `--keep 0.5` to a command and `keep=0.5` in Python, and Python lacks some. So below
those two fronts an error or a note only marks the option's name, and each front spells the marks.
A mark starts with NUL, which no path or argument can hold, and which quoting a label escapes.
"""

import re
import shlex
from collections.abc import Callable

# Given an option's name and its value, which may be empty; None if the front lacks the option.
Spelling = Callable[[str, str], str | None]

_OPTION = re.compile(r"\0\((\w+)=([^\0]*)\0\)")
_SERIES = re.compile(r"\0\{(\w+) ([\w ]+)\0\}")
_ADVICE = re.compile(r"\0\[(.*?)\0\]")


class MotifsparseError(Exception):
    exit_code = 2


class InputError(MotifsparseError):
    """Bad usage or bad input."""


class LimitError(MotifsparseError):
    """A resource failed, or a stated limit was passed."""

    exit_code = 3


def option(name: str, value: object = "") -> str:
    """The mark for an option, perhaps with a value: option("pipeline", "matmul")."""
    return f"\0({name}={value}\0)"


def options(conjunction: str, *names: str) -> str:
    """The mark for `a, b or c`, of which a front names only those that it has."""
    return f"\0{{{conjunction} {' '.join(names)}\0}}"


def advice(clause: str) -> str:
    """The mark for a clause that a front leaves out if it lacks an option named in it."""
    return f"\0[{clause}\0]"


OUT_OF_MEMORY = "the machine ran out of memory" + advice(
    f"; a lower {option('memory')} makes it plan for less"
)


def spelled(message: str, spelling: Spelling) -> str:
    """The message with its marks replaced."""

    def clause(match: re.Match[str]) -> str:
        usable = all(spelling(*named) for named in _OPTION.findall(match[1]))
        return match[1] if usable else ""

    def series(match: re.Match[str]) -> str:
        names = match[2].split()
        *others, last = [word for name in names if (word := spelling(name, ""))] or names
        return f"{', '.join(others)} {match[1]} {last}" if others else last

    message = _SERIES.sub(series, _ADVICE.sub(clause, message))
    return _OPTION.sub(lambda match: spelling(match[1], match[2]) or match[1], message)


def as_flag(name: str, value: str = "") -> str:
    """The commands' spelling."""
    if name == "motif" and re.search(r"[^\w,:-]", value):  # a shell would take > for a redirection
        value = shlex.quote(value)
    return f"--{name.replace('_', '-')} {value}".rstrip()
