import os
import signal
import threading
import time
from pathlib import Path

import pytest
from cyclad import CycladError, sat, unknown, unsat
from cyclad._native import Session
from cyclad.distributed import (
    Outcome,
    _assign_workers,
    _await_cancelled_tasks,
    _model,
    _Part,
    _pieces,
    _split,
    solve,
    solve_files,
)
from distributed import Client, LocalCluster

BENCHMARKS = Path(__file__).parents[2] / "benchmarks"
OPEN = BENCHMARKS / "open/thirteen-spheres.smt2"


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


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def busy_workers(client):
    return sum(client.run(lambda dask_worker: len(dask_worker.active_threads)).values())


def test_workers_stop_at_the_deadline(client):
    assert solve(OPEN, client=client, timeout=1).result == unknown
    wait_until(lambda: busy_workers(client) == 0)


def test_a_running_task_is_awaited(client):
    task = client.submit(time.sleep, 0.5, pure=False)
    wait_until(lambda: busy_workers(client) or task.done())
    task.cancel()
    _await_cancelled_tasks(client)
    assert busy_workers(client) == 0


def test_workers_stop_when_their_client_is_gone(client):
    with Client(client.scheduler.address, set_as_default=False) as other:
        part = _Part(other, OPEN.read_bytes(), slice_seconds=60)
        part.start(2)
        wait_until(lambda: busy_workers(client) == 2)
    wait_until(lambda: busy_workers(client) == 0)


def test_hard_files_give_way_to_those_behind_them(client):
    files = [OPEN, OPEN, OPEN, OPEN, BENCHMARKS / "circle-diagonal.smt2"]
    outcomes = solve_files(files, client=client, timeout=8, slice_seconds=0.2)
    assert [outcome.result for outcome in outcomes] == [unknown] * 4 + [sat]


@pytest.mark.parametrize(("name", "result"), [("am-gm.smt2", unsat), ("tangent-spheres.smt2", sat)])
def test_pieces_alone_decide_their_whole(client, name, result):
    part = _Part(client, _split((BENCHMARKS / name).read_bytes(), 1)[0], slice_seconds=60)
    part.cut(9)
    wait_until(lambda: part.collect() or part.pieces)
    assert len(part.pieces) == 3
    wait_until(lambda: part.collect() or part.outcome)
    assert part.outcome.result == result


def test_a_model_survives_a_cancellation_that_came_too_late():
    session = Session()
    assert session.run("(declare-const x Real)(assert (= (* x x) 2))(check-sat)") == "sat\n"
    session.cancel()
    assert "(define-fun x () Real (root-of-with-ordering" in _model(session)


def test_an_error_is_not_given_as_a_model():
    assert _model(Session()) is None


def test_a_cut_that_fails_gives_no_pieces():
    assert _pieces(b"(assert", 2) == []


@pytest.mark.parametrize(
    ("of_pieces", "of_whole"),
    [((), unknown), ((unsat, unsat), unsat), ((unsat, unknown), unknown), ((unknown, sat), sat), ((unsat, sat), sat)],
)
def test_a_part_is_refuted_only_with_all_its_pieces(client, of_pieces, of_whole):
    part, *pieces = (_Part(client, b"", slice_seconds=60) for _ in range(1 + len(of_pieces)))
    part.pieces, part.awaits_turn = pieces, False
    for piece, result in zip(pieces, of_pieces):
        piece.end(Outcome(result))
    part.collect()
    assert part.outcome.result == of_whole


def test_a_straggler_is_split_only_for_an_idle_worker_and_goes_on(client):
    part = _Part(client, _split(OPEN.read_bytes(), 1)[0], slice_seconds=0)
    _assign_workers([part], workers=1)
    assert len(part.tasks) == 1
    _assign_workers([part], workers=2)
    wait_until(lambda: part.collect() or part.pieces)
    assert [len(each.tasks) for each in part.open_parts()] == [1, 1, 1]
    part.end(Outcome(unknown))
    wait_until(lambda: busy_workers(client) == 0)


def test_no_straggler_is_split_while_another_problem_is_in_its_turn(client):
    straggler, other = (_Part(client, _split(OPEN.read_bytes(), 1)[0], seconds) for seconds in (0, 60))
    straggler.start(1)
    other.start(1, takes_turns=True)
    _assign_workers([straggler, other], workers=3)
    assert not straggler.workers_for_pieces
    other.end(Outcome(unknown))
    _assign_workers([straggler], workers=3)
    assert straggler.workers_for_pieces == 2
    straggler.end(Outcome(unknown))
    wait_until(lambda: busy_workers(client) == 0)


def test_a_lost_task_is_run_again(client):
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


def test_a_worker_that_dies_while_it_is_awaited_is_passed_over():
    cluster = LocalCluster(n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0")
    with cluster, Client(cluster, set_as_default=False) as client:
        [pid] = client.run(os.getpid).values()
        os.kill(pid, signal.SIGSTOP)
        killer = threading.Timer(0.3, os.kill, [pid, signal.SIGKILL])
        killer.start()
        _await_cancelled_tasks(client)
        killer.join()
        assert pid not in client.run(os.getpid, on_error="ignore").values()
