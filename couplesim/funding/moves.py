"""Whose money is in each programme, and how much of it must move to another. Arrays are dollars by year."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from couplesim.economics.allocation import Allocation, by_programme
from couplesim.economics.envelope import Envelope
from couplesim.economics.funders import DECLARED, FUNDERS
from couplesim.economics.spending import PROGRAMMES
from couplesim.runtime.arrays import Floats

OF_TREATMENT = ("medicines", "monitoring", "clinic_care")
"""Clinic care is basic care and retention."""
LINES = (*OF_TREATMENT, *(name for name in PROGRAMMES if name != "treatment"))


class Moves(NamedTuple):
    """Each has the shape (line, funder, year)."""

    paid: Floats
    """With the money that is added."""
    moved: Floats
    """Below zero where money leaves. Each funder's add up to zero."""


def _by_line(dollars: Mapping[str, Floats]) -> Floats:
    found = by_programme({line: own for line, own in dollars.items() if line not in OF_TREATMENT})
    found |= {"clinic_care": found["treatment"], "medicines": dollars["medicines"], "monitoring": dollars["monitoring"]}
    return np.array([found[line] for line in LINES])


def in_programmes(by_line: Floats) -> Floats:
    """With treatment's lines as one, in the order of ``PROGRAMMES``."""
    found = dict(zip(LINES, by_line)) | {"treatment": by_line[: len(OF_TREATMENT)].sum(axis=0)}
    return np.array([found[name] for name in PROGRAMMES])


def _shares(dollars: Floats, axis: int = 0) -> Floats:
    return dollars / np.maximum(dollars.sum(axis=axis, keepdims=True), 1e-9)


def moves(envelope: Envelope, allocation: Allocation) -> Moves:
    """Added money goes first to where money is lacking. Any more of it is shown in proportion to the need."""
    needs, none = envelope.needs, np.zeros(len(envelope.gap))
    paid = np.stack(
        [_by_line({line: needs.paid(line, {each: envelope.paying[each]}) for line in needs.today}) for each in FUNDERS],
        axis=1,
    )
    change = _by_line(allocation.lines) - paid.sum(axis=1)
    lacking, spare = np.maximum(change, 0), np.maximum(-change, 0)

    added = np.array([envelope.added.get(funder, none) for funder in FUNDERS])
    used = np.minimum(added.sum(axis=0), lacking.sum(axis=0))
    placed = used * _shares(lacking) + (added.sum(axis=0) - used) * _shares(_by_line(envelope.need))

    total = np.minimum(lacking.sum(axis=0) - used, spare.sum(axis=0))
    total = np.where(total > 1e-6 * envelope.total_need, total, 0)
    leaving = total * _shares(spare)
    # Private money changes its line only where a line is left with less than its private money.
    movable = paid * np.array([funder.can_be_moved for funder in DECLARED.values()])[:, None]
    freely = np.minimum(leaving, movable.sum(axis=1))
    out = freely[:, None] * _shares(movable, 1) + (leaving - freely)[:, None] * _shares(paid - movable, 1)
    arriving = _shares(lacking)[:, None] * out.sum(axis=0)
    return Moves(paid + placed[:, None] * _shares(added), arriving - out)
