"""Calibration by randomised maximum a posteriori: each draw fits its own perturbed copy of the data and the priors."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from couplesim.epidemic import uncertainty
from couplesim.epidemic.history import history
from couplesim.epidemic.setting import Setting, along
from couplesim.epidemic.timeline import REFERENCE_YEAR
from couplesim.epidemic.unknowns import PRIORS, trend_at_knots, trend_knots
from couplesim.estimates.evidence import Evidence
from couplesim.runtime.arrays import Floats
from couplesim.runtime.threads import Progress, silent

DRAWS = 96
_EARLY_WANDERING = 0.25
"""Before 2000, when epidemics rose and fell fastest."""
_RISING_SINCE, _RISE_SD = 2010, 0.1
"""A net rise in the log of contact since then is assumed to be unlikely. A fall is as likely as ever."""
_NUDGE = 1e-5
_SPARE = 16
"""So many more draws are tried, and those furthest from settling are dropped."""

Residuals = Callable[[Floats], Floats]
"""From unknowns, with draws on the last axis."""


def _residuals(setting: Setting, evidence: Evidence, noise: Floats | None = None) -> Residuals:
    """``noise`` perturbs each draw's copy of the evidence, and then of the priors."""
    knots = trend_knots(evidence.last_year)
    mean, sd = np.array([(evidence.priors[name].mean, evidence.priors[name].sd) for name in PRIORS]).T[..., None]
    wandering = np.where(np.array(knots[1:]) <= 2000, _EARLY_WANDERING, uncertainty.WANDERING) * np.sqrt(np.diff(knots))
    since = along(np.array([_RISING_SINCE]), knots, np.eye(len(knots)))[0]
    if noise is None:
        noise = np.zeros((evidence.shifts + len(mean) + len(wandering), 1))
    shifts, prior_noise = np.split(noise, [evidence.shifts])

    def residuals(unknowns: Floats) -> Floats:
        """A trial that the model cannot follow is a bad one."""
        with np.errstate(all="ignore"):
            trend = trend_at_knots(unknowns, knots)
            steps, rise = np.diff(trend, axis=0) / wandering[:, None], (trend[-1] - since @ trend) / _RISE_SD
            priors = np.vstack([(unknowns[: len(PRIORS)] - mean) / sd, steps]) - prior_noise
            found = np.vstack(
                [
                    priors,
                    np.logaddexp(0, rise - 1),
                    evidence.misses(history(setting, unknowns, knots)[0], shifts),
                ]
            )
        return np.clip(np.nan_to_num(found, nan=1e4), -1e4, 1e4)

    return residuals


def _slopes(residuals: Residuals, at: Floats) -> tuple[Floats, Floats]:
    around = residuals(at[:, None] + _NUDGE * np.eye(len(at), len(at) + 1, 1))
    return around[:, 0], (around[:, 1:] - around[:, :1]) / _NUDGE


def _mode(residuals: Residuals, now: Floats, rounds: int) -> tuple[Floats, float]:
    """Levenberg–Marquardt, trying a range of dampings side by side. Returns the solution and its sum of squares."""
    cost = np.inf
    for _ in range(rounds):
        missed, slopes = _slopes(residuals, now)
        curvature, axes = np.linalg.eigh(slopes.T @ slopes)
        dampings = np.geomspace(0.1, 1e5, 16)
        steps = -axes @ ((axes.T @ slopes.T @ missed)[:, None] / (curvature[:, None] + dampings))
        trials = now[:, None] + steps / np.maximum(np.abs(steps).max(axis=0), 1)
        costs, cost = (residuals(trials) ** 2).sum(axis=0), float(missed @ missed)
        if costs.min() > cost - 0.01:
            break
        now, cost = trials[:, costs.argmin()], float(costs.min())
    return now, cost


