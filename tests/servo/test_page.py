"""The servo's page in a real browser: clicks go through real ports to the simulated arm."""

import io

import numpy as np
import PIL.Image
import pytest
from playwright.sync_api import expect

from rtc.nameserver import free_port
from tests.harness.system import wait_until
from tests.servo.rig import SERVO, Rig
from vision_sim.arm.cell import marked_scene
from vision_view.servo_overlay import GAP_PX
from visual_servo import State
from visual_servo.planning import load_scene

WIDTH, HEIGHT = 2 * 640 + GAP_PX, 480
CANVAS = {"x": 0, "y": 200, "width": 615, "height": 360}  # left of the panel, below any notice


def locate_images(tab):
    """The left edge, top edge and scale of the pair on the screen, once it is fitted."""
    screen = np.asarray(PIL.Image.open(io.BytesIO(tab.screenshot(clip=CANVAS))).convert("L"))
    rows, columns = (np.flatnonzero((screen < 225).mean(axis=axis) > 0.3) for axis in (1, 0))
    if not 595 < len(columns) < 612 or not len(rows):
        return None
    scale = (columns[-1] + 1 - columns[0]) / WIDTH
    return columns[0], CANVAS["y"] + rows[-1] + 1 - scale * HEIGHT, scale


@pytest.mark.timeout(300)
def test_a_goal_and_a_face_are_clicked_saved_and_sent(embedded, tab):
    port, box = free_port(), marked_scene()
    with Rig(embedded, frame_rate=1.5, page_port=port) as rig:
        embedded.activate("Viewer0", "SimArm0", "CameraCapture0", "FeatureTracker0", SERVO)
        rig.rtcd.wait_for("the page is at")
        tab.goto(f"http://127.0.0.1:{port}/")
        status, hint = tab.locator("#status"), tab.locator("#hint")
        expect(status).to_contain_text("idle")
        left, top, scale = wait_until(lambda: locate_images(tab), timeout_s=90)

        def click(point, sides=(0, 1)):
            for side in sides:
                x, y = np.reshape(point, (2, 2))[side] + (side * (640 + GAP_PX) + 0.5, 0.5)
                before = hint.text_content()
                tab.mouse.click(left + scale * x, top + scale * y)
                expect(hint).not_to_have_text(before)

        def choose(label, option):
            tab.get_by_label(label).first.click()
            tab.get_by_role("option", name=option).click()

        def press(name):
            tab.get_by_role("button", name=name, exact=True).click()

        press("Go")
        expect(hint).to_contain_text("there is no goal")
        click(box.goal)
        choose("Click a", "obstacle corner")
        expect(hint).to_contain_text("each corner of a face")
        corners = [box.vertices[name] for name in box.faces[0]]
        for corner in corners:
            click(corner)
        click(corners[0], sides=[1])
        name = tab.locator("input[value='scene']").element_handle()
        name.fill("../<b>out")
        press("Save")
        expect(hint).to_contain_text("give a plain name")
        name.fill("plate")
        press("Save")
        expect(hint).to_contain_text("saved as")
        saved = load_scene(embedded.folder / "rtvision-data" / "plate.yaml")
        assert saved.faces == (("v1", "v2", "v3", "v4"),)
        wanted = [box.start, box.goal, *corners]
        np.testing.assert_allclose(
            saved.marks, wanted, atol=2 / scale
        )  # two of the screen's pixels

        press("Go")  # the servo plans it, and its verdict comes back
        assert rig.wait_for(lambda status: status.task == 1 and status.scene)
        press("Stop")
        rig.wait_for(lambda status: status.state is State.STOPPED)
        expect(status).to_contain_text(rig.status.message)
        choose("Simulate", "hide")
        expect(status).to_contain_text("marker 1 is lost in image 2")
        embedded.deactivate(SERVO)
        expect(status).to_contain_text("nothing heard from the servo")
        assert tab.strays == []
