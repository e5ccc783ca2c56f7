"""Fitting a survey, from its records to a result that holds none of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from couplesim.core.countries import require_country
from couplesim.core.months import month_text, year_of
from couplesim.core.results import Result, Row, row
from couplesim.core.summaries import bands, points
from couplesim.couples import inputs as studies
from couplesim.couples.analysis.fitted import assumptions_of, share_rows, thin_data
from couplesim.couples.analysis.sensitivities import sensitivities
from couplesim.couples.fits import Fit, SavedFit
from couplesim.couples.model import checks
from couplesim.couples.model.couple_model import CoupleModel
from couplesim.couples.model.curves import LAST_MONTH
from couplesim.couples.model.data import BOTH_NEGATIVE, ROUTES, SEXES, STATUSES, Epidemic
from couplesim.couples.model.histories import Histories
from couplesim.couples.model.sampler import HIGHEST_RATE, Posterior, sample
from couplesim.couples.surveys.exclusions import EXCLUSIONS
from couplesim.couples.surveys.survey import Survey
from couplesim.language.messages import InputError, Note
from couplesim.runtime.arrays import Floats
from couplesim.runtime.threads import Progress, heavy, silent


@dataclass(frozen=True)
class FittedSurvey:
    saved: SavedFit
    """Safe to keep and to pass on."""
    people: list[Row] = field(repr=False)
    """Each positive partner's most likely route. These rows are as private as the survey."""

    @property
    def result(self) -> Result:
        return self.saved.result


def _model(survey: Survey, settings: Fit, epidemic: Epidemic | None) -> tuple[CoupleModel, list[Note]]:
    if not len(survey.couples):
        reason = max(survey.excluded, key=survey.excluded.__getitem__)
        raise InputError(
            "None of the {read:int} couples can be analysed. The commonest reason: {reason:text}.",
            read=survey.read,
            reason=EXCLUSIONS[reason],
        )
    notes, last = [*survey.notes, *getattr(epidemic, "notes", ())], int(survey.couples.interview.max())
    if epidemic is None:
        if settings.country is None:
            raise InputError("A fit needs an epidemic: choose a country, or give an epidemic file.")
        require_country(settings.country)
        epidemic = studies.epidemic_for(settings.country, last)
        if epidemic.last_month > LAST_MONTH:
            notes.append(
                Note(
                    "Where the studies have no epidemic curve, the planner's fit to UNAIDS estimates stands in. The "
                    "couple model dates from before wide ART: people survive as if untreated, and partners are "
                    "protected only if you say so. The sensitivity analyses show how much that matters."
                )
            )
    if last - 1 > epidemic.last_month:
        notes.append(
            Note(
                "The survey runs to {last}, past the end of the epidemic curve in {end}. The curve is held at its "
                "last values; an epidemic file that covers the survey would be better.",
                last=month_text(last),
                end=month_text(epidemic.last_month),
            )
        )
    return CoupleModel(survey.couples, epidemic, assumptions_of(settings)), notes


def _count_rows(survey: Survey) -> list[Row]:
    counts = np.array([survey.read, survey.tested.sum(), len(survey.couples)])
    return [
        *points("couples", counts, status=("read", "tested", "analysed")),
        *points("tested_couples", survey.tested, status=STATUSES),
        *points("excluded_couples", np.array(list(survey.excluded.values())), reason=list(survey.excluded)),
        *points("surveyed_couples", survey.counts, status=STATUSES),
    ]


def log_likelihood(survey: Survey, rates: Sequence[float], settings: Fit, epidemic: Epidemic | None = None) -> Result:
    """The log-likelihood, without the prior, at six yearly rates: pre, extra and within, each for men then women."""
    if len(rates) != 6 or not all(isinstance(rate, int | float) and 0 <= rate <= 1e6 for rate in rates):
        raise InputError(
            "Give six rates, none negative: before, outside and within the couple, each for men then women."
        )
    model, notes = _model(survey, settings, epidemic)
    value = float(model.log_likelihood(survey.status, np.array(rates))[0])
    if not np.isfinite(value):
        raise InputError("At these rates some couple's test results are impossible, so there is no log-likelihood.")
    return Result([row("log_likelihood", value), *_count_rows(survey)], notes)


