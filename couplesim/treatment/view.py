"""The story of another ART coverage."""

from couplesim.core.results import Result
from couplesim.presenting.story import Story
from couplesim.treatment import study_view, today_view
from couplesim.treatment.settings import Art


def story(scenario: Art, result: Result) -> Story:
    return today_view.story(scenario, result) if scenario.today else study_view.story(scenario, result)
