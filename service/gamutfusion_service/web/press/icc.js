// The colour that device values print as, by a printer profile's colorimetric table (ICC.1:2022).
// Like the service's proof it is sRGB, with the paper as white.

const D50 = [0.9642, 1, 0.8249];
const XYZ_TO_SRGB = [3.1338561, -1.6168667, -0.4906146, -0.9787684, 1.9161415, 0.033454, 0.0719453, -0.2289914, 1.4052427];
const NO_TABLE = "The page cannot show real pixels in colour, because the profile has no colour table.";
const STEPS = 1 << 14;
const SRGB_LEVELS = Uint8ClampedArray.from({ length: STEPS + 1 }, (_, step) => {
  const light = step / STEPS;
  return 255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);
});

const clip = (value) => (value > 0 ? (value < 1 ? value : 1) : 0);
const fromLightness = (f) => (f > 6 / 29 ? f * f * f : (108 / 841) * (f - 4 / 29));

/** Reads a tag's numbers in turn. */
class Cursor {
  constructor(view, at) {
    Object.assign(this, { view, at });
  }

  text() {
    return String.fromCharCode(...this.integers(4, 1));
  }

  integers(count, bytes) {
    const read = this.view[`getUint${8 * bytes}`].bind(this.view);
    this.at += count * bytes;
    return Array.from({ length: count }, (_, index) => read(this.at - (count - index) * bytes));
  }

  fractions(count, bytes) {
    return Float32Array.from(this.integers(count, bytes), (value) => value / (256 ** bytes - 1));
  }

  fixed(count) {
    return this.integers(count, 4).map((value) => (value | 0) / 65536);
  }

  skip(bytes) {
    this.at += bytes;
    return this;
  }
}

const several = (count, make) => Array.from({ length: count }, make);

const tableCurve = (table) => (value) => {
  const at = clip(value) * (table.length - 1);
  const low = Math.min(Math.floor(at), table.length - 2);
  return table[low] + (at - low) * (table[low + 1] - table[low]);
};

function readCurve(cursor) {
  cursor.skip(-cursor.at & 3);
  if (cursor.text() === "curv") {
    const [count] = cursor.skip(4).integers(1, 4);
    if (count > 1) return tableCurve(cursor.fractions(count, 2));
    const gamma = count ? cursor.integers(1, 2)[0] / 256 : 1;
    return (value) => clip(value) ** gamma;
  }
  const [kind] = cursor.skip(4).integers(2, 2);
  const [g, a = 1, b = 0, c = 0, d = 0, e = 0, f = 0] = cursor.fixed([1, 3, 4, 5, 7][kind]);
  const power = (value) => Math.max(a * value + b, 0) ** g;
  return kind < 3 ? (value) => power(value) + c : (value) => (value >= d ? power(value) + e : c * value + f);
}

/** A table is input `curves`, a `grid` of `nodes`, and the `steps` that follow, which change a colour in place. */
function readTable(cursor) {
  const [start, type] = [cursor.at, cursor.text()];
  const [inputs, , points] = cursor.skip(4).integers(4, 1);
  const nodesOf = (grid, bytes) => cursor.fractions(grid.reduce((all, each) => all * each, 3), bytes);
  const curveStep = ([x, y, z]) => (colour) => {
    colour[0] = x(colour[0]);
    colour[1] = y(colour[1]);
    colour[2] = z(colour[2]);
  };
  if (type !== "mAB ") {
    const bytes = type === "mft2" ? 2 : 1;
    cursor.skip(36); // Its matrix is only for an input of XYZ.
    const [before, after] = bytes === 2 ? cursor.integers(2, 2) : [256, 256];
    const tables = (count, length) => several(count, () => tableCurve(cursor.fractions(length, bytes)));
    const [curves, grid] = [tables(inputs, before), several(inputs, () => points)];
    // This type keeps the first version's CIELAB, whose white is 0xFF00.
    return { curves, grid, nodes: nodesOf(grid, bytes), steps: [curveStep(tables(3, after))], labScale: bytes === 2 ? 65535 / 65280 : 1 };
  }
  const [b, matrix, m, table, a] = cursor.integers(5, 4);
  const at = (offset) => Object.assign(cursor, { at: start + offset });
  const curvesAt = (offset, count) => several(count, (_, index) => readCurve(index ? cursor : at(offset)));
  if (!table) throw new Error(NO_TABLE);
  const grid = at(table).integers(16, 1).slice(0, inputs);
  const nodes = nodesOf(grid, cursor.integers(4, 1)[0]);
  const steps = [m && curveStep(curvesAt(m, 3)), matrix && matrixStep(at(matrix).fixed(12)), curveStep(curvesAt(b, 3))];
  return { curves: curvesAt(a, inputs), grid, nodes, steps: steps.filter(Boolean), labScale: 1 };
}

