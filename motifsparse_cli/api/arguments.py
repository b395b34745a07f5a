"""Checks of arguments, which the commands leave to their parser."""

import math
from collections.abc import Callable, Iterable
from dataclasses import fields
from numbers import Real
from typing import Any

from motifsparse_cli.errors import InputError
from motifsparse_cli.ranges import RANGES, Finite, Whole


def require(condition: bool, message: str) -> None:
    if not condition:
        raise InputError(message)


def listed(value: Any) -> list[Any]:
    """One value or several; None is none."""
    if value is None:
        return []
    return [value] if isinstance(value, str) or not isinstance(value, Iterable) else list(value)


def motif_list(motif: Any, at_most_one: bool = False) -> list[str]:
    texts = listed(motif)
    require(all(isinstance(text, str) for text in texts), "a motif is a name or a pattern")
    require(motif is None or len(texts) > 0, "name at least one motif")
    require(not at_most_one or len(texts) < 2, "this function takes one motif")
    return texts


def number(value: object) -> float:
    """NaN, which lies in no range, for anything else."""
    return float(value) if isinstance(value, Real) else math.nan


def require_within(name: str, value: object, allowed: Whole | Finite | None = None) -> None:
    """Its range from the table, unless another is `allowed`."""
    allowed = allowed or RANGES[name]
    require(allowed.holds(value), f"{name} must be {allowed}")


def require_numbers(**given: object) -> None:
    """For arguments that may be None."""
    for name, value in given.items():
        if value is not None:
            require_within(name, value)


def require_switches(operation: Any) -> None:
    """Any text would count as true, even "no"."""
    for field in fields(operation):
        is_switch = field.type in (bool, bool | None)
        is_text = isinstance(getattr(operation, field.name), str)
        require(not (is_switch and is_text), f"{field.name} must be True or False")


def choose(name: str, value: str | None, choices: tuple[str | None, ...]) -> None:
    require(value in choices, f"{name} must be one of {', '.join(filter(None, choices))}")


def parsed(name: str, parse: Callable[[str], Any], text: str) -> Any:
    try:
        return parse(str(text))
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None
