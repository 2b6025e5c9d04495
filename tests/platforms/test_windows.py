"""Windows's ways, as far as Wine has them."""

import os
import pty
import re
import select
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

WIRE = "GW 1 9 0 0 -.24 0 0 .24 .001\r\nGE\r\nEX 0 1 5 0 1\r\n"
DIPOLE = WIRE + "XQ\r\n"


@pytest.fixture
def folder(windows, tmp_path):
    """It is drive D, and holds a deck, an old listing, and the program alone under an engine's name."""
    drive = Path(windows.variables["WINEPREFIX"], "dosdevices/d:")
    drive.unlink(missing_ok=True)
    drive.symlink_to(tmp_path)
    shutil.copy(windows.path, tmp_path / "nec2dxs500.exe")
    (tmp_path / "a.inp").write_text(DIPOLE)
    (tmp_path / "a.out").write_text("earlier\r\n" * 5000)
    return tmp_path


@pytest.fixture(scope="module")
def hold(tmp_path_factory):
    program = tmp_path_factory.mktemp("hold") / "hold.exe"
    subprocess.run(
        ["x86_64-w64-mingw32-gcc", "-Wall", "-Werror", "-municode", Path(__file__).with_name("hold.c"), "-o", program], check=True
    )
    return program


def is_whole(listing):
    return re.fullmatch(rb"1\r\n(?:(?!earlier).)* RUN TIME = +[\d.]+\r\n", listing.read_bytes(), re.DOTALL) is not None


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "utf-8"])
def test_names_may_have_drives_spaces_and_accents(windows, folder, encoding):
    (folder / "Mes modèles").mkdir()
    (folder / "a.inp").rename(folder / "Mes modèles/été 1.inp")
    names = '"D:\\Mes modèles\\été 1.inp"\r\nd:\\MES modèles\\été 1.out\r\n'
    assert windows.call([folder / "nec2dxs500.exe"], names.encode(encoding)).returncode == 0
    assert is_whole(folder / "Mes modèles/été 1.out")


def test_arguments_may_be_in_any_script(windows, folder):
    (folder / "a.inp").rename(folder / "диполь Ω.inp")
    assert windows.call([folder / "nec2dxs500.exe", "D:\\диполь Ω.inp", "D:\\八木.out"]).returncode == 0
    assert is_whole(folder / "八木.out")


def test_a_refusal_replaces_the_listing_and_leaves_no_other_file(windows, folder):
    (folder / "a.inp").write_text(WIRE + "EX 0 7 1 0 1\r\n")
    assert windows.call(["nec2dxs500.exe"], b"a.inp\r\na.out\r\n", cwd=folder).returncode == 2
    assert re.fullmatch(rb" \*{5} NEC ERROR - line 4: [^\r\n]+\r\n", (folder / "a.out").read_bytes())
    assert sorted(os.listdir(folder)) == ["a.inp", "a.out", "nec2dxs500.exe"]


@pytest.mark.parametrize(("sharing", "milliseconds"), [("w", 60_000), ("r", 500)], ids=["viewer", "scanner"])
def test_a_listing_that_is_held_open_is_replaced(windows, folder, hold, sharing, milliseconds):
    done = windows.call([hold, sharing, "a.out", milliseconds, "nec2dxs500.exe a.inp a.out"], cwd=folder)
    assert done.returncode == 0, done.stderr
    assert is_whole(folder / "a.out")
    assert sorted(os.listdir(folder)) == ["a.inp", "a.out", "nec2dxs500.exe"]


def test_a_listing_that_nobody_may_write_stays_whole(windows, folder, hold):
    done = windows.call([hold, "r", "a.out", 60_000, "nec2dxs500.exe a.inp a.out"], cwd=folder)
    assert done.returncode == 1
    assert "open in another program" in done.stderr
    assert (folder / "a.out").read_text() == "earlier\n" * 5000
    assert sorted(os.listdir(folder)) == ["a.inp", "a.out", "nec2dxs500.exe"]


def test_a_deck_that_an_editor_holds_is_read(windows, folder, hold):
    assert windows.call([hold, "r", "a.inp", 60_000, "nec2dxs500.exe a.inp a.out"], cwd=folder).returncode == 0


