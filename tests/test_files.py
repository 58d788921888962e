import errno
import os
import struct

import pytest

from fic.errors import FicError
from fic.files import check_output, read_bytes, write_atomic


def failing(number):
    def fail(*_, **__):
        raise OSError(number, os.strerror(number))

    return fail


@pytest.fixture(params=["this system", "no unnamed files", "no hard links"])
def folder(request, tmp_path, monkeypatch):
    """A folder on each kind of file system that `write_atomic` treats differently."""
    if request.param == "no unnamed files":
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    elif request.param == "no hard links":
        monkeypatch.setattr(os, "link", failing(errno.EPERM))
    return tmp_path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_an_existing_file_is_replaced_only_on_request(folder):
    write_atomic(folder / "a", b"first", replace=False)
    with pytest.raises(FicError, match="a: already exists"):
        write_atomic(folder / "a", b"second", replace=False)
    assert contents(folder) == {"a": b"first"}
    write_atomic(folder / "a", b"third", replace=True)
    assert contents(folder) == {"a": b"third"}


@pytest.mark.parametrize("name", ["old", "new"])
def test_a_full_disk_leaves_everything_as_it_was(folder, monkeypatch, name):
    (folder / "old").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", failing(errno.ENOSPC))
    with pytest.raises(FicError, match=f"{name}: no space left"):
        write_atomic(folder / name, b"new", replace=True)
    assert contents(folder) == {"old": b"old"}


def test_permissions_are_the_usual_ones_or_those_of_the_replaced_file(folder):
    (folder / "usual").touch()
    (folder / "private").touch(0o600)
    write_atomic(folder / "new", b"", replace=True)
    write_atomic(folder / "private", b"", replace=True)
    assert (folder / "new").stat().st_mode == (folder / "usual").stat().st_mode
    assert (folder / "private").stat().st_mode & 0o777 == 0o600


def test_a_private_file_is_private_while_it_is_written(folder, monkeypatch):
    modes = []

    def spy(*arguments, plain=os.open):
        descriptor = plain(*arguments)
        modes.append(os.fstat(descriptor).st_mode & 0o777)
        return descriptor

    (folder / "private").touch(0o640)
    monkeypatch.setattr(os, "open", spy)
    write_atomic(folder / "private", b"secret", replace=True)
    assert set(modes) == {0o600}
    assert (folder / "private").stat().st_mode & 0o777 == 0o640


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
@pytest.mark.parametrize("may_give_away", [True, False])
def test_a_replaced_file_is_not_opened_to_another_group(tmp_path, monkeypatch, may_give_away):
    (tmp_path / "a").touch(0o640)
    os.chown(tmp_path / "a", 1234, 5678)
    if not may_give_away:
        monkeypatch.setattr(os, "fchown", failing(errno.EPERM))
    write_atomic(tmp_path / "a", b"secret", replace=True)
    status = (tmp_path / "a").stat()
    expected = (1234, 5678, 0o640) if may_give_away else (0, os.getegid(), 0o600)
    assert (status.st_uid, status.st_gid, status.st_mode & 0o777) == expected


def test_a_replaced_file_keeps_its_access_list_and_gains_none(tmp_path):
    # Linux's layout: the owner may read and write, user 1234 may read, and nobody else anything.
    entries = (1, 6, -1), (2, 4, 1234), (4, 0, -1), (16, 4, -1), (32, 0, -1)
    acl = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    for name in ("listed", "plain"):
        (tmp_path / name).touch(0o640)
    try:
        os.setxattr(tmp_path / "listed", "system.posix_acl_access", acl)
        os.setxattr(tmp_path, "system.posix_acl_default", acl)
    except (AttributeError, OSError):
        pytest.skip("no access lists here")
    for name in ("listed", "plain"):
        write_atomic(tmp_path / name, b"secret", replace=True)
    assert os.getxattr(tmp_path / "listed", "system.posix_acl_access") == acl
    assert "system.posix_acl_access" not in os.listxattr(tmp_path / "plain")


def test_an_open_descriptor_is_written_to_where_it_stands(tmp_path):
    (tmp_path / "log").write_bytes(b"old")
    with (tmp_path / "log").open("ab") as log:
        check_output(f"/dev/fd/{log.fileno()}", replace=False)
        write_atomic(f"/dev/fd/{log.fileno()}", b"new", replace=False)
    assert contents(tmp_path) == {"log": b"oldnew"}


def test_the_longest_name_can_be_written(folder):
    write_atomic(folder / ("n" * 255), b"data", replace=False)
    assert read_bytes(folder / ("n" * 255)) == b"data"


def test_a_link_is_written_through(tmp_path):
    (tmp_path / "link").symlink_to("real")
    write_atomic(tmp_path / "link", b"data", replace=True)
    assert (tmp_path / "link").is_symlink() and (tmp_path / "real").read_bytes() == b"data"


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with os.fdopen(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        check_output(tmp_path / "pipe", replace=False)
        write_atomic(tmp_path / "pipe", b"data", replace=False)
        assert reader.read() == b"data"


@pytest.mark.parametrize(
    ("name", "replace", "message"),
    [
        ("input", True, "own input"),
        ("link", True, "own input"),
        ("other", False, "already exists"),
        (".", True, "is a folder"),
        ("missing/a", True, "folder does not exist"),
        ("n" * 300, True, "too long"),
    ],
)
def test_a_bad_output_is_refused_before_the_work(tmp_path, name, replace, message):
    (tmp_path / "input").touch()
    (tmp_path / "other").touch()
    (tmp_path / "link").symlink_to("input")
    with pytest.raises(FicError, match=message):
        check_output(tmp_path / name, [tmp_path / "input"], replace=replace)


def test_an_unwritable_folder_is_refused_before_the_work(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)  # permissions would not stop root
    with pytest.raises(FicError, match="not writable"):
        check_output(tmp_path / "a", replace=True)


def test_a_folder_is_tried_where_the_system_calls_every_one_writable(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    check_output(tmp_path / "a", replace=True)
    assert not list(tmp_path.iterdir())
    monkeypatch.setattr(os, "open", refuse)
    with pytest.raises(FicError, match="not writable"):
        check_output(tmp_path / "a", replace=True)


@pytest.mark.parametrize(
    ("mode", "is_own_group", "expected"),
    [
        (0o600, True, 0o600),
        (0o440, True, 0o640),
        (0o777, True, 0o644),
        (0o640, False, 0o600),
        (0o604, False, 0o600),
        (0o644, False, 0o644),
    ],
)
def test_a_new_file_is_no_more_readable_than_its_source(
    tmp_path, monkeypatch, mode, is_own_group, expected
):
    (tmp_path / "source").touch()
    (tmp_path / "source").chmod(mode)
    if not is_own_group:
        monkeypatch.setattr(os, "getegid", lambda: 54321)
    mask = os.umask(0o022)
    try:
        write_atomic(tmp_path / "new", b"", replace=False, sources=[tmp_path / "source"])
    finally:
        os.umask(mask)
    assert (tmp_path / "new").stat().st_mode & 0o777 == expected


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(FicError, match="gone: no such file"):
        read_bytes(tmp_path / "gone")
