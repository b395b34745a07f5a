"""What a pass over the triangles costs on two local Dask workers: python benchmarks/cluster.py

It needs the extra `distributed`.
"""

from graphs import graph_path
from harness import heading, row, seconds

from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.read import read_graph
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.triads.triangles import Triangles
from motifsparse_cli.runtime import Executor, lane_count
from motifsparse_cli.runtime.scheduler import executor_for
from motifsparse_cli.units import DEFAULT_MEMORY


def measure(name: str, cluster: Executor) -> None:
    graph = read_graph(str(graph_path(name)), ReadOptions()).graph
    one, two, far = (
        Triangles(graph, parse_motif("triangle"), executor)
        for executor in (Executor(1), Executor(2), cluster)
    )
    sent = [cluster.bytes_sent]
    for _ in range(2):
        far.edge_sums(graph.w)
        sent.append(cluster.bytes_sent)
    later = sent[2] - sent[1]
    times = [seconds(lambda x=x: x.edge_sums(graph.w), patience=5) for x in (one, two, far)]
    row(
        name,
        f"{graph.m:,}",
        len(one._ranges),
        lane_count(one.work, graph.m),
        f"{1000 * times[0] / len(one._ranges):.1f}",
        *(f"{each:.2f}" for each in times),
        f"{(sent[1] - sent[0] - later) / graph.m:.1f}",
        f"{later / graph.m:.1f}",
    )


if __name__ == "__main__":
    work = "graph", "edges", "ranges", "lanes", "ms a range"
    heading(*work, "1 thread s", "2 threads s", "2 workers s", "bytes an edge, once", "each pass")
    with executor_for("local", 2, DEFAULT_MEMORY) as workers:
        for each in ("rmat14", "rmat16", "rmat18"):
            measure(each, workers)
