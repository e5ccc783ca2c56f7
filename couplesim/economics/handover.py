"""A rough handover: money is moved late, and some patients are lost as their clinics change hands.

It is one more run on the smooth handover's shares, with no ranking of its own. Arrays are by year.
"""

import numpy as np

from couplesim.economics.allocation import Allocation, run_with, where_it_falls
from couplesim.economics.envelope import Envelope, share
from couplesim.economics.evaluation import Evaluator
from couplesim.economics.needs import CARE
from couplesim.economics.settings import Handover
from couplesim.runtime.arrays import Floats


def _newly_lost(envelope: Envelope, delay: int) -> Floats:
    """The share of each year's gap that is less than ``delay`` years old."""
    lost = envelope.gap / envelope.total_need
    earlier = np.concatenate([np.zeros(delay), lost])[: len(lost)]
    return 1 - np.minimum(share(earlier, lost), 1)


def roughly(
    envelope: Envelope, smooth: Allocation, handover: Handover, evaluator: Evaluator | None = None
) -> Allocation:
    """The new part of the gap falls where it falls, and the rest where the ``smooth`` handover puts it.

    What the lost patients would have used is not spent.
    """
    waiting = envelope.essentials_unpaid * _newly_lost(envelope, handover.delay)
    staying = 1 - envelope.essentials_unpaid * handover.patients_lost * envelope.withdrawn("basic_care")
    unmoved_kept, unmoved_lines = where_it_falls(envelope)
    kept = {name: own + waiting * (unmoved_kept.get(name, 0) - own) for name, own in smooth.kept.items()}
    lines = {
        line: (1 - waiting) * smooth.lines.get(line, 0) + waiting * unmoved_lines.get(line, 0)
        for line in {**smooth.lines, **unmoved_lines}
    }
    on_art = np.minimum(kept["treatment"], staying)
    for line in ("medicines", *CARE):
        lines[line] = lines[line] * share(on_art, kept["treatment"])
    kept["treatment"] = on_art
    if all(np.allclose(kept[name], own, rtol=0, atol=1e-9) for name, own in smooth.kept.items()):
        return smooth
    evaluation = run_with(evaluator or envelope.needs.evaluator, kept, lever_costs=smooth.lever_costs)
    return Allocation(evaluation, kept, lines, lever_costs=smooth.lever_costs)
