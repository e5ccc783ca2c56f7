"""A group's fitted rates as the three things that they stand for."""

import numpy as np

from couplesim.language.i18n import N_
from couplesim.runtime.arrays import Floats

NAMES = {
    "transmission": N_("Transmission rate"),
    "pre": N_("Contact before the couple"),
    "extra": N_("Contact outside the couple"),
}


def by_meaning(draws: Floats) -> dict[str, Floats]:
    """As in the 2018 paper: the within-couple rate is transmission, and contact is another route's rate over that.

    Each is the geometric mean of men's and women's.
    """
    pre, extra, within = np.sqrt(draws[:, ::2] * draws[:, 1::2]).T
    return {"transmission": within, "pre": pre / within, "extra": extra / within}
