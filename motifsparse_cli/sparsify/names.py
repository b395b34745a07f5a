"""The methods' names. Light enough for --help to import."""

MOTIF_METHODS = ("fitted", "rounds")
# These look at edges alone, and are measured on the motif `edge` unless another is named.
EDGE_METHODS = (
    "uniform",
    "benczur-karger",
    "peeling",
    "resistance",
    "triangle-degree",
    "triangle-count",
    "jaccard",
    "tectonic",
    "balanced",
    "strength",
)
METHOD_NAMES = (*MOTIF_METHODS, *EDGE_METHODS)
HYPERGRAPH_METHODS = ("fitted", "balanced", "strength", "uniform")  # each can also stream
