"""The status against omniORB's own marshalling, and JARA_ARM against arms that behave otherwise."""

import shutil
import sys
import threading
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import omniORB
import pytest

from rtc.idl import RtVision
from rtc.orb import start_orb
from rtc.ports import RequiredPort
from rtc.wire.jara_arm import COMMON, JARA_ARM, MIDDLE, JaraArm
from rtc.wire.jara_arm_services import CommonService, MiddleService
from rtc.wire.servo import ServoStatus
from tests.harness.system import run, wait_until
from vision_core import InputError
from vision_sim.arm.cell import HOME, Cell
from visual_servo import State, Status, Stop

LACKING = JARA_ARM.RETURN_ID(JARA_ARM.NOT_IMPLEMENTED, "")
OK = JARA_ARM.RETURN_ID(JARA_ARM.OK, "")


@pytest.mark.parametrize("little_endian", [True, False])
@pytest.mark.parametrize("path", [np.empty((0, 4)), np.arange(8.0).reshape(2, 4)])
def test_the_status_is_what_the_idl_says(little_endian, path):
    start_orb()
    kind, wire = RtVision._tc_TimedServoStatus, ServoStatus()
    status = Status(State.STOPPED, Stop.LOST_MARKER, "why", 7, 1.5, 0.25, np.ones(4), path, "a: 1")
    theirs = omniORB.cdrUnmarshal(kind, wire.pack(status, little_endian), little_endian)
    assert (theirs.task, theirs.state, theirs.stop) == (7, "stopped", "lost_marker")
    assert (theirs.error_px, theirs.progress, theirs.path) == (1.5, 0.25, path.ravel().tolist())
    ours = wire.unpack(omniORB.cdrMarshal(kind, theirs, little_endian), little_endian)
    np.testing.assert_equal(vars(ours), vars(status))
    theirs.state = "dancing"
    with pytest.raises(InputError, match="dancing"):
        wire.unpack(omniORB.cdrMarshal(kind, theirs, little_endian), little_endian)


def test_the_simulated_arm_answers_every_operation():
    start_orb()
    for service in (CommonService, MiddleService):
        servant = service(Cell())
        reference = servant._this()
        for operation, (ins, *_) in service._omni_op_d.items():
            assert callable(getattr(servant, operation))
            if not ins:
                answer = getattr(reference, operation)()
                assert (answer[0] if isinstance(answer, tuple) else answer).id <= 0
    assert reference.movePTPJointAbs([0] * 6).id == JARA_ARM.NOT_SV_ON_ERR
    servant._cell.is_powered = True
    assert reference.movePTPJointAbs([0] * 5).id == JARA_ARM.VALUE_ERR


def test_our_idl_is_the_standards_on_the_wire(openrtm_python, tmp_path):
    """omniidl's descriptors hold every repository id, member, type and order."""
    script = """if True:
        import sys
        exec(sys.argv[1])
        def plain(d):
            if isinstance(d, tuple):
                return [plain(each) for each in d]
            return d.__name__ if isinstance(d, type) else str(d)
        for level in ("Common", "Middle"):
            interface = getattr(JARA_ARM, "ManipulatorCommonInterface_" + level)
            print(interface._NP_RepositoryId)
            for name in sorted(n for n in dir(interface) if n.startswith("_d_")):
                print(name, plain(getattr(interface, name)))
    """
    where = "import importlib.util as u; print(u.find_spec('OpenRTM_aist').origin)"
    folder = Path(run(openrtm_python, "-c", where).stdout.strip()).with_name("RTM_IDL")
    for source in (folder / "BasicDataType.idl", *folder.glob("ext/rtmManipulator/*.idl")):
        shutil.copy(source, tmp_path)
    run("omniidl", "-bpython", "-I.", *(file.name for file in tmp_path.iterdir()), cwd=tmp_path)
    theirs = run(sys.executable, "-c", script, "import JARA_ARM", cwd=tmp_path)
    ours = run(sys.executable, "-c", script, "from rtc.wire.jara_arm import JARA_ARM")
    assert ours.stdout.count("\n") == 46, ours.stderr
    assert ours.stdout == theirs.stdout, theirs.stderr


@pytest.fixture
def drive():
    arms = []

    def drive(common, middle):
        ports = [RequiredPort(getattr(JARA_ARM, name), "", name) for name in (COMMON, MIDDLE)]
        ports[0].peer, ports[1].peer = common, middle
        arms.append(JaraArm(*ports, radians_per_unit=np.pi / 180))
        return arms[-1]

    yield drive
    for arm in arms:
        arm.close()


def test_an_arm_whose_moves_block_is_still_read_and_stopped(drive):
    moves, stopped = [], threading.Event()
    common = SimpleNamespace(
        getFeedbackPosJoint=lambda: (OK, [90.0, 0.0]),
        getSoftLimitJoint=lambda: (OK, [JARA_ARM.LimitValue(upper=180.0, lower=-90.0)] * 2),
        getState=lambda: (LACKING, 0),
    )
    middle = SimpleNamespace(
        movePTPJointAbs=lambda q: (moves.append(q), stopped.wait(30), OK)[-1],
        stop=lambda: (stopped.set(), OK)[-1],
    )
    arm = drive(common, middle)
    arm.move(np.radians([91, 1]))
    wait_until(lambda: moves)
    arm.readings()
    np.testing.assert_allclose(wait_until(arm.readings)[0][1], [np.pi / 2, 0])
    np.testing.assert_allclose(arm.soft_limits[:, 0], [-np.pi / 2, np.pi])
    arm.move(np.radians([92, 2]))
    arm.stop()
    assert stopped.wait(30)
    arm.close()
    np.testing.assert_allclose(moves, [[91, 1]])
    assert arm.fault == ""


def test_a_refused_move_and_a_missing_arm_are_faults(drive):
    cell = Cell()
    cell.is_powered = True
    services = CommonService(cell), MiddleService(cell)
    for service in services:
        service.radians_per_unit = np.pi / 180
    arm = drive(*services)
    arm.move(HOME + 9)
    assert "movePTPJointAbs answered -3" in wait_until(lambda: arm.fault)
    missing = drive(None, None)
    assert wait_until(lambda: missing.fault) == f"the port {COMMON} is not connected"


def test_servos_that_go_off_are_named_though_a_move_meets_it_first(drive):
    common = SimpleNamespace(
        getFeedbackPosJoint=lambda: (OK, [0.0]),
        getSoftLimitJoint=lambda: (LACKING, []),
        getState=lambda: (OK, 1),
    )
    refusal = JARA_ARM.RETURN_ID(JARA_ARM.NOT_SV_ON_ERR, "")
    arm = drive(common, SimpleNamespace(movePTPJointAbs=lambda q: refusal))
    arm.move(np.ones(1))
    assert wait_until(lambda: arm.fault) == "its servos are off"
