"""An instance's bit sets as arrays, for compiled code."""

from collections.abc import Sequence

import numpy as np

from heuristics.arrays import Flags


def bit_matrix(rows: Sequence[int], width: int) -> Flags:
    """matrix[i, j] is bit j of rows[i]."""
    size = (width + 7) // 8
    packed = np.frombuffer(b"".join(row.to_bytes(size, "little") for row in rows), np.uint8)
    bits = np.unpackbits(packed.reshape(len(rows), size), axis=1, count=width, bitorder="little")
    return bits.view(np.bool_)
