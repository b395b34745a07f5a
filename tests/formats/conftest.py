import pytest
from formats.reading import said

from motifsparse_cli.formats.options import ReadOptions
from motifsparse_cli.formats.read import read_graph


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    """Reads text or bytes as a graph's rows, and leaves the remarks in `read.said`."""
    path = tmp_path_factory.mktemp("lists") / "g"

    def call(data, **options):
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        loaded = read_graph(str(path), ReadOptions(**options))
        graph = loaded.graph
        call.said = said(loaded.remarks)
        rows = zip(graph.u, graph.v, graph.w, strict=True)
        return [(graph.labels[u], graph.labels[v], w) for u, v, w in rows]

    return call
