"""Against a real Dask cluster of two worker processes, on loopback."""

import logging
import os
import signal
import socket
import sys
from logging.handlers import BufferingHandler
from types import SimpleNamespace

import pytest

from sbfe.api.sweep import sweep
from sbfe.api.worst import worst
from sbfe.lab.cluster import Cluster
from sbfe.lab.workers import start_workers
from sbfe.model.errors import InputError, OutOfReach, OutOfTime

distributed = pytest.importorskip("distributed")


def local_cluster(size):
    return distributed.LocalCluster(
        n_workers=size,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )


@pytest.fixture(scope="module")
def client():
    with local_cluster(2) as cluster, distributed.Client(cluster) as client:
        yield client


def test_a_worker_killed_midway_leaves_the_same_file(client, tmp_path):
    pids = client.run(os.getpid)
    killed = []

    def kill_a_busy_worker(share):
        busy = [address for address, tasks in client.processing().items() if tasks]
        if busy and not killed:
            os.kill(pids[busy[0]], getattr(signal, "SIGKILL", signal.SIGTERM))
            killed.append((busy[0], share))

    arguments = {"family": "knapsack", "n": range(2, 5), "count": 260, "seed": 5}
    address = client.scheduler.address
    remote = sweep(tmp_path / "cluster.csv", **arguments, scheduler=address, progress=kill_a_busy_worker)
    [(victim, share)] = killed
    assert 0 < share < 1
    assert victim not in client.nthreads()
    assert remote.read_bytes() == sweep(tmp_path / "local.csv", **arguments, jobs=1).read_bytes()


def test_a_search_finds_the_same_on_a_cluster(client):
    arguments = {"n": 2, "climbs": 5, "seed": 4}
    assert worst(**arguments, scheduler=client.scheduler.address) == worst(**arguments, jobs=1)


def test_a_worker_without_sbfe_is_named_before_any_file_is_written(client, tmp_path):
    def hide():
        sys.hidden, sys.modules["sbfe"] = sys.modules.get("sbfe"), None

    def restore():
        del sys.modules["sbfe"]
        sys.modules.update({"sbfe": sys.hidden} if sys.hidden else {})

    victim = next(iter(client.nthreads()))
    client.run(hide, workers=[victim])
    try:
        with pytest.raises(InputError, match=f"worker at {victim} cannot import sbfe"):
            sweep(tmp_path / "out.csv", scheduler=client.scheduler.address)
    finally:
        client.run(restore, workers=[victim])
    assert not (tmp_path / "out.csv").exists()


def test_a_scheduler_with_another_version_is_named(monkeypatch):
    old = {"status": "OK", "result": "0.1"}
    with local_cluster(0) as cluster:
        monkeypatch.setitem(cluster.scheduler.handlers, "run_function", lambda comm, **_: old)
        with pytest.raises(InputError, match=r"scheduler at .* has sbfe 0\.1\. Install sbfe"):
            worst(scheduler=cluster.scheduler_address)


def test_a_cluster_with_no_workers_says_so(monkeypatch):
    monkeypatch.setattr(logging.getLogger("sbfe.lab.cluster"), "handlers", [log := BufferingHandler(9)])
    monkeypatch.setattr("sbfe.lab.cluster._NOTICE_SECONDS", -1)
    monkeypatch.setattr(Cluster, "_patience", lambda _: 60)
    with local_cluster(0) as cluster, start_workers(None, cluster.scheduler_address) as workers:
        assert "has no workers" in log.buffer[0].getMessage()
        monkeypatch.setattr("sbfe.lab.cluster._WORKERLESS_SECONDS", 0.3)
        with pytest.raises(OutOfReach, match="has no workers"):
            list(workers.map(abs, [1]))


def test_a_time_limit_ends_the_wait_for_a_task_that_never_ends(client, monkeypatch):
    def block(name):
        return distributed.Event(name).wait()

    clock = SimpleNamespace(monotonic=lambda: 0)
    monkeypatch.setattr("sbfe.lab.cluster.time", clock)
    try:
        with start_workers(None, client.scheduler.address, seconds=100) as workers:
            results = workers.map(block, ["set", "never"])
            distributed.Event("set", client).set()
            assert next(results) is True
            clock.monotonic = lambda: 200
            with pytest.raises(OutOfTime, match="time limit of 100 s"):
                next(results)
    finally:
        distributed.Event("never", client).set()


def test_a_sweep_that_loses_its_scheduler_says_so_and_keeps_its_rows(tmp_path, monkeypatch):
    monkeypatch.setattr("sbfe.lab.cluster._CONNECT_SECONDS", 2)
    out = tmp_path / "out.csv"
    with local_cluster(1) as cluster, pytest.raises(OutOfReach, match="workers were lost"):
        sweep(
            out,
            n=2,
            count=10_000,
            scheduler=cluster.scheduler_address,
            progress=lambda share: cluster.close(),
        )
    assert len(out.read_text().splitlines()) > 20


def test_an_address_without_a_scheduler_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr("sbfe.lab.cluster._CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(InputError, match=f'No Dask scheduler answers at "{address}"'):
            sweep(tmp_path / "out.csv", scheduler=address)
