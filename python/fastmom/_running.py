"""Runs a native call so that signals and progress reach the calling thread."""

from __future__ import annotations

import os
import threading
import time
from collections import deque
from collections.abc import Callable
from queue import SimpleQueue

from . import _values
from ._abi import PROGRESS, Setting
from ._handle import Handle
from ._options import Means, Progress, ProgressBar

# Work is counted in matrix entries or pairs of a segment and a point, of about 30 ns each. Less than this is over before Ctrl-C is
# missed, and a small solve would feel the change of threads.
BRIEF_WORK = 2e6

_POLL_SECONDS = 0.05

# A longer call does not feel the allocation of its matrix, which may be too large to leave lying about.
_KEEP_SECONDS = 0.5

# Each thread's last fastmom_options, which hold the memory of its last matrix, and its _Worker.
_kept = threading.local()


def run(call: Callable[[int], Handle], means: Means, work: float, progress: Progress | None = None) -> Handle:
    """Makes a call with a fastmom_options."""
    # They are taken out while in use, since a callback or a signal handler may solve too.
    kept_means, options = _kept.__dict__.pop("options", (None, None))
    if options is None or not options.is_alive or (kept_means is not means and kept_means != means):
        options = means.new_options()

    start = time.monotonic()
    is_kept = False
    try:
        if progress is None and (work < BRIEF_WORK or threading.current_thread() is not threading.main_thread()):
            made = call(options.number)
        else:
            made = _watched(call, options, None if progress is None else Reporter(progress))
        is_kept = progress is None and time.monotonic() - start < _KEEP_SECONDS
        return made
    finally:
        if is_kept:
            _kept.options = means, options
        else:
            # A traceback may hold the options for long, as a notebook's last one does.
            options.set(Setting.KEEP_MEMORY, 0)


def _watched(call: Callable[[int], Handle], options: Handle, reporter: Reporter | None) -> Handle:
    """Python runs signal handlers only between its own instructions, so the call goes to another thread and this one waits."""
    made: list[Handle] = []

    # A failure's traceback holds this list, so it is always taken out again.
    failures: list[BaseException] = []
    ended = threading.Event()

    def work() -> None:
        try:
            if reporter is not None:
                options.call("options_progress", reporter.native, None)
            made.append(call(options.number))
        except BaseException as error:
            failures.append(error)

    worker: _Worker | None = _kept.__dict__.pop("worker", None)
    if worker is None or worker.process != os.getpid():
        worker = _Worker()
    try:
        worker.tasks.put(work)
        worker.tasks.put(ended.set)
        while not ended.wait(_POLL_SECONDS):
            if reporter is not None:
                reporter.pass_on()
    except BaseException:
        options.set(Setting.CANCELLED, 1)
        worker.tasks.put(ended.set)
        ended.wait()
        failures.clear()
        raise

    _kept.worker = worker
    if failures:
        raise failures.pop()
    if reporter is not None:
        reporter.finish()
    return made[0]


class _Worker:
    """A thread that lives as long as this object. The engine's runtime is slow to forget a thread, so a loop must not start one a call."""

    def __init__(self) -> None:
        self.process = os.getpid()
        self.tasks: SimpleQueue[Callable[[], None] | None] = SimpleQueue()
        threading.Thread(target=self._serve, args=(self.tasks,), name="fastmom", daemon=True).start()

    def __del__(self) -> None:
        self.tasks.put(None)

    @staticmethod
    def _serve(tasks: SimpleQueue[Callable[[], None] | None]) -> None:
        while task := tasks.get():
            task()


class Reporter:
    """Takes reports on the engine's threads, and passes the latest of each stage on."""

    _BAR_STEPS = 100

    def __init__(self, progress: Progress) -> None:
        is_bar = all(hasattr(progress, name) for name in ("n", "total", "update", "reset", "set_description"))
        if isinstance(progress, type) or not (callable(progress) or is_bar):
            raise _values.wrong_type("progress", progress, "a function of (stage, fraction), or a tqdm bar")
        self._progress = progress
        self._stage = ""
        reports: deque[tuple[bytes, float]] = deque()
        self._reports = reports

        def note(_context: int, stage: bytes, fraction: float) -> int:
            reports.append((stage, fraction))
            return 0

        self.native = PROGRESS(note)

    def pass_on(self) -> None:
        for _ in range(len(self._reports)):
            stage, fraction = self._reports.popleft()
            if not self._reports or self._reports[0][0] != stage:
                self.tell(stage.decode(), fraction)

    def finish(self) -> None:
        self.pass_on()
        self.tell("done", 1.0)

    def tell(self, stage: str, fraction: float) -> None:
        if callable(self._progress):
            self._progress(stage, fraction)
        else:
            self._move(self._progress, stage, fraction)

    def _move(self, bar: ProgressBar, stage: str, fraction: float) -> None:
        bar.total = bar.total or self._BAR_STEPS
        steps = round(fraction * bar.total) - bar.n
        if stage != self._stage:
            self._stage = stage
            if steps < 0:
                steps += bar.n
                bar.reset()
            bar.set_description(stage)
        bar.update(max(steps, 0))
