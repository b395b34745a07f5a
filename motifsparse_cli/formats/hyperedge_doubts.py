"""Lines of a hyperedge list that read without error, but perhaps not as their author meant."""

import re

from motifsparse_cli.core.words import quoted
from motifsparse_cli.formats.numbers import is_number


def doubt_about(labels: list[str], has_weight: bool) -> str | None:
    """What to tell the user about a line that was split into these labels."""
    if not has_weight and len(labels) > 1 and _ends_in_weight(labels):
        return (
            f"{quoted(labels[-1])} was read as a vertex; a weight goes after a tab, with commas "
            "or spaces between the vertices"
        )
    if len(labels) > 1 and labels[0][0] + labels[-1][-1] in ("[]", "()", "{}"):
        return f"the bracket in {quoted(labels[0])} was read as part of a label"
    for label in labels:
        if " # " in label or label == "#":
            return f"{quoted(label)} was read as a vertex; a comment needs a line of its own"
        if re.fullmatch(r"\d+( +\d+)+", label) or (len(labels) == 1 and " " in label):
            return f"{quoted(label)} was read as one vertex; see --delimiter"
    return None


def could_be_header(first: list[str], others: list[list[str]]) -> bool:
    """Words above nothing but numbers."""
    numbers = bool(others) and all(is_number(label) for row in others for label in row)
    return numbers and bool(first) and not any(map(is_number, first))


def _ends_in_weight(labels: list[str]) -> bool:
    """A number at the end of a line, of a kind that the other labels are not."""
    *others, last = labels
    for mark in " ;":
        if mark in last:
            return is_number(last.rpartition(mark)[2]) and not any(mark in x for x in others)
    unlike = str.isdigit if not last.isdigit() else lambda label: not is_number(label)
    return is_number(last) and all(unlike(label) or not is_number(label) for label in others)
