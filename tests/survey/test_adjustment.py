"""The joint adjustment and the chain, against the simulator's truth."""

import json
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse
from scipy.linalg import block_diag

from calibration.survey.folder import load_survey
from calibration.survey.instrument import level_from_instrument, measured_points
from calibration.survey.methods import calibrate_survey
from calibration.survey.network import Network
from calibration.survey.normal import DAMPING, NormalEquations
from calibration.survey.positioning import fit_level, led_by_basis, locate
from calibration.survey.readings import Accuracy, Sighting
from tests.survey.judging import changed, errors_mm, is_covered, turned
from vision_core import Camera
from vision_core.poses import level_pose, transform
from vision_sim.town import Recipe, simulate_survey
from vision_sim.town.scene import LEDS, PRISMS

EXACT = Accuracy(0.01, 0, 0.01, 0.01)


def test_a_dozen_surveys_meet_the_targets_and_their_stated_bounds():
    errors, bounds, strays = [], [], 0
    for seed in range(12):
        sim = simulate_survey(seed, Recipe(false_detections=5 * (seed % 2)))
        result = calibrate_survey(sim.survey)
        errors.append(list(errors_mm(result, sim.cameras).values()))
        bounds.append([each.uncertainty.bound_mm for each in result.cameras.values()])
        rejected = {each.reading for each in result.rejected}
        assert rejected >= set(sim.false)
        assert not result.warnings
        strays += len(rejected) - len(sim.false)
    assert (np.mean(errors, axis=0) <= (3, 4.5, 12)).all()
    assert np.less(errors, bounds).mean() > 0.85
    assert 0.35 < np.divide(errors, bounds).mean() < 0.7  # and they are not merely generous
    assert strays <= 4


def test_the_sample(shared):
    entries = json.loads((shared / "samples" / "town-truth.json").read_text())["cameras"]
    truth = {name: Camera(size=(320, 240), **entry) for name, entry in entries.items()}
    survey = load_survey(shared / "samples" / "town")
    joint, chained = (
        np.array(list(errors_mm(calibrate_survey(survey, method), truth).values()))
        for method in ("joint", "chained")
    )
    assert (joint < (3, 4.5, 12)).all()
    assert (chained < (7.5, 11.5, 32.4)).all()  # the paper's own
    assert joint.sum() < chained.sum()


@pytest.mark.parametrize("method", ["joint", "yokoya"])
def test_exact_readings_on_an_uneven_floor_give_the_truth(method):
    sim = simulate_survey(1, Recipe(noise=EXACT, unevenness=0.02))
    result = calibrate_survey(sim.survey, method)
    assert max(errors_mm(result, sim.cameras).values()) < 0.8  # the tables' rounding remains
    assert result.stations["station3"][:3, 3] == pytest.approx((40, 4, 0), abs=1e-3)


def test_the_conventions_of_a_reading():
    right = Sighting("s", "a", "r", "P", 2.0, 90.0, 90.0, 0.0, 0.0)
    assert measured_points([right])[0] == pytest.approx((0, -2, 0))  # clockwise from x
    tilted = level_from_instrument([right._replace(tilt_x_deg=90.0, tilt_y_deg=90.0)])
    assert tilted @ (1, 0, 0) == pytest.approx((0, 1, 0))  # Ry takes x to -z, and Rx that to y


@pytest.mark.parametrize("heading", [0.3, 2.0, -2.9])
def test_the_parent_from_two_children_and_an_led_from_three_prisms(heading):
    pose, children = level_pose((5, -3, heading), 0.2), np.array([(1, 2, -0.4), (3, -1, -0.5)])
    assert fit_level(transform(pose, children), children) == pytest.approx(pose)
    prisms = {name: transform(pose, at) for name, at in PRISMS.items()}
    assert led_by_basis(prisms, PRISMS | LEDS, "L4") == pytest.approx(transform(pose, LEDS["L4"]))


def test_the_derivatives_against_differences():
    sim = simulate_survey(2, Recipe(points_per_visit=8))
    matrix, lens = [[760, 3, 150], [0, 770, 125], [0, 0, 1]], [-0.2, 0.1, 0.01, -0.02, 0.3]
    cameras = {n: Camera(matrix, lens, c.size, c.pose) for n, c in sim.cameras.items()}
    network = Network(sim.survey, locate(sim.survey), cameras, Accuracy())
    step = 1e-6 * np.random.default_rng(0).standard_normal(network.size)
    ahead, behind = network.start.stepped(step), network.start.stepped(-step)

    def pixels(state):
        return network.pixels(state, np.full(len(sim.survey.detections), 0.5))

    for kind in (network.sightings, network.tilts, pixels, network.centers, network.origin):
        measured = (kind(ahead).residuals - kind(behind).residuals).ravel() / 2
        predicted = kind(network.start).matrix(network.size) @ step
        assert predicted == pytest.approx(measured, abs=1e-6 * np.abs(measured).max())


def test_the_sparse_solver_against_a_dense_inverse():
    rng = np.random.default_rng(0)
    stops = block_diag(*(rng.standard_normal((30, 6)) for _ in range(4)))
    dense = np.hstack([rng.standard_normal((120, 6)), stops, rng.standard_normal((120, 9))])
    normal = NormalEquations(sparse.csr_matrix(dense), slice(6, 30))
    inverse = np.linalg.inv(dense.T @ dense + DAMPING * np.eye(39))
    functions = rng.standard_normal((40, 39))
    assert normal.solve(functions[0]) == pytest.approx(inverse @ functions[0])
    covariance = functions @ inverse @ functions.T
    assert normal.covariance(sparse.csr_matrix(functions)) == pytest.approx(covariance)
    *_, last = normal.covariance_blocks(sparse.csr_matrix(functions), 2)
    assert last == pytest.approx(covariance[-2:, -2:])


