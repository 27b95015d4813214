"""What rtcd loads for `manager.modules.preload: SimSurvey.py`."""

from rtc.components.sim_survey import SimSurvey
from rtc.hosts import register
from rtc.profile import spec_list

simsurvey_spec = spec_list(SimSurvey)


def SimSurveyInit(manager: object) -> None:
    register(manager, SimSurvey)
