// A job's files as pictures and downloads. They are fetched with the key, so no link can expire.

import { download } from "./api.js";
import { el } from "./dom.js";

export async function picture(job, name, alt = "") {
  const image = el("img", { alt, src: URL.createObjectURL(await download(job, name)) });
  try {
    await new Promise((resolve, reject) => Object.assign(image, { onload: resolve, onerror: reject }));
  } catch {
    throw new Error(`This browser cannot show \`${name}\`. It may be too large.`);
  } finally {
    URL.revokeObjectURL(image.src);
  }
  return image;
}

/** A map's levels, unchanged by colour management: the first of every four bytes. */
export async function levels(job, name) {
  const bitmap = await createImageBitmap(await download(job, name), { colorSpaceConversion: "none" });
  const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext("2d");
  context.drawImage(bitmap, 0, 0);
  return context.getImageData(0, 0, bitmap.width, bitmap.height);
}

/** The same as one byte for each pixel. */
export async function greys(job, name) {
  const { width, height, data } = await levels(job, name);
  const pixels = new Uint8Array(width * height);
  for (let at = 0; at < pixels.length; at++) pixels[at] = data[4 * at];
  return { width, height, pixels };
}

export function save(blob, fileName) {
  const link = el("a", { download: fileName, href: URL.createObjectURL(blob) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
