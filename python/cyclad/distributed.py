"""Solving on a Dask cluster. It needs the extra `cyclad[dask]`.

A few workers share one part of a problem, each with its own team of the engines. More workers get
more parts, which together cover the problem. When a worker is idle, a part that has outlasted its
slice of time is cut again. Its own teams go on, so no work is lost.

The first model ends the search. A part is refuted by one of its teams, or when all its pieces are.
"""

from __future__ import annotations

import contextlib
import math
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

try:
    from distributed import Client, Future, LocalCluster, get_worker
except ImportError as missing:
    raise ImportError("cyclad.distributed needs Dask: pip install 'cyclad[dask]'") from missing

from ._native import Session
from ._replies import CycladError, read
from ._solver import Result, sat, unknown, unsat

__all__ = ["Outcome", "solve", "solve_files"]

_POLL_SECONDS = 0.1
# Beyond this, one engine's share is more than a team's.
_MOST_TEAMS = 4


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


def _attempt(script: bytes, team: int, teams: int) -> Outcome:
    """Runs on a worker until it has an answer, or its client has cancelled it or is gone."""
    session, finished, worker = Session(), threading.Event(), get_worker()
    task = worker.state.tasks[worker.get_current_task()]

    def watch() -> None:
        while not finished.wait(_POLL_SECONDS):
            # Dask cannot stop a running task, and only marks it.
            if task.state == "cancelled":
                session.cancel()

    threading.Thread(target=watch, daemon=True).start()
    try:
        options = f"(set-option :teams {teams})(set-option :team {team})"
        result = Result(read(session.run(options + script.decode()))[0])
    finally:
        finished.set()
    return Outcome(result, session.run("(set-option :timeout 0)(get-model)") if result == sat else None)


class _Part:
    """A script, the attempts that run on it, and the pieces that it has been cut into."""

    def __init__(self, client: Client, script: bytes, slice_seconds: float) -> None:
        self.client, self.script, self.slice_seconds = client, script, slice_seconds
        self.slice_end = time.monotonic() + slice_seconds
        self.attempts: list[Future[Outcome]] = []
        self.pieces: list[_Part] = []
        self.outcome: Outcome | None = None

    def start(self, workers: int) -> None:
        parts = math.ceil(workers / _MOST_TEAMS)
        if parts > 1:
            self.cut(parts, workers, self.slice_seconds)
            return
        for team in range(workers):
            self.attempts.append(self.client.submit(_attempt, self.script, team, workers, pure=False))

    def cut(self, parts: int, workers: int, slice_seconds: float) -> None:
        self.pieces = [_Part(self.client, script, slice_seconds) for script in _split(self.script, parts)]
        for number, piece in enumerate(self.pieces):
            piece.start(max(1, (workers + number) // parts))

    def open_parts(self) -> Iterator[_Part]:
        if self.outcome is None:
            yield self
            for piece in self.pieces:
                yield from piece.open_parts()

    def collect(self) -> None:
        if self.outcome is None and (outcome := self.own_answer() or self.answer_of_pieces()):
            self.end(outcome)
        elif not any(part.attempts for part in self.open_parts()):
            self.end(Outcome(unknown))

    def own_answer(self) -> Outcome | None:
        for attempt in [attempt for attempt in self.attempts if attempt.done()]:
            # A result that was lost with its worker is being computed again.
            with contextlib.suppress(TimeoutError):
                outcome: Outcome = attempt.result(timeout=1)
                self.attempts.remove(attempt)
                if outcome.result != unknown:
                    return outcome
        return None

    def answer_of_pieces(self) -> Outcome | None:
        for piece in self.pieces:
            piece.collect()
            if piece.outcome and piece.outcome.result == sat:
                return piece.outcome
        is_refuted = self.pieces and all(piece.outcome == Outcome(unsat) for piece in self.pieces)
        return Outcome(unsat) if is_refuted else None

    def end(self, outcome: Outcome) -> None:
        if self.outcome is not None:
            return
        self.outcome = outcome
        self.client.cancel(self.attempts)
        for piece in self.pieces:
            piece.end(Outcome(unknown))


def _employ_idle_workers(problems: list[_Part], workers: int) -> None:
    """Cuts the part whose slice ended first."""
    parts = [part for problem in problems for part in problem.open_parts()]
    idle = workers - sum(len(part.attempts) for part in parts)
    stragglers = [part for part in parts if not part.pieces and part.slice_end < time.monotonic()]
    if idle > 0 and stragglers:
        oldest = min(stragglers, key=lambda part: part.slice_end)
        oldest.cut(2, idle, 2 * oldest.slice_seconds)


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
        # Splitting into one part reports a script's errors, and leaves just its query.
        problems = [_Part(cluster, _split(script, 1)[0], slice_seconds) for script in scripts]
        try:
            for problem in problems:
                problem.start(max(1, lanes // len(scripts)))
            while any(problem.outcome is None for problem in problems) and time.monotonic() < deadline:
                _employ_idle_workers(problems, lanes)
                time.sleep(_POLL_SECONDS / 5)
                for problem in problems:
                    problem.collect()
        finally:
            for problem in problems:
                problem.end(Outcome(unknown))
        return [problem.outcome or Outcome(unknown) for problem in problems]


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
