/** The canvas: the picture or its deep zoom, under the partition and one block's map. */

import { contextOf, element, input } from "./dom.mjs";
import { drawMap, middle } from "./outlines.mjs";
import { partitionLayer } from "./partition.mjs";
import { Tiles } from "./tiles.mjs";
import { magnification } from "./wording.mjs";

/** @import { BlockTable } from "../src/model/blocks.mjs" */
/** @import { Outlines } from "./outlines.mjs" */
/** @import { Source } from "./tiles.mjs" */
/** @typedef {{x: number, y: number}} Point */
/** @typedef {Point & {width: number, height: number}} Box */

const TOP_ZOOM = 2 ** 16;
/** A tiny picture is fitted at no more than this. */
const TOP_FIT = 48;
/** From this zoom on, plain pixels are drawn as squares. */
const SHARP_ZOOM = 2.5;
/** From this zoom on, the stage says why the maps are not drawing. */
const HINT_ZOOM = 8;
const ZOOM_TAGS = {
  deep: "This detail is the code’s own, and not the scene’s. It goes flat where the maps run out.",
  waiting:
    "These are plain pixels. Deep zoom needs the Picture view, and rounds that have settled.",
};

export class Stage {
  canvas = /** @type {HTMLCanvasElement} */ (element("canvas"));
  size = { width: 1, height: 1 };
  /** @type {ImageBitmap[]} One, or the two sides of the divider. */
  bitmaps = [];
  /** The divider's place, as a share of the canvas's width. */
  split = 0.5;
  /** @type {BlockTable | null} */
  partition = null;
  /** @type {Outlines | null} In pixels of the picture. */
  outlines = null;
  /** A pixel's width against its height. */
  pixelShape = 1;
  /** The height of a pixel of the picture, in CSS pixels. */
  zoom = 1;
  fitted = true;
  /** The point of the picture that is in the middle of the canvas. */
  centre = { x: 0, y: 0 };
  tiles = new Tiles(() => this.redraw());
  /** @type {{canvas: OffscreenCanvas, view: string} | null} */
  drawnPartition = null;
  pending = false;

  constructor() {
    new ResizeObserver(() => this.moveTo(this.fitted ? 0 : this.zoom)).observe(this.canvas);
    input("deep").onchange = () => this.wantTiles();
  }

  /** @param {{width: number, height: number, pixelShape: number}} picture a new one */
  reset({ width, height, pixelShape }) {
    this.pixelShape = pixelShape;
    this.size = { width, height };
    this.outlines = null;
    this.show([], null);
    this.tiles = new Tiles(() => this.redraw()); // the old ones may wait for a closed worker
    element("stage").style.setProperty("--shape", `${(width * pixelShape) / height}`);
    this.moveTo(0);
  }

  get zoomAcross() {
    return this.zoom * this.pixelShape;
  }

  /** The box of the picture that the canvas covers. */
  get view() {
    const { clientWidth, clientHeight } = this.canvas;
    const corner = this.toPicture({ x: 0, y: 0 });
    return { ...corner, width: clientWidth / this.zoomAcross, height: clientHeight / this.zoom };
  }

  /** How many times the maps halve a pixel at this zoom, or 0 if plain pixels are shown. */
  get depth() {
    if (this.fitted || !this.tiles.source || !input("deep").checked) return 0;
    return Math.max(Math.round(Math.log2(Math.min(this.zoom, this.zoomAcross))), 0);
  }

  wantTiles() {
    this.tiles.want(this.view, this.depth, this.size);
    const isMissed =
      input("deep").checked && !this.fitted && this.zoom >= HINT_ZOOM && !this.tiles.source;
    element("zoom-tag").textContent = this.depth
      ? ZOOM_TAGS.deep
      : isMissed
        ? ZOOM_TAGS.waiting
        : "";
    this.redraw();
  }

  /** @param {BlockTable | null} table */
  showPartition(table) {
    this.partition = table;
    this.drawnPartition = null;
    this.redraw();
  }

  /**
   * @param {ImageBitmap[]} bitmaps
   * @param {Source | null} source of their deep zoom, if they have one
   */
  show(bitmaps, source) {
    for (const bitmap of this.bitmaps) bitmap.close();
    this.bitmaps = bitmaps;
    element("divider").hidden = bitmaps.length < 2;
    this.divide(this.split);
    this.tiles.reset(source);
    this.wantTiles();
  }

