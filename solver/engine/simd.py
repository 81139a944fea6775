"""SIMD vectors of eight single-precision numbers, for kernels.

LLVM turns these into SIMD instructions on any processor. Numba's own vectoriser gives up on
loops this short.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

WIDTH = 8
Vector = Any

_INDEX = ir.IntType(32)
_VECTOR = ir.VectorType(ir.FloatType(), WIDTH)
_intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = intrinsic


class VectorType(types.Type):
    pass


class VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: VectorType) -> None:
        super().__init__(manager, kind, _VECTOR)  # type: ignore[no-untyped-call]


register_model(VectorType)(VectorModel)
_vector = VectorType("Vector")


@_intrinsic
def load(_: Any, array: Any, row: Any) -> Any:
    """Row `row` of a contiguous float32 array that is `WIDTH` wide."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, signature, args), align=4)

    return _vector(array, types.intp), generate


@_intrinsic
def store(_: Any, array: Any, row: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], _address(context, builder, signature, args), align=4)

    return types.void(array, types.intp, _vector), generate


@_intrinsic
def splat(_: Any, number: Any) -> Any:
    """The same number in every element."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        first = builder.insert_element(ir.Constant(_VECTOR, None), args[0], _INDEX(0))
        return _shuffle(builder, first, [0] * WIDTH)

    return _vector(types.float32), generate


@_intrinsic
def add(_: Any, a: Any, b: Any) -> Any:
    return _vector(_vector, _vector), lambda context, builder, signature, args: builder.fadd(*args)


@_intrinsic
def subtract(_: Any, a: Any, b: Any) -> Any:
    return _vector(_vector, _vector), lambda context, builder, signature, args: builder.fsub(*args)


@_intrinsic
def scale(_: Any, a: Any, b: Any) -> Any:
    return _vector(_vector, _vector), lambda context, builder, signature, args: builder.fmul(*args)


@_intrinsic
def lesser(_: Any, a: Any, b: Any) -> Any:
    """The minimum, element by element."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", *args), *args)

    return _vector(_vector, _vector), generate


@_intrinsic
def greater(_: Any, a: Any, b: Any) -> Any:
    return _vector(_vector, _vector), lambda context, builder, signature, args: _max(builder, *args)


@_intrinsic
def greatest(_: Any, a: Any) -> Any:
    """The largest of the elements, as a number."""
    return types.float32(_vector), _reduction(_max)


@_intrinsic
def summed(_: Any, a: Any) -> Any:
    return types.float32(_vector), _reduction(lambda builder, a, b: builder.fadd(a, b))


def _max(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", a, b), a, b)


def _reduction(combine: Callable[[Any, Any, Any], Any]) -> Callable[..., Any]:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        value, stride = args[0], WIDTH // 2
        while stride:
            other = _shuffle(builder, value, [element ^ stride for element in range(WIDTH)])
            value = combine(builder, value, other)
            stride //= 2
        return builder.extract_element(value, _INDEX(0))

    return generate


def _address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, args[0]).data
    return builder.gep(builder.bitcast(data, _VECTOR.as_pointer()), [args[1]])


def _shuffle(builder: Any, value: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(value, value, ir.Constant(ir.VectorType(_INDEX, WIDTH), order))
