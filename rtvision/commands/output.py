"""How a command prints its result."""

import json
from typing import Annotated, Any

import typer

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object, and nothing else.")]


def report(result: dict[str, Any], text: str, *, as_json: bool) -> None:
    print(json.dumps(result, allow_nan=False) if as_json else text)