def test_nul_takes_a_listing(windows, folder):
    windows.run("-i", "a.inp", "-o", "NUL", cwd=folder)
    assert sorted(os.listdir(folder)) == ["a.inp", "a.out", "nec2dxs500.exe"]


def test_a_console_shows_what_a_pipe_gets_as_utf8(windows, folder):
    assert "±" in windows.run("run", "a.inp", cwd=folder)
    keyboard, console = pty.openpty()
    shown = b""
    with windows.start([windows.path, "run", "a.inp"], cwd=folder, stdin=console, stdout=console, stderr=console) as process:
        while process.poll() is None or select.select([keyboard], [], [], 0.2)[0]:
            shown += os.read(keyboard, 4096) if select.select([keyboard], [], [], 0.1)[0] else b""
    os.close(keyboard)
    os.close(console)
    assert process.returncode == 0
    assert "±" in shown.decode()


def test_ctrl_c_leaves_the_earlier_listing_and_nothing_else(windows, folder):
    (folder / "a.inp").write_text(WIRE + "FR 0 9 0 0 290 1\r\nRP 0 1801 1441 1000 0 0 .1 .25\r\n")

    # Wine turns the signal into the console's event. A script's background job ignores it unless it is given back.
    how = {"cwd": folder, "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL), "stdin": subprocess.DEVNULL}
    with windows.start([windows.path, "-i", "a.inp", "-o", "a.out"], **how) as process:
        wait_for(
            lambda: any(entry.name.endswith(".tmp") and os.path.exists(entry) and entry.stat().st_size for entry in os.scandir(folder))
        )
        process.send_signal(signal.SIGINT)
    assert process.returncode != 0
    assert (folder / "a.out").read_text() == "earlier\n" * 5000
    assert sorted(os.listdir(folder)) == ["a.inp", "a.out", "nec2dxs500.exe"]


def test_a_matrix_beyond_the_memory_is_refused_at_once(windows):
    deck = b"GW 1 300000 0 0 0 0 1 9000 .001\nGE\nEX 0 1 5 0 1\nXQ\n"
    done = windows.call([windows.path, "run", "-", "--solver", "dense"], deck)
    assert done.returncode != 0
    assert "1440 GB of memory" in done.stderr


def test_setup_puts_the_program_under_4nec2_and_undoes_that(windows, folder):
    engines = folder / "Program Files/4nec2/exe"
    engines.mkdir(parents=True)
    (engines / "Nec2dXS1k5.exe").write_text("Fortran")
    windows.run("setup", "4nec2", "D:\\Program Files\\4nec2\\")
    assert windows.call(["nec2dxs11k.exe"], b"D:\\a.inp\r\nD:\\a.out\r\n", cwd=engines).returncode == 0
    assert is_whole(folder / "a.out")
    windows.run("setup", "4nec2", "D:\\Program Files\\4nec2", "--undo")
    assert [(path.name, path.read_text()) for path in engines.iterdir()] == [("Nec2dXS1k5.exe", "Fortran")]


@pytest.mark.parametrize("platform", ["windows", "linux"])
def test_simnecs_engine_answers_each_deck_as_it_comes(request, platform, folder):
    program = request.getfixturevalue(platform)
    program.run("setup", "simnec", "engines", cwd=folder)
    shell = ["cmd", "/c", "D:\\engines\\nec2c-fastmom.exe"] if platform == "windows" else ["sh", "-c", 'engines/nec2c-fastmom "$@"', "sh"]
    assert program.call([*shell, "-version"], cwd=folder).stdout.startswith("NEC2 FastMom")

    # Long patterns make the collector run, on threads that come and go.
    with program.start(shell, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as engine:
        for number in range(60):
            refused = number % 10 == 3
            engine.stdin.write(
                f"CM FF 2\r\nCE\r\n{WIRE}EX 0 {7 if refused else 1} 3 0 1\r\nRP 0 91 73 1001 0 0 2 5\r\n\r\nNX\r\n\r\n".encode()
            )
            engine.stdin.flush()
            answer = []
            while not re.search(rb"DATA CARD No: +\d+ NX", line := engine.stdout.readline()):
                assert line
                answer.append(line)
            assert any(line.split()[:1] == [b"ERROR:"] for line in answer) == refused
            assert (len(answer) > 91 * 73) != refused
        assert engine.communicate(timeout=60) == (b"", b"")
    assert engine.returncode == 0
