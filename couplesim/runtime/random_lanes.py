"""Random numbers that are looked up, not drawn in turn: each depends only on a seed, an owner and a place.

The generator is SplitMix64 (Steele, Lea and Flood 2014).
"""

import numpy as np

from couplesim.runtime.elementary import log, on_circle
from couplesim.runtime.jit import inline
from couplesim.runtime.lanes import Bits, Lanes, reinterpret, spread, sqrt, whole

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_FIRST, _SECOND = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)
_ONE = np.float64(1).view(np.uint64)


@inline
def _mix(value: Bits) -> Bits:
    value = (value ^ (value >> 30)) * _FIRST
    value = (value ^ (value >> 27)) * _SECOND
    return value ^ (value >> 31)


@inline
def keys(seed: int, owners: Lanes) -> Bits:
    """Where each owner's numbers start."""
    return _mix(_mix(whole(spread(1.0)) + seed) ^ whole(owners))


@inline
def uniform(key: Bits, place: Lanes) -> Lanes:
    """From 0 up to, but never reaching, 1."""
    return reinterpret((_mix(key + whole(spread(place) + 1.0) * _GOLDEN) >> 12) + _ONE) - 1.0


@inline
def exponential(key: Bits, place: Lanes) -> Lanes:
    return 0.0 - log(1.0 - uniform(key, place))


@inline
def normals(key: Bits, place: int) -> tuple[Lanes, Lanes]:
    """Two independent standard normals, from this place and the next (Box and Muller 1958)."""
    radius, (cosine, sine) = sqrt(2.0 * exponential(key, place)), on_circle(uniform(key, place + 1))
    return radius * cosine, radius * sine
