from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from camera_capture import CameraSet, Recorder, SourceOptions, open_source
from tests.harness.recordings import SMALL_CAMERA, color_of, depth_of, write_image
from vision_core import Frame, Image, InputError
from vision_core.captures import load_capture
from vision_core.poses import look_at

POSED = replace(SMALL_CAMERA, world_from_camera=look_at((2, 1, 1), (0, 0, 0)))


def frame_of(number):
    depth = depth_of(number)
    depth[0, 0] = 65535  # even this stays as it came
    planes = [(depth, POSED), (color_of(number), POSED), (color_of(9)[..., 0], None)]
    planes += [(depth_of(0), SMALL_CAMERA), (color_of(8), POSED)]  # neighbours, but not a pair
    return Frame(tuple(Image(pixels, 1e9 + number, camera) for pixels, camera in planes))


def record(folder, frames):
    with closing(Recorder(folder)) as recorder:
        for frame in frames:
            recorder.add(frame)
    return recorder


def played(folder):
    return list(iter(open_source(str(folder), SourceOptions(loop=False)).read, None))


def test_a_recording_plays_back_exactly_and_can_be_added_to(tmp_path):
    folder = tmp_path / "録画 1, take 2"
    assert record(folder, map(frame_of, range(3))).frames == 3
    with (folder / "frames.jsonl").open("a") as index:
        index.write('{"camera_set_id": 0, "ima')  # the recorder was killed here
    assert len(played(folder)) == 3
    record(folder, [frame_of(3)])
    for images, frame in zip(played(folder), map(frame_of, range(4)), strict=True):
        for back, image in zip(images, frame.images, strict=True):
            np.testing.assert_array_equal(back.pixels, image.pixels, strict=True)
            assert back.camera == image.camera


def test_rgbd_frames_are_a_capture_and_an_rgbd_folder_too(tmp_path):
    record(tmp_path, [Frame(frame_of(0).images[:2] * 2)])
    assert [view.camera for view in load_capture(tmp_path).values()] == [POSED] * 2
    depth, color = open_source(f"rgbd:{tmp_path}").read()
    assert (depth.camera, color.pixels.tolist()) == (POSED, color_of(0).tolist())


def test_what_is_wrong_with_a_folder_is_named(tmp_path):
    photo = write_image(tmp_path / "photos" / "a.png", color_of(0))
    with pytest.raises(InputError, match="has images and is no recording"):
        Recorder(photo.parent)
    with pytest.raises(InputError, match="this is a file"):
        Recorder(photo)
    record(tmp_path / "unused", [])
    assert not (tmp_path / "unused").exists()
    with pytest.raises(InputError, match="cannot be written"):
        record(photo / "below", [frame_of(0)])

    record(tmp_path / "take", [frame_of(0)]).files[1].unlink()
    with pytest.raises(InputError, match=r"000000-0\.color\.png: no such file"):
        CameraSet([str(tmp_path / "take")])
    with (tmp_path / "take" / "frames.jsonl").open("a") as index:
        index.write('{"images": 3}\n')
    with pytest.raises(InputError, match=r"frames\.jsonl: line 2: it is damaged"):
        CameraSet([str(tmp_path / "take")])
