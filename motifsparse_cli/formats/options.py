"""What the user says about a file, and what a reader says back."""

import re
from collections import Counter
from dataclasses import dataclass, field

from motifsparse_cli.units import DEFAULT_MEMORY

DECIMALS = ("point", "comma")
DUPLICATE_RULES = ("sum", "max", "first", "error")


def parse_delimiter(text: str) -> str:
    names = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
    text = names.get(text.lower(), text)
    if len(text) != 1 or text in '"\r\n':
        raise ValueError("give one character, or tab, space, comma or semicolon")
    return text


@dataclass(frozen=True)
class ReadOptions:
    """None means: work it out from the file."""

    directed: bool = False
    format: str | None = None
    sheet: str | None = None
    delimiter: str | None = None
    columns: str | None = None
    header: bool | None = None
    encoding: str | None = None
    decimal: str | None = None
    unweighted: bool = False
    duplicates: str | None = None
    bipartite: bool | None = None
    attributes: bool = False  # keep the other columns
    signed: bool = False
    edge_type: str | None = None
    vertex_attributes: bool = False  # some are needed, though perhaps not to be kept
    is_sparsifier: bool = False  # which may leave its edges' types to the original
    scale: float | None = None  # by which the file's weights were multiplied
    memory: int = DEFAULT_MEMORY

    @property
    def reads_attributes(self) -> bool:
        return self.attributes or self.vertex_attributes or bool(self.edge_type)

    @property
    def names_columns(self) -> bool:
        """Whether `columns` holds more than numbers."""
        return not re.fullmatch(r"[\d,\s]*", self.columns or "")

    @property
    def weight_name(self) -> str | None:
        """The third of `columns`."""
        names = (self.columns or "").split(",")
        return names[2] if len(names) > 2 else None


@dataclass
class Remarks:
    """How a file was understood, and what about that the user should check.

    Warnings mark the options that they name, as errors.py describes.
    """

    facts: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # those that warn of a possible misreading
    digest: str = ""  # SHA-256 of the bytes as they were stored
    decimal: str | None = None  # the mark that an earlier block of the file was read with
    scale: float | None = None  # that the file states
    dropped: Counter[str] = field(default_factory=Counter)  # rows, by what they were
    vertex_weights: dict[str, int] = field(default_factory=dict)  # that the file states
