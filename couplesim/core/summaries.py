"""Turning arrays of draws into rows."""

import base64
import itertools
from collections.abc import Iterable
from typing import Any

import numpy as np

from couplesim.core.results import DRAWS, Row
from couplesim.runtime.arrays import Floats

_MOST_KEPT = 2000


def kept_draws(parts: Floats) -> list[str]:
    """For a row's ``DRAWS``. The shape is (part, draw), where a total's parts are its countries."""
    return [base64.b64encode(part[:_MOST_KEPT].astype("<f4").tobytes()).decode() for part in parts]


def draws_in(item: Row) -> Floats:
    return np.array([np.frombuffer(base64.b64decode(part), "<f4") for part in item[DRAWS]], dtype=float)


def in_rank_order(parts: Floats) -> Floats:
    """The draws of a total, as if its parts erred together."""
    return np.sort(parts, axis=1).sum(axis=0)


def quantiles(draws: Floats) -> Floats:
    """The median and the 95% interval over the first axis. NaN draws are left out."""
    flat = np.sort(np.reshape(draws, (len(draws), -1)).T, axis=1) if len(draws) else np.full((1, 1), np.nan)
    last = np.maximum((~np.isnan(flat)).sum(axis=1, keepdims=True) - 1, 0)
    position = last * np.array([0.5, 0.025, 0.975])
    below = position.astype(int)
    low, high = (np.take_along_axis(flat, index, axis=1) for index in (below, np.minimum(below + 1, last)))
    return (low + (position - below) * (high - low)).T


def _lowest(draws: Floats, count: int) -> Floats:
    """The lowest draws in order. A sample of them finds a cut-off, which spares sorting the rest."""
    sample = np.sort(draws[::64])
    tail = draws[draws <= sample[min(count // 48 + 8, len(sample) - 1)]]
    return np.sort(tail if len(tail) >= count else draws)[:count]


def tails(draws: Floats) -> tuple[float, float]:
    """The 95% interval of ``quantiles``, faster for one long run of finite draws."""
    position = 0.025 * (len(draws) - 1)
    ends = [_lowest(side, int(position) + 2) for side in (draws, -draws)]
    lower, upper = (float(np.interp(position, np.arange(len(end)), end)) for end in ends)
    return lower, -upper


def _labelled(quantity: str, keys: dict[str, Any]) -> Iterable[Row]:
    axes = [[values] if isinstance(values, str | int | float) else values for values in keys.values()]
    return ({"quantity": quantity, **dict(zip(keys, labels))} for labels in itertools.product(*axes))


def points(quantity: str, values: Floats, **keys: Any) -> list[Row]:
    """One row a value. Each key is either a single label or the labels of the next axis."""
    found = zip(_labelled(quantity, keys), np.ravel(values).tolist(), strict=True)
    return [item | {"value": value} for item, value in found]


def bands(quantity: str, draws: Floats, centre: Floats | None = None, paired: bool = False, **keys: Any) -> list[Row]:
    """As ``points``, for an array whose first axis is draws. The value is their median, or else ``centre``.

    Rows that are ``paired`` keep their draws, so that a difference between two scenarios has its own interval.
    """
    value, lower, upper = quantiles(draws)
    if centre is not None:
        value = np.ravel(centre)
        lower, upper = np.fmin(lower, value), np.fmax(upper, value)
    found = zip(points(quantity, value, **keys), lower.tolist(), upper.tolist())
    rows = [item | {"lower": low, "upper": high} for item, low, high in found]
    if paired:
        for item, own in zip(rows, np.reshape(draws, (len(draws), -1)).T):
            item[DRAWS] = kept_draws(own[None])
    return rows


def mean_rows(quantity: str, draws: Floats, **keys: Any) -> list[Row]:
    """Values are means, so that they add up across years, sexes and routes, and divide into costs."""
    return bands(quantity, draws, draws.mean(axis=0), **keys)


def share_rows(quantity: str, part: Floats, whole: Floats, **keys: Any) -> list[Row]:
    with np.errstate(divide="ignore", invalid="ignore"):
        return bands(quantity, part / whole, part.mean(axis=0) / whole.mean(axis=0), **keys)
