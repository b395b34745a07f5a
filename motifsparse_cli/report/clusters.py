"""A clustering as sentences, JSON, a page and figures."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from motifsparse_cli.analysis.partition.parts import Partition
from motifsparse_cli.errors import Spelling, option, spelled
from motifsparse_cli.operations.cluster import Clustering
from motifsparse_cli.operations.defaults import CLUSTERS, THRESHOLDS
from motifsparse_cli.report import svg
from motifsparse_cli.report.figure import COLOURS, Axis, Figure, Series
from motifsparse_cli.report.guide import guide_facts, of_guide
from motifsparse_cli.report.page import element, table
from motifsparse_cli.report.phrases import four_digits, percent, plain_weight
from motifsparse_cli.verify.result import Size
from motifsparse_cli.words import SHOWN, counted, quoted

MOST_DRAWN = 1000  # points of a figure, or rows of a table


def facts(found: Clustering) -> dict[str, Any]:
    asked = found.operation
    out = {
        "input": Size.of(found.original)._asdict(),
        "seed": asked.seed,
        "method": asked.chosen_method,
        "motif": asked.motif_name,
        "induced": asked.induced,
        "sparsifier": guide_facts(found.guide),
    }
    if partition := found.partition:
        out.update(
            cut=partition.cut,
            total=partition.total,
            imbalance=asked.allowed_imbalance,
            largest_allowed=partition.largest,
            part_weights=partition.weights,
            instances=partition.instances,
            hyperedges=partition.hyperedges,
            epsilon=asked.aimed_error if partition.is_sampled else None,
            refined=partition.is_refined,
        )
    elif asked.method in THRESHOLDS:
        out["threshold"] = asked.least_similarity
    elif asked.method == "leiden":
        out["resolution"] = asked.chosen_resolution
    elif asked.is_given:
        out["names"] = found.names
    out.update(sizes=found.sizes, conductances=found.conductances, unassigned=found.unassigned)
    if found.agreement:
        out["truth"] = found.agreement
    return out


def lines(found: Clustering) -> Iterator[str]:
    asked = found.operation
    yield from of_guide(found.guide)
    sizes = f", of sizes {_first_few(found.sizes, 'd')}" if found.sizes else ""
    yield f"{'Scored' if asked.is_given else 'Found'} {counted(len(found.sizes), 'cluster')}{sizes}"
    if found.names:
        yield f"Their names: {_first_few([quoted(str(x)) for x in found.names], 's')}"
    if found.unassigned:
        where = "outside the largest component" if asked.largest_component else "in no instance"
        where = "in no cluster" if asked.is_given else where
        yield f"Vertices {where}, marked -1: {found.unassigned:,}"
    if found.partition:
        yield from _of_partition(found.partition, found)
    if asked.allowed_imbalance >= 1:
        yield f"Note: {option('imbalance')} is a share, so 5% is 0.05"
    if found.conductances:
        mean = f"; mean {np.mean(found.conductances):.4g}" if len(found.sizes) > 2 else ""
        yield f"Motif conductance: {_first_few(found.conductances, '.4g')}{mean}"
    if asked.chosen_method == "spectral" and len(found.sizes) > (asked.clusters or CLUSTERS):
        yield (
            "There are more clusters than asked for: components that no instance joins stay "
            f"apart; {option('largest_component')} leaves the small ones out"
        )
    if scores := found.agreement:
        yield (
            f"Against the truth, on {scores['vertices']:,} vertices: "
            f"NMI {four_digits(scores['nmi'])}, ARI {four_digits(scores['ari'])}"
        )


def _of_partition(partition: Partition, found: Clustering) -> Iterator[str]:
    of_hypergraph = found.operation.hypergraph
    instances = counted(partition.instances, "hyperedge" if of_hypergraph else "instance")
    source = "drawn from" if partition.is_sampled else "kept for" if found.guide else "for all"
    share = percent(partition.cut / partition.total)
    then = ", then refined on the original" if partition.is_refined else ""
    if of_hypergraph and source == "for all":
        yield f"Partitioned all {instances}"
    else:
        yield f"Partitioned {counted(partition.hyperedges, 'hyperedge')} {source} {instances}{then}"
    if partition.weights:
        yield f"The parts' vertices weigh {_first_few(partition.weights, ',d')}"
    yield (
        f"{'Cut' if of_hypergraph else 'Motif cut'}, measured on the original: "
        f"{plain_weight(partition.cut)} of {plain_weight(partition.total)} ({share})"
    )


def _first_few(values: Sequence[object], form: str) -> str:
    more = ", ..." if len(values) > SHOWN else ""
    return ", ".join(format(value, form) for value in values[:SHOWN]) + more


def figures(found: Clustering) -> list[Figure]:
    """The sweep's profile, if there was one; and the clusters."""
    sizes = [math.log10(size) for size in found.sizes[:MOST_DRAWN]]
    points = list(zip(sizes, found.conductances, strict=False))
    clusters = Figure(
        "The clusters",
        Axis.of_powers("vertices in the cluster", sizes),
        Axis.of_numbers("motif conductance", [0, *found.conductances]),
        [Series("a cluster", COLOURS[0], points)] if points else [],
        [],
        f"Only the {MOST_DRAWN:,} largest are shown." if len(found.sizes) > MOST_DRAWN else "",
    )
    if found.profile is None:
        return [clusters]
    conductances, best, is_exact = found.profile
    places = np.union1d(np.linspace(0, len(conductances) - 1, MOST_DRAWN).astype(int), [best])
    line = [(float(at + 1), float(conductances[at])) for at in places]
    chosen = [(best + 1.0, float(conductances[best]))]
    sweep = Figure(
        "The sweep",
        Axis.of_numbers("vertices on one side, in the eigenvector's order", [len(conductances)]),
        Axis.of_numbers("motif conductance", [y for _, y in line]),
        [Series("the cut that was taken", COLOURS[1], chosen, line)],
        [],
        ("The curve is the sparsifier's. " if found.guide else "")
        + ("" if is_exact else "It counts cut pairs, so the true conductances lie below it."),
    )
    return [sweep, clusters]


def page_parts(found: Clustering, spelling: Spelling) -> list[str]:
    head = ["cluster", *(["name"] if found.names else []), "vertices", "conductance"]
    rows = [
        [str(k), *map(str, found.names[k : k + 1]), f"{size:,}", f"{found.conductances[k]:.4g}"]
        for k, size in enumerate(found.sizes[:MOST_DRAWN])
    ]
    return [
        element("h1", f"Clusters by {found.operation.motif_name}"),
        *(element("p", f"{spelled(line, spelling).removesuffix('.')}.") for line in lines(found)),
        *(part for x in figures(found) for part in (element("h2", x.title), svg.draw(x))),
        table(head, rows),
        element(
            "p",
            "A cluster's conductance is the weight of the instances that cross its border, over "
            "the lesser volume of the two sides. A side's volume adds up the instances at each of "
            "its vertices. Low is good.",
            "aside",
        ),
    ]
