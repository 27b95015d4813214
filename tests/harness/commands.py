"""Running `rtvision ...` in the test's own process. An InputError comes through."""

import json

from typer.testing import CliRunner, Result

from rtvision.commands import make_app


def invoke(*arguments) -> Result:
    words = list(map(str, arguments))
    result = CliRunner().invoke(make_app(words), words, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result


def command(*arguments) -> str:
    return invoke(*arguments).stdout


def command_json(*arguments):
    return json.loads(command(*arguments, "--json"))
