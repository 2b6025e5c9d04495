"""Threads, signals, progress, pools and the life of handles."""

import _thread
import contextlib
import ctypes
import gc
import io
import multiprocessing
import os
import signal
import sys
import threading
import traceback
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import tqdm

import fastmom as fm
from antennas import YAGI, assert_same, dipole, run_script, scattered
from fastmom import _library, _running
from fastmom._handle import Handle


def endless(**options):
    """A solve of many minutes, which only ends by being stopped."""
    return scattered(30).solve(np.linspace(200, 300, 40_000), sweep="direct", **options)


def endless_batch():
    return fm.solve_many([scattered(30)] * 40_000)


def endless_field():
    return scattered(20).solve()[[0] * 200_000].peak_gain


@pytest.mark.parametrize("work", [endless, endless_batch, endless_field])
@pytest.mark.parametrize(
    "interrupt", [lambda: os.kill(os.getpid(), signal.SIGINT), _thread.interrupt_main], ids=["signal", "interrupt_main"]
)
def test_ctrl_c_stops_a_long_call(work, interrupt):
    def interrupt_the_call():
        while not any(frame.f_code.co_name == "_watched" for frame, _ in traceback.walk_stack(sys._current_frames()[main])):
            threading.Event().wait(0.01)
        threading.Event().wait(0.3)
        interrupt()

    main = threading.get_ident()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt_the_call, daemon=True).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            work()
    finally:
        signal.signal(signal.SIGINT, previous)
    assert scattered(30).solve([280, 290, 300, 310, 320, 330]).impedance.shape == (6, 1)


def test_the_interpreter_lock_is_released():
    """A function of CDLL releases it, and one of PyDLL would not."""
    assert not any(function._flags_ & ctypes._FUNCFLAG_PYTHONAPI for function in _library.current().functions.values())


def test_only_small_solves_stay_on_the_calling_thread():
    def work(model, mhz=None, **options):
        job = model._job(fm._values.frequencies(mhz), options)
        return job.recipe.work(len(job.mhz), job.method)

    dense = fm.loads(YAGI.read_text().replace("RP 0 1 73 1000 90 0 0 5", "RP 0 1801 3601 1000 0 0 0.1 0.1"))
    assert max(work(scattered(5)), work(fm.load(YAGI))) < _running.BRIEF_WORK
    large = work(scattered(100)), work(dipole(), np.arange(1, 1000)), work(dipole(), tolerance=1e-6), work(dense), work(dense, 140)
    assert min(large) > _running.BRIEF_WORK


def test_progress_comes_on_the_calling_thread_and_may_solve_too():
    reports = []

    def follow(stage, fraction):
        reports.append((stage, fraction, threading.current_thread(), dipole().solve().impedance.shape))

    scattered(30).solve(progress=follow)
    assert {"fill", "factor"} < {report[0] for report in reports}
    assert reports[-1][:2] == ("done", 1)
    assert all(0 <= fraction <= 1 and thread is threading.current_thread() for _, fraction, thread, _ in reports)


def test_uneven_angles_are_done_once():
    reports = []
    dipole().solve().pattern([0, 1, 5, 20], [0, 10, 11], progress=lambda *report: reports.append(report))
    assert reports == [("fields", 0.25), ("fields", 0.5), ("fields", 0.75), ("fields", 1), ("done", 1)]


def test_an_exception_from_progress_stops_the_solve():
    with pytest.raises(ZeroDivisionError):
        endless(progress=lambda stage, fraction: 1 / 0)


@pytest.mark.parametrize("total", [None, 7])
def test_a_tqdm_bar_fills(total):
    with tqdm.tqdm(total=total, file=io.StringIO()) as bar:
        scattered(10).solve(np.linspace(280, 300, 30), progress=bar)
        assert bar.n == bar.total == (total or 100)


def test_threads_share_a_model_and_a_result():
    model = fm.load(YAGI)
    shared = model.solve()
    choices = [{}, {"equation": "pocklington"}, {"mhz": 141}, {"equation": "hallen", "threads": 1}] * 10

    def solve(options):
        return model.solve(**options).impedance[0, 0], shared.pattern(90, 0).gain[0, 0, 0]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(solve, choices)) == list(map(solve, choices))


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("start", ["spawn", "forkserver", "fork"])
def test_pools_take_models_and_give_results_and_errors(start):
    models = [fm.load(YAGI, driver=0.95), scattered(40), dipole()]
    expected = [model.solve() for model in models]
    with multiprocessing.get_context(start).Pool(2) as pool:
        for result, own in zip(pool.map_async(fm.Model.solve, models).get(100), expected, strict=True):
            assert_same(result, own, 0)
        with pytest.raises(fm.DeckError) as refusal:
            pool.apply_async(fm.loads, ["CE\nGW 1"]).get(100)
    assert refusal.value.line == 2


