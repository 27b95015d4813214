"""Finding and reading users' files, and writing ours whole or not at all."""

import os
import re
import shutil
import uuid
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import BinaryIO

from vision_core.errors import InputError, naming
from vision_core.limits import MAX_FILE_BYTES

PathLike = str | os.PathLike[str]

# On Windows these are devices, in any folder and with any suffix.
WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|(com|lpt)[\d¹²³]) *(\..*)?", re.IGNORECASE)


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
        with suppress(OSError):  # a file that a group shares, or that is private, stays so
            shutil.copymode(file, scratch)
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


def list_files(folder: Path, suffixes: Sequence[str]) -> list[Path]:
    """The files of `folder` that `choose_files` keeps."""
    try:
        return choose_files(folder.iterdir(), suffixes)
    except OSError as error:
        raise InputError(f"{folder}: cannot be listed: {error.strerror}") from None


def choose_files(paths: Iterable[Path], suffixes: Sequence[str]) -> list[Path]:
    """The files with one of `suffixes`, in natural order. Hidden ones, as macOS leaves, are not."""
    wanted = (p for p in paths if p.suffix.lower() in suffixes and not p.name.startswith("."))
    return sorted(filter(Path.is_file, wanted), key=natural_key)


def find_file(folder: Path, *names: str) -> Path | None:
    """The first of `names` that is in `folder`, in any case, as Windows would find it."""
    if exact := next((folder / name for name in names if (folder / name).exists()), None):
        return exact
    files = list_files(folder, [Path(name).suffix.lower() for name in names])
    found = (file for name in names for file in files if file.name.casefold() == name.casefold())
    return next(found, None)


def check_suffix(path: PathLike, suffixes: Sequence[str]) -> str:
    """The suffix of a file that is to be written, in lower case, if it is one of `suffixes`."""
    if (suffix := Path(path).suffix.lower()) not in suffixes:
        raise InputError(f"{path}: the suffix says what to write; use one of {' '.join(suffixes)}")
    return suffix
