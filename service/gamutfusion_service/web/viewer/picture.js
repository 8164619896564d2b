// A picture that loads as it is looked at: a preview of the whole, and real pixels in tiles.

const TILE = 256;
const MAX_TILES = 160;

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
  #preview = null;
  #loadTile;
  #tiles = new Map();
  #wanted = [];
  #loadingTiles = false;

  /** Both give a promise of something that a canvas can draw. `loadTile` is given an area, and is optional. */
  constructor(loadPreview, loadTile) {
    this.preview = once(async () => (this.#preview = await loadPreview()));
    this.#loadTile = loadTile;
  }

  /**
   * Draw what there is of the `visible` area, and call `onLoad` when there is more.
   * Returns how good it is: "loading", "reduced", "enlarged" or "real".
   */
  draw(context, { size, corner, zoom, visible }, onLoad) {
    const onScreen = ({ left, top, width, height }) => {
      const [x, y, right, bottom] = [left, top, left + width, top + height].map((at, side) => corner[side % 2] + Math.round(at * zoom));
      return [x, y, right - x, bottom - y];
    };
    const preview = this.#preview;
    const scale = preview && Math.min(preview.width / size[0], preview.height / size[1]);
    if (zoom < 1 || !this.#loadTile || scale === 1) {
      this.#wanted = [];
      if (!preview) {
        if (!this.error) this.#settle(this.preview(), onLoad);
        return "loading";
      }
      context.drawImage(preview, ...onScreen({ left: 0, top: 0, width: size[0], height: size[1] }));
      return scale < 1 && zoom > scale ? "enlarged" : zoom < 1 ? "reduced" : "real";
    }
    this.#wanted = tilesIn(visible, size);
    for (const tile of this.#wanted) {
      const { key, left, top, width, height } = tile;
      if (this.#tiles.has(key)) context.drawImage(this.#tiles.get(key), ...onScreen(tile));
      else if (preview) context.drawImage(preview, ...[left, top, width, height].map((each) => each * scale), ...onScreen(tile));
    }
    if (!this.#nextTile()) return "real";
    if (!this.error && !this.#loadingTiles) this.#settle(this.#loadTiles(onLoad), onLoad);
    return "loading";
  }

  #settle(loading, onLoad) {
    loading.catch((error) => (this.error = error)).then(onLoad);
  }

  #nextTile() {
    return this.#wanted.find(({ key }) => !this.#tiles.has(key));
  }

  async #loadTiles(onLoad) {
    this.#loadingTiles = true;
    try {
      for (let tile; (tile = this.#nextTile()); ) {
        this.#tiles.set(tile.key, await this.#loadTile(tile));
        const unwanted = [...this.#tiles.keys()].filter((key) => !this.#wanted.some((each) => each.key === key));
        for (const key of unwanted.slice(0, Math.max(this.#tiles.size - MAX_TILES, 0))) this.#tiles.delete(key);
        onLoad();
      }
    } finally {
      this.#loadingTiles = false;
    }
  }
}

function tilesIn([left, top, right, bottom], [width, height]) {
  const starts = (from, to, side) => {
    const first = Math.floor(Math.max(from, 0) / TILE);
    return Array.from({ length: Math.max(Math.ceil(Math.min(to, side) / TILE) - first, 0) }, (_, at) => (first + at) * TILE);
  };
  return starts(top, bottom, height).flatMap((y) =>
    starts(left, right, width).map((x) => (
      { key: `${x} ${y}`, left: x, top: y, width: Math.min(TILE, width - x), height: Math.min(TILE, height - y) }
    )));
}
