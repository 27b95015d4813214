"""CameraCapture on a real network stream, and the commands that save what it sends."""

import json
from itertools import islice

import numpy as np

from camera_capture import ErrorCode, SourceOptions, open_source
from rtc.client import Receiver, find_faults
from rtc.idl import RTC
from tests.harness.mjpeg import NetworkCamera, number_of
from tests.harness.recordings import SMALL_CAMERA, color_of, depth_of, write_recording
from tests.harness.system import CAPTURE, run, wait_until

ALONE = {"manager.components.precreate": "CameraCapture"}


def properties_of(profile):
    return {each.name: each.value for each in profile.properties}


def test_a_stream_s_faults_are_reported_and_pass(system):
    system.start(ALONE, last=CAPTURE)
    service = system.capture_service()
    with NetworkCamera() as server, Receiver(system.path(CAPTURE, "images")) as frames:

        def wait_for(code):
            return wait_until(lambda: (got := frames.read()) and got.error_code == code and got)

        server.mode = "silent"  # so opening takes until it is live
        system.configure(
            CAPTURE, sources=server.url, continuous=0, device_timeout_s=1, frozen_after_s=0.5
        )
        system.activate(CAPTURE)
        assert system.state(CAPTURE) == RTC.ACTIVE_STATE
        service.take_one_frame()
        server.mode = "live"
        assert frames.read(30) is not None
        service.start_continuous()
        wait_for(ErrorCode.OK)

        single = system.sink(CAPTURE, "camera_image")
        faults = {"frozen": "FROZEN", "silent": "TIMED_OUT", "down": "NO_DEVICE"}
        for server.mode, name in faults.items():
            assert wait_for(ErrorCode[name]).images == ()
            assert properties_of(service.getProfile())["error_code"] != "0"
            made, server.mode = server.count, "live"
            assert number_of(wait_for(ErrorCode.OK).picture) > made
        wait_until(lambda: {0, 1, 3, 4} <= {each["error_code"] for each in single.messages})

        server.mode = "silent"
        wait_for(ErrorCode.TIMED_OUT)
        system.deactivate(CAPTURE)  # while the driver is blocked

        system.configure(CAPTURE, sources="99")
        system.activate(CAPTURE)
        system.wait_for_state(CAPTURE, RTC.ERROR_STATE)
        assert "99: there is no such camera" in find_faults(system.address)[f"{CAPTURE}.rtc"]
        assert system.rtcd.stop() == 0


def test_grab_and_record_save_a_set_that_plays_back(system):
    system.start(ALONE, last=CAPTURE)
    wall, path = write_recording(system.folder / "壁, 1", 12), system.path(CAPTURE)
    sources = f"{wall}/frame7.color.png, rgbd:{wall}"
    system.configure(CAPTURE, sources=sources, continuous=0, camera_index=1, camera_set_id=9)

    def command(*arguments):
        return run("rtvision", *arguments, path, cwd=system.folder)

    refused = command("grab", "-o", "shots")
    assert (refused.returncode, refused.stderr.count("\n")) == (1, 1)
    assert "it is inactive; activate it with rtact" in refused.stderr

    system.activate(CAPTURE)
    single = system.sink(CAPTURE, "camera_image")
    grabbed = json.loads(command("grab", "-n", 2, "-o", "shots", "--json").stdout)
    assert (grabbed["frames"], grabbed["images"], len(grabbed["files"])) == (2, 6, 6)
    profile, facts = grabbed["profile"], grabbed["profile"]["properties"]
    assert (profile["unit"], profile["devtypeid"]) == (1, "rgbd")
    assert (facts["camera0.devtypeid"], facts["camera1.images"]) == ("images", "1,2")
    assert profile["guid"].endswith("/%E5%A3%81, 1")
    assert facts["camera1.matrix_element"] == "60.0,0.0,62.0,32.0,24.0"
    assert single.wait_for_count(1)[0]["data"]["intrinsic"]["matrix_element"][0] == 60
    assert '"camera_set_id": 9' in (system.folder / "shots" / "frames.jsonl").read_text()

    system.capture_service().start_continuous()
    recorded = json.loads(command("record", "-n", 5, "-o", "shots", "--json").stdout)
    assert (recorded["frames"], recorded["dropped"], recorded["faults"]) == (5, 0, 0)

    source = open_source(str(system.folder / "shots"), SourceOptions(loop=False))
    played = list(islice(iter(source.read, None), 9))
    numbers = [int(depth.pixels[0, 0]) - 1000 for _, depth, _ in played]
    assert numbers == [0, 1, *((numbers[2] + n) % 12 for n in range(5))]
    for (still, depth, color), number in zip(played, numbers, strict=True):
        np.testing.assert_array_equal([still.pixels, color.pixels], [color_of(7), color_of(number)])
        np.testing.assert_array_equal(depth.pixels, depth_of(number))
        assert (still.camera, depth.camera, color.camera) == (None, SMALL_CAMERA, SMALL_CAMERA)
    assert (
        "added to those already there, from number 000007" in command("grab", "-o", "shots").stdout
    )
