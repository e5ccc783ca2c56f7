"""Sixteen numbers that a kernel treats as one.

Arithmetic on ``Lanes`` compiles to the processor's vector instructions, whatever their width. A kernel therefore
reads like the equations for one couple or one sample, and runs sixteen side by side in registers, with no reliance
on the compiler's own vectoriser. A lane's result never depends on its neighbours.
"""

import math
import operator
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from couplesim.arrays import Floats
from couplesim.runtime.jit import inline

WIDTH = 16

Lanes: TypeAlias = Any

_DOUBLES = ir.VectorType(ir.DoubleType(), WIDTH)
_INTEGERS = ir.VectorType(ir.IntType(64), WIDTH)


class _Vector(types.Type):
    """Either sixteen doubles or the sixteen answers of a comparison."""


_lanes, _mask = _Vector("Lanes"), _Vector("Mask")


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _DOUBLES if kind == _lanes else ir.VectorType(ir.IntType(1), WIDTH))


def _widened(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    if kind == _lanes:
        return value
    scalar = context.cast(builder, value, kind, types.float64)
    first = builder.insert_element(_DOUBLES(ir.Undefined), scalar, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))


def _define(operation: Any, result: _Vector, emit: Any) -> None:
    """Give an operator its meaning where either side is Lanes."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *(_widened(context, builder, *pair) for pair in zip(values, signature.args)))

    type_callable(operation)(lambda context: lambda left, right: result if _lanes in (left, right) else None)
    for sides in ((_Vector, _Vector), (_Vector, types.Number), (types.Number, _Vector)):
        lower_builtin(operation, *sides)(lower)


for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    for _operation in (getattr(operator, _name), getattr(operator, "i" + _name)):
        # "contract" allows fused multiply-adds, and no other liberty with IEEE arithmetic.
        _define(_operation, _lanes, lambda b, x, y, name=_instruction: getattr(b, name)(x, y, flags=("contract",)))
_define(operator.lt, _mask, lambda builder, x, y: builder.fcmp_ordered("<", x, y))
_define(operator.le, _mask, lambda builder, x, y: builder.fcmp_ordered("<=", x, y))


@intrinsic
def spread(typing: Any, value: Any) -> Any:
    """``spread(x)``: one number in every lane."""
    return _lanes(value), lambda context, builder, signature, values: _widened(context, builder, values[0], value)


@intrinsic
def where(typing: Any, condition: Any, yes: Any, no: Any) -> Any:
    """``where(condition, yes, no)``: choose lane by lane."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        choices = (_widened(context, builder, *pair) for pair in zip(values[1:], (yes, no)))
        return builder.select(values[0], *choices)

    return _lanes(condition, yes, no), lower


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind, index = signature.args[:2]
    if kind.layout != "C" or kind.dtype != types.float64 or len(index) != kind.ndim:
        raise TypeError("Lanes need a C-ordered float64 array and one index for each of its axes")
    parts = cgutils.unpack_tuple(builder, values[1])
    indices = [context.cast(builder, part, part_kind, types.intp) for part, part_kind in zip(parts, index)]
    array = context.make_array(kind)(context, builder, values[0])
    return builder.bitcast(cgutils.get_item_pointer(context, builder, kind, array, indices), _DOUBLES.as_pointer())


@intrinsic
def load(typing: Any, array: Any, index: Any) -> Any:
    """``load(array, (i, j))``: the sixteen numbers from ``array[i, j]`` on. Bounds are not checked."""
    return _lanes(array, index), lambda *call: call[1].load(_address(*call), align=8)


@intrinsic
def store(typing: Any, array: Any, index: Any, value: Any) -> Any:
    """``store(array, (i, j), lanes)``: the reverse of ``load``."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        lanes = _widened(context, builder, values[2], value)
        builder.store(lanes, _address(context, builder, signature, values), align=8)
        return context.get_dummy_value()

    return types.void(array, index, value), lower


@intrinsic
def _low_bits_as_exponent(typing: Any, value: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.bitcast(builder.shl(builder.bitcast(values[0], _INTEGERS), _INTEGERS([52] * WIDTH)), _DOUBLES)

    return _lanes(value), lower


@inline
def maximum(a: Lanes, b: Lanes) -> Lanes:
    return where(a < b, b, a)


@inline
def minimum(a: Lanes, b: Lanes) -> Lanes:
    return where(b < a, b, a)


# Adding this leaves round(x) + 1023 in a double's lowest bits, which is the exponent field of 2 ** round(x).
_ROUNDER = 1.5 * 2.0**52 + 1023
_LOG_2 = math.log(2)
_TAYLOR = tuple(1 / math.factorial(k) for k in range(13))


@inline
def _split_exponential(x: Lanes) -> tuple[Lanes, Lanes]:
    """Return (2^k, q) with exp(x) = 2^k (1 + q), by Estrin's scheme, whose short chains keep the processor busy."""
    x = maximum(x, -700.0)
    shifted = x * (1 / _LOG_2) + _ROUNDER
    r = x - (shifted - _ROUNDER) * _LOG_2
    r2, c = r * r, _TAYLOR
    r4 = r2 * r2
    low = (c[1] + c[2] * r) + (c[3] + c[4] * r) * r2
    middle = (c[5] + c[6] * r) + (c[7] + c[8] * r) * r2
    high = (c[9] + c[10] * r) + (c[11] + c[12] * r) * r2
    return _low_bits_as_exponent(shifted), r * (low + (middle + high * r4) * r4)


@inline
def exp(x: Lanes) -> Lanes:
    """The exponential, to 1e-13, for x up to 700."""
    power, rest = _split_exponential(x)
    return power * rest + power


@inline
def chance(hazard: Lanes) -> Lanes:
    """1 − exp(−hazard), accurate for the smallest hazards too."""
    power, rest = _split_exponential(0.0 - hazard)
    return (1.0 - power) - power * rest


def padded(values: Floats) -> Floats:
    """Values as C-ordered doubles, the last one repeated until the last axis holds whole sets of lanes."""
    count = values.shape[-1]
    out = np.empty((*values.shape[:-1], count + -count % WIDTH))
    out[..., :count], out[..., count:] = values, values[..., -1:]
    return out


def aligned(*shape: int) -> Floats:
    """An empty array that starts on a cache line, so that no load of lanes straddles two."""
    size = math.prod(shape)
    spare = np.empty(size + 8)
    start = -spare.ctypes.data % 64 // 8
    return spare[start : start + size].reshape(shape)
