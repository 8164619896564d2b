// Read any part of a press file in strips, and fetch only the strips that it needs.

import { unpackLzw } from "./lzw.js";

const TAGS = {
  width: 256, height: 257, bits: 258, compression: 259, photometric: 262, offsets: 273, channels: 277,
  stripRows: 278, byteCounts: 279, planar: 284, predictor: 317, profile: 34675,
};
// By the type of a field: BYTE, SHORT, LONG, UNDEFINED and LONG8.
const ARRAYS = { 1: Uint8Array, 3: Uint16Array, 4: Uint32Array, 7: Uint8Array, 16: BigUint64Array };
const SPACES = { 1: "grey", 2: "rgb", 5: "cmyk" };
const COLOUR_CHANNELS = { grey: 1, rgb: 3, cmyk: 4 };
const CACHE_BYTES = 1 << 27;
const MAX_REQUEST_BYTES = 1 << 23;
// Strips with no more than this between them are fetched together.
const MAX_GAP_BYTES = 1 << 12;

const inflate = async (packed) =>
  new Uint8Array(await new Response(new Response(packed).body.pipeThrough(new DecompressionStream("deflate"))).arrayBuffer());

const UNPACKERS = { 1: (packed) => packed.slice(), 5: unpackLzw, 8: inflate };

const unreadable = (cause) => new Error(`The page cannot read the press file: ${cause}.`);

/** `read(start, length)` gives a promise of those bytes of the file, or of fewer at its end. */
export async function openTiff(read) {
  const header = new DataView((await read(0, 16)).buffer);
  if (header.getUint16(0) !== 0x4949) throw unreadable("it is not a little-endian TIFF");
  const big = header.getUint16(2, true) === 43;
  const [word, countBytes] = big ? [8, 8] : [4, 2];
  const wordAt = (view, at) => (big ? Number(view.getBigUint64(at, true)) : view.getUint32(at, true));
  const start = wordAt(header, word);
  const count = new DataView((await read(start, 2)).buffer).getUint16(0, true);
  const entries = new DataView((await read(start + countBytes, count * (4 + 2 * word))).buffer);

  const fields = new Map();
  for (let at = 0; at < entries.byteLength; at += 4 + 2 * word) {
    fields.set(entries.getUint16(at, true), async () => {
      const Values = ARRAYS[entries.getUint16(at + 2, true)];
      const [size, place] = [wordAt(entries, at + 4) * Values.BYTES_PER_ELEMENT, at + 4 + word];
      return new Values(size > word ? (await read(wordAt(entries, place), size)).buffer : entries.buffer.slice(place, place + size));
    });
  }
  const { profile, ...layout } = TAGS;
  const numbers = async ([name, tag]) => [name, Array.from((await fields.get(tag)?.()) ?? [], Number)];
  return new Tiff(read, Object.fromEntries(await Promise.all(Object.entries(layout).map(numbers))), fields.get(profile));
}

/** A block of it is `{width, height, samples}`, with each pixel's `channels` side by side, and any alpha last. */
class Tiff {
  #read;
  #tags;
  #stripRows;
  #cache = new Map();

  constructor(read, tags, readProfile) {
    const { width: [width], height: [height], bits: [bits], channels: [channels = 1], photometric, compression } = tags;
    const space = SPACES[photometric[0]];
    if (!(space && UNPACKERS[compression[0]] && [8, 16].includes(bits) && tags.offsets.length && tags.planar[0] !== 2)) {
      throw unreadable("its layout is unknown");
    }
    const colours = COLOUR_CHANNELS[space];
    Object.assign(this, { width, height, bits, channels, space, colours, readProfile });
    this.hasAlpha = channels > colours;
    this.full = 2 ** bits - 1;
    this.Samples = bits === 8 ? Uint8Array : Uint16Array;
    this.#read = read;
    this.#tags = tags;
    this.#stripRows = Math.min(tags.stripRows[0] ?? height, height);
  }

  get #stripBytes() {
    return (this.#stripRows * this.width * this.channels * this.bits) / 8;
  }

  async block({ left, top, width, height }) {
    const [first, last] = [top, top + height - 1].map((row) => Math.floor(row / this.#stripRows));
    const strips = await Promise.all(this.#cached(indices(first, last + 1)));
    const length = width * this.channels;
    const samples = new this.Samples(height * length);
    for (let row = top; row < top + height; row++) {
      const from = ((row % this.#stripRows) * this.width + left) * this.channels;
      samples.set(strips[Math.floor(row / this.#stripRows) - first].subarray(from, from + length), (row - top) * length);
    }
    return { width, height, samples };
  }

  /** Every row's samples, from the top. None is kept, so the file may be larger than the memory. */
  async *rows() {
    const [count, length] = [this.#tags.offsets.length, this.width * this.channels];
    const atOnce = Math.ceil(MAX_REQUEST_BYTES / this.#stripBytes);
    for (let first = 0; first < count; first += atOnce) {
      for (const strip of await Promise.all(this.#fetch(indices(first, Math.min(first + atOnce, count))))) {
        for (let at = 0; at < strip.length; at += length) yield strip.subarray(at, at + length);
      }
    }
  }

  #cached(wanted) {
    const missing = wanted.filter((index) => !this.#cache.has(index));
    this.#fetch(missing).forEach((strip, at) => {
      this.#cache.set(missing[at], strip);
      strip.catch(() => this.#cache.delete(missing[at]));
    });
    // A Map keeps its order, so the strip that has been unused for longest comes first.
    const strips = wanted.map((index) => {
      const strip = this.#cache.get(index);
      this.#cache.delete(index);
      this.#cache.set(index, strip);
      return strip;
    });
    const spare = this.#cache.size - Math.max(wanted.length, Math.ceil(CACHE_BYTES / this.#stripBytes));
    for (const index of [...this.#cache.keys()].slice(0, Math.max(spare, 0))) this.#cache.delete(index);
    return strips;
  }

  #fetch(wanted) {
    const { offsets, byteCounts } = this.#tags;
    const requests = new Map();
    let request;
    for (const index of wanted.toSorted((one, other) => offsets[one] - offsets[other])) {
      const [start, end] = [offsets[index], offsets[index] + byteCounts[index]];
      if (!(request && start - request.end <= MAX_GAP_BYTES && end - request.start <= MAX_REQUEST_BYTES)) request = { start, end };
      request.end = Math.max(request.end, end);
      requests.set(index, request);
    }
    return wanted.map(async (index) => {
      const request = requests.get(index);
      const bytes = await (request.bytes ??= this.#read(request.start, request.end - request.start));
      const from = offsets[index] - request.start;
      return this.#decode(bytes.subarray(from, from + byteCounts[index]), index);
    });
  }

  async #decode(packed, index) {
    const { channels } = this;
    const length = this.width * channels;
    const count = length * Math.min(this.#stripRows, this.height - index * this.#stripRows);
    const size = (count * this.bits) / 8;
    const bytes = await Promise.resolve(UNPACKERS[this.#tags.compression[0]](packed, size)).catch(() => []);
    if (bytes.length < size) throw unreadable("a strip is damaged");
    const samples = new this.Samples(bytes.buffer, 0, count);
    if (this.#tags.predictor[0] === 2) addNeighbours(samples, length, channels);
    return samples;
  }
}

const indices = (start, stop) => Array.from({ length: stop - start }, (_, at) => start + at);

/** The predictor stores each sample as its difference from the pixel on its left. */
function addNeighbours(samples, rowLength, channels) {
  for (let row = 0; row < samples.length; row += rowLength) {
    for (let at = row + channels; at < row + rowLength; at++) samples[at] += samples[at - channels];
  }
}
