from dataclasses import replace

import cv2
import numpy as np
import pytest

from camera_capture import CameraSet, SourceOptions, open_source
from rtc.components.camera_capture import CameraCapture
from tests.harness.recordings import SMALL_CAMERA, color_of, depth_of, write_image, write_recording
from vision_core import InputError, save_camera
from vision_core.poses import make_pose

ONCE = SourceOptions(loop=False)


def assert_plays(folder, depths, colors):
    frames = list(iter(open_source(f"rgbd:{folder}", ONCE).read, None))
    np.testing.assert_array_equal([depth.pixels for depth, _ in frames], [*map(depth_of, depths)])
    np.testing.assert_array_equal([color.pixels for _, color in frames], [*map(color_of, colors)])


@pytest.mark.parametrize(
    ("depth", "color"),
    [
        ("frame-{}.depth.png", "frame-{}.color.png"),
        ("{}_depth.png", "{}_rgb.png"),
        ("depth_{}.pgm", "Color_{}.ppm"),
        ("depth/{}.png", "color/{}.png"),
        ("Depth/d{}.png", "RGB/c{}.png"),
    ],
)
def test_layouts_play_in_natural_order(tmp_path, depth, color):
    for number in (10, 2, 1):
        write_image(tmp_path / depth.format(number), depth_of(number))
        write_image(tmp_path / color.format(number), color_of(number))
    for stray in ("notes.txt", "._3.depth.png", "Thumbs.db"):
        (tmp_path / stray).write_text("stray")
    assert_plays(tmp_path, [1, 2, 10], [1, 2, 10])


def test_time_stamps_pair_with_the_nearest(tmp_path):
    for number, stamp in enumerate(("02.160", "02.226")):
        write_image(tmp_path / f"depth/13050311{stamp}.png", depth_of(number))
    for number, stamp in enumerate(("02.110", "02.175", "02.190", "02.211")):
        write_image(tmp_path / f"rgb/13050311{stamp}.png", color_of(number))
    assert_plays(tmp_path, [0, 1], [1, 3])


def test_a_gap_is_named_and_never_shifts_the_pairs(tmp_path):
    write_recording(tmp_path, 4)
    (tmp_path / "frame1.color.png").unlink()
    (tmp_path / "frame2.depth.png").unlink()
    with pytest.raises(InputError, match=r"frame1\.depth\.png: it has no colour"):
        open_source(f"rgbd:{tmp_path}")


def test_depth_alone_in_its_own_scale(tmp_path):
    write_image(tmp_path / "0.depth.png", depth_of(0) * 5)
    (depth,) = open_source(f"rgbd:{tmp_path}", SourceOptions(depth_scale=5000)).read()
    np.testing.assert_array_equal(depth.pixels, depth_of(0))
    assert depth.camera is None


def test_unregistered_colour_is_refused(tmp_path):
    write_image(write_recording(tmp_path, 1) / "frame0.color.png", np.zeros((96, 128, 3), np.uint8))
    with pytest.raises(InputError, match=r"frame0\.color\.png: .*128x96.*register"):
        CameraSet([f"rgbd:{tmp_path}"])


@pytest.mark.parametrize(("budget", "is_kept"), [(10**6, True), (10**4, False)])
def test_only_a_short_recording_is_kept_in_memory(tmp_path, monkeypatch, budget, is_kept):
    monkeypatch.setattr("camera_capture.source.KEPT_BYTES", budget)
    source = open_source(f"rgbd:{write_recording(tmp_path, 1)}")
    first, second = source.read()[0], source.read()[0]
    assert np.shares_memory(first.pixels, second.pixels) == is_kept
    assert second.captured_time > first.captured_time > 1e9


def test_which_calibration_a_frame_gets(tmp_path):
    posed = replace(SMALL_CAMERA, world_from_camera=make_pose(np.eye(3), (1, 2, 3)))
    save_camera(posed, write_recording(tmp_path, 2) / "frame1.yaml")
    cameras = CameraSet([f"rgbd:{tmp_path}"])
    assert [cameras.read().images[0].camera for _ in range(3)] == [
        SMALL_CAMERA,
        posed,
        SMALL_CAMERA,
    ]

    (tmp_path / "camera.yaml").write_text("broken: [")  # the user's file replaces it, unread
    assert (
        CameraSet([f"rgbd:{tmp_path}"], [str(tmp_path / "frame1.yaml")]).read().images[1].camera
        == posed
    )


