"""Save ink in a finished separation, and say how much."""

import numpy as np

from gamutfusion.compute.arrays import Array, Device, Rows
from gamutfusion.compute.strips import each_strip
from gamutfusion.press.grey_replacement import replacement_table
from gamutfusion.press.press import Press
from gamutfusion.press.report import InkSaved


def save_ink(
    device: Device, press: Press, strength: float, *, spared: Array | None = None, opacity: Rows | None = None
) -> InkSaved:
    """Replace coloured ink by black, in place, but not in `spared` pixels. `opacity` weights the figures."""
    table, full = replacement_table(press, round(strength, 2)), np.iinfo(device.dtype).max

    def replace(rows: slice) -> Array:
        before = device[rows]
        after = np.rint(table(before / np.float32(full)) * full).astype(device.dtype)
        # No total may rise, by rounding or otherwise, so the ink limit still holds.
        kept = after.sum(axis=-1, dtype=np.int32) > before.sum(axis=-1, dtype=np.int32)
        after = np.where((kept if spared is None else kept | spared[rows])[..., None], before, after)
        weight = np.ones(kept.shape) if opacity is None else opacity(rows).astype(float)
        sums = [weight.reshape(-1) @ each.reshape(-1, 4) for each in (before, after)]
        device[rows] = after
        return np.array(sums)

    before, after = np.sum(each_strip(replace, device.shape), axis=0) * 100 / (full * device[..., 0].size)
    return InkSaved(
        percent=100 * (before - after).sum() / max(before.sum(), 1e-9),
        plates=dict(zip(press.channels.plates, (before - after).tolist(), strict=True)),
    )
