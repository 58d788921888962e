/** The canvas: the picture, panned and magnified, under the partition and one block's map. */

import { contextOf, element } from "./dom.mjs";

/** @import { Block, BlockTable } from "../fic.mjs" */
/** @typedef {{x: number, y: number}} Point */
/** @typedef {Point & {width: number, height: number}} Box */
/** @typedef {{range: Box, domain: Box | null, kind: Block["domain"]}} Outlines */

const RANGE_COLOUR = "#ff4f8b";
const DOMAIN_COLOUR = "#2fe0f7";
const TOP_ZOOM = 48;
/** From this zoom on, pixels are drawn as squares. */
const SHARP_ZOOM = 2.5;
/** Pixels of the partition, as little-endian RGBA. */
const EDGE = 0x80ffffff;
const EDGE_SHADOW = 0x38000000;
/** @type {Record<Block["domain"], number>} */
export const TINTS = {
  shrunk: 0,
  copy: 0x6030c8ff,
  border: 0x40e06070,
  luma: 0x6070d030,
  chroma: 0x60d060ff,
  none: 0x70201008,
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
  /** @type {{canvas: OffscreenCanvas, table: BlockTable, view: string} | null} */
  drawnPartition = null;
  pending = false;

  constructor() {
    new ResizeObserver(() => this.moveTo(this.fitted ? 0 : this.zoom)).observe(this.canvas);
  }

  /** @param {{width: number, height: number, pixelShape: number}} picture a new one */
  reset({ width, height, pixelShape }) {
    this.pixelShape = pixelShape;
    this.size = { width, height };
    this.outlines = null;
    this.show([]);
    element("stage").style.setProperty("--shape", `${(width * pixelShape) / height}`);
    this.moveTo(0);
  }

  get zoomAcross() {
    return this.zoom * this.pixelShape;
  }

  /** @param {ImageBitmap[]} bitmaps */
  show(bitmaps) {
    for (const bitmap of this.bitmaps) bitmap.close();
    this.bitmaps = bitmaps;
    element("divider").hidden = bitmaps.length < 2;
    this.divide(this.split);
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
    const fit = Math.min(clientWidth / width, clientHeight / height, TOP_ZOOM) || 1;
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
    element("zoom-fit").textContent = `${Math.round(100 * this.zoom)}%`;
    this.redraw();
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
   * Magnify about the chosen block if it is in sight, or else about the middle.
   * @param {number} factor
   */
  magnify(factor) {
    const range = this.outlines?.range;
    this.moveTo(this.zoom * factor, range && this.inSight(range) ? middle(range) : this.centre);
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
    context.scale(canvas.width / clientWidth, canvas.height / clientHeight);
    context.imageSmoothingEnabled = this.zoom < SHARP_ZOOM;
    context.imageSmoothingQuality = "medium";

    const { x, y, width, height } = this.toCanvas({ x: 0, y: 0, ...this.size });
    context.fillStyle = checkerboard(context);
    this.bitmaps.forEach((bitmap, side) => {
      context.save();
      context.beginPath();
      context.rect(side * this.split * clientWidth, 0, clientWidth, clientHeight);
      context.clip();
      context.fillRect(x + 1, y + 1, width - 2, height - 2);
      context.drawImage(bitmap, x, y, width, height);
      context.restore();
    });
    if (this.partition) {
      context.drawImage(this.partitionLayer(this.partition), 0, 0, clientWidth, clientHeight);
    }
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
   * Mark each pixel of the canvas whose neighbour is in another block, and tint the blocks by their
   * kind of domain. The cost is that of the canvas, however many blocks there are.
   * @param {BlockTable} table
   */
  partitionLayer(table) {
    const { width, height, clientWidth } = this.canvas;
    const view = [width, height, this.zoom, this.centre.x, this.centre.y].join();
    if (this.drawnPartition?.table === table && this.drawnPartition.view === view) {
      return this.drawnPartition.canvas;
    }
    const { layout } = table;
    const corner = this.toPicture({ x: 0, y: 0 });
    const pitch = clientWidth / width;
    /** @type {(count: number, start: number, side: number, zoom: number) => Int32Array} */
    const places = (count, start, side, zoom) =>
      Int32Array.from({ length: count }, (_, at) => {
        const place = start + ((at + 0.5) * pitch) / zoom;
        return place >= 0 && place < side ? place / layout.reduction : -1;
      });
    const columns = places(width, corner.x, this.size.width, this.zoomAcross);
    const rows = places(height, corner.y, this.size.height, this.zoom);

    const image = new ImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    const above = new Int32Array(width).fill(-1);
    for (let y = 0; y < height; y++) {
      if (rows[y] < 0) continue;
      for (let x = 0, left = -1, fill = 0; x < width; x++) {
        if (columns[x] < 0) continue;
        const index = table.indexAt(columns[x], rows[y]);
        const at = y * width + x;
        if (index !== left) fill = TINTS[table.at(index).domain];
        if (index !== left || index !== above[x]) pixels[at] = EDGE;
        else if (pixels[at - 1] === EDGE || pixels[at - width] === EDGE) pixels[at] = EDGE_SHADOW;
        else pixels[at] = fill;
        left = above[x] = index;
      }
    }
    const canvas = new OffscreenCanvas(width, height);
    contextOf(canvas).putImageData(image, 0, 0);
    this.drawnPartition = { canvas, table, view };
    return canvas;
  }
}

/** @type {(box: Box) => Point} */
const middle = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });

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

