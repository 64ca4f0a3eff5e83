import errno
import os

import pytest

from albp_rs.io.atomic import ensure_writable, write_atomically
from support.tables import refusal


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    write_atomically(tmp_path / "out.csv", b"old")
    monkeypatch.setattr(os, "fsync", full)
    assert "No space left" in refusal(write_atomically, tmp_path / "out.csv", b"new")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"out.csv": b"old"}


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_links_and_permissions_are_kept(tmp_path):
    real, link = tmp_path / "real.csv", tmp_path / "link.csv"
    real.touch(0o600)
    link.symlink_to(real)
    write_atomically(link, b"new")
    assert (link.is_symlink(), real.read_bytes(), real.stat().st_mode & 0o777) == (
        True,
        b"new",
        0o600,
    )
    assert "is an input" in refusal(ensure_writable, link, [None, real])


def test_an_unwritable_path_is_found_without_writing(tmp_path):
    ensure_writable(tmp_path / "new.csv", [tmp_path / "gone.csv"])
    assert not list(tmp_path.iterdir())
    assert "folder does not exist" in refusal(ensure_writable, tmp_path / "no" / "new.csv")
    assert "is a folder" in refusal(ensure_writable, tmp_path)


@pytest.mark.skipif(os.name == "nt", reason="Windows locks the file itself")
@pytest.mark.parametrize("marker", ["~$out.xlsx", ".~lock.out.xlsx#"])
def test_a_file_that_a_spreadsheet_has_open_is_noticed(tmp_path, marker):
    (tmp_path / marker).touch()
    ensure_writable(tmp_path / "out.xlsx")
    (tmp_path / "out.xlsx").touch()
    assert "open in Excel" in refusal(ensure_writable, tmp_path / "out.xlsx")


def test_a_locked_file_is_noticed(tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError(errno.EACCES, "Permission denied")

    (tmp_path / "out.xlsx").touch()
    monkeypatch.setattr("albp_rs.io.atomic.open", locked, raising=False)
    assert "open in Excel" in refusal(ensure_writable, tmp_path / "out.xlsx")
