"""Reading users' files, and writing ours whole or not at all."""

import codecs
import os
import re
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import BinaryIO

from vision_core.errors import InputError
from vision_core.limits import MAX_FILE_BYTES, MAX_TEXT_BYTES

PathLike = str | os.PathLike[str]

UNREADABLE = "\ufffd"
STRAY_NULS = 3  # a picture or a cloud has more at its start
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_HALF_WIDTH_WORD = re.compile("[\uff71-\uff9c][\uff66-\uff9f]+")


@contextmanager
def naming(subject: object) -> Iterator[None]:
    """Put `subject`, a file or a setting, in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{subject}: {error}") from None


def read_bytes(
    path: PathLike,
    limit: int = MAX_FILE_BYTES,
    *,
    check: Callable[[BinaryIO], object] | None = None,
) -> bytes:
    """`check` may refuse the open file by its header, before the rest of it is read."""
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
        if check is not None:
            with file.open("rb") as stream, naming(path):
                check(stream)
        return file.read_bytes()
    except FileNotFoundError:
        raise missing(path) from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def missing(path: PathLike, kind: str = "file") -> InputError:
    """The error for a path that is not there. A relative one says where it was looked for."""
    where = "" if Path(path).is_absolute() else f" under {Path.cwd()}"
    return InputError(f"{path}: no such {kind}{where}; check the path")


def read_text(path: PathLike, limit: int = MAX_TEXT_BYTES, *, lenient: bool = False) -> str:
    """A text file with plain newlines, saved as UTF-8, UTF-16, UTF-32 or Shift-JIS.

    Any other code page cannot be told from its bytes, and may be used in comments only. With
    `lenient`, its letters become UNREADABLE, for the caller to refuse where they matter.
    """
    data = read_bytes(path, limit)
    if data.startswith(_WORKBOOKS):
        raise InputError(f"{path}: this is a workbook or an archive; save it as CSV or plain text")
    text = re.sub(r"\r\n?", "\n", _decode(data)).replace("\ufeff", "")
    if not lenient and UNREADABLE in text:
        text = re.sub(r"(?m)(^[ \t]*!|(^|[ \t])#).*", "", text)
    faults = [text.find(mark) for mark in ("\0" if lenient else "\0" + UNREADABLE) if mark in text]
    if text[:1000].count("\0") > STRAY_NULS:
        raise InputError(f"{path}: this is not text; check that it is the file you mean")
    if faults:
        line = text.count("\n", 0, min(faults)) + 1
        raise InputError(
            f"{path}: line {line} is not text in UTF-8, UTF-16 or Shift-JIS; save it as UTF-8"
        )
    return text


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32", "replace")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if abs(even - odd) > min(len(data), 4096) / 8:  # UTF-16 without a mark: mostly ASCII
        return data.decode("utf-16-le" if odd > even else "utf-16-be", "replace")
    with suppress(UnicodeDecodeError):
        return data.decode()
    with suppress(UnicodeDecodeError):
        if _is_japanese(text := data.decode("cp932")):
            return text
    return data.decode(errors="replace")


def _is_japanese(text: str) -> bool:
    """Chinese, Korean and Western bytes often pass as Shift-JIS too: as rare kanji, and as
    half-width kana that spell nothing. Kana and everyday kanji have first bytes below 0xA0.
    """
    letters = {letter.encode("cp932", "replace") for letter in set(text)}
    if any(len(code) == 2 and code[0] < 0xA0 for code in letters):
        return True
    return _HALF_WIDTH_WORD.sub("", text).isascii()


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
