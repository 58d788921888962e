"""What the commands say when compiled kernels cannot be kept."""

import os
from pathlib import Path

import pytest
from click.testing import CliRunner

from fic.cli import main, terminal
from fic.kernels import cache, planning
from fic.kernels.jit import Declaration, kernel


def test_a_folder_is_tried_and_not_taken_on_trust(tmp_path, monkeypatch):
    """On Windows, `os.access` says that a folder can be written whatever its permissions."""
    closed, opened = tmp_path / "closed", tmp_path / "open"

    def refusing(path, *arguments, plain=os.open):
        if Path(path).parent == closed:
            raise PermissionError
        return plain(path, *arguments)

    monkeypatch.setattr(os, "open", refusing)
    monkeypatch.setattr(cache, "_folders", lambda: [closed, opened])
    assert cache.writable_folder() == opened
    assert not list(opened.iterdir())


@pytest.mark.parametrize("has_folder", [True, False])
def test_the_notice_promises_a_cache_only_if_there_is_one(
    has_folder, tmp_path, monkeypatch, capsys
):
    monkeypatch.setattr(cache, "_folders", lambda: [tmp_path] * has_folder)
    with terminal.compile_notice(quiet=False):
        assert kernel(lambda: 1)() == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert ("later runs use the cache" in line) == has_folder
    assert ("NUMBA_CACHE_DIR" in line) != has_folder


@pytest.mark.parametrize("has_folder", [True, False])
def test_fic_compile_fails_if_a_kernel_is_not_kept(has_folder, tmp_path, monkeypatch):
    never_saved = Declaration(kernel(lambda: 1), jobs=())  # as it is no part of fic
    monkeypatch.setattr(cache, "_folders", lambda: [tmp_path] * has_folder)
    monkeypatch.setattr(planning, "declared", lambda: [never_saved])
    result = CliRunner().invoke(main, ["compile", "-q"])
    assert result.exit_code == 1
    assert "cannot hold the compiled kernels" in result.stderr
