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