const matrixStep = ([a, b, c, d, e, f, g, h, i, j = 0, k = 0, l = 0]) => (colour) => {
  const x = colour[0], y = colour[1], z = colour[2];
  colour[0] = a * x + b * y + c * z + j;
  colour[1] = d * x + e * y + f * z + k;
  colour[2] = g * x + h * y + i * z + l;
};

/** A grey profile's curve, as a table between black and white. */
function greyTable(curve, isLab) {
  const ends = isLab ? [0, 128 / 255, 128 / 255, 1, 128 / 255, 128 / 255] : [0, 0, 0, ...D50.map((each) => (each * 32768) / 65535)];
  return { curves: [curve], grid: [2], nodes: Float32Array.from(ends), steps: [], labScale: 1 };
}

/** As in LittleCMS, the last three inputs are interpolated in tetrahedra, and any one before them linearly. */
function interpolator({ curves, grid, nodes }, full) {
  const strides = grid.map((_, axis) => grid.slice(axis + 1).reduce((all, each) => all * each, 3));
  // Just short of the last node, so that every place has a node above it.
  const places = curves.map((curve, axis) =>
    Float64Array.from({ length: full + 1 }, (_, level) => Math.min(clip(curve(level / full)), 1 - 1e-9) * (grid[axis] - 1)));
  const [inputs, first] = [grid.length, grid.length % 3];
  const [parts, steps] = [new Float64Array(inputs + 1), new Int32Array(inputs)];

  function addTetrahedron(node, weight, colour) {
    for (let corner = first, above = 1; corner <= inputs; corner++) {
      const fraction = weight * (above - parts[corner]);
      colour[0] += fraction * nodes[node];
      colour[1] += fraction * nodes[node + 1];
      colour[2] += fraction * nodes[node + 2];
      above = parts[corner];
      if (corner < inputs) node += steps[corner];
    }
  }

  return (samples, at, colour) => {
    let node = 0;
    for (let axis = 0; axis < inputs; axis++) {
      const place = places[axis][samples[at + axis]];
      const low = Math.floor(place);
      node += low * strides[axis];
      // A tetrahedron's corners follow the axes in order of falling fraction.
      let rank = axis;
      for (; rank > first && parts[rank - 1] < place - low; rank--) {
        parts[rank] = parts[rank - 1];
        steps[rank] = steps[rank - 1];
      }
      parts[rank] = place - low;
      steps[rank] = strides[axis];
    }
    colour[0] = colour[1] = colour[2] = 0;
    addTetrahedron(node, first ? 1 - parts[0] : 1, colour);
    if (first) addTetrahedron(node + steps[0], parts[0], colour);
  };
}

const labToXyz = (scale) => (colour) => {
  const y = (100 * scale * colour[0] + 16) / 116;
  colour[0] = D50[0] * fromLightness(y + (255 * scale * colour[1] - 128) / 500);
  colour[1] = fromLightness(y);
  colour[2] = D50[2] * fromLightness(y - (255 * scale * colour[2] - 128) / 200);
};

/** Gives `(samples, at, rgba, to)`, which writes one pixel's colour. Device values run from 0 to `full`. */
export function proofing(profile, full) {
  const view = new DataView(profile.buffer, profile.byteOffset, profile.length);
  const directory = new Cursor(view, 128);
  const tags = Object.fromEntries(
    several(directory.integers(1, 4)[0], () => [directory.text(), new Cursor(view, directory.integers(2, 4)[0])]));
  const isLab = new Cursor(view, 20).text() === "Lab ";
  const tag = tags.A2B1 ?? tags.A2B0;
  if (!(tag || tags.kTRC)) throw new Error(NO_TABLE);
  const table = tag ? readTable(tag) : greyTable(readCurve(tags.kTRC), isLab);
  const interpolate = interpolator(table, full);
  const toSrgb = matrixStep(XYZ_TO_SRGB.map((each) => (isLab ? each : (each * 65535) / 32768)));
  const steps = [...table.steps, ...(isLab ? [labToXyz(table.labScale)] : []), toSrgb];
  const colour = new Float64Array(3);
  return (samples, at, rgba, to) => {
    interpolate(samples, at, colour);
    for (const step of steps) step(colour);
    for (let channel = 0; channel < 3; channel++) rgba[to + channel] = SRGB_LEVELS[Math.round(clip(colour[channel]) * STEPS)];
  };
}
