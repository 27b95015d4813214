"""The manual's pages, and the commands and programs in them."""

import re

from tests.harness.system import ROOT

PAGES = {page.name: page for page in [*ROOT.glob("*.md"), *sorted((ROOT / "docs").glob("*.md"))]}


def steps(name):
    """Each command of a page's `sh` and `console` blocks, and each `python` block, by kind."""
    text = PAGES[name].read_text("utf-8")
    for kind, block in re.findall(r"^```(sh|console|python)\n(.*?)^```", text, re.M | re.S):
        if kind == "python":
            yield kind, block
            continue
        lines = block.replace("\\\n", "").splitlines()
        for line in lines if kind == "sh" else [x[2:] for x in lines if x.startswith("$ ")]:
            yield "sh", line.strip()
