"""`rtvision calibrate survey`: its files, its comparison and its refusals."""

import json
import shutil
from dataclasses import replace

import numpy as np
import PIL.Image
import pytest

from calibration.survey.comparison import compare
from calibration.survey.folder import flipped, load_survey, save_survey
from calibration.survey.methods import calibrate_survey
from rtvision.commands.calibrate_survey import calibrate_survey as command
from tests.harness.system import run
from tests.survey.judging import changed, errors_mm, is_covered, turned
from vision_core import InputError, load_camera, save_camera
from vision_core.poses import level_pose
from vision_sim.town import Recipe, camera_error_m, simulate_survey
from vision_sim.town.scene import LEDS, PRISMS
from vision_view.survey_report import camera_file_names

SIM = simulate_survey(3, Recipe(false_detections=2))
SURVEY = SIM.survey


def everywhere(row):
    return True


def answer(capsys, folder, **options):
    command(folder, as_json=True, **options)
    return json.loads(capsys.readouterr().out)


@pytest.fixture(scope="module")
def result():
    return calibrate_survey(SURVEY)


def test_the_files_of_a_survey_with_awkward_names_and_a_bad_camera(tmp_path):
    name = "../<b>$玄関$"
    survey = changed(SURVEY, lambda d: d.camera == "cam1", "detections", camera=lambda _: name)
    sizes = dict.fromkeys([name, "cam2", "cam3", "unseen"], (320, 240))
    save_survey(replace(survey, sizes=sizes), tmp_path / "town")
    done = run("rtvision", "calibrate", "survey", "town", "-o", "out", "--json", cwd=tmp_path)
    assert done.returncode == 0
    assert done.stderr.splitlines() == [
        "rtvision: warning: unseen has no result: too few points: "
        "pixels.csv has no usable row for it"
    ]
    entries, out = json.loads(done.stdout), tmp_path / "out"
    assert entries == json.loads((out / "report.json").read_text())
    assert (list(entries["cameras"]), list(entries["failed"])) == (
        [name, "cam2", "cam3"],
        ["unseen"],
    )
    for entry, truth in zip(entries["cameras"].values(), SIM.cameras.values(), strict=True):
        camera = load_camera(out / entry["file"])
        assert camera.to_dict().items() <= entry.items()
        assert 1000 * camera_error_m(camera, truth) < entry["uncertainty"]["bound_mm"]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out", "town"]

    rows = sorted(SURVEY.detections.index(each) + 2 for each in SIM.false)
    assert [(each["table"], each["row"]) for each in entries["rejected"]] == [
        ("pixels.csv", row) for row in rows
    ]
    page = (out / "report.html").read_text("utf-8")
    assert "&lt;b&gt;$玄関$" in page
    assert "<b>" not in page
    assert f"pixels.csv: row {rows[0]}<" in page
    assert PIL.Image.open(out / "map.png").width > 1000


def test_file_names_are_safe_and_distinct():
    names = camera_file_names(["cam 1", "CAM 1", "a/b", "a:b", "nul", ".x"])
    assert [*names.values()] == [
        f"{s}.yaml" for s in ("cam 1", "CAM 1_", "a_b", "a_b_", "_nul", "_x")
    ]


def test_tables_as_a_spreadsheet_saves_them(tmp_path):
    save_survey(SURVEY, tmp_path / "clean")
    shutil.copytree(tmp_path / "clean", tmp_path / "saved")
    for file in (tmp_path / "saved").iterdir():
        lines = file.read_text().replace(",", ";").replace(".", ",").splitlines()
        file.write_text("\r\n".join([lines[0].upper(), *lines[1:], lines[-1], ""]), "utf-8-sig")
    clean, saved = load_survey(tmp_path / "clean"), load_survey(tmp_path / "saved")
    assert [each[:-1] for each in clean.sightings] == [each[:-1] for each in SURVEY.sightings]
    assert (saved.sightings, saved.detections) == (clean.sightings, clean.detections)
    assert saved.sizes == SURVEY.sizes
    assert saved.markers["child2"]["P3"] == pytest.approx(PRISMS["P3"])


def with_markers(markers):
    return replace(SURVEY, markers=dict.fromkeys(SURVEY.markers, markers))


