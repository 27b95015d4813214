"""rtc.conf and component config files, read by OpenRTM's rules."""

import logging
import math
import os
import re
import shlex
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path

from vision_core import InputError
from vision_core.errors import naming
from vision_core.files import PathLike
from vision_core.parsing import parse_number
from vision_core.text_files import read_text

MESSAGE_LIMIT = 256 * 2**20
_ORB_DEFAULTS = {
    "-ORBgiopMaxMsgSize": str(MESSAGE_LIMIT),
    "-ORBclientCallTimeOutPeriod": "10000",
    "-ORBinConScanPeriod": "0",
    # Each slow connection to a process holds one socket, and must not starve the others.
    "-ORBmaxGIOPConnectionPerServer": "64",
    # With more, oneway calls overtake each other, and a stop can come before its start.
    "-ORBmaxServerThreadPerConnection": "1",
    "-ORBnativeCharCodeSet": "UTF-8",
}

_ESCAPES = {"t": "\t", "n": "\n", "f": "\f", "r": "\r"}
# The key ends at the first colon or equals sign; in a line with neither, at the first blank.
_ENTRY = re.compile(r"([^:=]*)[:=](.*)|(\S*)\s*(.*)")
# The rest of a line from a path with single backslashes. `a\tb` may be meant, and is left.
_WINDOWS_PATH = re.compile(
    r"""(?<=[\s:=,]) (
        ([A-Za-z]: | \.\.? | \\\\\w+) \\ (?!\\)  # from a drive, this folder or a server
        | \w[\w.-]{0,99} \\ ([^\Wtnfr] | \w[\w.\\-]{0,199} \.\w)  # no escape, or up to a suffix
    ) .*""",
    re.VERBOSE,
)
_SLIPS: tuple[tuple[str, re.Pattern[str], str | Callable[[re.Match[str]], str]], ...] = (
    ("a full-width colon; type :", re.compile(r"^([^:=]*?)[\uff1a\uff1d]"), r"\1:"),
    (
        "a comment after a value; give it its own line",
        re.compile(r"\s#(?!\d|[0-9A-Fa-f]{6}\b).*"),
        "",
    ),
    (
        "quotes round a value; remove them",
        re.compile(r"""^([^:=]*[:=])\s*(["'])([^"']*)\2\s*$"""),
        r"\1\3",
    ),
    (
        "a key in capitals; write it in lower case",
        re.compile(r"^(?=[A-Z])(?i:corba|exec_cxt|logger|manager|naming)\.[\w.]*"),
        lambda key: key[0].lower(),
    ),
    (
        "a Windows path; write it with /",
        _WINDOWS_PATH,
        lambda rest: re.sub(r"^\\|\\+", "/", rest[0]),
    ),
)
_log = logging.getLogger(__name__)


def read_conf(path: PathLike) -> dict[str, str]:
    return parse_conf(read_text(path), str(path))


def parse_conf(text: str, name: str = "rtc.conf") -> dict[str, str]:
    """`key: value` lines. # and ! start a comment line, and a backslash continues or escapes.

    A slip whose meaning is plain is mended, with a warning, since a stock rtcd would misread it.
    """
    entries = {}
    for number, line in _joined_lines(text):
        for slip, pattern, mended in _SLIPS:
            if pattern.search(line):
                line = pattern.sub(mended, line, count=1)
                _log.warning("%s: line %d: OpenRTM's own rtcd misreads %s", name, number, slip)
        match = _ENTRY.fullmatch(line)
        assert match is not None  # its second branch takes any line
        key, value = (_unescape(part).strip() for part in match.groups() if part is not None)
        entries[key] = value
    return entries


def _joined_lines(text: str) -> Iterator[tuple[int, str]]:
    """Each entry, with the number of its first line."""
    parts: list[str] = []
    first = 0
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        if not line or line[0] in "#!":
            continue
        first = first if parts else number
        ends_in_folder = re.search(r"\w\\$", line) and _WINDOWS_PATH.search(line[:-1])
        if (len(line) - len(line.rstrip("\\"))) % 2 and not ends_in_folder:
            parts.append(line[:-1].rstrip())
        else:
            yield first, "".join([*parts, line])
            parts = []
    if parts:
        yield first, "".join(parts)


def _unescape(text: str) -> str:
    return re.sub(r"\\(.)", lambda escaped: _ESCAPES.get(escaped[1], escaped[1]), text)


def load_manager_conf(path: PathLike | None, overrides: Iterable[str] = ()) -> dict[str, str]:
    """The file (or else $RTC_MANAGER_CONFIG, or ./rtc.conf), with `key:value` overrides on top."""
    path = path or os.environ.get("RTC_MANAGER_CONFIG")
    if not path and not Path("rtc.conf").exists():
        raise InputError(
            f"there is no rtc.conf in {Path.cwd()}; name one with -f, or run `rtvision init .`"
        )
    return read_conf(path or "rtc.conf") | parse_overrides(overrides)


def parse_overrides(overrides: Iterable[str]) -> dict[str, str]:
    entries = {}
    for override in overrides:
        key, colon, value = override.partition(":")
        if not (colon and key.strip()):
            raise InputError(f"-o {override}: write it as key:value")
        entries[key.strip()] = value.strip()
    return entries


def orb_arguments(given: str = "") -> list[str]:
    """A `corba.args` value, with our defaults for whatever it leaves out."""
    try:
        words = shlex.split(given)
    except ValueError as error:
        raise InputError(f"corba.args: {error}") from None
    for option, value in _ORB_DEFAULTS.items():
        if option not in words:
            words += [option, value]
    return words


def split_list(value: str) -> list[str]:
    return [entry.strip() for entry in value.split(",") if entry.strip()]


def split_query(entry: str) -> tuple[str, dict[str, str]]:
    """`Name?a=1&b=2`, as in precreate and preconnect."""
    name, _, query = entry.partition("?")
    pairs = (pair.partition("=") for pair in query.split("&") if pair.strip())
    return name.strip(), {key.strip(): value.strip() for key, _, value in pairs}


def under(entries: Mapping[str, str], prefix: str) -> dict[str, str]:
    """The entries whose keys start with `prefix`, without it."""
    return {key[len(prefix) :]: value for key, value in entries.items() if key.startswith(prefix)}


def read_number(
    entries: Mapping[str, str], key: str, low: float, high: float = math.inf, default: str = ""
) -> float:
    """The value of `key`; `default` if it is absent or empty."""
    with naming(f"{key} is {entries.get(key, '')!r}"):
        return parse_number(entries.get(key) or default, float(low), high)
