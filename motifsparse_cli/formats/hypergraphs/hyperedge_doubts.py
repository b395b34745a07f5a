"""Lines of a hyperedge list that read without error, but perhaps not as their author meant."""

import re

from motifsparse_cli.formats.delimited.numbers import is_number
from motifsparse_cli.words import quoted


def doubt_about(labels: list[str], has_weight: bool) -> str | None:
    """What to tell the user about a line that was split into these labels."""
    if not has_weight and len(labels) > 1 and _ends_in_weight(labels):
        return weight_as_vertex(labels[-1])
    if len(labels) > 1 and labels[0][0] + labels[-1][-1] in ("[]", "()", "{}"):
        return f"the bracket in {quoted(labels[0])} was read as part of a label"
    for label in labels:
        if " # " in label or label == "#":
            return f"{quoted(label)} was read as a vertex; a comment needs a line of its own"
        if re.fullmatch(r"\d+( +\d+)+", label) or (len(labels) == 1 and " " in label):
            return f"{quoted(label)} was read as one vertex; see --delimiter"
    return None


def weight_as_vertex(label: str) -> str:
    return (
        f"{quoted(label)} was read as a vertex; a weight goes after a tab, with commas or spaces "
        "between the vertices"
    )


def could_end_in_weights(rows: list[list[str]]) -> bool:
    """A table whose last column is one number, or mostly numbers that occur nowhere else."""
    if len(rows) < 3 or len({len(row) for row in rows}) > 1 or len(rows[0]) < 3:
        return False
    last, others = {row[-1] for row in rows}, {label for row in rows for label in row[:-1]}
    return all(map(is_number, last)) and (len(last) == 1 or 2 * len(last - others) > len(last))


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