def keeping(table, is_kept):
    return replace(SURVEY, **{table: list(filter(is_kept, getattr(SURVEY, table)))})


ROW_22, ROW_9 = SURVEY.sightings[20], SURVEY.detections[7]
FIRST_OF_STATION5 = [each.station for each in SURVEY.sightings].index("station5") + 2
FAULTS = {
    f"row {FIRST_OF_STATION5}: station5 is linked to nothing": changed(
        SURVEY, lambda s: s.station == "station5", stop=lambda stop: stop + "b"
    ),
    "sightings.csv: row 22: unknown marker P9": changed(
        SURVEY, ROW_22.__eq__, marker=lambda _: "P9"
    ),
    "pixels.csv: row 9: unknown marker L9": changed(
        SURVEY, ROW_9.__eq__, "detections", marker=lambda _: "L9"
    ),
    "row 9: unknown camera cam9": changed(
        SURVEY, ROW_9.__eq__, "detections", camera=lambda _: "cam9"
    ),
    "row 22: unknown robot r2": changed(SURVEY, ROW_22.__eq__, robot=lambda _: "r2"),
    "row 22: stop005 is a stop of child1": changed(SURVEY, ROW_22.__eq__, robot=lambda _: "child2"),
    r"row \d+: .*millimetres": changed(SURVEY, everywhere, distance_m=lambda d: 1000 * d),
    "row 22: .*millimetres": changed(SURVEY, ROW_22.__eq__, distance_m=lambda d: 1000 * d),
    "markers.csv: .*millimetres": with_markers({n: 1000 * at for n, at in (PRISMS | LEDS).items()}),
    "row 22: no distance is 0 m": changed(SURVEY, ROW_22.__eq__, distance_m=lambda _: 0),
    "3.28 times as long": changed(SURVEY, everywhere, distance_m=lambda d: d / 0.3048),
    "radians": changed(SURVEY, everywhere, azimuth_deg=np.radians, zenith_deg=np.radians),
    "elevation": changed(SURVEY, everywhere, zenith_deg=lambda z: 90 - z),
    "tilts' signs": changed(SURVEY, everywhere, tilt_y_deg=lambda tilt: -tilt),
    "left-handed.*--flip azimuth": flipped(SURVEY, "azimuth"),
    "left-handed.*--flip x, y or z": flipped(SURVEY, "y"),
    "left-handed.*--flip v": flipped(SURVEY, "v"),
    "P1, P2, P3 of child1 are collinear": with_markers(
        LEDS | {f"P{n}": LEDS[f"L{n}"] for n in (1, 2, 3)}
    ),
    "too few prisms": keeping("sightings", lambda s: s.marker != "P3"),
    "pixels.csv: too few readings": keeping("detections", lambda d: False),
    "cam1, cam2, cam3: the points are coplanar.*--intrinsics": keeping(
        "detections", lambda d: d.marker == "L3"
    ),
}


