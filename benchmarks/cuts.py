"""Minimum cuts and local clusters: python benchmarks/cuts.py PEER_PYTHON [PART ...]

The parts are flows, starts, many_clusters and many_cuts. PEER_PYTHON has peers.txt installed.
"""

import json
import sys
import time
from pathlib import Path

import numba
import numpy as np
from graphs import graph_path
from harness import WORK, heading, motifsparse, process, row
from scipy import sparse

from motifsparse_cli.analysis.motif_cuts import MotifCuts
from motifsparse_cli.analysis.queries.answers import answers
from motifsparse_cli.analysis.queries.flow import lightest_side, weight_across
from motifsparse_cli.analysis.queries.local import LocalClusters
from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.queries import read_queries
from motifsparse_cli.formats.read import read_graph
from motifsparse_cli.graph import as_hypergraph
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.samples import rates_for, sample_of
from motifsparse_cli.runtime import Executor

PLANNER = Planner(Executor())
SEEDS = 3
QUERIES = WORK / "queries.tsv"


def cuts_of(name: str, motif: str = "triangle") -> MotifCuts:
    graph = read_graph(str(graph_path(name)), ReadOptions()).graph
    return MotifCuts(graph, [parse_motif(motif)], False, PLANNER)


def peer(job: str, **arrays: object) -> tuple[np.ndarray, float]:
    """Its sides, and the median seconds for one."""
    np.savez(WORK / "asked.npz", **arrays)
    script = Path(__file__).with_name("cuts_side.py")
    process(sys.argv[1], script, job, WORK / "asked.npz", WORK / "answered.npz")
    with np.load(WORK / "answered.npz") as file:
        return file["sides"], float(file["seconds"])


def flows() -> None:
    """On pair graphs. The wide weights are facebook's, each times a log-normal of deviation 20."""
    libraries = "scipy", "igraph", "ortools", "pymaxflow"
    heading("ms for a cut; the worst over the least found", "ours", *libraries)
    for name, spread in ("congress", 0), ("email-Enron", 0), ("facebook", 20):
        rng = np.random.default_rng(0)
        cuts = cuts_of(name)
        pairs, w = cuts.pair_graph
        graph = cuts.hypergraph.reweighted(w * rng.lognormal(0, spread, len(w)))
        giant = np.flatnonzero(cuts.components == np.bincount(cuts.components).argmax())
        ends = rng.choice(giant, (3 if name == "congress" else 7, 2), replace=False)
        sides, times = [], []
        for pair in ends:
            supply = np.zeros(graph.n)
            supply[pair] = np.inf, -np.inf
            started = time.perf_counter()
            sides.append(lightest_side(graph, supply))
            times.append(time.perf_counter() - started)
        network = {"n": graph.n, "u": pairs.u, "v": pairs.v, "w": graph.w, "ends": ends}
        runs = [(sides, np.median(times)), *(peer(f"by_{x}", **network) for x in libraries)]
        values = np.array([[weight_across(graph, side) for side in own] for own, _ in runs])
        worst = (values / values.min(axis=0)).max(axis=1)
        cells = (f"{1000 * run[1]:,.0f}; {x:.3g}" for run, x in zip(runs, worst, strict=True))
        row(name + ", wide weights" * bool(spread), *cells)


@numba.njit
def _pushed(starts, near, w, degrees, seed, tolerance):
    """MAPPR's approximate PageRank, with α = 0.98."""
    value, residual = np.zeros((2, len(degrees)))
    residual[seed] = 1
    queue = [seed]
    for x in queue:
        amount = residual[x] - tolerance * degrees[x] / 2
        value[x] += 0.02 * amount
        residual[x] -= amount
        for slot in range(starts[x], starts[x + 1]):
            y = np.int64(near[slot])
            was_low = residual[y] <= tolerance * degrees[y]
            residual[y] += 0.98 * amount * w[slot] / degrees[x]
            if was_low and residual[y] > tolerance * degrees[y]:
                queue.append(y)
    return value


def mappr(matrix: sparse.csr_array, seed: int) -> np.ndarray:
    """The first minimum after which conductance rises 1.2 times, or else the least up to half."""
    degrees = matrix.sum(axis=1)
    value = _pushed(
        matrix.indptr, matrix.indices, matrix.data, degrees, seed, 1e-4 / degrees.mean()
    )
    order = np.flatnonzero(value)
    order = order[np.argsort(-value[order] / degrees[order])]
    volumes = degrees[order].cumsum()
    cuts = volumes - 2 * sparse.tril(matrix[order][:, order]).sum(axis=1).cumsum()
    stop = volumes.searchsorted(0.99 * degrees.sum())
    profile = cuts[:stop] / np.minimum(volumes, degrees.sum() - volumes)[:stop]
    lowest = np.minimum.accumulate(profile)
    risen = np.flatnonzero(profile > 1.2 * lowest)
    stop = risen[0] if len(risen) else max(1, volumes.searchsorted(degrees.sum() / 2))
    return order[: profile[:stop].argmin() + 1]


