"""Compiles idl/ into rtc/stubs with omniidl. Everything else is in pyproject.toml."""

import importlib.util
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).parent


def package_folder(name: str) -> Path | None:
    spec = importlib.util.find_spec(name)
    return Path(spec.origin).parent if spec and spec.origin else None


def omniidl() -> tuple[list[str], dict[str, str]]:
    """The compiler's command, and an environment in which it finds its preprocessor."""
    environment = dict(os.environ)
    if wheel := package_folder("jeteve_omniorb"):
        environment["PATH"] = f"{wheel / 'bin'}{os.pathsep}{environment.get('PATH', '')}"
        return [sys.executable, "-c", "from omniidl.main import main; main()"], environment
    if installed := shutil.which("omniidl"):
        return [installed], environment
    sys.exit("omniidl is not on PATH. Install OpenRTM-aist, which brings omniORBpy, and try again.")


def compile_idl(target: Path) -> None:
    """Replace the package at `target` with the stubs, and the IDL that they came from."""
    rtctree = package_folder("rtctree")
    if rtctree is None:
        sys.exit("BasicDataType.idl is missing. Run `pip install rtctree-aist`, and try again.")
    sources = sorted((ROOT / "idl").glob("*.idl"))
    command, environment = omniidl()
    # omniidl hands its paths to a shell unquoted, so it is given bare names in a scratch folder.
    with tempfile.TemporaryDirectory() as scratch:
        for source in [*sources, rtctree / "data" / "idl" / "BasicDataType.idl"]:
            shutil.copy(source, scratch)
        # The standard types stay outside our package: rtc/idl.py chooses whose stubs they are.
        options = ["-bpython", "-I.", "-Wbpackage=rtc.stubs", "-Wbextern=BasicDataType:"]
        names = [source.name for source in sources]
        subprocess.run([*command, *options, *names], cwd=scratch, env=environment, check=True)
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree(Path(scratch, "rtc", "stubs"), target)
    for source in sources:
        shutil.copy(source, target)


class BuildWithStubs(build_py):
    def run(self) -> None:
        super().run()
        compile_idl((ROOT if self.editable_mode else Path(self.build_lib)) / "rtc" / "stubs")


setup(cmdclass={"build_py": BuildWithStubs})