def _draws(setting: Setting, evidence: Evidence, mode: Floats, count: int, progress: Progress) -> Floats:
    """Each draw is where its residuals stand at right angles to the mode's slopes, found by Broyden's method.

    Steps are measured in the posterior's standard deviations. A draw whose step fails halves its next one.
    """
    noise = np.random.default_rng(0).standard_normal((evidence.shifts + len(mode), count // 2))
    noise = np.stack([noise, -noise], axis=2).reshape(-1, count)
    noise[: evidence.shifts] = uncertainty.shifts(noise[: evidence.shifts])
    directions, scales = np.linalg.qr(_slopes(_residuals(setting, evidence), mode)[1])
    spread, perturbed = np.linalg.inv(scales), _residuals(setting, evidence, noise)

    def missed(places: Floats) -> Floats:
        return perturbed(mode[:, None] + spread @ places.T).T @ directions

    now, length, rounds = np.zeros((count, len(mode))), np.full((count, 1), 0.5), 18
    left, slopes = missed(now), np.tile(np.eye(len(mode)), (count, 1, 1))
    for done in range(rounds):
        progress(done / rounds)
        step = -np.linalg.solve(slopes, left[..., None])[..., 0]
        step *= length / np.maximum(np.linalg.norm(step, axis=1, keepdims=True) / 8, 1)
        tried = missed(now + step)
        worse = np.linalg.norm(tried, axis=1, keepdims=True) / (np.linalg.norm(left, axis=1, keepdims=True) + 1e-9)
        surprise = np.where(worse < 3, tried - left - (slopes @ step[..., None])[..., 0], 0)
        slopes += surprise[..., None] * (step / (np.square(step).sum(axis=1, keepdims=True) + 1e-12))[:, None]
        now, left = np.where(worse < 1.2, now + step, now), np.where(worse < 1.2, tried, left)
        length = np.where(worse < 1.2, np.minimum(2 * length, 1), length / 2)
    settled = np.sort(np.argsort(np.linalg.norm(left, axis=1))[: count - _SPARE])
    return mode[:, None] + spread @ now[settled].T


def recentred(setting: Setting, evidence: Evidence, draws: Floats, leeway: Floats) -> Floats:
    """Draws moved together, each unknown by about its ``leeway`` at most, until their mean meets the evidence."""
    centre, knots, moves = draws.mean(axis=1, keepdims=True), trend_knots(evidence.last_year), np.zeros(len(draws))

    def residuals(targets: Evidence, tried: Floats) -> Floats:
        with np.errstate(all="ignore"):
            run = history(setting, centre + leeway[:, None] * tried, knots)[0]
            misses = targets.misses(run, np.zeros((targets.shifts, 1)))
        return np.clip(np.nan_to_num(np.vstack([tried, misses]), nan=1e4), -1e4, 1e4)

    # Only their centre is run for each trial, and its epidemic is not their mean one. So the targets allow for the gap.
    for _ in range(3):
        run = history(setting, np.hstack([centre, draws]) + (leeway * moves)[:, None], knots)[0]
        gaps = {name: each[:, 0] / each[:, 1:].mean(axis=1) for name, each in evidence.modelled(run).items()}
        series = {
            name: replace(s, value=s.value * gaps[name][run.places(s.years)]) for name, s in evidence.series.items()
        }
        on_art = evidence.on_art and evidence.on_art * run.on_art[-1, 0] / run.on_art[-1, 1:].mean()
        moves = _mode(partial(residuals, replace(evidence, series=series, on_art=on_art)), moves, 5)[0]
    return draws + (leeway * moves)[:, None]


def calibrate(setting: Setting, evidence: Evidence, draws: int = DRAWS, progress: Progress = silent) -> Floats:
    """Posterior draws of the unknowns, of shape (unknown, draw)."""
    residuals, found = _residuals(setting, evidence), list[tuple[Floats, float]]()
    knots = np.array([knot for knot in trend_knots(evidence.last_year) if knot != REFERENCE_YEAR])
    means = [evidence.priors[name].mean for name in PRIORS]
    boosts = (0.3, 1.0, 1.7)  # the starts differ in how fast the early epidemic grew
    for boost in boosts:
        progress(0.5 * len(found) / len(boosts))
        found.append(_mode(residuals, np.array([*means, *(boost * np.maximum(2000 - knots, 0) / 15)]), 10))
    mode = _mode(residuals, min(found, key=lambda pair: pair[1])[0], 40)[0]
    return _draws(setting, evidence, mode, draws + _SPARE, lambda done: progress(0.6 + 0.4 * done))
