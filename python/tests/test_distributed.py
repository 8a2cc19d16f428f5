import os
import signal
import threading
import time
from pathlib import Path

import pytest
from cyclad import CycladError, sat, unknown, unsat
from cyclad.distributed import solve, solve_files
from distributed import Client, LocalCluster

BENCHMARKS = Path(__file__).parents[2] / "benchmarks"


@pytest.fixture(scope="module")
def client():
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0")
    with cluster, Client(cluster) as client:
        yield client


def test_a_cluster_is_started_by_default():
    outcome = solve(BENCHMARKS / "tangent-spheres.smt2", workers=1)
    assert outcome.result == sat and "(define-fun z () Real 1.0)" in outcome.model


def test_a_batch_keeps_its_order_and_its_deadline(client):
    files = [BENCHMARKS / name for name in ("am-gm.smt2", "circle-diagonal.smt2", "open/thirteen-spheres.smt2")]
    outcomes = solve_files(files, client=client, timeout=6, slice_seconds=0.3)
    assert [outcome.result for outcome in outcomes] == [unsat, sat, unknown]


def test_an_error_in_a_script_is_raised(client, tmp_path):
    (tmp_path / "bad.smt2").write_text("(assert (> x 0))")
    with pytest.raises(CycladError, match="1:12: unknown symbol x"):
        solve(tmp_path / "bad.smt2", client=client)


def test_stragglers_are_split_and_a_lost_task_is_run_again(client):
    pids, killed = client.run(os.getpid), []

    def kill_a_busy_worker():
        while not (busy := [worker for worker, tasks in client.processing().items() if tasks]):
            time.sleep(0.002)
        os.kill(pids[busy[0]], signal.SIGKILL)
        killed.append(busy[0])

    threading.Thread(target=kill_a_busy_worker, daemon=True).start()
    assert solve(BENCHMARKS / "five-circles.smt2", client=client, slice_seconds=0.001).result == sat
    assert solve(BENCHMARKS / "am-gm.smt2", client=client, slice_seconds=0.001).result == unsat
    assert killed
