"""Reading users' files, and writing ours whole or not at all."""

import codecs
import os
import re
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from vision_core.errors import InputError
from vision_core.limits import MAX_FILE_BYTES, MAX_TEXT_BYTES

PathLike = str | os.PathLike[str]


@contextmanager
def naming(subject: object) -> Iterator[None]:
    """Put `subject`, a file or a setting, in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{subject}: {error}") from None


def read_bytes(path: PathLike, limit: int = MAX_FILE_BYTES) -> bytes:
    file = Path(path)
    try:
        if file.is_dir():
            raise InputError(f"{path}: this is a folder; name a file in it")
        size = file.stat().st_size
        if not file.is_file():
            raise InputError(f"{path}: this is a device or a pipe; name an ordinary file")
        if size > limit:
            raise InputError(
                f"{path}: {size:,} bytes are past the limit of {limit:,} for this kind of file; "
                "check that it is the right one"
            )
        return file.read_bytes()
    except FileNotFoundError:
        raise missing(path) from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def missing(path: PathLike, kind: str = "file") -> InputError:
    """The error for a path that is not there. A relative one says where it was looked for."""
    where = "" if Path(path).is_absolute() else f" under {Path.cwd()}"
    return InputError(f"{path}: no such {kind}{where}; check the path")


def read_text(path: PathLike, limit: int = MAX_TEXT_BYTES) -> str:
    """A text file with plain newlines, saved as UTF-8, UTF-16, UTF-32 or Shift-JIS."""
    data = read_bytes(path, limit)
    attempts = [(data, encoding) for encoding in _likely_encodings(data)]
    # Any other code page does no harm if it is used in comments only.
    attempts.append((re.sub(rb"(?m)(^|[ \t])#[^\r\n]*", b"", data), "ascii"))
    for content, encoding in attempts:
        with suppress(UnicodeDecodeError):
            if "\0" not in (text := content.decode(encoding)):
                return re.sub(r"\r\n?", "\n", text)
    raise InputError(f"{path}: this is not text in UTF-8, UTF-16 or Shift-JIS; save it as UTF-8")


def _likely_encodings(data: bytes) -> tuple[str, ...]:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return ("utf-32",)
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ("utf-16",)
    if data[:2].count(0) == 1:  # UTF-16 without a mark: our files start with an ASCII character
        return ("utf-16-le",) if data[0] else ("utf-16-be",)
    return ("utf-8-sig", "cp932")


def write_file(path: PathLike, data: bytes, *, keep_previous: bool = False) -> None:
    """Write `path` in one step, making its folder. A failure leaves the old file as it was.

    With `keep_previous`, a file of other content is first copied to `NAME.1.bak`, `NAME.2.bak`
    and so on.
    """
    file = Path(os.path.realpath(path))  # write through a link, not over it
    scratch = file.with_name(f".{uuid.uuid4().hex}.part")
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        if keep_previous and file.is_file() and (previous := file.read_bytes()) != data:
            backups = (file.with_name(f"{file.name}.{number}.bak") for number in count(1))
            write_file(next(backup for backup in backups if not backup.exists()), previous)
        with scratch.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        scratch.replace(file)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def natural_key(path: Path) -> list[int | str]:
    """Sorts `frame2` before `frame10`."""
    parts = re.split(r"([0-9]+)", str(path).casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)]
