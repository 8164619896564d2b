"""Numbers that are packed into streams with any number of bits each."""

import numpy as np

from gamutfusion.compute.arrays import Array
from gamutfusion.pdf.reading.errors import Damaged


def fractions(data: bytes, starts: Array, bits: int) -> Array:
    """The numbers of up to 32 bits at these bit offsets, each as a fraction of the largest possible."""
    if not 1 <= bits <= 32:
        raise Damaged(f"a stream has numbers of {bits} bits")
    if starts.size and starts.max() + bits > 8 * len(data):
        raise Damaged("a stream holds too little data")
    octets, window = np.frombuffer(data, np.uint8), np.zeros(starts.shape, np.int64)
    for later in range(5):
        window = window << 8 | octets.take(starts // 8 + later, mode="clip")
    largest = (1 << bits) - 1
    return (window >> (40 - bits - starts % 8) & largest) / largest


def decoded(fraction: Array, ranges: Array) -> Array:
    """Stretch fractions to `ranges`, which has a low and a high end for each channel."""
    return ranges[:, 0] + fraction * (ranges[:, 1] - ranges[:, 0])