def starts() -> None:
    """Sizes are alike if they are within a factor of two."""
    heading(
        *("mean conductance (median size)", "ours", "MAPPR", "SOCIAL"),
        *("at like sizes: starts, ours, SOCIAL", "ms: ours, SOCIAL"),
    )
    for name in "facebook", "email-Enron", "mit8", "ca-HepPh":
        cuts = cuts_of(name)
        graph, (pairs, w) = cuts.graph, cuts.pair_graph
        seeds = np.random.default_rng(2).choice(np.flatnonzero(cuts.volumes), 50, replace=False)
        LocalClusters(cuts).around(seeds[:1])
        started = time.perf_counter()
        search = LocalClusters(MotifCuts(graph, [parse_motif("triangle")], False, PLANNER))
        ours = [search.around(seed).vertices for seed in seeds[:, None]]
        seconds = (time.perf_counter() - started) / len(seeds)
        half = sparse.csr_array((w, (pairs.u, pairs.v)), (graph.n, graph.n))
        matrix = half + half.T
        sides, theirs = peer("social", n=graph.n, u=graph.u, v=graph.v, starts=seeds)
        found = ours, [mappr(matrix, x) for x in seeds.tolist()], list(map(np.flatnonzero, sides))
        scores = np.array([list(map(cuts.conductance, x, cuts.cuts(x))) for x in found])
        sizes = np.array([list(map(len, x)) for x in found])
        alike = np.abs(np.log2(np.maximum(sizes[2], 1) / sizes[0])) <= 1
        like = ", ".join(f"{x[alike].mean():.4f}" for x in scores[::2]) if alike.any() else ""
        row(
            name,
            *(f"{x.mean():.3f} ({np.median(y):,.0f})" for x, y in zip(scores, sizes, strict=True)),
            f"{alike.sum()}, {like}",
            f"{1000 * seconds:.0f}, {1000 * theirs:,.0f}",
        )


def answered(name: str, key: str, *flags: object) -> tuple[float, np.ndarray]:
    files = "--queries", QUERIES, "-o", WORK / "sides.tsv", "--report", "-"
    run = motifsparse("cut", graph_path(name), *flags, *files)
    return run.seconds, np.array([x[key] for x in json.loads(run.output)["queries"]])


def on_a_sample(cuts: MotifCuts, motif: str, size: int, seed: int, key: str) -> np.ndarray:
    """The same search on as many instances, drawn with a bias to light vertices and reweighted."""
    graph = cuts.graph
    instances = PLANNER.for_edges(graph, parse_motif(motif), False)
    lightness = np.divide(1, cuts.volumes, out=np.zeros(graph.n), where=cuts.volumes > 0)
    rates = rates_for(size, as_hypergraph(graph).means(lightness), instances.edge_sums(graph.w))
    sample = sample_of(instances, graph.w, rates, np.random.default_rng(seed))
    guide = MotifCuts(sample, [], False, PLANNER)
    queries, _ = read_queries(str(QUERIES), graph.labels, ReadOptions())
    queries = [x.checked(guide.volumes > 0, graph.labels, "") if x.is_local else x for x in queries]
    found = answers(queries, cuts, guide, 0.25, None)
    return np.array([1 if x.query.error else getattr(x, key) for x in found])  # a lone start


def compared(found: np.ndarray, exact: np.ndarray) -> str:
    ratios = found / exact
    figures = np.median(ratios), ratios.max(), found.sum() / exact.sum()
    return ", ".join(f"{x:.3f}" for x in figures) + f"; {np.mean(ratios > 1.03):.1%}"


def against_the_original(name: str, motif: str, key: str, lines: list[str], timed: int) -> None:
    """Only the first `timed` questions are asked of the original, if those are not all."""
    count = int(lines[-1].split()[0]) + 1
    flags = "--motif", motif

    def ask(first: int) -> None:
        QUERIES.write_text("".join(x for x in lines if int(x.split()[0]) < first))

    ask(1)
    answered(name, key, *flags)  # compiles
    ask(timed)
    whole, exact = answered(name, key, *flags)
    if timed < count:  # the set-up is paid once
        ask(2)
        whole += (count - timed) * (whole - answered(name, key, *flags)[0]) / (timed - 2)
    print(f"\n{name}, {motif}: {count:,} questions take {whole:.1f} s on the original")
    ask(count)
    heading(
        *("seed", "kept", "s", "of that sparsifying", "times as fast"),
        *(
            f"{key} over the original's: median, worst, in sum; share over 1.03",
            "the same on a plain sample",
        ),
    )
    cuts = cuts_of(name, motif)
    kind = ["--instances"] * (parse_motif(motif).size > 3)
    small = WORK / "small.tsv"
    motifsparse("sparsify", graph_path(name), *flags, *kind, "-o", small)  # compiles
    for seed in range(SEEDS):
        made = motifsparse("sparsify", graph_path(name), *flags, *kind, "--seed", seed, "-o", small)
        size = len(small.read_text().splitlines())
        seconds, found = answered(name, key, *flags, *kind, "--using", small)
        seconds += made.seconds
        both = found, on_a_sample(cuts, motif, size, seed, key)
        row(
            *(seed, size, f"{seconds:.1f}", f"{made.seconds:.1f}", f"{whole / seconds:.1f}"),
            *(compared(x[:timed], exact) for x in both),
        )


def many_clusters() -> None:
    cuts = cuts_of("congress")
    seeds = np.random.default_rng(0).choice(np.flatnonzero(cuts.volumes), 1000, replace=False)
    lines = [f"{k}\t{cuts.graph.labels[x]}\taround\n" for k, x in enumerate(seeds)]
    against_the_original("congress", "triangle", "conductance", lines, 1000)


def many_cuts() -> None:
    """Between two random sets of ten vertices."""
    cuts = cuts_of("email-Eu-core", "cycle4")
    rng = np.random.default_rng(0)
    lines = [
        f"{k}\t{cuts.graph.labels[x]}\t{'from' if at < 10 else 'to'}\n"
        for k in range(100)
        for at, x in enumerate(rng.choice(np.flatnonzero(cuts.volumes), 20, replace=False))
    ]
    against_the_original("email-Eu-core", "cycle4", "cut", lines, 20)


if __name__ == "__main__":
    if not graph_path("facebook"):
        raise SystemExit("skipped: MOTIFSPARSE_DATA is not set")
    for part in sys.argv[2:] or ("flows", "starts", "many_clusters", "many_cuts"):
        globals()[part]()
