"""Solving on a Dask cluster. It needs the extra `cyclad[dask]`.

A problem is cut into parts that together cover it. A part that outlasts its slice of time is cut
again, and its pieces get longer slices. The first model ends the search; `unsat` needs every part.
"""

from __future__ import annotations

import contextlib
import os
import subprocess
import sys
import tempfile
import threading
import time
import uuid
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

try:
    from distributed import Client, Event, Future, LocalCluster
except ImportError as missing:
    raise ImportError("cyclad.distributed needs Dask: pip install 'cyclad[dask]'") from missing

from ._native import Session
from ._replies import CycladError, read
from ._solver import Result, sat, unknown, unsat

__all__ = ["Outcome", "solve", "solve_files"]

_POLL_SECONDS = 0.1


@dataclass(frozen=True)
class Outcome:
    """With `sat`, `model` is the reply to `(get-model)`."""

    result: Result
    model: str | None = None


def _split(script: bytes, parts: int) -> list[bytes]:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "cyclad", "split", "-", "-n", str(parts), "--out", folder]
        done = subprocess.run(command, input=script, capture_output=True, check=False)
        if done.returncode:
            read(done.stdout.decode())
        files = sorted(Path(folder).iterdir())
        if len(files) != parts:
            raise CycladError(f"the problem could not be split: {(done.stdout + done.stderr).decode().strip()}")
        return [file.read_bytes() for file in files]


def _attempt(script: bytes, seconds: float, pieces: int, stop_name: str) -> Outcome | list[bytes]:
    """Runs on a worker: the outcome of a part, or its pieces if the time was not enough."""
    session, finished, stop = Session(), threading.Event(), Event(stop_name)
    if stop.is_set():
        return Outcome(unknown)

    def watch() -> None:
        while not finished.wait(_POLL_SECONDS):
            if stop.is_set():
                session.cancel()

    threading.Thread(target=watch, daemon=True).start()
    try:
        result = Result(read(session.run(f"(set-option :timeout {int(1000 * seconds) + 1}){script.decode()}"))[0])
    finally:
        finished.set()
    if result == unknown and "timeout" in session.run("(get-info :reason-unknown)"):
        return _split(script, pieces)
    return Outcome(result, session.run("(set-option :timeout 0)(get-model)") if result == sat else None)


class _Problem:
    def __init__(self, client: Client, slice_seconds: float) -> None:
        self.client, self.slice_seconds = client, slice_seconds
        self.stop = Event(f"cyclad-{uuid.uuid4()}", client)
        self.running: dict[Future[Outcome | list[bytes]], int] = {}
        self.outcome = Outcome(unsat)

    def submit(self, scripts: list[bytes], depth: int) -> None:
        for script in scripts:
            seconds = self.slice_seconds * 2**depth
            self.running[self.client.submit(_attempt, script, seconds, 2, self.stop.name, pure=False)] = depth

    def collect(self) -> None:
        for future in [future for future in self.running if future.done()]:
            # A result that was lost with its worker is being computed again.
            with contextlib.suppress(TimeoutError):
                result = future.result(timeout=1)
                depth = self.running.pop(future)
                if isinstance(result, list):
                    self.submit(result, depth + 1)
                elif result.result == sat:
                    self.end(result)
                    return
                elif result.result == unknown:
                    self.outcome = result

    def end(self, outcome: Outcome) -> None:
        if self.running or outcome.result == sat:
            self.stop.set()
            self.client.cancel(list(self.running))
            self.running, self.outcome = {}, outcome


@contextlib.contextmanager
def _cluster(client: Client | None, workers: int | None) -> Iterator[Client]:
    if client is not None:
        yield client
        return
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    cluster = LocalCluster(n_workers=workers or os.cpu_count(), threads_per_worker=1, **loopback)
    with cluster, Client(cluster, set_as_default=False) as local_client:
        yield local_client


def solve_files(
    paths: Iterable[str | Path],
    *,
    client: Client | None = None,
    workers: int | None = None,
    timeout: float | None = None,
    slice_seconds: float = 10.0,
) -> list[Outcome]:
    """The outcome of each script, in order. Without a `client`, a cluster is started on loopback.

    `timeout` is in seconds, for the whole batch. A script with an error raises `CycladError`.
    """
    scripts = [Path(path).read_bytes() for path in paths]
    deadline = time.monotonic() + (float("inf") if timeout is None else timeout)
    with _cluster(client, workers) as cluster:
        lanes = max(1, sum(cluster.nthreads().values()))
        problems = [_Problem(cluster, slice_seconds) for _ in scripts]
        try:
            for problem, script in zip(problems, scripts):
                problem.submit(_split(script, max(1, lanes // len(scripts))), 0)
            while any(problem.running for problem in problems) and time.monotonic() < deadline:
                time.sleep(_POLL_SECONDS / 5)
                for problem in problems:
                    problem.collect()
        finally:
            for problem in problems:
                problem.end(Outcome(unknown))
        return [problem.outcome for problem in problems]


def solve(
    path: str | Path,
    *,
    client: Client | None = None,
    workers: int | None = None,
    timeout: float | None = None,
    slice_seconds: float = 10.0,
) -> Outcome:
    """As `solve_files`, with the whole cluster on one problem."""
    return solve_files([path], client=client, workers=workers, timeout=timeout, slice_seconds=slice_seconds)[0]
