"""Folders that cannot be written to, odd paths, and Ctrl-C at a bad moment."""

import errno
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import psutil
import pytest

from helpers.paper import results
from helpers.paper.folder import publish
from tests.running.sweeping import VALUES, grid, logged, wait_until


@pytest.mark.parametrize("command", [VALUES, "run small.py --out out", "build --out out"])
@pytest.mark.parametrize("code", [errno.EROFS, errno.EACCES, errno.ENOSPC])
def test_a_folder_that_takes_no_file_is_refused_before_any_run(
    folder, epipapers, monkeypatch, command, code
):
    def refuse(path, flags, *rest, real=os.open, **options):
        """Permission bits would not stop a test that runs as root."""
        if flags & (os.O_WRONLY | os.O_RDWR) and Path(path).resolve().is_relative_to(
            folder / "out"
        ):
            raise OSError(code, os.strerror(code))
        return real(path, flags, *rest, **options)

    monkeypatch.setattr(os, "open", refuse)
    grid("population: [1e4, 2e4]")
    status, error = epipapers(command)
    assert (status, error.count("\n")) == (2, 1)
    assert f"cannot write to 'out': {os.strerror(code)}" in error
    assert (logged(), Path("out").exists()) == ([], False)


def test_a_disk_that_fills_stops_the_sweep_and_keeps_the_finished_runs(
    folder, epipapers, monkeypatch
):
    def fill_up(path, content, real=Path.write_bytes):
        if "runs" in path.parts and list(Path("out").glob("runs/*/results.json")):
            raise OSError(errno.ENOSPC, "No space left on device")
        return real(path, content)

    monkeypatch.setattr(Path, "write_bytes", fill_up)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1}, raising=False)
    grid(f"population: {list(range(10_000, 10_050))}")
    status, error = epipapers(VALUES)
    assert (status, "No space left on device; make room" in error) == (2, True)
    assert len(logged()) < 10
    assert len(list(Path("out/runs").iterdir())) == 1


def test_a_file_in_the_way_of_the_results_is_named_and_kept(folder, epipapers):
    status, error = epipapers("run small.py --out cases.csv/out")
    assert (status, "'cases.csv' is a file, so it cannot hold results" in error) == (2, True)
    assert Path("cases.csv").is_file()


@pytest.mark.parametrize("seconds", ["0", "inf", "soon"])
def test_a_timeout_must_be_a_time(folder, epipapers, capsys, seconds):
    with pytest.raises(SystemExit):
        epipapers(f"{VALUES} --timeout {seconds}")
    assert "not a positive number of seconds" in capsys.readouterr().err


def test_a_browser_saves_without_the_locking_library(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "filelock", None)
    publish(tmp_path, {"a": b"1"})
    assert (tmp_path / "a").read_bytes() == b"1"


def test_ctrl_c_while_the_kernel_starts_does_not_wait_for_the_notebook(folder, background):
    Path("hang").touch()
    line = "run small.py -p trouble hang --out out"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    run = background("helpers.running", *line.split(), **pipes)
    assert run.stdout.readline() == "Running small\n"
    wait_until(lambda: psutil.Process(run.pid).num_threads() > 1)  # the run is handed over
    run.send_signal(signal.SIGINT)
    assert run.communicate(timeout=120)[1] == "epipapers: interrupted\n"
    assert (run.returncode, logged(), Path("out").exists()) == (130, [], False)


def test_a_long_temporary_folder_and_a_tilde_are_no_trouble(folder, epipapers, monkeypatch):
    scratch = folder / ("t" * 85)
    scratch.mkdir()
    monkeypatch.setenv("TMPDIR", str(scratch))
    monkeypatch.setattr(tempfile, "tempdir", None)
    Path("cases.csv").rename("~$cases.csv")
    status, _ = epipapers("run small.py -p cases_file '~$cases.csv' -p region North --out '~out'")
    assert status == 0
    assert results.load(Path("~out"))["values"]["r0"] == 150e-6
    assert not list(scratch.glob("epipapers-*"))


def test_a_terminal_without_unicode_gets_no_traceback(background):
    plain = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    line = "helpers.running", "list", "04_france_15_april"
    listing = background(*line, env=plain, stdout=subprocess.PIPE)
    assert b"growth_rate = None" in listing.communicate()[0]
    assert listing.returncode == 0
