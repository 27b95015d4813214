"""Text files in whichever encoding an editor or a spreadsheet saved them."""

import codecs
import re
from contextlib import suppress

from vision_core.errors import InputError
from vision_core.files import PathLike, read_bytes
from vision_core.limits import MAX_TEXT_BYTES

UNREADABLE = "\ufffd"
STRAY_NULS = 3  # a picture or a cloud has more at its start
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_COMMENT = re.compile(r"(?m)(^[ \t]*!|(^|[ \t])#).*")
_HALF_WIDTH_WORD = re.compile("[\uff71-\uff9c][\uff66-\uff9f]+")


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
        text = _COMMENT.sub(lambda found: "" if UNREADABLE in found[0] else found[0], text)
    faults = [text.find(mark) for mark in ("\0" if lenient else "\0" + UNREADABLE) if mark in text]
    if text[:1000].count("\0") > STRAY_NULS:
        raise InputError(f"{path}: this is not text; check that it is the file you mean")
    if faults:
        line = text.count("\n", 0, min(faults)) + 1
        raise InputError(
            f"{path}: line {line} is not text in UTF-8, UTF-16 or Shift-JIS; save it as UTF-8"
        )
    return text


def without_mark(data: bytes) -> bytes:
    """A format that is ASCII or binary, as it was before an editor or PowerShell saved it."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace").encode()
    return data.removeprefix(codecs.BOM_UTF8)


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
