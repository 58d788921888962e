"""What only a real process shows: imports, terminals, signals and limits."""

import contextlib
import os
import pty
import resource
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import fic
from fic.cli import COMMANDS

FIC = [sys.executable, "-m", "fic"]
PIXELS = np.random.default_rng(0).integers(0, 256, (64, 64), np.uint8)


@pytest.fixture(autouse=True)
def in_a_folder_with_a_picture(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(Path(fic.__file__).parent.parent))
    Image.fromarray(PIXELS).save("a.png")
    Path("ready.fic").write_bytes(fic.encode(PIXELS, mode="classic"))


def run(*arguments, **settings):
    return subprocess.run([*FIC, *arguments], capture_output=True, text=True, **settings)


def imported_by(*arguments):
    result = run(*arguments, env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"}, check=True)
    modules = {line.split("|")[-1].strip() for line in result.stderr.splitlines()}
    assert "click" in modules
    return modules


def names():
    return sorted(path.name for path in Path().iterdir())


@pytest.mark.parametrize("option", ["--help", "--version"])
def test_help_and_version_import_nothing_heavy(option):
    assert not imported_by(option) & {"numba", "numpy", "PIL", "rich", "scipy", "matplotlib"}


def test_decoding_imports_only_what_it_needs():
    fic.decode("ready.fic")  # compiling needs more
    heavy = {"skimage", "matplotlib", "dask", "rich", "scipy.linalg", "fic.encoder"}
    assert not imported_by("decode", "ready.fic") & heavy


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_an_example(command):
    assert "Example" in run(command, "--help", check=True).stdout


def test_a_terminal_gets_a_progress_bar_and_the_result_does_not():
    screen, terminal = pty.openpty()
    environment = {**os.environ, "TERM": "xterm"}
    command = [*FIC, "encode", "a.png"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=environment) as job:
        os.close(terminal)
        shown = b""
        with contextlib.suppress(OSError):  # how Linux says that the other end has closed
            while chunk := os.read(screen, 4096):
                shown += chunk
        os.close(screen)
        assert job.stdout.read().startswith(b"a.png -> a.fic")
    assert b"encoding" in shown and b"100%" in shown


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_while_compiling_ends_the_run_and_leaves_nothing(tmp_path_factory, number):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path_factory.mktemp("cache"))}
    command = [*FIC, "encode", "a.png"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=environment) as job:
        assert "compiling" in job.stderr.readline()
        job.send_signal(number)
        assert job.stderr.read() == "fic: interrupted\n"
    assert job.returncode == -number
    assert names() == ["a.png", "ready.fic"]


def test_process_1_ends_on_a_signal_though_it_cannot_die_of_one():
    code = """
import os, signal, time
from fic.cli.interrupt import run_interruptibly
signal.raise_signal = lambda _: None  # as the kernel treats process 1
run_interruptibly(lambda: (os.kill(os.getpid(), signal.SIGTERM), time.sleep(300)))
"""
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=60)
    assert (result.returncode, result.stderr) == (143, b"fic: interrupted\n")


@pytest.mark.parametrize(("name", "to_file"), [("/dev/stdout", False), ("/dev/fd/1", True)])
def test_standard_output_by_name_holds_the_data_alone(name, to_file):
    with Path("log").open("wb") as log:
        command = [*FIC, "encode", "a.png", "-o", name]
        result = subprocess.run(
            command, stdout=log if to_file else subprocess.PIPE, stderr=subprocess.PIPE
        )
    assert (result.stdout or Path("log").read_bytes()) == Path("ready.fic").read_bytes()
    assert result.stderr.splitlines()[-1].startswith(b"a.png -> -: ")
    assert run("encode", "a.png", "-o", name, "--json").returncode == 2


def test_a_figure_on_standard_output_has_no_result_line_after_it():
    Path("link.gif").symlink_to("/dev/stdout")
    command = [*FIC, "decode", "ready.fic", "--animate", "link.gif"]
    result = subprocess.run(command, capture_output=True, check=True)
    assert result.stdout.startswith(b"GIF") and result.stdout.endswith(b";")
    assert result.stderr.startswith(b"ready.fic -> ")


@pytest.mark.parametrize(("name", "start"), [("pipe.JPG", b"\xff\xd8"), ("pipe.x1", b"\x89PNG")])
def test_a_named_pipe_gets_the_format_of_its_extension_or_else_png(name, start):
    os.mkfifo(name)
    with os.fdopen(os.open(name, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        run("decode", "ready.fic", "-o", name, check=True)
        assert reader.read().startswith(start)


def test_a_disabled_jit_is_named_and_the_file_is_not_blamed():
    result = run("decode", "ready.fic", env=os.environ | {"NUMBA_DISABLE_JIT": "1"})
    assert result.returncode == 1
    (line,) = result.stderr.splitlines()
    assert line.startswith("fic: error: NUMBA_DISABLE_JIT is set")


def test_a_write_that_fails_half_way_harms_nothing():
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    fic.decode("ready.fic")  # so that the limit meets no kernel on its way to the cache
    before = Path("a.png").read_bytes()
    result = run("decode", "ready.fic", "-f", "-o", "a.png", preexec_fn=limit_files)
    assert (result.returncode, result.stderr) == (1, "fic: error: a.png: file too large\n")
    assert Path("a.png").read_bytes() == before and names() == ["a.png", "ready.fic"]


def test_only_fic_speaks_of_damaged_files():
    Image.fromarray(PIXELS).save("a.tif", compression="tiff_lzw")
    data = Path("a.tif").read_bytes()
    Path("cut.tif").write_bytes(data[:1000])
    Path("altered.tif").write_bytes(data[:100] + b"\xff" * 900 + data[1000:])
    lines = run("encode", "-q", "cut.tif", "altered.tif").stderr.splitlines()
    assert [line.split(": ")[1:3] for line in lines] == [
        ["error", "cut.tif"],
        ["error", "altered.tif"],
    ]


def test_closed_standard_streams_do_no_harm():
    assert run("encode", "a.png", preexec_fn=lambda: os.close(2)).stdout.startswith("a.png ->")
    result = run("decode", "-", preexec_fn=lambda: os.close(0))
    assert result.stderr == "fic: error: standard input: the file is empty\n"


def test_a_closed_pipe_is_one_line():
    reader, writer = os.pipe()
    os.close(reader)
    command = [*FIC, "encode", "a.png", "-o", "-"]
    result = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert (result.returncode, result.stderr) == (1, "fic: error: standard output: broken pipe\n")
