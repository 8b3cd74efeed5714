"""Operations on 64 bytes at once. LLVM maps them to whatever vector unit the processor has."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 64
EVERY_BYTE = 0x01010101  # an amount is passed as amount * EVERY_BYTE: words broadcast faster

BYTES = ir.VectorType(ir.IntType(8), LANES)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.bitcast(builder.gep(array.data, [arguments[1]]), BYTES.as_pointer())


def broadcast(builder: Any, value: Any) -> Any:
    count = 8 * LANES // value.type.width
    blank = ir.Constant(ir.VectorType(value.type, count), None)
    first = builder.insert_element(blank, value, ir.IntType(32)(0))
    everywhere = ir.Constant(ir.VectorType(ir.IntType(32), count), None)
    return builder.bitcast(builder.shuffle_vector(first, blank, everywhere), BYTES)


@intrinsic
def at_least(_: Any, cells: Any, offset: Any, amount: Any) -> Any:
    """A word whose bit t is set where cells[offset + t] >= amount."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        loaded = builder.load(_address(context, builder, signature, arguments), align=1)
        enough = builder.icmp_unsigned(">=", loaded, broadcast(builder, arguments[2]))
        return builder.bitcast(enough, ir.IntType(LANES))

    return types.uint64(cells, types.int64, types.uint32), emit


@intrinsic
def subtract(_: Any, cells: Any, offset: Any, amount: Any, where: Any) -> Any:
    """cells[offset + t] -= amount, modulo 256, where bit t of the word `where` is set."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        chosen = builder.bitcast(arguments[3], ir.VectorType(ir.IntType(1), LANES))
        before = builder.load(address, align=1)
        after = builder.sub(before, broadcast(builder, arguments[2]))
        builder.store(builder.select(chosen, after, before), address, align=1)

    return types.void(cells, types.int64, types.uint32, types.uint64), emit


@intrinsic
def fill(_: Any, cells: Any, offset: Any, amount: Any) -> Any:
    """cells[offset : offset + 64] = amount."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        builder.store(broadcast(builder, arguments[2]), address, align=1)

    return types.void(cells, types.int64, types.uint32), emit


@intrinsic
def separation(_: Any, cells: Any, offset: Any, others: Any) -> Any:
    """The sum over t of |cells[offset + t] - others[offset + t]|, the short way round 256."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        one, other = (
            builder.load(_address(context, builder, signature, [array, arguments[1]]), align=1)
            for array in arguments[::2]
        )
        up, down = builder.sub(one, other), builder.sub(other, one)
        gaps = builder.select(builder.icmp_unsigned("<", up, down), up, down)
        words = ir.VectorType(ir.IntType(32), LANES)
        kind, name = ir.FunctionType(words.element, [words]), f"llvm.vector.reduce.add.v{LANES}i32"
        add = cgutils.get_or_insert_function(builder.module, kind, name)
        return builder.zext(builder.call(add, [builder.zext(gaps, words)]), ir.IntType(64))

    return types.int64(cells, types.int64, cells), emit