def _warnings(posterior: Posterior, p_value: float) -> list[Note]:
    notes = []
    if not posterior.converged:
        notes.append(
            Note(
                "The chains did not converge (R-hat {r_hat:num}, effective size {ess:int}). Do not rely on this fit.",
                r_hat=float(posterior.r_hat.max()),
                ess=float(posterior.ess.min()),
            )
        )
    if np.quantile(posterior.chains, 0.975, axis=(0, 1)).max() > HIGHEST_RATE / 10:
        notes.append(
            Note("These data cannot support an estimate: they put almost no upper limit on some of the rates.")
        )
    if p_value < 0.05:
        notes.append(
            Note("The model fits these data poorly (p = {p:num}). Check the epidemic curve and the dates.", p=p_value)
        )
    return notes


def _people(survey: Survey, model: CoupleModel, medians: Floats) -> list[Row]:
    members, chances = checks.route_chances(model, survey.status, medians)
    couples = survey.couples[members]
    before, together = (couples.formed - couples.debut) / 12, (couples.interview - couples.formed) / 12
    return [
        row(
            "likely_route",
            float(chances[sex, :, couple].max()),
            row=int(survey.rows[members[couple]]),
            sex=SEXES[sex],
            route=ROUTES[chances[sex, :, couple].argmax()],
            years_before=round(float(before[sex, couple]), 2),
            years_together=round(float(together[couple]), 2),
        )
        for couple, sex in zip(*np.nonzero(np.isfinite(chances[:, 0].T)))
    ]


@heavy()
def fit_survey(
    survey: Survey, settings: Fit, epidemic: Epidemic | None = None, progress: Progress = silent
) -> FittedSurvey:
    """Fit the six rates. The epidemic is the one given, or else that of the settings' country."""
    model, notes = _model(survey, settings, epidemic)
    if not survey.counts[:BOTH_NEGATIVE].any():
        raise InputError(
            "None of the {count:int} analysed couples has an infection, so there is nothing to fit.",
            count=len(survey.couples),
        )
    main = 0.15 if settings.sensitivity else 0.9
    posterior = sample(model, survey.status, settings.seed, lambda done: progress(main * done))
    draws, every = posterior.thinned(1024), posterior.chains.reshape(-1, 6)
    p_value = checks.goodness_of_fit(model, survey.status, draws[:100], settings.seed)
    people = _people(survey, model, np.median(every, axis=0))

    diagnostics = zip(
        bands("coefficient", every, route=ROUTES, sex=SEXES), posterior.r_hat.tolist(), posterior.ess.tolist()
    )
    rows = [item | {"r_hat": r_hat, "ess": round(ess)} for item, r_hat, ess in diagnostics]
    rows += share_rows(checks.route_totals(model, survey.status, draws[:512]), survey.counts)
    rows += [row("fit_p_value", p_value), *_count_rows(survey)]
    likeliest = [[sum((p["sex"], p["route"]) == (sex, route) for p in people) for route in ROUTES] for sex in SEXES]
    rows += points("likeliest_route", np.array(likeliest), sex=SEXES, route=ROUTES)
    interview = survey.couples.interview
    rows += points(
        "survey_year", np.floor(year_of(np.array([interview.min(), interview.max()]))), end=("first", "last")
    )
    notes += thin_data(survey.counts) + _warnings(posterior, p_value)
    if settings.sensitivity:
        others = sensitivities(survey, model, draws, settings.seed, lambda done: progress(main + (1 - main) * done))
        rows, notes = rows + others.rows, notes + others.notes

    histories, curves = (
        Histories.of(survey.couples),
        np.vstack([model.epidemic.prevalence, model.epidemic.art_coverage]),
    )
    first = int(np.argmax(curves.any(axis=0)))
    saved = SavedFit(
        settings=settings if epidemic is None else settings.but(country=None),
        country=None if settings.example else settings.country,
        draws=[[float(f"{rate:.6g}") for rate in draw] for draw in draws.tolist()],
        counts=survey.counts.tolist(),
        month=int(np.median(interview)),
        epidemic_start=first,
        epidemic=curves[:, first:].round(9).tolist(),
        history_quantiles=histories.quantiles.round().tolist(),
        history_correlation=histories.correlation.round(6).tolist(),
        rows=Result.of(rows).rows,
        notes=[(note.message, note.values) for note in notes],
    )
    progress(1)
    return FittedSurvey(saved, people)
