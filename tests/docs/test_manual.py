"""Does what the manual says, page by page, each in a network of its own."""

import re
import shlex
from contextlib import ExitStack

import pytest
import typer.main

from rtvision.commands import make_app
from tests.docs import samples
from tests.docs.manual import PAGES, steps
from tests.harness.network import Machine
from tests.harness.system import ROOT

# What installs, needs other machines, takes minutes or never ends is tested elsewhere.
ELSEWHERE = re.compile(
    r"^(make|pip|python3|python -m benchmarks|rtvision demo)\b"
    r"|192\.168\.|# once |\bwhile |ThinnerInit"
)
STAND_INS = {"kinect2:": "sim:corner4"}
PRELUDE = """set -e
trap '[ -z "$!" ] || { cat rtcd.txt; kill $!; wait $!; }' EXIT
ready() { for _ in $(seq 600); do grep -q "ready on" rtcd.txt && return; sleep 0.1; done; false; }
patiently() { for _ in $(seq 60); do eval "$1" && return; sleep 0.5; done; false; }
"""


def script_of(name):
    lines = []
    for kind, text in steps(name):
        if ELSEWHERE.search(text):
            continue
        for hardware, stand_in in STAND_INS.items():
            text = text.replace(hardware, stand_in)
        if kind == "sh":
            text = text.partition("  #")[0].strip()
        if kind == "python":
            lines.append(f"python -c {shlex.quote(samples.VARIABLES.get(name, '') + text)}")
        elif text.endswith("&"):
            lines.append(f"{text[:-1]} --host embedded >rtcd.txt 2>&1 & ready")
        else:  # a reader waits for a file that a component writes
            lines.append(f"patiently {shlex.quote(text)}" if text.startswith("cp ") else text)
    has_system = any(line.endswith("ready") for line in lines)
    return "\n".join([*lines, "rtvision doctor" * has_system]).strip()


@pytest.mark.parametrize("name", [name for name in PAGES if script_of(name)])
def test_the_commands_run(name, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    if name in samples.FILES:
        samples.FILES[name](tmp_path)
    with ExitStack() as made:
        machine = Machine("reader", tmp_path, made)
        machine.ip("link set dev lo up")
        result = machine.run("bash", "-xc", PRELUDE + script_of(name))
    assert result.returncode == 0, result.stdout[-3000:] + result.stderr[-3000:]


@pytest.mark.parametrize("name", PAGES)
def test_every_command_and_option_exists(name):
    for kind, text in steps(name):
        if kind == "python":
            compile(text, name, "exec")
        elif text.startswith("rtvision "):
            words = shlex.split(text.partition(" &")[0], comments=True)[1:]
            command = typer.main.get_command(make_app(words))
            while hasattr(command, "commands"):
                command = command.commands[words.pop(0)]
            command.make_context(command.name, words)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("name", PAGES)
def test_the_links_lead_somewhere(name):
    page = PAGES[name]
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    listed = set(re.findall(r"([\w.-]+\.md)\)", PAGES["README.md"].read_text("utf-8")))
    assert listed >= PAGES.keys() - {"README.md"}
