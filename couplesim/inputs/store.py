"""Reading the files in ``precomputed/``."""

import json
from functools import cache
from typing import Any

import numpy as np

from couplesim.arrays import Floats
from couplesim.runtime.paths import PRECOMPUTED


@cache
def document(name: str) -> Any:
    return json.loads((PRECOMPUTED / f"{name}.json").read_text(encoding="utf-8"))


def array(name: str, key: str) -> Floats:
    with np.load(PRECOMPUTED / f"{name}.npz", allow_pickle=False) as arrays:
        return arrays[key].astype(float)


def art_today(countries: list[str]) -> tuple[int, float]:
    """The last year of the UNAIDS data, and adults' ART coverage then, averaged over some countries."""
    settings = [document("baselines")[name]["setting"] for name in countries]
    return settings[0]["last_data_year"], round(sum(s["art_knots"][1][-1] for s in settings) / len(settings), 2)
