// A picture that loads when it is first looked at.

/** A function that calls `make` once, or again if that has failed. */
export function once(make) {
  let made;
  return () => {
    if (!made) (made = make()).catch(() => (made = null));
    return made;
  };
}

export class Picture {
  /** Why loading has stopped. It goes on once this is set to null. */
  error = null;
  #loaded = null;
  #halves = [];

  /** `load` gives a promise of something that a canvas can draw. */
  constructor(load) {
    this.preview = once(async () => (this.#loaded = await load()));
  }

  /**
   * Draw it at `place`, where it stands for a file of this `size`, or else call `onLoad` once that can be done.
   * Returns how good it is: "loading", "enlarged" or "sharp".
   */
  draw(context, { size, zoom, place }, onLoad) {
    if (!this.#loaded) {
      if (!this.error) this.preview().catch((error) => (this.error = error)).then(onLoad);
      return "loading";
    }
    context.drawImage(this.#halvedTo(place[2]), ...place);
    const scale = Math.min(this.#loaded.width / size[0], this.#loaded.height / size[1]);
    return scale < 1 && zoom > scale ? "enlarged" : "sharp";
  }

  /** Firefox drops thin lines when it reduces a picture to under half its size in one step. */
  #halvedTo(width) {
    let image = this.#loaded;
    for (let level = 0; image.width > 2 * width && image.width > 1; level++) {
      if (!this.#halves[level]) {
        const half = (this.#halves[level] = new OffscreenCanvas(Math.ceil(image.width / 2), Math.ceil(image.height / 2)));
        half.getContext("2d").drawImage(image, 0, 0, half.width, half.height);
      }
      image = this.#halves[level];
    }
    return image;
  }
}
