"""The colour space that an AV1 stream states in its sequence header (AV1 specification, section 5.5)."""

_SEQUENCE_HEADER = 1


class _Bits:
    def __init__(self, data: bytes) -> None:
        self._value, self.left = int.from_bytes(data), 8 * len(data)

    def read(self, count: int = 1) -> int:
        if count > self.left:
            raise ValueError("its AV1 header ends too early")
        self.left -= count
        return self._value >> self.left & (1 << count) - 1


def stream_cicp(start: bytes) -> tuple[int, int] | None:
    """Return the H.273 primaries and transfer from the start of a stream, if it states them."""
    bits = _Bits(start)
    while bits.left >= 16:
        header = bits.read(8)
        bits.read(8 if header & 4 else 0)
        size = _size(bits) if header & 2 else bits.left // 8
        if header >> 3 & 15 == _SEQUENCE_HEADER:
            return _colour(bits)
        bits.read(min(8 * size, bits.left))
    return None


def _size(bits: _Bits) -> int:
    size = 0
    for shift in range(0, 56, 7):
        more = bits.read()
        size |= bits.read(7) << shift
        if not more:
            break
    return size


def _colour(bits: _Bits) -> tuple[int, int] | None:
    profile, _still, reduced = bits.read(3), bits.read(), bits.read()
    if reduced:
        bits.read(5)  # The level.
    else:
        _skip_operating_points(bits)
    bits.read(bits.read(4) + bits.read(4) + 2)  # The largest frame size.
    if not reduced and bits.read():
        bits.read(7)  # The lengths of frame ids.
    bits.read(3)  # Superblock size and intra tools.
    if not reduced:
        _skip_inter_tools(bits)
    bits.read(3)  # Super-resolution and loop filters.
    if bits.read() and profile == 2:
        bits.read()  # Twelve bits.
    if profile != 1:
        bits.read()  # Monochrome.
    return (bits.read(8), bits.read(8)) if bits.read() else None


def _skip_operating_points(bits: _Bits) -> None:
    delay_bits = 0
    if bits.read():  # Timing.
        bits.read(64)
        if bits.read():
            zeros = 0
            while not bits.read():
                zeros += 1
            bits.read(zeros if zeros < 32 else 0)
        if bits.read():  # A decoder model.
            delay_bits = bits.read(5) + 1
            bits.read(42)
    has_display_delay = bits.read()
    for _ in range(bits.read(5) + 1):
        bits.read(12)
        if bits.read(5) > 7:  # High levels have a tier.
            bits.read()
        if delay_bits and bits.read():
            bits.read(2 * delay_bits + 1)
        if has_display_delay and bits.read():
            bits.read(4)


def _skip_inter_tools(bits: _Bits) -> None:
    bits.read(4)
    has_order_hint = bits.read()
    bits.read(2 * has_order_hint)
    has_screen_tools = bits.read() or bits.read()
    if has_screen_tools and not bits.read():
        bits.read()
    bits.read(3 * has_order_hint)
