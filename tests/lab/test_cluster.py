"""Against a real Dask cluster of two worker processes, on loopback."""

import os
import signal

import pytest

from sbfe.lab.search import worst
from sbfe.lab.sweeps import sweep

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def client():
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


def test_a_worker_killed_midway_leaves_the_same_file(client, tmp_path):
    workers = client.run(os.getpid)
    killed = []

    def kill_a_busy_worker(share):
        busy = [address for address, tasks in client.processing().items() if tasks]
        if busy and not killed:
            os.kill(workers[busy[0]], getattr(signal, "SIGKILL", signal.SIGTERM))
            killed.append((busy[0], share))

    arguments = {"n": range(3, 6), "count": 260, "seed": 5}
    address = client.scheduler.address
    remote = sweep(tmp_path / "cluster.csv", **arguments, scheduler=address, progress=kill_a_busy_worker)
    [(victim, share)] = killed
    assert 0 < share < 1
    assert victim not in client.nthreads()
    assert remote.read_bytes() == sweep(tmp_path / "local.csv", **arguments, jobs=1).read_bytes()


def test_a_search_finds_the_same_on_a_cluster(client):
    arguments = {"n": 2, "climbs": 5, "seed": 4}
    assert worst(**arguments, scheduler=client.scheduler.address) == worst(**arguments, jobs=1)
