// Draw two pictures on either side of a divider, with one zoom and position for both.

import { el, fill } from "../dom.js";
import { onDrag, onKeys } from "../input.js";

const MAX_ZOOM = 16;
const ARROW_STEP = 40;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** What shows through a transparent picture. */
function chequers() {
  const context = new OffscreenCanvas(16, 16).getContext("2d");
  context.fillStyle = "#fff";
  context.fillRect(0, 0, 16, 16);
  context.fillStyle = "#ccc";
  for (const at of [0, 8]) context.fillRect(at, at, 8, 8);
  return context.createPattern(context.canvas, "repeat");
}

/** A zoom of 1 puts one pixel of the file on one of the screen. It sends `draw`, and `probe` when that moves. */
export class Stage extends EventTarget {
  /** Left and right, each with a `picture` and perhaps an `overlay`. The left may be null. */
  sides = [];
  /** For each side that can be seen, what `Picture.draw` last said of its picture and its overlay. */
  states = [];
  /** The column and row of the pixel that the pointer or the arrow keys are on, or null. */
  probe = null;
  /** Each is `{area, style}`: left, top, right and bottom in the pictures, and the class that draws its line. */
  guides = [];
  opacity = 0.8;
  #zoom = null; // null fits the picture
  #split = 0.5;
  #canvas = el("canvas", {
    tabindex: 0,
    role: "img",
    "aria-label": "The pictures. Plus and minus zoom, 0 fits, and 1 shows real pixels. The arrows move, by one pixel with Shift.",
  });
  #divider = el("div", { class: "divider", tabindex: 0, role: "slider", "aria-label": "Divider" });
  #crosshair = el("div", { class: "crosshair", hidden: "" });
  #lines = el("div");
  #marked = [];
  /** The last event of a mouse that is on the stage. */
  #pointer = null;
  #chequers = chequers();
  #frame = 0;
  #size;
  #centre;
  #corner;

  constructor(size) {
    super();
    this.element = el("div", { class: "stage" }, this.#canvas, this.#lines, this.#crosshair, this.#divider);
    this.resize(size);
    this.#listenToCanvas();
    this.#listenToDivider();
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  /** Left, top, right and bottom in whole pixels of the screen, which is where a browser draws the canvas. */
  get #edges() {
    const { left, top, right, bottom } = this.element.getBoundingClientRect();
    return [left, top, right, bottom].map((at) => Math.round(at * devicePixelRatio));
  }

  get #screen() {
    const [left, top, right, bottom] = this.#edges;
    return [right - left, bottom - top];
  }

  get #fit() {
    return Math.min(MAX_ZOOM, ...this.#screen.map((side, axis) => side / this.#size[axis]));
  }

  get zoom() {
    return this.#zoom ?? this.#fit;
  }

  /** The middle of the probed pixel, as fractions of the width and the height. */
  get probedFractions() {
    return this.probe.map((at, axis) => (at + 0.5) / this.#size[axis]);
  }

  /** Start again, with pictures of this size. */
  resize({ width, height }) {
    this.#size = [width, height];
    this.#centre = [width / 2, height / 2];
    this.#zoom = null;
    this.#marked = [];
    this.#probeAt(null);
  }

  /** Outline areas, each given as left, top, right and bottom, and come nearer if they lie close together. */
  mark(areas) {
    this.#marked = areas;
    const area = [Math.min, Math.min, Math.max, Math.max].map((outermost, side) => outermost(...areas.map((each) => each[side])));
    const lengths = [0, 1].map((axis) => area[axis + 2] - area[axis]);
    const near = Math.min(devicePixelRatio, ...this.#screen.map((side, axis) => side / (4 * lengths[axis])));
    this.#zoom = near > 1.5 * this.#fit ? near : null;
    this.#centre = lengths.map((length, axis) => area[axis] + length / 2);
    this.draw();
  }

  /** Put the crosshair on a place, given as fractions of the width and the height, at real size or larger. */
  goTo(fractions) {
    this.#probeAt(fractions.map((fraction, axis) => fraction * this.#size[axis]), true);
    this.zoomTo(Math.max(this.zoom, 1));
  }

  /** `anchor`, in screen pixels from the middle, stays where it is. */
  zoomTo(zoom, anchor = [0, 0]) {
    const before = this.zoom;
    this.#zoom = zoom === null || zoom < Math.min(this.#fit, 1) ? null : Math.min(zoom, MAX_ZOOM);
    this.#centre = this.#centre.map((at, axis) => at + anchor[axis] * (1 / before - 1 / this.zoom));
    // The zoom keys go toward the crosshair.
    if (!this.#crosshair.hidden && this.probe) this.#centre = [...this.probe];
    this.draw();
  }

  /** To the next power of two, where every pixel is drawn at the same size. */
  step(direction) {
    const power = Math.log2(this.zoom);
    this.zoomTo(2 ** (direction > 0 ? Math.floor(power) + 1 : Math.ceil(power) - 1));
  }

  draw() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    const [width, height] = this.#screen;
    if (!width) return;
    const { zoom } = this;
    this.#corner = [width, height].map((side, axis) => {
      const reach = Math.min(side / zoom, this.#size[axis]) / 2;
      this.#centre[axis] = clamp(this.#centre[axis], reach, this.#size[axis] - reach);
      return Math.round(side / 2 - this.#centre[axis] * zoom);
    });
    const edges = [0, this.sides[0] ? Math.round(width * this.#split) : 0, width];
    const context = Object.assign(this.#canvas, { width, height }).getContext("2d");
    this.states = this.sides.map((side, index) => edges[index] < edges[index + 1] && this.#drawSide(context, side, edges.slice(index)));
    this.#divider.hidden = !this.sides[0];
    this.#divider.style.left = `${100 * this.#split}%`;
    this.#divider.ariaValueNow = Math.round(100 * this.#split);
    const lines = [...this.guides, ...this.#marked.map((area) => ({ area, style: "outline" }))];
    fill(this.#lines, lines.map(({ area, style }) => this.#place(el("div", { class: style }), area)));
    // The picture may have moved under a pointer that has not.
    if (this.#pointer) this.#probeAt(this.#placeUnder(this.#pointer));
    if (this.probe) this.#place(this.#crosshair, [...this.probe, ...this.probe.map((at) => at + 1)]);
    this.element.classList.toggle("zoomed", zoom > this.#fit);
    this.dispatchEvent(new Event("draw"));
  }

  #drawSide(context, { picture, overlay }, [left, right]) {
    const [{ zoom }, { height }, size, corner] = [this, this.#canvas, this.#size, this.#corner];
    const place = [...corner, ...size.map((side) => Math.round(side * zoom))];
    const drawSoon = () => (this.#frame ||= requestAnimationFrame(() => this.draw()));
    context.save();
    context.beginPath();
    context.rect(left, 0, right - left, height);
    context.clip();
    context.imageSmoothingEnabled = !Number.isInteger(zoom) && zoom < 4;
    context.imageSmoothingQuality = "high";
    const states = [picture.draw(context, { size, zoom, place }, drawSoon)];
    if (states[0] !== "loading") {
      Object.assign(context, { globalCompositeOperation: "destination-over", fillStyle: this.#chequers }).fillRect(...place);
    }
    if (overlay) {
      // The picture's own colours would falsify those of the legend.
      Object.assign(context, { globalCompositeOperation: "saturation", fillStyle: "#777" }).fillRect(...place);
      Object.assign(context, { globalCompositeOperation: "source-over", globalAlpha: this.opacity });
      states.push(overlay.draw(context, { size, zoom, place }, drawSoon));
    }
    context.restore();
    return states;
  }

  #place(element, area) {
    const [left, top, right, bottom] = area.map((at, side) => (this.#corner[side % 2] + at * this.zoom) / devicePixelRatio);
    Object.assign(element.style, { left: `${left}px`, top: `${top}px`, width: `${right - left}px`, height: `${bottom - top}px` });
    return element;
  }

  #pan(moved) {
    this.#centre = this.#centre.map((at, axis) => at - (moved[axis] * devicePixelRatio) / this.zoom);
    this.draw();
  }

  #probeAt(place, withCrosshair) {
    const inside = place?.every((at, axis) => at >= 0 && at < this.#size[axis]);
    this.probe = inside ? place.map(Math.floor) : null;
    this.#crosshair.hidden = !(inside && withCrosshair);
    this.dispatchEvent(new Event("probe"));
    if (!withCrosshair) return;
    this.#pointer = null;
    this.draw();
  }

  /** The view follows the crosshair, so the same keys move a zoomed picture. */
  #moveProbe(way, { shiftKey }) {
    const step = shiftKey ? 1 : Math.ceil((ARROW_STEP * devicePixelRatio) / this.zoom);
    const from = this.probe ?? this.#centre;
    this.#centre = from.map((at, axis) => clamp(Math.floor(at) + way[axis] * step, 0, this.#size[axis] - 1));
    this.#probeAt([...this.#centre], true);
  }

  #splitAt(fraction) {
    this.#split = clamp(fraction, 0, 1);
    this.draw();
  }

  /** The middle of the canvas's pixel under an event. */
  #onScreen({ clientX, clientY }) {
    return [clientX, clientY].map((at, axis) => Math.floor(at * devicePixelRatio) + 0.5 - this.#edges[axis]);
  }

  #placeUnder(event) {
    return this.#onScreen(event).map((at, axis) => (at - this.#corner[axis]) / this.zoom);
  }

  #losePointer() {
    if (this.#pointer) this.#probeAt((this.#pointer = null));
  }

  #fromMiddle(event) {
    return this.#onScreen(event).map((at, axis) => at - this.#screen[axis] / 2);
  }

  #listenToCanvas() {
    const follow = (event) => this.#splitAt(this.#onScreen(event)[0] / this.#screen[0]);
    onDrag(this.#divider, follow);
    onDrag(this.#canvas, (event, moved) => (this.zoom > this.#fit ? this.#pan(moved) : follow(event)));
    for (const type of ["pointerdown", "pointermove"]) {
      this.element.addEventListener(type, (event) => {
        this.#pointer = event;
        // A finger leaves no pointer to show the place.
        this.#probeAt(this.#placeUnder(event), event.pointerType === "touch");
      });
    }
    this.element.addEventListener("pointerleave", () => this.#losePointer());
    this.#canvas.addEventListener("dblclick", (event) => this.zoomTo(2 * this.zoom, this.#fromMiddle(event)));
    // A trackpad's pinch arrives as a wheel with Ctrl. A plain wheel is left to scroll the page.
    this.element.addEventListener("wheel", (event) => {
      if (!event.ctrlKey) return this.#losePointer();
      event.preventDefault();
      this.zoomTo(this.zoom * 2 ** clamp(-event.deltaY / 100, -0.5, 0.5), this.#fromMiddle(event));
    });
    const moves = Object.entries(ARROWS).map(([key, way]) => [key, (event) => this.#moveProbe(way, event)]);
    onKeys(this.#canvas, {
      ...Object.fromEntries(moves),
      "+": () => this.step(1),
      "=": () => this.step(1),
      "-": () => this.step(-1),
      0: () => this.zoomTo(null),
      1: () => this.zoomTo(1),
    });
  }

  #listenToDivider() {
    onKeys(this.#divider, {
      ArrowLeft: () => this.#splitAt(this.#split - 0.02),
      ArrowRight: () => this.#splitAt(this.#split + 0.02),
      Home: () => this.#splitAt(0),
      End: () => this.#splitAt(1),
    });
  }
}
