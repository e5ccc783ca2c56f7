"""One country in brief, beside all the others."""

from couplesim.analyses.fitted import thin_data
from couplesim.analyses.routes import comparison, group_rows
from couplesim.countries import MAIN_ACUTE, group_of
from couplesim.couples.group import discordant_proportion
from couplesim.inputs import studies
from couplesim.results import Result, row
from couplesim.runtime.threads import Progress
from couplesim.scenarios.couples import Overview


def analyse(scenario: Overview, progress: Progress) -> Result:
    group = studies.group(group_of(scenario.country), 2018, MAIN_ACUTE[2018])
    rows = [dict(item) for item in group_rows(group) if item["quantity"] in ("route_share", "survey_year")]
    rows.append(row("observed_sdp", float(discordant_proportion(group.counts))))
    return Result.of(rows + comparison(2018, MAIN_ACUTE[2018], "both"), thin_data(group.counts))