/**
 * Outline a block and its domain, with an arrow from the domain if there is room for one.
 * @param {CanvasRenderingContext2D} context
 * @param {Outlines} outlines on the canvas
 */
function drawMap(context, { range, domain, kind }) {
  /** @type {(path: Path2D, colour: string) => void} */
  const stroke = (path, colour) => {
    context.lineJoin = context.lineCap = "round";
    context.lineWidth = 5;
    context.strokeStyle = "#000a";
    context.stroke(path);
    context.lineWidth = 2.5;
    context.strokeStyle = colour;
    context.stroke(path);
  };
  /** @type {(box: Box, gap: number) => Path2D} */
  const outline = ({ x, y, width, height }, gap) => {
    const path = new Path2D();
    path.rect(x - gap, y - gap, width + 2 * gap, height + 2 * gap);
    return path;
  };
  // A domain that touches its block, or lies under it, is drawn just outside it.
  const around = 5;
  if (kind === "border") {
    const { x, y, width, height } = range;
    stroke(new Path2D(`M${x - around} ${y + height}V${y - around}H${x + width}`), DOMAIN_COLOUR);
  } else if (domain) {
    stroke(outline(domain, kind === "luma" || kind === "chroma" ? around : 1), DOMAIN_COLOUR);
    stroke(arrow(domain, range), "#fff");
  }
  stroke(outline(range, 1), RANGE_COLOUR);
}

/**
 * @param {Box} from
 * @param {Box} to
 */
function arrow(from, to) {
  const [gap, head] = [7, 8];
  const [start, end] = [middle(from), middle(to)];
  const length = Math.hypot(end.x - start.x, end.y - start.y);
  const [dx, dy] = [(end.x - start.x) / length, (end.y - start.y) / length];
  const reach = (/** @type {Box} */ box) =>
    gap + Math.min(box.width / Math.abs(dx), box.height / Math.abs(dy)) / 2;
  const [tail, tip] = [reach(from), length - reach(to)];
  const path = new Path2D();
  if (!(tip - tail > head)) return path;
  /** @type {(along: number, aside: number) => [number, number]} */
  const at = (along, aside) => [
    start.x + along * dx - aside * dy,
    start.y + along * dy + aside * dx,
  ];
  for (const [along, aside] of [
    [tail, 0],
    [tip - head, 5],
    [tip - head, -5],
  ]) {
    path.moveTo(...at(along, aside));
    path.lineTo(...at(tip, 0));
  }
  return path;
}
