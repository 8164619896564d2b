// Go once through a press file of any size, for a reduced picture of it and for exact figures of its ink.

const MAX_SIDE = 2048;

/**
 * Gives a block of mean values. For CMYK, `peaks` has the highest total under each of its pixels, so that no
 * single pixel is lost, `histogram` counts the file's pixels by their total, and `highest` is the first pixel with
 * the highest total of all.
 */
export async function overviewOf(tiff, { signal, onProgress }) {
  const { channels } = tiff;
  const factor = Math.ceil(Math.max(tiff.width, tiff.height) / MAX_SIDE);
  const [width, height] = [tiff.width, tiff.height].map((side) => Math.ceil(side / factor));
  const samples = new tiff.Samples(width * height * channels);
  const peaks = new Uint32Array(tiff.space === "cmyk" ? width * height : 0);
  const histogram = new Float64Array(4 * tiff.full + 1);
  const sums = new Uint32Array(tiff.width * channels);
  let [done, highestTotal, highest] = [0, 0, [0, 0]];
  for await (const row of tiff.rows()) {
    signal.throwIfAborted();
    const line = Math.floor(done++ / factor);
    addTo(sums, row);
    if (peaks.length) {
      const at = countInk(row, channels, factor, peaks.subarray(line * width), histogram);
      if (totalAt(row, at) > highestTotal) [highestTotal, highest] = [totalAt(row, at), [at / channels, done - 1]];
    }
    if (done % factor && done < tiff.height) continue;
    average(sums, channels, factor, done - line * factor, samples.subarray(line * width * channels));
    sums.fill(0);
    onProgress(done / tiff.height);
  }
  return { width, height, samples, peaks, histogram, highest };
}

export const totalAt = (samples, at) => samples[at] + samples[at + 1] + samples[at + 2] + samples[at + 3];

function addTo(sums, row) {
  for (let at = 0; at < row.length; at++) sums[at] += row[at];
}

/** Returns where in the row the total is highest. */
function countInk(row, channels, factor, peaks, histogram) {
  let highestTotal = 0;
  let highest = 0;
  for (let column = 0, at = 0; at < row.length; column++) {
    for (const end = Math.min(at + factor * channels, row.length); at < end; at += channels) {
      const total = totalAt(row, at);
      histogram[total]++;
      if (total > peaks[column]) peaks[column] = total;
      if (total > highestTotal) {
        highestTotal = total;
        highest = at;
      }
    }
  }
  return highest;
}

function average(sums, channels, factor, rows, means) {
  for (let start = 0, to = 0; start < sums.length; start += factor * channels) {
    const end = Math.min(start + factor * channels, sums.length);
    for (let channel = 0; channel < channels; channel++) {
      let sum = 0;
      for (let at = start + channel; at < end; at += channels) sum += sums[at];
      means[to++] = Math.round((sum * channels) / (rows * (end - start)));
    }
  }
}
