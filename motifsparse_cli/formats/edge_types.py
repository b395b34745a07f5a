"""The signs and types of edges: from a file's rows to a simple graph, and back."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from motifsparse_cli.formats.attributes import Column
from motifsparse_cli.formats.source import Source
from motifsparse_cli.graph import Graph
from motifsparse_cli.graph.types import MINUS, PLUS, Kinds, TypeSet, untyped
from motifsparse_cli.runtime import Floats, Ints, Mask, distinct, totals
from motifsparse_cli.words import counted, quoted

SEVERAL = "|"  # between the types of an edge that has several
_SIGNS = dict.fromkeys(["+", "+1", "1", "1.0", "pos", "positive"], 1) | {"": 0}
_SIGNS |= dict.fromkeys(["-", "−", "-1", "-1.0", "neg", "negative"], -1)
CANCELLED = 1e-12  # a sum this far below its terms is only their rounding


def kinds_of_rows(column: Column) -> Kinds:
    numbers: dict[str, int] = {}
    codes = np.fromiter((numbers.setdefault(x, len(numbers)) for x in column.texts), np.int32)
    names = (sorted({part.strip() for part in text.split(SEVERAL)} - {""}) for text in numbers)
    return Kinds([TypeSet(tuple(own)) for own in names], codes, column.name)


def signs_in(kinds: Kinds) -> Floats | None:
    """If the types are signs: each row's, or 0 where it states none."""
    words = [SEVERAL.join(kind.names).lower() for kind in kinds.kinds]
    if not set(words) <= set(_SIGNS) or set(words) <= {"", "1", "1.0"}:
        return None
    return np.array([_SIGNS[word] for word in words], float)[kinds.codes]


def as_column(kinds: Kinds) -> Column:
    texts = [SEVERAL.join(kind.names) for kind in kinds.kinds]
    return Column(kinds.column or "", "string", texts).take(kinds.codes)


def with_all_types(source: Source, merged: Graph, rows: Kinds, edge_of: Ints) -> Graph:
    """A repeated edge has the types of all its rows."""
    count = len(rows.kinds)
    edges, codes = np.divmod(distinct(edge_of.astype(np.int64) * count + rows.codes), count)
    is_mixed = np.bincount(edges)[edges] > 1
    names: dict[int, set[str]] = {}
    for edge, code in zip(edges[is_mixed].tolist(), codes[is_mixed].tolist(), strict=True):
        names.setdefault(edge, set()).update(rows.kinds[code].names)
    if not names or not merged.types.edges:
        return merged
    source.warn(
        f"{counted(len(names), 'edge')} with rows of different types got all those types, "
        "and one weight",
        is_doubt=False,
    )
    both = merged.types.edges.followed_by(
        Kinds.of(TypeSet(tuple(sorted(x))) for x in names.values())
    )
    places = np.arange(merged.m)
    places[list(names)] = merged.m + np.arange(len(names))
    return replace(merged, types=merged.types._replace(edges=both.take(places)))


def without_cancelled(source: Source, merged: Graph, w: Floats, edge_of: Ints) -> Graph:
    """`w` are the signed weights of the rows."""
    above, below = (totals(edge_of, np.maximum(sign * w, 0), merged.m) for sign in (1, -1))
    is_mixed: Mask = (above > 0) & (below > 0)
    is_left = np.abs(merged.w) > CANCELLED * np.minimum(above, below)
    if is_mixed.any():
        source.warn(
            f"{counted(int(is_mixed.sum()), 'edge')} had rows of both signs, "
            f"and {np.count_nonzero(~is_left):,} of those cancelled and were dropped",
            is_doubt=False,
        )
    return merged.subgraph(is_left)


def with_signs(source: Source, graph: Graph, column: str | None) -> Graph:
    """The weights become magnitudes. Signs that came from a column go back to it."""
    is_negative = graph.w < 0
    source.note(counted(int(is_negative.sum()), "negative edge"))
    kinds = (graph.types.edges or untyped(graph.m)).marked(is_negative, (PLUS, MINUS))
    if column:
        kinds = Kinds([TypeSet((x.mark,), x.mark) for x in kinds.kinds], kinds.codes, column)
    elif any({PLUS, MINUS}.intersection(kind.names) for kind in kinds.kinds):
        raise source.error(f"the column {quoted(kinds.column or '')} mixes signs with other types")
    return replace(graph, w=np.abs(graph.w), types=graph.types._replace(edges=kinds))


def with_column(columns: Sequence[Column], own: Column) -> list[Column]:
    """In the place of one of that name, or else last."""
    return list(({column.name: column for column in columns} | {own.name: own}).values())
