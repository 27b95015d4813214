"""A full disk or a kill never damages a calibration. Every one is written by `save_camera`."""

import json
import signal
import sys

import pytest

from tests.harness.system import HARNESS, program, run, unavailable
from vision_core import save_camera
from vision_sim import field_camera


@pytest.fixture
def tries(tmp_path):
    """Runs interrupted_save.py, and checks what each try left. Gives them, and the messages."""
    old, new, folder = tmp_path / "old.yaml", tmp_path / "new.yaml", tmp_path / "disk"
    save_camera(field_camera(1), old)
    save_camera(field_camera(2), new)
    folder.mkdir()
    kept = {"camera.yaml": old.read_text()}
    backed_up = {**kept, "camera.yaml.1.bak": old.read_text()}
    replaced = {**backed_up, "camera.yaml": new.read_text()}

    def interrupt(fault, *prefix):
        script = HARNESS / "interrupted_save.py"
        result = run(*prefix, sys.executable, script, fault, old, new, folder, cwd=tmp_path)
        assert result.returncode == 0, result.stderr
        *failed, last = map(json.loads, result.stdout.splitlines())
        assert last == [0, replaced]
        for _, left in failed:
            visible = {name: text for name, text in left.items() if not name.startswith(".")}
            assert visible in (kept, backed_up, replaced)
        return failed, result.stderr

    return interrupt


def test_a_kill_in_the_middle_of_a_write(tries):
    failed, _ = tries("kill_at_byte")
    assert {status for status, _ in failed} == {-signal.SIGXFSZ}
    scraps = {len(text) for _, left in failed for name, text in left.items() if name[0] == "."}
    assert len(scraps) == len(failed) > 5  # each was cut at another byte


def test_a_kill_between_any_two_steps(tries):
    failed, _ = tries("kill_at_line")
    assert {status for status, _ in failed} == {-signal.SIGKILL}
    states = {(left["camera.yaml"], "camera.yaml.1.bak" in left) for _, left in failed}
    assert len(states) == 3


def test_a_full_disk_gives_a_message_and_leaves_no_scrap(tries):
    private = [program("unshare"), "--mount"]
    if run(*private, "true").returncode:
        unavailable("making a mount namespace needs root")
    small_disk = ["sh", "-c", 'mount -t tmpfs -o size=256k tmpfs disk && exec "$@"', "sh"]
    failed, messages = tries("fill_disk", *private, *small_disk)
    assert [(status, sorted(left)) for status, left in failed] == [
        (1, ["camera.yaml"]),
        (1, ["camera.yaml", "camera.yaml.1.bak"]),
    ]
    assert messages.count("cannot be written: No space left on device") == 2
