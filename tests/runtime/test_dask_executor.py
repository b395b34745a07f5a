"""A real scheduler and two worker processes, all on loopback."""

import logging
import os
import signal
import socket
import time

import brute
import numpy as np
import pytest
from distributed import Client, LocalCluster, Status

from motifsparse_cli.errors import LimitError
from motifsparse_cli.motifs import planner
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime import dask_executor, scheduler
from motifsparse_cli.runtime.dask_executor import DaskExecutor
from motifsparse_cli.runtime.work import run_lane
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.solve import problem_for, sparsify

pytestmark = pytest.mark.xdist_group("cluster")


@pytest.fixture(scope="module")
def client():
    settings = {"n_workers": 2, "threads_per_worker": 1, "silence_logs": logging.CRITICAL}
    with (
        LocalCluster(host="127.0.0.1", dashboard_address="127.0.0.1:0", **settings) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture
def cluster(client):
    client.wait_for_workers(2)
    return DaskExecutor(client, 1, 1 << 30)


@pytest.mark.parametrize(
    ("name", "pipeline", "n"),
    [
        ("triangle", "enumeration", 600),
        ("triangle", "matmul", 600),
        ("wedge", "enumeration", 300),
        ("ffl", "enumeration", 300),
        ("clique4", "enumeration", 200),
        ("cycle4", "enumeration", 100),
        ("cycle4", "matmul", 100),
    ],
)
def test_results_equal_the_threaded_ones(cluster, executor, name, pipeline, n):
    motif = parse_motif(name)
    graph, results = brute.random_graph(0, n, 0.3, motif.directed), []
    for each in (executor, cluster):
        instances = Planner(each, pipeline).instances(graph, motif)
        pairs = instances.pair_sums(graph.w)
        results.append([instances.count(), pairs, instances.edge_sums(graph.w, pairs)])
    assert cluster.bytes_sent > 0
    for threaded, distributed in zip(*results, strict=True):
        assert np.array_equal(threaded, distributed)


def test_a_fit_without_pairs_gives_the_same_bytes(cluster, executor, monkeypatch):
    monkeypatch.setattr(planner, "MANY_PAIRS", 0)
    graph, motif = brute.random_graph(0, 70, 0.5), parse_motif("cycle4")
    outcomes = []
    for each in (executor, cluster):
        problem = problem_for(graph, [motif], Planner(each), 0, quick=True)
        outcomes.append(sparsify(problem, "fitted", Goal(keep=0.8)))
    threaded, distributed = outcomes
    assert cluster.bytes_sent > 10 * graph.w.nbytes
    assert np.array_equal(threaded.w, distributed.w)
    assert threaded.results[0].bound == distributed.results[0].bound


def test_a_second_pass_sends_only_weights(cluster):
    graph = brute.random_graph(0, 600, 0.3)
    instances = Planner(cluster, "enumeration").instances(graph, parse_motif("triangle"))
    instances.edge_sums(graph.w)
    first = cluster.bytes_sent
    instances.edge_sums(graph.w)
    assert graph.w.nbytes <= cluster.bytes_sent - first < 1.01 * graph.w.nbytes < first


def test_a_whole_command_gives_the_same_bytes(cli, client, tmp_path):
    graph = brute.random_graph(0, 300, 0.4)
    np.savetxt(tmp_path / "g.txt", np.column_stack([graph.u, graph.v]), fmt="%d")
    command = "sparsify", "g.txt", "--keep", 0.3
    assert cli(*command, "--scheduler", client.scheduler.address).rows == cli(*command).rows


def test_random_graphs_are_the_same_on_a_cluster(cli, client, samples):
    command = "census", samples / "directed.txt", "--directed", "--null", 12
    assert cli(*command, "--scheduler", client.scheduler.address).rows == cli(*command).rows


def test_a_worker_killed_mid_pass_changes_nothing(cluster, client, executor, monkeypatch):
    graph, triangle = brute.random_graph(0, 900, 0.4), parse_motif("triangle")
    victim, pid = max(client.run(os.getpid).items())
    submit, lanes = cluster._submit, []

    def submit_and_kill(worker, function, *arguments, **options):
        if worker == victim and function is run_lane:
            lanes.append(worker)
            if len(lanes) == 2:
                os.kill(pid, signal.SIGKILL)
        return submit(worker, function, *arguments, **options)

    monkeypatch.setattr(cluster, "_submit", submit_and_kill)
    threaded, distributed = (
        Planner(each, "enumeration").instances(graph, triangle).edge_sums(graph.w)
        for each in (executor, cluster)
    )
    assert cluster.repeated_passes >= 1
    assert np.array_equal(threaded, distributed)


def edge_sums(executor):
    graph = brute.random_graph(0, 600, 0.3)
    return (
        Planner(executor, "enumeration")
        .instances(graph, parse_motif("triangle"))
        .edge_sums(graph.w)
    )


@pytest.fixture
def pause(client):
    """Sets workers' status as their memory monitor does, and keeps the monitor from undoing it."""

    def set_status(name, dask_worker):
        dask_worker.memory_manager.memory_pause_fraction = False
        dask_worker.status = Status[name]

    def call(workers, name="paused"):
        client.run(set_status, name, workers=workers)
        while any(client.scheduler_info()["workers"][x]["status"] != name for x in workers):
            time.sleep(0.02)

    yield call
    call(list(client.nthreads()), "running")


def test_a_paused_worker_gets_no_task(cluster, client, executor, pause):
    pause([max(client.nthreads())])
    assert np.array_equal(edge_sums(cluster), edge_sums(executor))
    assert not cluster.repeated_passes


def test_a_worker_that_pauses_mid_pass_is_done_without(
    cluster, client, executor, pause, monkeypatch
):
    victim, submit = max(client.nthreads()), cluster._submit

    def pause_and_submit(worker, function, *arguments, **options):
        if worker == victim and function is run_lane:
            pause([victim])
        return submit(worker, function, *arguments, **options)

    monkeypatch.setattr(cluster, "_submit", pause_and_submit)
    assert np.array_equal(edge_sums(cluster), edge_sums(executor))
    assert cluster.repeated_passes == 1


def test_only_paused_workers_are_one_error(cluster, client, pause, monkeypatch):
    monkeypatch.setattr(dask_executor, "WORKER_SECONDS", 0.2)
    pause(list(client.nthreads()))
    with pytest.raises(LimitError, match="paused for lack of memory"):
        edge_sums(cluster)


def test_a_worker_that_leaves_just_before_it_is_sent_data(cluster, client, executor, monkeypatch):
    victim, pid = max(client.run(os.getpid).items())
    scatter = client.scatter

    def kill_and_scatter(*arguments, **options):
        if victim in client.nthreads():
            os.kill(pid, signal.SIGKILL)
        while victim in client.nthreads():
            time.sleep(0.02)
        return scatter(*arguments, **options)

    monkeypatch.setattr(client, "scatter", kill_and_scatter)
    assert np.array_equal(edge_sums(cluster), edge_sums(executor))
    assert cluster.repeated_passes == 1


def test_local_starts_its_own_cluster(cli, samples):
    command = "weigh", samples / "communities.txt", "--motif", "clique4", "--threads", 2
    assert cli(*command, "--scheduler", "local").rows == cli(*command).rows


def test_an_address_without_a_scheduler_is_one_error(cli, samples, tmp_path, monkeypatch):
    monkeypatch.setattr(scheduler, "CONNECT_SECONDS", 1)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # held, but not listening
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        ran = cli("weigh", samples / "tiny.txt", "--scheduler", address, "-o", "out.tsv")
    assert (ran.code, ran.err.count("\n")) == (3, 1)
    assert f"no Dask scheduler answered at {address}" in ran.err
    assert not list(tmp_path.iterdir())


def test_a_malformed_address_is_bad_usage(cli, samples):
    ran = cli("weigh", samples / "tiny.txt", "--scheduler", "nonsense://127.0.0.1:1")
    assert ran.code == 2
    assert "give local, or an address" in ran.err
