"""Solving on a Dask cluster. It needs the extra `cyclad[dask]`.

A few workers share a problem, each with its own team of the engines. Further workers get pieces that
together cover it. When a worker is idle, a part that has outlasted its slice of time is cut too, and
its own teams go on. Only while problems outnumber the workers do they take turns, in growing slices.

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
_STOP_SECONDS = 2
# Beyond this, one engine's share is more than a team's.
_MOST_TEAMS = 4
# A cut mostly takes a tenth of a second for each piece.
_CUT_SECONDS_PER_PIECE = 3


@dataclass(frozen=True)
class Outcome:
    """With `sat`, `model` is the reply to `(get-model)`, unless its values could not be computed."""

    result: Result
    model: str | None = None


def _split(script: bytes, parts: int, *flags: str) -> list[bytes]:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "cyclad", "split", "-", "-n", str(parts), "--out", folder, *flags]
        done = subprocess.run(command, input=script, capture_output=True, check=False)
        if done.returncode:
            read(done.stdout.decode())
        files = sorted(Path(folder).iterdir())
        if len(files) != parts:
            raise CycladError(f"the problem could not be split: {(done.stdout + done.stderr).decode().strip()}")
        return [file.read_bytes() for file in files]


def _pieces(script: bytes, count: int) -> list[bytes]:
    """Runs on a worker. There are none if the cut fails, and the teams on the whole then go on alone."""
    try:
        return _split(script, count, "--timeout", str(count * _CUT_SECONDS_PER_PIECE))
    except CycladError:
        return []


def _model(session: Session) -> str | None:
    """It asks twice, since a cancellation that came too late for the search ends the next call."""
    for _ in range(2):
        reply = session.run("(set-option :timeout 0)(get-model)")
        with contextlib.suppress(CycladError):
            read(reply)
            return reply
    return None


def _attempt(script: bytes, team: int, teams: int, seconds: float) -> Outcome | None:
    """Runs on a worker until its client cancels it or is gone. `None` means that its time is up."""
    session, finished, worker = Session(), threading.Event(), get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    deadline = time.monotonic() + seconds

    def watch() -> None:
        while not finished.wait(_POLL_SECONDS):
            # Dask cannot stop a running task, and only marks it.
            if task.state == "cancelled" or time.monotonic() > deadline:
                session.cancel()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        options = f"(set-option :teams {teams})(set-option :team {team})"
        result = Result(read(session.run(options + script.decode()))[0])
    finally:
        finished.set()
        watcher.join()
    if result == unknown and time.monotonic() > deadline:
        return None
    return Outcome(result, _model(session) if result == sat else None)


class _Part:
    """A script, the tasks that run on it, and the pieces that it has been cut into."""

    def __init__(self, client: Client, script: bytes, slice_seconds: float) -> None:
        self.client, self.script, self.slice_seconds = client, script, slice_seconds
        self.slice_end = math.inf
        self.awaits_turn = True
        self.takes_turns = False
        self.tasks: list[Future[Outcome | list[bytes] | None]] = []
        # Zero until a cut is ordered.
        self.workers_for_pieces = 0
        self.pieces: list[_Part] = []
        self.outcome: Outcome | None = None

    def start(self, workers: int, takes_turns: bool = False) -> None:
        self.awaits_turn = False
        self.takes_turns = takes_turns
        self.slice_end = time.monotonic() + self.slice_seconds
        seconds = self.slice_seconds if takes_turns else math.inf
        teams = min(workers, _MOST_TEAMS)
        for team in range(teams):
            self.tasks.append(self.client.submit(_attempt, self.script, team, teams, seconds, pure=False))
        if workers > teams and not self.workers_for_pieces:
            self.cut(workers - teams)

    def cut(self, workers: int) -> None:
        self.workers_for_pieces = workers
        count = max(2, math.ceil(workers / _MOST_TEAMS))
        self.tasks.append(self.client.submit(_pieces, self.script, count, pure=False))

    def start_pieces(self, scripts: list[bytes]) -> None:
        self.pieces = [_Part(self.client, script, 2 * self.slice_seconds) for script in scripts]
        for number, piece in enumerate(self.pieces):
            piece.start(max(1, (self.workers_for_pieces + number) // len(scripts)))

    def open_parts(self) -> Iterator[_Part]:
        if self.outcome is None:
            yield self
            for piece in self.pieces:
                yield from piece.open_parts()

    def busy_workers(self) -> int:
        """Until there are pieces, the workers for them count as busy."""
        return len(self.tasks) + (self.workers_for_pieces if not self.pieces else 0)

    def collect(self) -> None:
        if self.outcome is not None:
            return
        if outcome := self.own_answer() or self.answer_of_pieces():
            self.end(outcome)
        elif not any(part.tasks or part.awaits_turn for part in self.open_parts()):
            self.end(Outcome(unknown))

    def own_answer(self) -> Outcome | None:
        for task in [task for task in self.tasks if task.done()]:
            # A result that was lost with its worker is being computed again.
            with contextlib.suppress(TimeoutError):
                result: Outcome | list[bytes] | None = task.result(timeout=1)
                self.tasks.remove(task)
                if result is None:
                    self.awaits_turn = True
                    self.slice_seconds *= 2
                elif isinstance(result, list):
                    self.start_pieces(result)
                elif result.result != unknown:
                    return result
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
        self.client.cancel(self.tasks)
        for piece in self.pieces:
            piece.end(Outcome(unknown))


def _assign_workers(problems: list[_Part], workers: int) -> None:
    """Starts the open problems that await their turn. Workers that are left get the pieces of a straggler."""
    for problem in problems:
        if problem.awaits_turn:
            problem.start(max(1, workers // len(problems)), takes_turns=len(problems) > workers)
    # A cut can give more pieces than there are idle workers, and the next turn would wait behind them for good.
    if any(problem.takes_turns for problem in problems):
        return
    parts = [part for problem in problems for part in problem.open_parts()]
    idle = workers - sum(part.busy_workers() for part in parts)
    stragglers = [part for part in parts if not part.workers_for_pieces and part.slice_end < time.monotonic()]
    if idle > 0 and stragglers:
        min(stragglers, key=lambda part: part.slice_end).cut(idle)


def _await_cancelled_tasks(client: Client) -> None:
    """A worker that is closed in the middle of a task prints a warning."""
    deadline = time.monotonic() + _STOP_SECONDS
    # A worker that has just died runs nothing, and must not cost the answers.
    while any(client.run(lambda dask_worker: len(dask_worker.state.executing), on_error="ignore").values()):
        if time.monotonic() > deadline:
            return
        time.sleep(_POLL_SECONDS / 5)


@contextlib.contextmanager
def _cluster(client: Client | None, workers: int | None) -> Iterator[Client]:
    if client is not None:
        yield client
        return
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    cluster = LocalCluster(n_workers=workers or os.cpu_count(), threads_per_worker=1, **loopback)
    with cluster, Client(cluster, set_as_default=False) as local_client:
        yield local_client
        _await_cancelled_tasks(local_client)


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
        open_problems = problems
        try:
            while open_problems and time.monotonic() < deadline:
                _assign_workers(open_problems, lanes)
                time.sleep(_POLL_SECONDS / 5)
                for problem in open_problems:
                    problem.collect()
                open_problems = [problem for problem in open_problems if problem.outcome is None]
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
