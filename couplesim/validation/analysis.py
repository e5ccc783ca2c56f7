"""Each published figure beside ours. Ours come from the same analyses that the pages run."""

import itertools
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import numpy as np

from couplesim.comparisons.settings import Discordant, Drivers
from couplesim.core import store
from couplesim.core.countries import GROUPS, MAIN_ACUTE
from couplesim.core.published import CHAMPREDON_SHARES, table
from couplesim.core.results import Result, Row, row
from couplesim.core.running import compute
from couplesim.couples import inputs as studies
from couplesim.couples.fits import Fit
from couplesim.couples.model.couple_model import CoupleModel
from couplesim.couples.model.data import RATES, STATUSES, Assumptions
from couplesim.couples.model.group import discordant_proportion
from couplesim.couples.settings import ART_VARIANTS, Routes, Sdp
from couplesim.couples.surveys.reading import read_epidemic, read_survey
from couplesim.language.i18n import N_
from couplesim.pairs.settings import Dynamics
from couplesim.runtime.paths import PUBLISHED
from couplesim.runtime.threads import Progress
from couplesim.treatment.settings import Art
from couplesim.validation import couple_checks, funding_checks
from couplesim.validation import planner_checks as checks
from couplesim.validation.grades import grade_rows
from couplesim.validation.settings import Validate

Pairs = Iterator[tuple[Row, float]]
"""Our row, and the published value."""

WHAT_IFS: dict[str, tuple[str, dict[str, Any]]] = {
    "as_fitted": (N_("As fitted"), {}),
    "no_mortality": (N_("No AIDS deaths"), {"mortality": False}),
    "transmission_x0.2": (N_("Transmission × 0.2"), {"scale_transmission": 0.2}),
    "transmission_x5": (N_("Transmission × 5"), {"scale_transmission": 5}),
    "pre_x5": (N_("Contact before × 5"), {"scale_pre": 5}),
    "extra_x5": (N_("Contact outside × 5"), {"scale_extra": 5}),
    "sd2": (N_("Uneven risk"), {"risk_sd": 2}),
    "sd2_cor0.8": (N_("Uneven risk, alike in partners"), {"risk_sd": 2, "risk_correlation": 0.8}),
}
_POINTS = {"value": N_("Median"), "lower": N_("Lower end"), "upper": N_("Upper end")}

_computed = cache(compute)


def _likelihood() -> Pairs:
    survey, epidemic = read_survey(PUBLISHED / "survey.csv"), read_epidemic(PUBLISHED / "epidemic.csv")
    for number, case in enumerate(table("likelihood"), 1):
        model = CoupleModel(survey.couples, epidemic, Assumptions(float(case["acute"]), 1, case["art_within"] == "1"))
        rates = np.array([float(case[f"{route}_{sex}"]) for route, sex in RATES])
        yield (
            row("log_likelihood", float(model.log_likelihood(survey.status, rates)[0]), case=number),
            float(case["log_likelihood"]),
        )
        for status, chance in zip(STATUSES, model.probabilities(rates)[0].mean(axis=1).tolist()):
            yield row("status_probability", chance, case=number, status=status), float(case[status])


def _ends(ours: Row, published: tuple[float, ...], **keys: Any) -> Pairs:
    for (point, name), theirs in zip(_POINTS.items(), published):
        yield row(ours["quantity"], ours[point], **keys, case=name), theirs


def _posterior() -> Pairs:
    for theirs in table("posterior"):
        keys = {"route": theirs["route"], "sex": theirs["sex"]}
        ours = _computed(Fit(example=True, acute=5)).one("coefficient", **keys)
        yield from _ends(ours, tuple(float(theirs[point]) for point in ("median", "lower", "upper")), **keys)


def _tables(*names: str) -> Pairs:
    for theirs in table("bellan-2013-tables"):
        variant = theirs["variant"] or "main"
        if theirs["table"] in names and variant in ART_VARIANTS:
            chosen = {"country": theirs["country"], "study": 2013}
            scenario = (
                Art().but(**chosen, **ART_VARIANTS[variant])
                if theirs["quantity"] == "incidence_share"
                else Routes().but(**chosen)
            )
            keys = {key: theirs[key] for key in ("sex", "route", "couples") if theirs[key]}
            ours = _computed(scenario).one(theirs["quantity"], **keys)
            yield {key: theirs[key] for key in ("country", "variant") if theirs[key]} | ours, float(theirs["median"])


def _surveys() -> Pairs:
    for study, names in GROUPS.items():
        for name in names:
            group = studies.group(name, study, MAIN_ACUTE[study])
            expected = np.average(group.expected_statuses(), axis=0, weights=[site.share for site in group.sites])
            ours, theirs = (float(discordant_proportion(counts)) for counts in (expected, group.counts))
            yield row("sdp", ours, country=name, year=study), theirs


def _simulation() -> Pairs:
    for theirs in table("simulation"):
        name, changes = WHAT_IFS[theirs["scenario"]]
        result = _computed(Sdp(couples=500_000, band=False, **changes))
        for quantity in ("sdp", "infected_couples"):
            yield {"case": name} | result.one(quantity, year=int(theirs["year"])), float(theirs[quantity])


def _regression() -> Pairs:
    result = _computed(Drivers(acute=7))
    yield result.one("r_squared", model="transmission"), 0.59
    for model, theirs in {"transmission": 0, "extra": 9.39, "pre_male": 5.19, "pre_female": 4.27, "all": 5.8}.items():
        yield result.one("delta_aicc", model=model), theirs


