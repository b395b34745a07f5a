"""The Python interface: a function for each command. The rest of the package is private.

A graph is an igraph or NetworkX graph, a square SciPy sparse matrix, or a pandas table of edges.
A hypergraph is a list of vertex sets, or a dict from each to its weight. No input is ever changed.

Parameters that most functions share
------------------------------------
directed : bool
    Keep the arcs of a directed graph. A directed motif implies it.
hypergraph : bool
    Say that a list of pairs is a hypergraph. Other lists of vertex sets need not.
weights : str, list or None
    The edge attribute or column that holds the weights, or a hypergraph's weights as a list.
    None ignores weights.
vertices : pandas table or dict
    A row for each vertex, or each vertex's type.
vertex_type, edge_type : str
    The column or attribute that holds the types, for a motif such as "a:KC>[inhibits]b".
signed : bool
    Allow negative weights. An edge's type is then "+" or "-", and a sparsifier keeps its sign.
seed : int
    The same seed gives the same result.
pipeline : "auto", "enumeration" or "matmul"
    Whether instances are visited, or summed by matrix products.
threads : int or None
    By default, the cores that the process may use.
memory : str
    The budget for each large structure, such as "4G".
progress : bool or callable
    True prints each stage to standard error. A function is called with the stage's name and the
    fraction of it that is done, or None.

A bad argument or graph raises InputError, and a limit that is passed LimitError.
"""

from motifsparse_cli.api.analysis import census, strength
from motifsparse_cli.api.clusters import Clusters, cluster
from motifsparse_cli.api.cuts import Answer, cut
from motifsparse_cli.api.files import read, write
from motifsparse_cli.api.motifs import count, instances, weigh
from motifsparse_cli.api.sparsifiers import Report, compare, sparsify, verify
from motifsparse_cli.errors import InputError, LimitError, MotifsparseError
from motifsparse_cli.formats.in_memory import Hyperedges

__all__ = [
    "Answer",
    "Clusters",
    "Hyperedges",
    "InputError",
    "LimitError",
    "MotifsparseError",
    "Report",
    "census",
    "cluster",
    "compare",
    "count",
    "cut",
    "instances",
    "read",
    "sparsify",
    "strength",
    "verify",
    "weigh",
    "write",
]
