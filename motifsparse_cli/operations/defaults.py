"""The operations' defaults and choices. Light enough for --help to import."""

PIPELINES = ("auto", "enumeration", "matmul")
METHOD = "fitted"  # of sparsify
EFFORTS = ("quick", "normal")  # of sparsify
EFFORT = "normal"
MEASURES = ("overlap", "jaccard", "tectonic", "resistance")  # of weigh, beside "motif"
SAMPLES = 5_000_000  # of census, for each sampler
DELTA = 0.05  # of census: the chance that an interval misses
NULL_MODELS = ("mutual", "degrees")  # of census; the first is the default
CLUSTERS = 2
IMBALANCE = 0.03  # of a partition: how far a part may exceed an even share
THRESHOLDS = {"tectonic": 0.06, "jaccard": 0.1}  # of the methods that keep similar edges
CLUSTER_METHODS = ("spectral", "leiden", "partition", *THRESHOLDS)
RESOLUTION = 1.0  # of leiden
KEEPS = (0.1, 0.2, 0.35, 0.5)  # the shares of the edges that compare tries
SEEDS = 3  # how many compare tries