def _pair_model() -> Pairs:
    for variant, scenario in (
        (N_("The paper's Table 1"), Dynamics()),
        (N_("Little outside contact"), Dynamics(rho=(0.01, 0.1))),
    ):
        for quantity, theirs in CHAMPREDON_SHARES.items():
            yield from _ends(_computed(scenario).one(quantity), theirs, variant=variant)


def _identifiable() -> Pairs:
    shares = [item["value"] for item in _computed(Discordant()).select("identifiable_share")]
    for case, ours, theirs in (
        (N_("Mean"), np.mean(shares), 0.29),
        (N_("Lowest"), min(shares), 0.10),
        (N_("Highest"), max(shares), 0.52),
    ):
        yield row("identifiable_share", float(ours), case=case), theirs


def _age_and_sex() -> Pairs:
    for sex, ages in store.document("survey-check")["means"].items():
        for age, (theirs, ours) in ages.items():
            yield row("prevalence_by_age", ours, sex=sex, age=age), theirs


def _art_coverage() -> Pairs:
    for country, (year, ours, theirs) in store.document("survey-check")["art_coverage"].items():
        yield row("art_coverage", ours, country=country, year=year), theirs


def _survey_errors() -> list[Row]:
    found, topic = store.document("survey-check"), {"topic": "age_and_sex"}
    rows = [row(f"survey_{name}", found[name], **topic) for name in ("error", "precise_error", "sampling_error")]
    return rows + [
        row("country_survey_error", error, **topic, country=name) for name, error in found["countries"].items()
    ]


_CHECKS: dict[str, Callable[[], Pairs]] = {
    "couple_counts": couple_checks.discordant_couples,
    "later_couples": couple_checks.later_couples,
    "papers_share": couple_checks.partner_share,
    "funding_totals": funding_checks.totals,
    "funding_shares": funding_checks.shares,
    "funding_infections": funding_checks.infections,
    "funding_deaths": funding_checks.deaths,
    "funding_south_africa": funding_checks.south_africa,
    "funding_region": funding_checks.region,
    "funding_2025": funding_checks.seen_in_2025,
    "goals": checks.goals,
    "thembisa": checks.thembisa,
    "thembisa_testing": checks.thembisa_testing,
    "interruption": checks.interruption,
    "lenacapavir": checks.lenacapavir,
    "lenacapavir_price": checks.lenacapavir_price,
    "partner_testing": checks.partner_testing,
    "circumcision": checks.circumcision,
    "cost_effectiveness": checks.cost_effectiveness,
    "survey_coverage": _art_coverage,
    "age_and_sex": _age_and_sex,
    "survey_incidence": checks.survey_incidence,
    "sex_ratio": checks.sex_ratio,
    "likelihood": _likelihood,
    "posterior": _posterior,
    "rates": lambda: _tables("2"),
    "shares": lambda: _tables("S7", "S8"),
    "next_year": lambda: _tables("S9", "S10"),
    "art_variants": lambda: _tables("S12"),
    "surveys": _surveys,
    "simulation": _simulation,
    "regression": _regression,
    "pair_model": _pair_model,
    "identifiable": _identifiable,
}


def _back_test() -> list[Row]:
    """The planner's forecast of held-out years. It takes minutes, so ``couplesim precompute`` runs it."""
    rows, entries = [], store.document("baselines")
    # The later test has quantities of its own, so that one row of the earlier is still found by its measure.
    for (year, prefix), measure in itertools.product(
        (("2013", ""), ("2018", "later_")), ("prevalence", "incidence", "aids_deaths")
    ):
        keys = {"topic": "back_test", "measure": measure, "through": int(year)}
        tests = {
            name: e["back_tests"][year][measure]
            for name, e in entries.items()
            if measure in e["back_tests"].get(year, ())
        }
        if tests:
            covered = sum(test["covered"] for test in tests.values()) / sum(test["years"] for test in tests.values())
            rows.append(row(f"{prefix}band_coverage", covered, **keys))
            for quantity, key in (
                (f"{prefix}forecast_error", "error"),
                (f"{prefix}carried_forward_error", "carried_forward_error"),
            ):
                rows.append(row(quantity, float(np.median([test[key] for test in tests.values()])), **keys))
                rows += [row(quantity, test[key], **keys, country=name) for name, test in tests.items()]
    return rows


def analyse(scenario: Validate, progress: Progress) -> Result:
    rows = _back_test() if scenario.topic in (None, "back_test") else []
    rows += _survey_errors() if scenario.topic in (None, "age_and_sex") else []
    topics = [topic for topic in _CHECKS if scenario.topic in (None, topic)]
    for done, topic in enumerate(topics):
        progress(done / len(topics))
        pairs: list[Row] = [
            {"topic": topic} | ours | {"published": theirs, "difference": ours["value"] - theirs}
            for ours, theirs in _CHECKS[topic]()
        ]
        misses = [abs(item["difference"]) for item in pairs]
        summary = {
            "figures_compared": len(pairs),
            "mean_difference": float(np.mean(misses)),
            "largest_difference": max(misses),
        }
        rows += [row(quantity, value, topic=topic) for quantity, value in summary.items()] + pairs
    _computed.cache_clear()
    if scenario.topic is None:
        rows += grade_rows(Result(rows))
    return Result.of(rows)
