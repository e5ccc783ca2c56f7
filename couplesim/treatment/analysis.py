"""One question, for two times."""

from couplesim.core.results import Result
from couplesim.runtime.threads import Progress
from couplesim.treatment import study, today
from couplesim.treatment.settings import Art


def analyse(scenario: Art, progress: Progress) -> Result:
    return today.analyse(scenario, progress) if scenario.today else study.analyse(scenario)