  /** @param {number} split */
  divide(split) {
    this.split = Math.min(Math.max(split, 0), 1);
    element("divider").style.left = `${100 * this.split}%`;
    element("divider").ariaValueNow = `${Math.round(100 * this.split)}`;
    this.redraw();
  }

  /**
   * Set the view, as far as that keeps the picture on the canvas. A zoom of 0 fits it.
   * @param {number} zoom
   */
  moveTo(zoom, centre = this.centre) {
    const { clientHeight } = this.canvas;
    const clientWidth = this.canvas.clientWidth / this.pixelShape;
    const { width, height } = this.size;
    const fit = Math.min(clientWidth / width, clientHeight / height, TOP_FIT) || 1;
    this.zoom = Math.min(Math.max(zoom, fit), TOP_ZOOM);
    this.fitted = this.zoom === fit;
    /** @type {(wanted: number, side: number, room: number) => number} */
    const hold = (wanted, side, room) => {
      const half = Math.min(room / this.zoom, side) / 2;
      return Math.min(Math.max(wanted, half), side - half);
    };
    this.centre = {
      x: hold(centre.x, width, clientWidth),
      y: hold(centre.y, height, clientHeight),
    };
    this.canvas.classList.toggle("magnified", !this.fitted);
    element("zoom-fit").textContent = magnification(this.zoom);
    this.wantTiles();
  }

  /**
   * Magnify by a factor, and bring what was at one point of the canvas to another.
   * @param {number} factor
   * @param {Point} from
   */
  transform(factor, from, to = from) {
    const anchor = this.toPicture(from);
    this.moveTo(this.zoom * factor);
    const landed = this.toPicture(to);
    const { x, y } = this.centre;
    this.moveTo(this.zoom, { x: x + anchor.x - landed.x, y: y + anchor.y - landed.y });
  }

  /**
   * Magnify about the chosen block if it is in sight and small, or else about the middle.
   * @param {number} factor
   */
  magnify(factor) {
    const range = this.outlines?.range;
    const aims = range && this.inSight(range) && this.isSmall(range);
    this.moveTo(this.zoom * factor, aims ? middle(range) : this.centre);
  }

  /** @type {(across: number, down: number) => void} In shares of the canvas. */
  pan(across, down) {
    const { centre, view } = this;
    this.moveTo(this.zoom, { x: centre.x + across * view.width, y: centre.y + down * view.height });
  }

  /**
   * Whether a box of the picture leaves most of the canvas free.
   * @param {Box} box
   */
  isSmall({ width, height }) {
    return 2 * width * height < this.view.width * this.view.height;
  }

  /** @param {Box} box */
  reveal(box) {
    if (!this.inSight(box)) this.moveTo(this.zoom, middle(box));
  }

  /** @param {Box} box */
  inSight(box) {
    const { x, y } = middle(this.toCanvas(box));
    return x >= 0 && y >= 0 && x <= this.canvas.clientWidth && y <= this.canvas.clientHeight;
  }

  /** @type {(point: Point) => Point} */
  toPicture({ x, y }) {
    return {
      x: this.centre.x + (x - this.canvas.clientWidth / 2) / this.zoomAcross,
      y: this.centre.y + (y - this.canvas.clientHeight / 2) / this.zoom,
    };
  }

  /** @type {(box: Box) => Box} */
  toCanvas({ x, y, width, height }) {
    return {
      x: (x - this.centre.x) * this.zoomAcross + this.canvas.clientWidth / 2,
      y: (y - this.centre.y) * this.zoom + this.canvas.clientHeight / 2,
      width: width * this.zoomAcross,
      height: height * this.zoom,
    };
  }

  redraw() {
    if (this.pending) return;
    this.pending = true;
    requestAnimationFrame(() => {
      this.pending = false;
      this.draw();
    });
  }

