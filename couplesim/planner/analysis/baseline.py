"""The baseline's whole course, who is infected in it, and how well it fits."""

from functools import lru_cache
from typing import Any

import numpy as np

from couplesim.core.results import Result, Row, row
from couplesim.core.summaries import mean_rows, share_rows
from couplesim.economics.evaluation import Evaluator
from couplesim.economics.needs import Needs, estimated
from couplesim.epidemic import structure as L
from couplesim.epidemic.outcome import KEY_GROUPS, Outcome
from couplesim.epidemic.outlook import Outlook
from couplesim.epidemic.timeline import Timeline
from couplesim.epidemic.unknowns import natural
from couplesim.estimates import inputs
from couplesim.estimates.couples import couple_rows, route_rows, survey_rows
from couplesim.estimates.evidence import LEAST_MSM_RISK
from couplesim.estimates.inputs import Baseline
from couplesim.estimates.quality import cautions, held_down
from couplesim.planner.settings import BASELINE, Plan
from couplesim.runtime.arrays import Floats

FIRST_SHOWN = 1990
AGE_NAMES = (*(f"{age}-{age + 4}" for age in L.AGE_EDGES[: L.UNDER_50]), "50+")
_BY_SEX = {
    "young_women": ("young_prevalence", "female"),
    "young_men": ("young_prevalence", "male"),
    "women_prevalence": ("prevalence_by_sex", "female"),
    "men_prevalence": ("prevalence_by_sex", "male"),
}


def yearly_rows(run: Outcome, name: str) -> list[Row]:
    series = {
        "prevalence": run.prevalence,
        "incidence": run.incidence,
        "art_coverage": run.art_coverage,
        "with_hiv": run.with_hiv,
        "on_art": run.on_art,
        "new_infections": run.infections,
        "aids_deaths": run.deaths,
        "child_infections": run.child_infections,
        "children_with_hiv": run.counts.children,
        "child_deaths": run.child_deaths,
    }
    return [
        item
        for quantity, values in series.items()
        for item in mean_rows(quantity, values.T, strategy=name, year=run.years)
    ]


def _by_age(counts: Floats) -> Floats:
    """Shape (draw, sex, age, year), with everyone over 50 together."""
    return np.add.reduceat(counts, range(L.UNDER_50 + 1), axis=2).transpose(3, 1, 2, 0)


def _who(run: Outcome) -> list[Row]:
    positive = _by_age(run.counts.positive)
    everyone = _by_age(run.counts.everyone)
    infections = run.infections.T[:, None]
    young = (each[:, :, :2].sum(axis=2) for each in (positive, everyone))
    under_50 = (each[:, :, :-1].sum(axis=2) for each in (positive, everyone))
    return [
        *share_rows("prevalence_by_sex", next(under_50), next(under_50), sex=L.SEXES, year=run.years),
        *mean_rows("with_hiv_by_sex", run.with_hiv_by_sex.T, sex=L.SEXES, year=run.years),
        *share_rows("womens_share", run.with_hiv_by_sex[:, L.WOMEN].T, run.with_hiv.T, year=run.years),
        *share_rows("prevalence_by_age", positive, everyone, sex=L.SEXES, age=AGE_NAMES, year=run.years),
        *share_rows("young_prevalence", *young, sex=L.SEXES, year=run.years),
        *share_rows("infection_share_by_group", run.by_group.T, infections, group=KEY_GROUPS, year=run.years),
        *route_rows(run),
    ]


def _reported(summary: dict[str, Any], last: int) -> list[Row]:
    rows = []
    for measure, values in summary["reported"].items():
        name, sex = _BY_SEX.get(measure, (measure, None))
        keys = {"sex": sex} if sex else {}
        rows += [row(f"reported_{name}", value, **keys, year=int(year)) for year, value in values.items()]
    for group in ("sex_workers", "msm"):
        if share := summary["key_populations"].get(f"{group}_infections"):
            rows.append(row("reported_group_share", share, group=group, year=last))
    rows += [row("fit_error", error, measure=measure) for measure, error in summary["errors"].items()]
    rows += [row("last_year_error", error, measure=measure) for measure, error in summary["last_errors"].items()]
    rows += survey_rows(summary["surveys"])
    if sdp := summary["sdp"]:
        rows += [row("observed_sdp", sdp["observed"]), row("fitted_sdp", sdp["modelled"])]
    return rows


def years_shown(baseline: Baseline) -> Outcome:
    last_decision = baseline.outlook.setting.timeline.last_decision
    return baseline.past.since(FIRST_SHOWN).then(baseline.outlook.baseline.through(last_decision))


def baseline_result(baseline: Baseline) -> Result:
    setting, contact = baseline.outlook.setting, np.exp(baseline.outlook.unknowns[-1])
    past, whole = baseline.past, years_shown(baseline)
    last = past.years[-1]
    future = whole.since(last + 1)
    infected = _by_age(past.counts.infections)[..., -1]
    summary = baseline.summary | {
        "reported": {"art_coverage": {last: setting.reported_art}} | baseline.summary["reported"]
    }
    rows = [
        *yearly_rows(whole, BASELINE),
        *_who(whole),
        *couple_rows(whole.couple_shares, whole.years),
        *mean_rows("infections_by_age", infected, sex=L.SEXES, age=AGE_NAMES, year=last),
        *mean_rows("total_infections", future.infections.sum(axis=0), year=last + 1),
        *mean_rows("total_deaths", future.deaths.sum(axis=0), year=last + 1),
        row(
            "circumcised_share",
            setting.circumcised_today,
            year=int(setting.circumcised[0][-1]),
        ),
        row("last_data_year", last),
        *mean_rows("contact_ratio", contact, year=last),
        *mean_rows("break_share", natural(baseline.outlook.unknowns)["on_a_break"], year=last),
        row("dropout_rate", setting.stopping),
        row("population_scale", summary["population_scale"]),
        *_reported(summary, last),
    ]
    if summary["msm_raised"]:
        rows.append(row("least_msm_risk", LEAST_MSM_RISK))
    return Result.of(rows, [*held_down(baseline.outlook), *cautions(summary, last, float(contact.mean()))])


@lru_cache(maxsize=12)
def _shipped_result(country: str, timeline: Timeline) -> Result:
    return baseline_result(inputs.baseline(country, timeline))


def starting_point(plan: Plan) -> tuple[Baseline, Result]:
    if (own := plan.calibration) is None:
        return inputs.baseline(plan.country, plan.timeline), _shipped_result(plan.country, plan.timeline)
    baseline = inputs.own_baseline(own, plan.timeline)
    if "result" not in own.built:
        found = baseline_result(baseline)
        own.built["result"] = Result(found.rows, own.cautions + found.notes)
    return baseline, own.built["result"]


def needs_of(plan: Plan, outlook: Outlook) -> Needs:
    return Needs.of(outlook, plan, estimated(outlook, plan, plan.spent_today))


def evaluator_for(plan: Plan, outlook: Outlook) -> Evaluator:
    return needs_of(plan, outlook).evaluator