@pytest.mark.parametrize("complaint", FAULTS)
def test_a_fault_is_refused_by_name_and_nothing_is_written(complaint, tmp_path):
    save_survey(FAULTS[complaint], tmp_path / "town")
    with pytest.raises(InputError, match=f"town.*{complaint}"):
        command(tmp_path / "town", output=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_bad_folders_and_options(tmp_path):
    with pytest.raises(InputError, match="no such folder"):
        command(tmp_path / "absent")
    save_survey(SURVEY, tmp_path)
    for options, complaint in (
        ({"method": "best"}, "choose from joint, chained"),
        ({"flip": ["w"]}, "--flip: there is no axis 'w'"),
        ({"angle_arcsec": float("nan")}, "nan for angle_arcsec"),
        ({"origin": "1,2,3"}, "give 4 numbers"),
        ({"intrinsics": tmp_path}, "no file for any of the cameras, such as cam1.yaml"),
    ):
        with pytest.raises(InputError, match=complaint):
            command(tmp_path, **options)
    (tmp_path / "cameras.csv").write_text("camera,width,height\ncam1,320,240\ncam1,640,480\n")
    with pytest.raises(InputError, match="row 3: cam1 is given twice"):
        command(tmp_path)
    (tmp_path / "markers.csv").unlink()
    with pytest.raises(InputError, match=r"it has no markers\.csv"):
        command(tmp_path)


def test_flips_mend_the_tables_and_the_origin_may_be_far_away(result, tmp_path, capsys):
    save_survey(flipped(flipped(flipped(SURVEY, "azimuth"), "v"), "x"), tmp_path)
    entries = answer(capsys, tmp_path, flip=["azimuth", "V", "x"], origin="500000,4000000,30,90")
    expected = level_pose((5e5, 4e6, np.pi / 2), 30) @ result.cameras["cam3"].camera.pose
    assert entries["cameras"]["cam3"]["world_from_camera"] == pytest.approx(expected, abs=1e-4)
    assert entries["stations"]["station0"] == pytest.approx((5e5, 4e6, 30), abs=1e-6)


@pytest.mark.parametrize("method", ["joint", "chained"])
def test_bad_cameras_do_not_cost_a_good_one_its_result(method):
    rng = np.random.default_rng(0)
    survey = keeping("detections", lambda d: d.camera != "cam1" or d.stop == "stop003")
    survey = changed(
        survey, lambda d: d.camera == "cam2", "detections", u=lambda _: rng.uniform(0, 320)
    )
    result = calibrate_survey(survey, method)
    assert "too few points" in result.failed["cam1"]
    assert "no camera fits" in result.failed["cam2"]
    assert errors_mm(result, SIM.cameras) == {"cam3": pytest.approx(0, abs=35)}


def test_a_known_lens_is_kept_and_makes_do_with_one_plane(tmp_path, capsys):
    save_survey(keeping("detections", lambda d: d.camera != "cam2" or d.marker == "L3"), tmp_path)
    truth = SIM.cameras["cam2"]
    save_camera(replace(truth, world_from_camera=None), tmp_path / "cam2.yaml")
    entry = answer(capsys, tmp_path, intrinsics=tmp_path)["cameras"]["cam2"]
    assert entry["camera_matrix"] == truth.camera_matrix.tolist()
    assert entry["uncertainty"]["focal_px"] == 0
    assert (
        1000 * camera_error_m(replace(truth, world_from_camera=entry["world_from_camera"]), truth)
        < 8
    )


def test_an_earlier_survey_shows_which_camera_has_moved(tmp_path, capsys):
    cameras = SIM.cameras | {"cam2": turned(SIM.cameras["cam2"], (0.3, 0, 0))}
    save_survey(SURVEY, tmp_path / "then")
    save_survey(simulate_survey(4, cameras=cameras).survey, tmp_path / "now")
    command(tmp_path / "now", earlier=tmp_path / "then", output=tmp_path / "out")
    assert "Moved since the earlier survey: cam2\n" in capsys.readouterr().out
    change = json.loads((tmp_path / "out" / "report.json").read_text())["changes"]["cam2"]
    assert change["turn_deg"] == pytest.approx(0.3, abs=0.12)
    assert change["error_mm"] == pytest.approx(
        1000 * camera_error_m(SIM.cameras["cam2"], cameras["cam2"]), abs=8
    )
    assert "cam2 has moved by" in (tmp_path / "out" / "report.html").read_text("utf-8")
    assert answer(capsys, tmp_path / "then", earlier=tmp_path / "out")["moved"] == ["cam2"]


def test_another_origin_and_drift_are_no_move(result):
    again = simulate_survey(5, cameras=SIM.cameras)
    later = calibrate_survey(again.survey)
    assert is_covered(later, again.cameras)
    assert compare(later, result).moved == []
    elsewhere = result.placed(level_pose((7, -2, 2.5), 0.1))
    then = {name: each.camera for name, each in elsewhere.cameras.items()}
    assert compare(later, then).moved == []
    then["cam1"] = turned(then["cam1"], (0, 20, 0), (0.5, 0, 0))
    assert compare(later, then).moved == ["cam1"]
    del then["cam3"]
    undecided = compare(later, then)
    assert undecided.moved == ["cam1", "cam2"]
    assert [n[:20] for n in undecided.notes] == ["cam3 is not compared", "no two cameras agree"]
    with pytest.raises(InputError, match="chained method states no uncertainty"):
        compare(calibrate_survey(SURVEY, "chained"), result)
