/** The chosen block and its domain, drawn over the picture. */

/** @import { Kind } from "../src/model/code.mjs" */
/** @import { Box, Point } from "./stage.mjs" */
/** @typedef {{range: Box, domain: Box | null, kind: Kind}} Outlines */

const RANGE_COLOUR = "#ff4f8b";
const DOMAIN_COLOUR = "#2fe0f7";

/** @type {(box: Box) => Point} */
export const middle = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });

/**
 * Outline a block and its domain, with an arrow from the domain if there is room for one.
 * @param {CanvasRenderingContext2D} context
 * @param {Outlines} outlines on the canvas
 */
export function drawMap(context, { range, domain, kind }) {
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
    // Corner by corner, as a far corner and a size would lose the near one to single precision.
    const [left, top, right, bottom] = [x - gap, y - gap, x + width + gap, y + height + gap];
    return new Path2D(`M${left} ${top}H${right}V${bottom}H${left}Z`);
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
