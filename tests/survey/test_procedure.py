"""The automatic procedure, with the simulated robots called directly."""

from dataclasses import replace
from itertools import cycle, pairwise

import numpy as np
import pytest

from calibration.survey import planning
from calibration.survey.floor_plan import FloorPlan, gap_to_segment, wall_gaps
from calibration.survey.folder import load_survey, save_survey
from calibration.survey.journal import Journal
from calibration.survey.party import Party
from calibration.survey.positioning import locate
from calibration.survey.procedure import Options, Procedure
from calibration.survey.readings import Accuracy
from calibration.survey.site import load_site
from tests.harness.system import ROOT
from tests.survey.judging import errors_mm, is_covered
from vision_core import InputError
from vision_sim.town import SimRig, Town, hall, simulate_survey

HALL = hall()
SITE_FILE = ROOT / "examples" / "town-site.yaml"
QUICK = Options(stops_per_visit=6, blinks=1, revisit=False)


def town_of(*names, **changes):
    site = replace(HALL.site, spots={name: HALL.site.spots[name] for name in names})
    return Town(replace(site, **changes), {name: HALL.cameras[name] for name in names})


class PowerCut(Exception):
    pass


class Failing:
    """Carries out so many drives and sightings, and fails after the last, before it can answer."""

    def __init__(self, rig, count):
        self.light, self.capture = rig.light, rig.capture
        self.drive, self.sight = (self._counted(call) for call in (rig.drive, rig.sight))
        self._left = count

    def _counted(self, call):
        def counted(*arguments):
            answer = call(*arguments)
            self._left -= 1
            if not self._left:
                raise PowerCut
            return answer

        return counted


def test_the_stops_cover_a_view_that_was_guessed_badly(tmp_path):
    town = town_of("cam1", spots={"cam1": HALL.site.spots["cam1"] + (1.3, 1.0)})
    result = Procedure(town.site, SimRig(town), tmp_path, Options(blinks=2)).run()
    surveyed = result.cameras["cam1"]
    counts = np.histogram2d(*surveyed.pixels.T, bins=3, range=[(0, 320), (0, 240)])[0]
    assert counts.min() > 0
    assert np.ptp(surveyed.leds[:, 1]) > 3  # in depth too
    assert errors_mm(result, town.cameras)["cam1"] < 3


def test_a_survey_that_is_cut_off_again_and_again_loses_nothing(tmp_path):
    town, kept, cuts = town_of("cam2"), [], 0
    rig = SimRig(town)
    for count in cycle([4, 5, 7, 8, 9, 10, 11, 12]):
        try:
            result = Procedure(town.site, Failing(rig, count), tmp_path, QUICK).run()
            break
        except PowerCut:
            cuts += 1
            assert cuts < 40
            saved = load_survey(tmp_path).sightings
            assert saved[: len(kept)] == kept
            kept = saved
    assert cuts > 8
    assert len(result.stations) > 1  # the parent has had to go round a block
    assert not result.warnings
    assert is_covered(result, town.cameras)

    again = Procedure(town.site, Failing(rig, 4), tmp_path, QUICK).run()  # no robot has to move
    assert again.cameras["cam2"].camera == result.cameras["cam2"].camera


def test_robots_that_were_carried_off_are_noticed(tmp_path):
    town = town_of("cam1")
    rig = SimRig(town)

    def cut_off(progress):
        if progress.activity.startswith("cam1: stop 3"):
            raise PowerCut

    with pytest.raises(PowerCut):
        Procedure(town.site, rig, tmp_path, QUICK, cut_off).run()
    rig.drive("parent", np.array([(0.5, -0.8)]))  # the children still tie it to the world
    with pytest.raises(PowerCut):
        Procedure(town.site, rig, tmp_path, QUICK, cut_off).run()
    assert load_survey(tmp_path).stations() == ["station0", "station1"]
    with pytest.raises(InputError, match="not where station1 last saw them"):
        Procedure(town.site, SimRig(town), tmp_path, QUICK).run()
    with pytest.raises(InputError, match="begun with other cameras"):
        Procedure(town_of("cam2").site, rig, tmp_path, QUICK).run()


def test_a_screen_that_the_site_does_not_show_is_worked_round(tmp_path):
    town = town_of("cam2")
    rig = SimRig(town, screens=np.array([[(10.0, 1.9), (10.0, 3.6)], [(15.0, -2), (15.0, 0.6)]]))
    blocked, sight = [], rig.sight
    rig.sight = lambda *arguments: (readings := sight(*arguments)) or blocked.append(1) or readings
    result = Procedure(town.site, rig, tmp_path, QUICK).run()
    assert blocked
    assert list(result.cameras) == ["cam2"]
    assert is_covered(result, town.cameras)


