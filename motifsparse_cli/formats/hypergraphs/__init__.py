"""Hypergraph formats, one to a module."""

from motifsparse_cli.formats.read import read_hypergraph, stream_hyperedges

__all__ = ["read_hypergraph", "stream_hyperedges"]
