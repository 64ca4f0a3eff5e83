"""The results file. A line counts once its line break is written, and is then never lost."""

from __future__ import annotations

import contextlib
import errno
import os
import shutil
import stat
import sys
from collections.abc import Container, Iterator
from io import FileIO
from time import monotonic

from albp_rs.errors import InputError
from albp_rs.many.batch.records import OPENING, Record, decode

_SYNC_SECONDS = 1.0


class Journal:
    """JSON lines, appended to a file that one batch at a time may hold, or to standard output."""

    def __init__(self, path: str | None) -> None:
        self.name = path or "standard output"
        self._synced_at = monotonic()
        with self._writing():
            if path is None:
                self._file = FileIO(sys.stdout.fileno(), "w", closefd=False)
            else:
                is_stream = os.path.exists(path) and not os.path.isfile(path)
                self._file = FileIO(path, "a" if is_stream else "a+")
        self.is_file = path is not None and stat.S_ISREG(os.fstat(self._file.fileno()).st_mode)
        if self.is_file:
            self._lock(self._file, self.name)
        self.size = self._file.seek(0, os.SEEK_END) if self.is_file else 0

    def append(self, line: bytes) -> None:
        with self._writing():
            try:
                rest = memoryview(line)
                while rest:
                    rest = rest[os.write(self._file.fileno(), rest) :]
            except BaseException:
                if self.is_file:
                    with contextlib.suppress(OSError):
                        self._file.truncate(self.size)
                raise
            self.size += len(line)
            if monotonic() - self._synced_at > _SYNC_SECONDS:
                self._sync()

    def close(self) -> None:
        with self._writing(), self._file:
            self._sync()

    def recover(self) -> Iterator[Record]:
        """Yield the whole lines, and then cut off what a kill left of the last.

        Anything else in the file is refused, and the file is then left as it was.
        """
        whole = 0
        for number, line in enumerate(self._lines(), 1):
            if not line.endswith(b"\n"):
                # A power cut can leave zeros where data was due.
                if number == 1 and not OPENING.startswith(line.rstrip(b"\0")[: len(OPENING)]):
                    raise InputError(f"{self.name} is not the output of a batch. Choose another.")
                break
            if line.strip():
                yield decode(line, self.name, number)
            whole += len(line)
        with self._writing():
            self.size = self._file.truncate(whole)

    def set_aside(self, numbers: Container[int]) -> str:
        """Move the lines with these numbers to a second file, and return its name."""
        aside, target = f"{self.name}.outdated", os.path.realpath(self.name)
        scratch = f"{target}.tmp-{os.urandom(4).hex()}"
        with self._writing(), contextlib.ExitStack() as undo:
            fresh = undo.enter_context(FileIO(scratch, "a+"))
            undo.callback(os.unlink, scratch)
            self._lock(fresh, scratch)
            shutil.copymode(target, scratch)
            with open(fresh.fileno(), "ab", closefd=False) as kept, open(aside, "ab") as moved:
                for number, line in enumerate(self._lines(), 1):
                    (moved if number in numbers else kept).write(line)
                for file in (moved, kept):
                    file.flush()
                    os.fsync(file.fileno())
            if sys.platform == "win32":  # There, an open file can be neither moved nor replaced.
                fresh.close()
                self._file.close()
            os.replace(scratch, target)
            undo.pop_all()
            self._file.close()
            self._file = FileIO(target, "a+") if fresh.closed else fresh
            self.size = self._file.seek(0, os.SEEK_END)
        return aside

    def _lines(self) -> Iterator[bytes]:
        self._file.seek(0)
        with open(self._file.fileno(), "rb", closefd=False) as file:
            yield from file

    def _sync(self) -> None:
        if self.is_file and not self._file.closed:
            os.fsync(self._file.fileno())
        self._synced_at = monotonic()

    def _lock(self, file: FileIO, path: str) -> None:
        if sys.platform == "win32":
            return
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            taken = not os.path.samestat(os.fstat(file.fileno()), os.stat(path))
        except OSError as error:  # Some network file systems have no locks.
            taken = error.errno in (errno.EACCES, errno.EAGAIN)
        if taken:
            file.close()
            raise InputError(f"Another batch is writing {self.name}. Wait, or choose another name.")

    @contextlib.contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except BrokenPipeError:
            raise
        except OSError as error:
            message = f"Cannot write {self.name}: {error.strerror or error}."
            if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
                message += (
                    " The disk is full, or a size limit is reached. The results already written "
                    "are safe: make room, then run the same command with --resume."
                )
            raise InputError(message) from None
