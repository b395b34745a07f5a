"""Failures that a user can act on. Each message names the cause and what to change."""


class MotifsparseError(Exception):
    exit_code = 2


class InputError(MotifsparseError):
    """Bad usage or bad input."""


class LimitError(MotifsparseError):
    """A resource failed, or a stated limit was passed."""

    exit_code = 3