def test_a_long_loop_closes_and_beats_the_chain():
    sim = simulate_survey(0, Recipe.corridors(6, false_detections=6))
    joint, chained = calibrate_survey(sim.survey), calibrate_survey(sim.survey, "chained")
    assert [each.visits for each in joint.cameras.values()] == [2] * 5 + [1]
    assert len(joint.rejected) <= 7
    total, chained_total = (sum(errors_mm(r, sim.cameras).values()) for r in (joint, chained))
    assert total < chained_total


def test_a_wide_lens_gets_the_terms_that_it_needs_and_a_plain_one_does_not():
    plain = simulate_survey(3).cameras
    matrix, lens = [[900, 0, 660], [0, 915, 350], [0, 0, 1]], [-0.35, 0.15, 0.004, -0.003, 0]
    sim = simulate_survey(
        3, cameras=plain | {"cam1": Camera(matrix, lens, (1280, 720), plain["cam1"].pose)}
    )
    result = calibrate_survey(sim.survey)
    wide, narrow = result.cameras["cam1"].camera, result.cameras["cam2"].camera
    assert wide.distortion_coefficients[:2] == pytest.approx(lens[:2], abs=0.02)
    assert wide.distortion_coefficients[2:4] == pytest.approx(lens[2:4], abs=0.001)
    assert wide.camera_matrix[1, 1] - wide.camera_matrix[0, 0] == pytest.approx(15, abs=4)
    assert narrow.distortion_coefficients[1:] == pytest.approx(0, abs=1e-12)
    assert is_covered(result, sim.cameras)


@pytest.mark.parametrize("angle_deg", [0.3, 8])
def test_a_camera_that_is_knocked_between_visits_is_named_and_bends_nothing(angle_deg):
    def knock(station, camera):
        return turned(camera, (0, angle_deg, 0)) if station == 4 else camera

    sim = simulate_survey(3, Recipe(alter=knock))
    result = calibrate_survey(sim.survey)
    assert [note[:42] for note in result.notes] == ["cam2 looks different from station4 on, so "]
    assert result.cameras["cam2"].visits == 1
    assert is_covered(result, sim.cameras)


def test_misread_prisms_and_a_misread_tilt_are_left_out():
    sim = simulate_survey(3)
    spoilt = sim.survey.sightings.copy()
    spoilt[0] = spoilt[0]._replace(distance_m=spoilt[0].distance_m + 0.05)  # of a link
    spoilt[20] = spoilt[20]._replace(distance_m=spoilt[20].distance_m + 0.3)
    survey = replace(sim.survey, sightings=spoilt)
    survey = changed(survey, lambda s: s.station == "station3", tilt_x_deg=lambda t: t + 0.5)
    result = calibrate_survey(survey)
    rejected = [each.reading for each in result.rejected]
    assert [each for each in rejected if isinstance(each, Sighting)] == [spoilt[0], spoilt[20]]
    assert {each.stop for each in rejected[2:]} == {spoilt[20].stop}  # and that stop's LEDs
    assert "the tilt of station3" in result.notes[0]
    assert "stop001 links station0 and station1" in result.notes[1]
    assert is_covered(result, sim.cameras)


def test_a_child_that_is_nudged_while_it_links_is_reported():
    sim = simulate_survey(3)
    nudged = ("station1", "stop002")  # turned about the instrument, it keeps its shape
    survey = changed(sim.survey, lambda s: s[:2] == nudged, azimuth_deg=lambda a: a + 2)
    assert "links station0 and station1" in " ".join(calibrate_survey(survey).notes)


def test_an_instrument_that_is_worse_than_stated_widens_the_bounds():
    noise = Accuracy(prism_mm=1.0, pixel_px=0.55)
    sim = simulate_survey(3, Recipe(noise=noise))
    told, untold = calibrate_survey(sim.survey, accuracy=noise), calibrate_survey(sim.survey)
    assert not told.notes
    assert "prism_mm" in untold.notes[0]
    for name, each in told.cameras.items():
        bound_mm = untold.cameras[name].uncertainty.bound_mm
        assert bound_mm == pytest.approx(each.uncertainty.bound_mm, rel=0.3)
    assert is_covered(untold, sim.cameras)


def test_one_prism_on_each_child_is_enough_for_a_link():
    sim = simulate_survey(3, Recipe(noise=EXACT))
    seen = {each.stop for each in sim.survey.detections}
    sightings = [each for each in sim.survey.sightings if each.stop in seen or each.marker == "P1"]
    result = calibrate_survey(replace(sim.survey, sightings=sightings))
    assert max(errors_mm(result, sim.cameras).values()) < 1.5


def test_the_order_of_rows_and_a_far_origin_of_the_markers_do_not_matter():
    survey, rng = simulate_survey(4).survey, np.random.default_rng(0)
    far = {name: at + np.array([5e5, -4e6, 100]) for name, at in (PRISMS | LEDS).items()}
    sightings, detections = (
        [rows[row] for row in rng.permutation(len(rows))]
        for rows in (survey.sightings, survey.detections)
    )
    markers = dict.fromkeys(survey.markers, far)
    other = replace(survey, markers=markers, sightings=sightings, detections=detections)
    plain = {name: each.camera for name, each in calibrate_survey(survey).cameras.items()}
    assert max(errors_mm(calibrate_survey(other), plain).values()) < 0.05