def test_an_image_a_folder_and_a_pattern(tmp_path):
    for number in (10, 9):
        write_image(tmp_path / "写真 [a]" / f"{number}.png", color_of(number))
    cameras = CameraSet(
        [f"{tmp_path}/写真 [a]/10.png", f"{tmp_path}/写真 [a]", f"{tmp_path}/*/*9.png"]
    )
    for numbers in ((10, 9, 9), (10, 10, 9), (10, 9, 9)):
        np.testing.assert_array_equal(
            [each.pixels for each in cameras.read().images], [*map(color_of, numbers)]
        )


@pytest.mark.parametrize(
    ("sources", "cameras", "message"),
    [
        ([], [], "no source is given"),
        (["kinect9:"], [], "one of kinect2:, realsense:, rgbd:, sim:"),
        (["ftp://me:secret@127.0.0.1/a"], [], r"'ftp://\*\*\*@127.0.0.1/a' is no source"),
        (["absent.avi"], [], "absent.avi: no such file"),
        (["sim:moon"], [], "choose from sim:field"),
        (["absent.png"], [], "absent.png: no such file or folder under"),
        (["."], [], "no images"),
        (["rgbd:."], [], "no depth images"),
        (["sim:field"], ["", ""], "sources has 1 entries and cameras has 2"),
    ],
)
def test_what_cannot_be_opened_is_named(tmp_path, monkeypatch, sources, cameras, message):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=message):
        CameraSet(sources, cameras)


PLUGIN = """
import numpy as np
from camera_capture import Source
from vision_core import Image
closed = []

class Acme(Source):
    def __init__(self, argument, options):
        self.level = int(argument)
    def read(self):
        return (Image(np.full((2, 2), self.level, np.uint8)),)
    def close(self):
        closed.append(self.level)
"""


def test_a_third_party_adds_a_source_by_an_entry_point(tmp_path, monkeypatch):
    (tmp_path / "acme_camera.py").write_text(PLUGIN)
    (info := tmp_path / "acme-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: acme\nVersion: 1\n")
    (info / "entry_points.txt").write_text(
        "[rtvision.sources]\nacme = acme_camera:Acme\nbroken = no_such_driver:X\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    assert CameraSet(["acme:7"]).read().picture.pixels.tolist() == [[7, 7], [7, 7]]
    with pytest.raises(InputError, match=r"does not load .*no_such_driver"):
        CameraSet(["acme:8", "broken:"])
    assert __import__("acme_camera").closed == [8]


def test_commas_in_paths_need_no_quotes(tmp_path):
    image = write_image(tmp_path / "a, b" / "1,2.png", color_of(0))
    entries = [f"{image}", "sim:field", f"rgbd:{image.parent}", f"{image.parent}/*.png", "", "0"]
    assert CameraCapture.sources.parse(", ".join(entries)) == entries
    assert CameraCapture.sources.parse('"no, such.png", 0') == ["no, such.png", "0"]


def test_strays_are_skipped_and_a_corrupt_image_is_named(tmp_path):
    write_image(tmp_path / "1.png", color_of(1))
    (tmp_path / "2.png").write_bytes((tmp_path / "1.png").read_bytes()[:200])
    (tmp_path / "0.png").mkdir()
    for stray in ("._0.png", ".DS_Store", "0.txt"):
        (tmp_path / stray).write_text("stray")
    cameras = CameraSet([str(tmp_path)])
    np.testing.assert_array_equal(cameras.read().picture.pixels, color_of(1))
    with pytest.raises(InputError, match=r"2\.png: the image is damaged"):
        cameras.read()


@pytest.mark.parametrize("suffix", [".png", ".pgm", ".tif"])
def test_a_depth_file_is_decoded_once(tmp_path, monkeypatch, suffix):
    file, calls, decode = write_image(tmp_path / f"0{suffix}", depth_of(0) * 5), [], cv2.imdecode
    monkeypatch.setattr(cv2, "imdecode", lambda *given: calls.append(1) or decode(*given))
    (depth,) = open_source(str(file), SourceOptions(depth_scale=5000)).read()
    assert (depth.pixels.tolist(), calls) == (depth_of(0).tolist(), [1])