def test_a_parent_that_finds_its_children_hidden_goes_back_part_of_the_way(tmp_path):
    rig, site = SimRig(town_of("cam2")), HALL.site
    sight = rig.sight
    rig.sight = lambda *given: [] if rig.stands["parent"][0] > 6 else sight(*given)
    journal = Journal(tmp_path, site, {})
    party = Party(site, rig, journal, Accuracy(), lambda activity: None)
    party.join()
    party.move_parent(np.array([7.0, 0.5]))
    *_, last = locate(journal.survey).stations.values()
    assert 3 < last[0, 3] < 6
    assert last[:2, 3] == pytest.approx(rig.stands["parent"][:2], abs=0.01)


def test_a_camera_that_sees_nothing_costs_only_itself(tmp_path, monkeypatch):
    monkeypatch.setattr("calibration.survey.procedure.MAX_MISSES", 5)
    town = town_of(
        "cam3", "cam1", spots={"cam3": np.array([-4.0, 0.0]), "cam1": np.array([-3.0, 5])}
    )
    result = Procedure(town.site, SimRig(town), tmp_path, QUICK).run()
    assert (list(result.cameras), list(result.failed)) == (["cam1"], ["cam3"])


def test_what_cannot_be_surveyed_is_refused(tmp_path):
    walled_in = town_of("cam1", spots={"cam1": np.array([5.5, 9.0])})
    rig = SimRig(walled_in)
    with pytest.raises(InputError, match=r"cannot reach \(5.5, 9\), where cam1"):
        Procedure(walled_in.site, rig, tmp_path / "a").run()
    with pytest.raises(InputError, match="a frame has 1 pictures, and the site 3 cameras"):
        Procedure(HALL.site, rig, tmp_path / "b").run()
    site, sight = town_of("cam1").site, rig.sight
    rig.sight = lambda *given: [r._replace(distance_m=1e3 * r.distance_m) for r in sight(*given)]
    with pytest.raises(InputError, match=r"first readings.*millimetres"):
        Procedure(site, rig, tmp_path / "mm").run()
    assert not load_survey(tmp_path / "mm").sightings
    save_survey(simulate_survey(0).survey, tmp_path / "c")
    with pytest.raises(InputError, match="it holds a survey from elsewhere"):
        Procedure(site, rig, tmp_path / "c").run()


def test_routes_keep_clear_and_hops_keep_the_children_in_sight():
    plan, here, goal = FloorPlan(HALL.site.segments, (0, 0)), np.zeros(2), np.array([45.0, 10.0])
    post = np.array([12.0, 4.0])
    corners = np.vstack([here, plan.route(here, goal, [post])])
    assert corners[-1] == pytest.approx(goal)
    for start, end in pairwise(corners):
        assert wall_gaps(plan.walls, start, end[None]) > 0.3
        assert gap_to_segment(post, start, end) > 0.5
    hop = planning.next_hop(plan, here, goal, Accuracy(), [])
    assert np.linalg.norm(hop.station) > 5
    assert all(plan.sees(station, hop.links).all() for station in (here, hop.station))
    assert hop.heading_sigma < 2e-4  # children side by side, 2 m apart, give ten times that


def test_a_parent_that_has_stopped_close_to_a_corner_still_gets_on():
    plan, here = FloorPlan(HALL.site.segments, (0, 0)), np.array([29.87, 3.7])
    hop = planning.next_hop(plan, here, np.array([38.25, 1.75]), Accuracy(), [])
    assert hop.station[0] > 32


def test_the_example_site_is_the_simulated_hall():
    site = load_site(SITE_FILE)
    assert np.array_equal(site.segments, HALL.site.segments)
    np.testing.assert_equal(site.spots, HALL.site.spots)
    np.testing.assert_equal(site.prisms, HALL.site.prisms)
    np.testing.assert_equal(site.leds["child1"], HALL.site.leds["child1"])


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("cam2: [12, 5]", "cam2: [12]", r"cam2 of cameras must be \[x, y\]"),
        ("walls:", "wals:", "walls must list"),
        ("[18, 7]", "[18, x]", "each corner of wall 3"),
        ("  child2:", "child2:", "children must name two robots, not 1"),
        ("P3:", "L3:", "child1 needs three prisms"),
    ],
)
def test_a_faulty_site_is_refused(old, new, complaint, tmp_path):
    (tmp_path / "site.yaml").write_text(SITE_FILE.read_text().replace(old, new))
    with pytest.raises(InputError, match=f"site.yaml: {complaint}"):
        load_site(tmp_path / "site.yaml")
