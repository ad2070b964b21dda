"""LANES float32 values that compiled code handles as one, in a vector register.

numba vectorises only loops over memory, so it cannot keep a recurrence in registers. These few
operations are written in LLVM's own vector types, which it fits to any processor. Arrays are
contiguous float32, `at` counts from their first element, and no bounds are checked.
numba does not notice a change here in the cache of another file: delete __pycache__ after one.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

LANES = 8

_VECTOR = ir.VectorType(ir.FloatType(), LANES)
_INDICES = ir.VectorType(ir.IntType(32), LANES)
_FUSE = ("contract",)


class _Lanes(types.Type):
    pass


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


_LANES = _Lanes("lanes")


def _plain(emit: Callable[..., Any]) -> Callable[..., Any]:
    """A code generator from a function of the builder and the arguments."""
    return lambda context, builder, signature, args: emit(builder, *args)


def _address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, args[0])
    return builder.bitcast(builder.gep(array.data, [args[1]]), _VECTOR.as_pointer())


@intrinsic
def load(typing: Any, array: Any, at: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, signature, args), align=4)

    return _LANES(array, types.intp), emit


@intrinsic
def load_rows(typing: Any, array: Any, at: Any, stride: Any, rows: Any) -> Any:
    """A tuple as long as the tuple `rows`, loaded from `at` and every `stride` after it."""
    result = types.UniTuple(_LANES, len(rows))

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        array, at, stride, _ = args
        places = [builder.add(at, builder.mul(stride, at.type(row))) for row in range(len(rows))]
        addresses = [_address(context, builder, signature, (array, place)) for place in places]
        return context.make_tuple(builder, result, [builder.load(a, align=4) for a in addresses])

    return result(array, types.intp, types.intp, rows), emit


@intrinsic
def store(typing: Any, array: Any, at: Any, values: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], _address(context, builder, signature, args), align=4)

    return types.void(array, types.intp, _LANES), emit


def _shuffled(builder: Any, values: Any, scalar: Any, order: list[int]) -> Any:
    """Lanes of `values` in this order, in which LANES stands for the scalar."""
    other = builder.insert_element(_VECTOR(None), scalar, ir.IntType(32)(0))
    return builder.shuffle_vector(values, other, _INDICES(order))


@intrinsic
def filled(typing: Any, value: Any) -> Any:
    return _LANES(types.float32), _plain(
        lambda b, x: _shuffled(b, _VECTOR(None), x, [LANES] * LANES)
    )


@intrinsic
def shifted(typing: Any, values: Any, first: Any) -> Any:
    """Each value moved on by one lane, with `first` in lane 0."""
    order = [LANES, *range(LANES - 1)]
    return _LANES(_LANES, types.float32), _plain(lambda b, x, new: _shuffled(b, x, new, order))


@intrinsic
def plus(typing: Any, x: Any, y: Any) -> Any:
    return _LANES(_LANES, _LANES), _plain(lambda b, x, y: b.fadd(x, y, flags=_FUSE))


@intrinsic
def times(typing: Any, x: Any, y: Any) -> Any:
    return _LANES(_LANES, _LANES), _plain(lambda b, x, y: b.fmul(x, y, flags=_FUSE))


@intrinsic
def squared_gap(typing: Any, x: Any, y: Any) -> Any:
    def emit(builder: Any, x: Any, y: Any) -> Any:
        gap = builder.fsub(x, y)
        return builder.fmul(gap, gap, flags=_FUSE)

    return _LANES(_LANES, _LANES), _plain(emit)


@intrinsic
def lesser(typing: Any, x: Any, y: Any) -> Any:
    return _LANES(_LANES, _LANES), _plain(lambda b, x, y: b.select(b.fcmp_ordered("<", x, y), x, y))


@intrinsic
def bits_below(typing: Any, x: Any, y: Any) -> Any:
    """A number whose bit k says that x is below y in lane k."""

    def emit(builder: Any, x: Any, y: Any) -> Any:
        # Not the same comparison as in `lesser`, or LLVM would share it and blend, which is slower.
        return builder.bitcast(builder.fcmp_unordered("<", x, y), ir.IntType(LANES))

    return types.Integer.from_bitwidth(LANES, signed=False)(_LANES, _LANES), _plain(emit)
