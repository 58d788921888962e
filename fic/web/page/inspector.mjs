/** The chosen block: its outlines on the stage, and the panel that follows its map. */

import { coalesced } from "./client.mjs";
import { contextOf, element, input, make } from "./dom.mjs";
import { showLegend } from "./partition.mjs";
import { domainBox, patchPixels, scaled } from "./patches.mjs";
import { describeBlock, PLANE_NAMES } from "./wording.mjs";

/** @import { Block, BlockTable } from "../src/model/blocks.mjs" */
/** @import { PatchName } from "./patches.mjs" */
/** @import { Client } from "./client.mjs" */
/** @import { Point, Stage } from "./stage.mjs" */

const HINTS = {
  touch: "Tap a block. Pinch to magnify, and drag to pan.",
  free: "Point at a block, or use the arrow keys. Click to hold it, and scroll to magnify.",
  held: "This block is held. Click it again to let go.",
};

/** How many patches the panel holds. */
const PATCH_ROOM = 6;

const hasMouse = () => matchMedia("(hover: hover)").matches;

export class Inspector {
  plane = 0;
  /** @type {Point | null} The pixel of the picture that is pointed at. */
  point = null;
  index = -1;
  held = false;
  /** @type {Map<PatchName, HTMLCanvasElement>} */
  canvases = new Map();
  /** Called when the block has been shown, anew or for the first time. */
  onShow = () => {};

  /**
   * @param {Client} client
   * @param {Stage} stage
   * @param {BlockTable[]} tables
   * @param {boolean} hasOriginal
   */
  constructor(client, stage, tables, hasOriginal) {
    this.hasOriginal = hasOriginal;
    this.client = client;
    this.stage = stage;
    this.tables = tables;
    element("planes").hidden = tables.length < 2;
    element("planes").replaceChildren(
      ...tables.map((_, plane) => {
        const onchange = () => this.choosePlane(plane);
        const button = make("input", { type: "radio", name: "plane", checked: !plane, onchange });
        return make("label", {}, button, make("span", {}, PLANE_NAMES[plane]));
      }),
    );
    input("partition").onchange = () => this.showPartition();
    element("story").textContent =
      "The picture is cut into blocks. Choose one to see how it is made.";
    element("patches").replaceChildren();
    this.hold(false);
    this.showPartition();
  }

  get table() {
    return this.tables[this.plane];
  }

  /** Whether the block stays as the pointer moves. */
  get isChosen() {
    return this.held || !hasMouse();
  }

  get block() {
    return this.index < 0 ? null : this.table.at(this.index);
  }

  /** Show the block and the partition again, as the tables have changed. */
  refresh() {
    this.showPartition();
    if (this.block) this.show(this.block);
  }

  showPartition() {
    this.stage.showPartition(input("partition").checked ? this.table : null);
    element("legend").hidden = !this.stage.partition;
    if (this.stage.partition) showLegend(this.table);
  }

  /** @param {number} plane */
  choosePlane(plane) {
    this.plane = plane;
    this.index = -1;
    this.showPartition();
    if (this.point) this.pointAt(this.point);
  }

  /** @param {boolean} held */
  hold(held) {
    this.held = held;
    element("hint").textContent = HINTS[hasMouse() ? (held ? "held" : "free") : "touch"];
  }

  /** @param {Point} point */
  hover(point) {
    if (!this.held) this.pointAt(point);
  }

  /**
   * @param {Point} point
   * @param {boolean} byMouse
   */
  click(point, byMouse) {
    const before = this.index;
    const hit = this.pointAt(point);
    this.hold(byMouse && hit && !(this.held && this.index === before));
  }

  /**
   * Go to the next block in a direction.
   * @param {number} dx
   * @param {number} dy
   */
  move(dx, dy) {
    const range = this.point && this.stage.outlines?.range;
    /** @type {(step: number, now: number, start: number, side: number) => number} */
    const next = (step, now, start, side) => (step < 0 ? start - 1 : step ? start + side : now);
    const { x, y } = this.point ?? this.stage.centre;
    this.pointAt(
      range
        ? { x: next(dx, x, range.x, range.width), y: next(dy, y, range.y, range.height) }
        : { x, y },
    );
    if (this.stage.outlines) this.stage.reveal(this.stage.outlines.range);
  }

  /** Choose a block that shows the idea well, unless the reader has chosen one. */
  async suggest() {
    if (this.point) return;
    const { table } = this;
    const block = table.at(await this.client.call("example", this.plane));
    if (!this.point) this.pointAt(scaled(block, table.layout.reduction));
  }

  /**
   * @param {Point} point
   * @returns {boolean} whether it is in the picture
   */
  pointAt(point) {
    const { width, height } = this.stage.size;
    if (point.x < 0 || point.y < 0 || point.x >= width || point.y >= height) return false;
    const { reduction } = this.table.layout;
    const index = this.table.indexAt(point.x / reduction, point.y / reduction);
    this.point = point;
    if (index !== this.index) {
      this.index = index;
      this.show(this.table.at(index));
    }
    return true;
  }

  /** @param {Block} block */
  show(block) {
    const { reduction } = this.table.layout;
    const domain = domainBox(block);
    this.stage.outlines = {
      range: scaled(block, reduction),
      domain: domain && scaled(domain, reduction),
      kind: block.domain,
    };
    this.stage.redraw();

    const { story, captions } = describeBlock(block, this.table.layout);
    if (this.hasOriginal && captions.length < PATCH_ROOM) {
      captions.push(["original", "Original", "before coding"]);
    }
    const before = this.canvases;
    this.canvases = new Map();
    element("story").textContent = story;
    element("patches").replaceChildren(
      ...captions.map(([name, title, numbers]) => {
        // Until it is painted, a canvas keeps its last picture, so that the panel does not flicker.
        const canvas = before.get(name) ?? make("canvas", { width: 1, height: 1 });
        this.canvases.set(name, canvas);
        return make(
          "li",
          { className: name },
          canvas,
          make("b", {}, title),
          make("span", {}, numbers),
        );
      }),
    );
    this.paintPatches();
    this.onShow();
  }

  /** Fill the panel from the picture as it is in this round. */
  paintPatches = coalesced(async () => {
    if (this.index < 0) return;
    const { canvases } = this;
    const patches = await this.client.call("patches", this.plane, this.index);
    for (const [name, canvas] of canvases) {
      const patch = patches[name];
      if (!patch) continue;
      canvas.width = patch.width;
      canvas.height = patch.height;
      contextOf(canvas).putImageData(new ImageData(patchPixels(patch), patch.width), 0, 0);
    }
  });
}
