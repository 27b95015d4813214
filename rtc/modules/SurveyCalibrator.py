"""What rtcd loads for `manager.modules.preload: SurveyCalibrator.py`."""

from rtc.components.survey_calibrator import SurveyCalibrator
from rtc.hosts import register
from rtc.profile import spec_list

surveycalibrator_spec = spec_list(SurveyCalibrator)


def SurveyCalibratorInit(manager: object) -> None:
    register(manager, SurveyCalibrator)
