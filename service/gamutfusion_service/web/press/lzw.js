// Unpack LZW as TIFF 6.0 defines it, in section 13. Browsers can unpack only deflate.

const [CLEAR, END, FIRST_FREE, MAX_BITS] = [256, 257, 258, 12];

export function unpackLzw(packed, size) {
  const bytes = new Uint8Array(size);
  // Each code's string has been written before, so the table holds only its place in the output.
  const [starts, lengths] = [new Uint32Array(1 << MAX_BITS), new Uint32Array(1 << MAX_BITS)];
  let [written, free, bits] = [0, FIRST_FREE, 9];
  for (let bit = 0; written < size && bit + bits <= 8 * packed.length; ) {
    const at = Math.floor(bit / 8);
    const window = (packed[at] << 16) | (packed[at + 1] << 8) | packed[at + 2];
    const code = (window >> (24 - bits - (bit % 8))) & ((1 << bits) - 1);
    bit += bits;
    if (code === END || code >= free) break;
    if (code === CLEAR) {
      [free, bits] = [FIRST_FREE, 9];
      continue;
    }
    const start = written;
    if (code < CLEAR) bytes[written++] = code;
    else for (let from = starts[code], end = from + lengths[code]; from < end; ) bytes[written++] = bytes[from++];
    if (free < starts.length) {
      starts[free] = start;
      lengths[free++] = written - start + 1;
      if (free === 1 << bits && bits < MAX_BITS) bits++;
    }
  }
  return bytes.subarray(0, written);
}
