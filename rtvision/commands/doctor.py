import os
import platform
import sys
from collections.abc import Iterator, Mapping
from importlib import metadata
from pathlib import Path
from typing import Literal, NamedTuple

import cv2
import numpy as np
import typer

from camera_capture.devices.discovery import find_devices
from camera_capture.sources import installed_schemes
from rtc.conf import load_manager_conf, parse_overrides, split_list
from rtc.daemon import OPENRTM_HOME, has_openrtm
from rtc.nameserver import Address, configured_nameservers, find_omninames
from rtvision.commands.options import JsonFlag
from rtvision.commands.output import report
from rtvision.commands.rtcd import ConfOption, OverridesOption
from vision_core import VisionError
from vision_core.version import VERSION


class Finding(NamedTuple):
    status: Literal["ok", "note", "error"]
    subject: str
    detail: str


def doctor(
    conf: ConfOption = None, overrides: OverridesOption = None, as_json: JsonFlag = False
) -> None:
    """Say what is installed, plugged in and reachable, and what is wrong, with the cure.

    The exit status is 1 if there is an error.

    Example: rtvision doctor -f rtc.conf
    """
    findings = [*_libraries(), *_devices(), *_middleware()]
    has_corba = not any(f.subject == "omniORB" and f.status == "error" for f in findings)
    has_conf = bool(conf or os.environ.get("RTC_MANAGER_CONFIG") or Path("rtc.conf").exists())
    try:
        entries = (
            load_manager_conf(conf, overrides or ())
            if has_conf
            else parse_overrides(overrides or ())
        )
        findings += _settings(entries) if has_conf else []
        for address in configured_nameservers(entries) if has_corba else ():
            findings += _nameserver(address)
    except VisionError as error:
        findings.append(Finding("error", "rtc.conf", str(error)))

    is_ok = all(finding.status != "error" for finding in findings)
    lines = [f"{status:6}{subject:13}{detail}" for status, subject, detail in findings]
    report({"ok": is_ok, "findings": [f._asdict() for f in findings]}, lines, as_json=as_json)
    raise typer.Exit(0 if is_ok else 1)


def _installed(distribution: str) -> str | None:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return None


def _libraries() -> Iterator[Finding]:
    yield Finding(
        "ok", "rtvision", f"{VERSION} on Python {platform.python_version()}, {sys.executable}"
    )
    yield Finding("ok", "libraries", f"numpy {np.__version__}, OpenCV {cv2.__version__}")
    for scheme, entry in sorted(installed_schemes().items()):
        try:
            entry.load()
        except Exception as error:  # a driver's import can fail in any way
            yield Finding("error", "source", f"{scheme}: does not load ({error}); install it again")
        else:
            yield Finding("ok", "source", f"{scheme}:")


def _devices() -> Iterator[Finding]:
    for kind, devices, trouble, is_broken in find_devices():
        if trouble:
            yield Finding("error" if is_broken else "note", "driver", trouble)
        elif not devices:
            yield Finding("note", "camera", f"{kind}: none is plugged in")
        for source, device in devices.items():
            vendor = "" if device.model.startswith(device.vendor) else f"{device.vendor} "
            name = f"{vendor}{device.model}" or "a camera"
            yield Finding("ok", "camera", f"{name}, as the source {source}")


def _middleware() -> Iterator[Finding]:
    try:
        import rtc.idl  # noqa: F401 (loading the stubs is the check)
    except VisionError as error:
        yield Finding("error", "omniORB", str(error))
    else:
        yield Finding("ok", "omniORB", "the standard stubs and ours load")
    if program := find_omninames():
        yield Finding("ok", "omniNames", program)
    else:
        yield Finding("error", "omniNames", "not found; install OpenRTM-aist or omniORB")
    if version := _installed("rtshell-aist"):
        yield Finding("ok", "rtshell", version)
    else:
        yield Finding("note", "rtshell", "not installed; run `pip install rtshell-aist`")
    if has_openrtm():
        yield Finding("ok", "OpenRTM", "installed, so `rtvision rtcd` uses it")
    else:
        yield Finding(
            "note", "OpenRTM", f"not installed, so the embedded host is used. See {OPENRTM_HOME}"
        )


def _settings(conf: Mapping[str, str]) -> Iterator[Finding]:
    if components := split_list(conf.get("manager.components.precreate", "")):
        yield Finding("ok", "rtc.conf", f"creates {', '.join(components)}")
    else:
        yield Finding(
            "error", "rtc.conf", "it creates nothing; fill in manager.components.precreate"
        )
    for risk in _risks(conf):
        yield Finding("note", "rtc.conf", risk)


def _risks(conf: Mapping[str, str]) -> Iterator[str]:
    if "-ORBgiopMaxMsgSize" not in conf.get("corba.args", ""):
        yield "a stock rtcd refuses images over 2 MiB; add -ORBgiopMaxMsgSize to corba.args"
    if conf.get("manager.corba_servant", "").upper() != "NO":
        yield "a stock rtcd lets any peer load modules; add `manager.corba_servant: NO`"
    for endpoint in split_list(conf.get("corba.endpoints", "all")):
        host = endpoint.removeprefix("giop:tcp:").rsplit(":", 1)[0].strip("[]")
        if not Address(host).is_loopback:
            yield (
                f"corba.endpoints is {endpoint}, and CORBA has no authentication; "
                "use `127.0.0.1:` unless other machines must connect"
            )


def _nameserver(address: Address) -> Iterator[Finding]:
    from rtc.client import find_faults, is_unwired

    if not address.is_listening():
        if address.is_loopback:
            yield Finding(
                "note",
                "name server",
                f"none at {address}; `rtvision rtcd` starts one. "
                "For a stock rtcd, run `rtvision nameserver`",
            )
        else:
            yield Finding("error", "name server", address.absence())
        return
    try:
        faults = find_faults(address)
        yield Finding("ok", "name server", f"{address} holds {len(faults)} names")
        for name, fault in faults.items():
            path = f"{address}/{name}"
            if fault:
                yield Finding("error", "component", f"{path}: {fault}")
            elif is_unwired(path):
                yield Finding("note", "component", f"{path}: active, but no port is connected")
            else:
                yield Finding("ok", "component", path)
    except VisionError as error:
        yield Finding("error", "name server", str(error))
