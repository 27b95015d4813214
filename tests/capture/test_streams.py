"""Streams and videos, through the real OpenCV and FFmpeg."""

import shutil
import sys
from contextlib import closing
from itertools import islice

import cv2
import numpy as np
import pytest

from camera_capture import CameraSet, ErrorCode, SourceOptions, open_source
from tests.harness.mjpeg import ORANGE, NetworkCamera, number_of
from tests.harness.system import run, wait_until
from vision_core import InputError


def test_a_stream_may_start_late_and_its_frames_are_fresh(caplog):
    with NetworkCamera() as server:
        server.mode = "down"
        url = server.url.replace("//", "//admin:secret@")
        with closing(CameraSet([url])) as cameras:
            assert cameras.read().error_code == ErrorCode.NO_DEVICE
            server.mode = "live"
            wait_until(lambda: cameras.read().images)
            for _ in range(5):
                made = server.count
                image = wait_until(lambda: cameras.read().images)[0]
                assert number_of(image) > made
            assert cameras.states()[0].device.guid == url.replace("admin:secret", "***")
    np.testing.assert_allclose(image.pixels[40, 40].astype(int), ORANGE, atol=6)
    assert "no video comes from there" in caplog.text
    assert "secret" not in caplog.text


def test_a_program_may_end_with_a_stream_open():
    with NetworkCamera() as server:
        script = f"import camera_capture; camera_capture.CameraSet([{server.url!r}]).read()"
        result = run(sys.executable, "-c", script)
    assert (result.returncode, result.stderr) == (0, "")


def write_video(path, levels):
    scratch = path.with_name("scratch.avi")
    video = cv2.VideoWriter(str(scratch), cv2.VideoWriter.fourcc(*"MJPG"), 25, (64, 48))
    for level in levels:
        video.write(np.full((48, 64, 3), (0, 100, level), np.uint8))
    video.release()
    return scratch.rename(path)


def reds(source, count):
    return [round(each[0].pixels[9, 9, 0] / 20) for each in islice(iter(source.read, None), count)]


def test_a_video_loops_at_its_real_end(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    file = write_video(tmp_path / "実験 1,2 %d.avi", range(0, 200, 20))
    assert reds(open_source(file.name), 12) == [*range(10), 0, 1]
    assert reds(open_source(file.name, SourceOptions(loop=False)), 12) == [*range(10)]

    data = file.read_bytes()  # cut off before its seventh frame, while the header says ten
    file.write_bytes(
        b"00dc".join(data.split(b"00dc")[: data[: data.index(b"movi")].count(b"00dc") + 7])
    )
    assert reds(open_source(file.name), 8) == [*range(6), 0, 1]
    file.write_text("not a video")
    with pytest.raises(InputError, match=r"%d\.avi: this is no video"):
        CameraSet([file.name])


def test_the_tree_has_68_frames_though_it_claims_444(shared, tmp_path):
    file = shutil.copy(shared / "data" / "video" / "tree.avi", tmp_path / "木.avi")
    frames = [each[0].pixels for each in islice(iter(open_source(str(file)).read, None), 70)]
    assert [n for n, frame in enumerate(frames) if np.array_equal(frame, frames[0])] == [0, 68]
