"""The `logger.*` keys, on Python's logging."""

import logging
import sys
from collections.abc import Mapping

from rtc.conf import split_list
from rtc.hosts.embedded.options import expand
from rtc.settings import parse_flag
from vision_core import InputError
from vision_core.errors import naming
from vision_core.parsing import choose

_LEVELS = {
    "SILENT": logging.CRITICAL + 1,
    "FATAL": logging.CRITICAL,
    "ERROR": logging.ERROR,
    "WARN": logging.WARNING,
    "INFO": logging.INFO,
    **dict.fromkeys(("DEBUG", "TRACE", "VERBOSE", "PARANOID"), logging.DEBUG),
}


def configure_logging(conf: Mapping[str, str]) -> None:
    """Warnings and errors also go to standard error, unless the log is on the console already."""
    level = _LEVELS[choose(conf["logger.log_level"], _LEVELS, "logger.log_level")]
    with naming("logger.enable"):
        targets = split_list(conf["logger.file_name"]) if parse_flag(conf["logger.enable"]) else []
    handlers = [_handler(target) for target in targets]
    if all(isinstance(handler, logging.FileHandler) for handler in handlers):
        handlers.append(logging.StreamHandler(sys.stderr))
        handlers[-1].setLevel(logging.WARNING)
    log = logging.getLogger("rtvision")
    log.setLevel(level)
    log.propagate = False
    for handler in handlers:
        handler.setFormatter(logging.Formatter("%(asctime)s %(name)s %(levelname)s %(message)s"))
        log.addHandler(handler)


def _handler(target: str) -> logging.Handler:
    if target.lower() in ("stdout", "stderr"):
        return logging.StreamHandler(getattr(sys, target.lower()))
    try:
        return logging.FileHandler(expand(target, {}), encoding="utf-8")
    except OSError as error:
        raise InputError(
            f"logger.file_name: {target} cannot be written: {error.strerror}"
        ) from None
