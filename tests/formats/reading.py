"""What the tests of several formats share."""

import re
from contextlib import contextmanager

import pytest

from motifsparse_cli.errors import InputError, MotifsparseError, as_flag, spelled
from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.read import read_graph


def said(remarks):
    """All remarks, as a command spells them."""
    return spelled("; ".join(remarks.facts + remarks.warnings), as_flag)


@contextmanager
def refused(pattern, kind=InputError):
    """The block must fail with a message that matches, as a command spells it."""
    with pytest.raises(kind) as caught:
        yield
    assert re.search(pattern, spelled(str(caught.value), as_flag))


def edges_of(graph):
    rows = zip(graph.u, graph.v, graph.w, strict=True)
    ends = tuple if graph.directed else frozenset
    return {ends((graph.labels[u], graph.labels[v])): w for u, v, w in rows}


def read_edges(path, **options):
    return edges_of(read_graph(str(path), ReadOptions(**options)).graph)


def outcome(read, data, **options):
    """Of the `read` fixture."""
    try:
        return read(data, **options), read.said
    except MotifsparseError as error:
        return str(error)


def edges(text):
    """`a-b=2 b-c` as rows."""
    found = (re.fullmatch(r"(.+?)-(.+?)(?:=(.+))?", word) for word in text.split())
    return [(x[1], x[2], float(x[3] or 1)) for x in found]
