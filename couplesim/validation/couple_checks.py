"""The planner's couples, beside the surveys that it is fitted to and the papers' model that it is not."""

import numpy as np

from couplesim.core import store
from couplesim.core.countries import COUNTRIES, GROUPS, MAIN_ACUTE, WEST_AFRICA
from couplesim.core.summaries import mean_rows, share_rows
from couplesim.couples import inputs as studies
from couplesim.couples.analysis.next_year import partners_shares, year_projected
from couplesim.epidemic.structure import ROUTES
from couplesim.estimates import inputs
from couplesim.estimates.couples import LAST_STUDIED_YEAR, couple_rows, survey_rows
from couplesim.estimates.evidence import Evidence
from couplesim.language.i18n import N_
from couplesim.validation.planner_checks import Pairs


def discordant_couples() -> Pairs:
    """Their share of all couples, over a country's surveys in the 2018 study."""
    for country in COUNTRIES:
        surveys = [each for each in store.document("baselines")[country]["surveys"] if each[0] <= LAST_STUDIED_YEAR]
        if surveys:
            evidence = Evidence({}, np.array(surveys))
            couples = evidence.surveys[:, 1:].sum()
            ours = evidence.modelled_couples(inputs.baseline(country).past)[:, 1:].sum(axis=(0, 1))
            theirs = evidence.surveyed_couples[:, 1:].sum()
            yield mean_rows("discordant_couples", ours / couples, country=country)[0], float(theirs / couples)


def later_couples() -> Pairs:
    """First as predicted without the later surveys, and then as fitted to them."""
    for country, predicted in store.document("survey-check")["later_couples"].items():
        baseline, years = inputs.baseline(country), sorted({item["year"] for item in predicted})
        fitted = couple_rows(baseline.past.couple_shares[baseline.past.places(years)], years)
        surveyed = {
            (item["quantity"].removeprefix("reported_"), item.get("status"), item["year"]): item["value"]
            for item in survey_rows(baseline.summary["surveys"])
        }
        for case, rows in ((N_("Predicted"), predicted), (N_("Fitted"), fitted)):
            for item in rows:
                theirs = surveyed[item["quantity"], item.get("status"), item["year"]]
                yield {"case": case, "country": country} | item, theirs


def partner_share() -> Pairs:
    """Of a year's infections in couples, against the 2018 study's rates with ART protecting partners."""
    for country in GROUPS[2018]:
        if country != WEST_AFRICA:
            group, past = studies.group(country, 2018, MAIN_ACUTE[2018]), inputs.baseline(country).past
            infections = dict(zip(ROUTES, past.counts.by_route[past.places(year_projected(group))]))
            in_couples = infections["within"] + infections["extra"]
            ours = share_rows("partner_share", infections["within"], in_couples, country=country)[0]
            yield ours, float(np.median(partners_shares(group, within=True)["in_couples"]))