  draw() {
    const { canvas } = this;
    const { clientWidth, clientHeight } = canvas;
    if (!clientWidth || !clientHeight) return;
    canvas.width = Math.round(clientWidth * devicePixelRatio);
    canvas.height = Math.round(clientHeight * devicePixelRatio);
    const context = contextOf(canvas);
    context.scale(devicePixelRatio, devicePixelRatio);
    context.imageSmoothingQuality = "medium";
    context.fillStyle = checkerboard(context);

    const { depth } = this;
    const whole = { x: 0, y: 0, ...this.size };
    context.imageSmoothingEnabled = depth > 0 || this.zoom < SHARP_ZOOM;
    this.bitmaps.forEach((bitmap, side) => {
      this.paint(context, bitmap, whole, side * this.split * clientWidth);
    });
    for (const { bitmap, box } of this.tiles.upTo(depth)) this.paint(context, bitmap, box, 0);
    if (this.partition) this.paintPartition(context, this.partition);
    if (this.outlines) {
      const { range, domain, kind } = this.outlines;
      drawMap(context, {
        range: this.toCanvas(range),
        domain: domain && this.toCanvas(domain),
        kind,
      });
    }
  }

  /**
   * Paint what is in sight of a bitmap. All of it might be millions of pixels wide.
   * @param {CanvasRenderingContext2D} context
   * @param {ImageBitmap} bitmap
   * @param {Box} box where it lies in the picture
   * @param {number} from the column of the canvas at which to begin
   */
  paint(context, bitmap, box, from) {
    const { x, y, width, height } = this.toCanvas(box);
    const across = visibleSpan(x, width, bitmap.width, this.canvas.clientWidth);
    const down = visibleSpan(y, height, bitmap.height, this.canvas.clientHeight);
    if (across.count <= 0 || down.count <= 0) return;
    const place = /** @type {const} */ ([across.start, down.start, across.length, down.length]);
    context.save();
    context.beginPath();
    context.rect(from, 0, this.canvas.clientWidth, this.canvas.clientHeight);
    context.clip();
    context.fillRect(...place);
    context.drawImage(bitmap, across.first, down.first, across.count, down.count, ...place);
    context.restore();
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {BlockTable} table
   */
  paintPartition(context, table) {
    const { width, height, clientWidth, clientHeight } = this.canvas;
    const { view, size } = this;
    const key = JSON.stringify([width, height, view]);
    /** @type {(count: number, start: number, length: number, side: number) => Int32Array} */
    const places = (count, start, length, side) =>
      Int32Array.from({ length: count }, (_, at) => {
        const place = start + ((at + 0.5) / count) * length;
        return place >= 0 && place < side ? place / table.layout.reduction : -1;
      });
    if (this.drawnPartition?.view !== key) {
      const columns = places(width, view.x, view.width, size.width);
      const rows = places(height, view.y, view.height, size.height);
      this.drawnPartition = { canvas: partitionLayer(table, columns, rows), view: key };
    }
    // The picture turns gray, so that only the tints have a hue.
    const whole = this.toCanvas({ x: 0, y: 0, ...size });
    context.save();
    context.globalCompositeOperation = "saturation";
    context.fillStyle = "#000";
    context.fillRect(
      Math.max(whole.x, 0),
      Math.max(whole.y, 0),
      Math.min(whole.width, clientWidth),
      Math.min(whole.height, clientHeight),
    );
    context.restore();
    context.drawImage(this.drawnPartition.canvas, 0, 0, clientWidth, clientHeight);
  }
}

/**
 * Along one axis, the pixels of a bitmap that are on the canvas, and where they go. Their ends lie
 * on whole pixels of the screen, so that tiles meet without a seam.
 * @param {number} start of the bitmap on the canvas
 * @param {number} length of the bitmap on the canvas
 * @param {number} pixels of the bitmap
 * @param {number} room on the canvas
 */
function visibleSpan(start, length, pixels, room) {
  const pitch = length / pixels;
  const first = Math.max(Math.floor(-start / pitch) - 1, 0);
  const end = Math.min(Math.ceil((room - start) / pitch) + 1, pixels);
  const [near, far] = [first, end].map(
    (pixel) => Math.round((start + pixel * pitch) * devicePixelRatio) / devicePixelRatio,
  );
  return { first, count: end - first, start: near, length: far - near };
}

/**
 * What shows through a transparent picture.
 * @param {CanvasRenderingContext2D} context
 */
function checkerboard(context) {
  const side = 8;
  const tile = contextOf(new OffscreenCanvas(2 * side, 2 * side));
  tile.fillStyle = "#ccc";
  tile.fillRect(0, 0, 2 * side, 2 * side);
  tile.fillStyle = "#aaa";
  for (const start of [0, side]) tile.fillRect(start, start, side, side);
  return context.createPattern(tile.canvas, "repeat") ?? "#ccc";
}
