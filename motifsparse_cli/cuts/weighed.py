"""Hyperedges with two sets of weights."""

from typing import NamedTuple

from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.runtime import Floats


class Weighed(NamedTuple):
    """The weights in the original are hypergraph.w, and those in the sparsifier `after`."""

    hypergraph: Hypergraph
    after: Floats