def test_children_and_grandchildren_of_a_fork_use_what_they_inherit():
    script = """
        import gc, os, threading
        from antennas import *
        model = scattered(20)
        result, factors = model.solve(), model.factor()
        z, gain = result.impedance[0, 0], result.pattern(90, 0).gain[0, 0, 0]
        threading.Thread(target=lambda: [model.solve() for _ in iter(int, 1)], daemon=True).start()

        def check(depth):
            if depth:
                for _ in range(4):
                    if (child := os.fork()) == 0:
                        os._exit(not check(depth - 1))
                    assert os.waitpid(child, 0)[1] == 0
            results = [model.solve(), factors.solve(), *fm.solve_many([model])]
            return all(own.impedance[0, 0] == z for own in results) and result.pattern(90, 0).gain[0, 0, 0] == gain

        print(check(2))
    """
    assert run_script(script) == "True\n"


def test_a_fork_that_cannot_load_its_own_engine_names_the_cure():
    script = """
        import os, tempfile
        from antennas import *
        dipole().solve()
        tempfile.tempdir = "no-such-folder"
        if os.fork() == 0:
            try:
                dipole().solve()
            except RuntimeError as error:
                print(error, flush=True)
            os._exit(0)
        os.wait()
    """
    assert "spawn" in run_script(script)


def test_a_loop_starts_one_thread_which_ends_with_its_caller():
    def loop():
        for _ in range(5):
            dipole().solve(progress=lambda *_: None)
            started.update(set(threading.enumerate()) - before - {threading.current_thread()})

    before, started = set(threading.enumerate()), set()
    caller = threading.Thread(target=loop)
    caller.start()
    caller.join()
    (worker,) = started
    worker.join(100)
    assert not worker.is_alive()


def test_a_cap_on_address_space_ends_no_process():
    script = """
        import os, resource
        from antennas import *

        def attempt():
            try:
                print(dipole().solve().impedance.shape, flush=True)
            except RuntimeError as error:
                print(error, flush=True)

        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        for cap in used + (64 << 20), 2 * used + (1 << 30):
            resource.setrlimit(resource.RLIMIT_AS, (cap, resource.RLIM_INFINITY))
            attempt()
        if os.fork() == 0:
            attempt()
            os._exit(0)
        os.wait()
    """
    too_low, enough, forked = run_script(script).splitlines()
    assert "ulimit -v" in too_low
    assert enough == "(1, 1)"
    assert "spawn" in forked


def test_a_full_heap_under_a_cap_is_a_memory_error():
    script = """
        import resource
        from antennas import *
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (2 * used + (500 << 20), resource.RLIM_INFINITY))
        result, kept = dipole(segments=1).solve(threads=1), []
        try:
            while True:
                kept.append(result._at_points("near_fields", np.ones((500, 3)), None))
        except MemoryError:
            kept.clear()
        print(result.peak_gain.shape)
    """
    assert run_script(script, {**os.environ, "OPENBLAS_NUM_THREADS": "1"}) == "(1,)\n"


def is_known(number):
    status = _library.current().functions["get"](number, 0, 1, ctypes.byref(ctypes.c_double()), 1, None)
    return status == 0 or "freed" not in str(_library.current().failure(status))


def test_handles_are_freed_with_their_objects_and_need_no_collector():
    gc.disable()
    try:
        model, built = fm.load(YAGI), scattered(80)
        results, factors = [model.solve(), built.solve(), *fm.solve_many([model])], dipole().factor()
        _ = results[0].peak_gain, results[0].deck_patterns, model[2]
        handles = [model._deck.handle(), built._recipe.subject(), factors._handle, *(result._solved.handle for result in results)]
        numbers = [handle.number for handle in handles]
        assert all(map(is_known, numbers))
        del model, built, results, factors, handles
        assert not any(map(is_known, numbers))
    finally:
        gc.enable()


def test_failures_leave_no_handle_to_the_collector():
    def live():
        return sum(isinstance(thing, Handle) for thing in gc.get_objects())

    buried = fm.loads("GW 1 9 0 0 -0.2 0 0 0.3 0.001\nGN 1\nEX 0 1 5 0 1\n")
    with contextlib.suppress(ValueError):
        buried.solve()
    gc.collect()
    gc.disable()
    try:
        before = live()
        for fail in buried.solve, lambda: buried.solve(progress=lambda *_: None), lambda: endless(progress=lambda *_: 1 / 0):
            with contextlib.suppress(ValueError, ZeroDivisionError):
                fail()
        fm.solve_many([dipole(), buried, fm.Model(fm.Source("a"), mhz=1)], return_exceptions=True, progress=lambda *_: None)
        assert live() == before
    finally:
        gc.enable()


def test_a_handle_that_was_freed_behind_its_object_raises():
    result = dipole().solve()
    _library.current().functions["free"](result._solved.handle.number)
    with pytest.raises(RuntimeError, match="freed"):
        result.pattern()


def test_the_interpreter_may_exit_during_a_solve():
    script = """
        import threading
        from antennas import *
        kept, running = dipole().solve(), threading.Event()
        solve = lambda: scattered(30).solve(np.linspace(200, 300, 9999), sweep="direct", progress=lambda *_: running.set())
        threading.Thread(target=solve, daemon=True).start()
        print(running.wait())
    """
    assert run_script(script) == "True\n"
