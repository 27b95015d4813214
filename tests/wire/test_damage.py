"""Every port type, on messages that are cut short or have wrong bytes."""

from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calibration.survey.progress import CameraProgress, Progress
from calibration.survey.rig import Reading
from pointcloud_server import ServerStatus
from pointcloud_server.objects import FieldObject
from rtc import wire
from rtc.wire import servo, standard, survey
from rtc.wire.catalog import wire_types
from rtc.wire.standard import Timed
from tests.harness.frames import EPOCH, numbered_cloud
from vision_core import Camera, Frame, Image, InputError
from vision_core.poses import look_at
from visual_servo import State, Status, Stop

POSE, PLACE, PATH = look_at((2, 1, 1), (0, 0, 0)), np.ones(3), np.eye(2)
FRAME = Frame((Image(np.ones((3, 3), np.uint16), EPOCH, Camera(np.eye(3), [], (3, 3), POSE)),))
ROBOT = FieldObject("robot", PLACE, 0.5, False, "blue", 1, 0.9, 0.4)
CAMERA = CameraProgress("a", PATH[0], (320, 240), PATH, POSE, 765, 0.5, 4.2)
VALUES = {
    wire.MultiCameraImage: FRAME,
    wire.CameraImage: FRAME,
    wire.BgrImage: FRAME,
    wire.PackedCloud: numbered_cloud(3),
    wire.RtcCloud: numbered_cloud(3),
    wire.FieldObjects: wire.Sighting(EPOCH, [ROBOT]),
    wire.ServerStatuses: [ServerStatus("a")],
    servo.ServoStatus: Status(
        State.STOPPED, Stop.LOST_MARKER, "why", 7, 1.5, 0.25, np.ones(4), np.eye(4), "a: 1"
    ),
    standard.TimedBoolean: Timed(True),
    standard.TimedString: Timed("text"),
    standard.TimedDoubleSeq: Timed(PLACE),
    standard.TimedPose3D: Timed(POSE),
    survey.DriveCommand: survey.Drive(7, "child", PATH),
    survey.LedCommand: survey.Light(8, "child", "L2"),
    survey.SightCommand: survey.Sight(9, "child", ["P1", "P2"]),
    survey.CommandDone: survey.Done(7, EPOCH, True, PLACE),
    survey.Sightings: survey.Sighted(9, [Reading("P", 1, 2, 3, 4, 5)]),
    survey.SurveyProgress: Progress(
        "driving", False, 2, 5, PATH[None], PLACE[None], PLACE[None], {"parent": PLACE}, [CAMERA]
    ),
}


@pytest.mark.parametrize("kind", wire_types())
@given(data=st.data())
def test_damage_gives_a_value_or_a_clear_error(kind, data):
    message = bytearray(kind().pack(VALUES[kind]))
    with pytest.raises(InputError, match="ends after"):
        kind().unpack(bytes(message[: data.draw(st.integers(0, len(message) - 2))]))
    for place, byte in data.draw(
        st.lists(st.tuples(st.integers(0, len(message) - 1), st.integers(0, 255)), max_size=4)
    ):
        message[place] = byte
    with suppress(InputError):
        assert type(kind().unpack(bytes(message))) is type(VALUES[kind])
