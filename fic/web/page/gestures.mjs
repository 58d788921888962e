/** Mouse, touch and keys on the stage. */

import { element } from "./dom.mjs";

/** @import { Point, Stage } from "./stage.mjs" */
/**
 * @typedef {object} Pointing What the reader does to blocks. Points are pixels of the picture.
 * @property {(point: Point) => void} hover
 * @property {(point: Point, byMouse: boolean) => void} click
 * @property {(dx: number, dy: number) => void} move
 */

/** A pointer that moves further than this, in CSS pixels, is dragging. */
const SLACK = 5;
const ZOOM_STEP = 2;
const DIVIDER_STEP = 0.05;
/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @param {Stage} stage
 * @param {Pointing} pointing
 */
export function listenToStage(stage, pointing) {
  listenToPointers(stage, pointing);
  listenToDivider(stage);
  const zoomIn = () => stage.magnify(ZOOM_STEP);
  const zoomOut = () => stage.magnify(1 / ZOOM_STEP);
  const fit = () => stage.moveTo(0);
  element("zoom-in").onclick = zoomIn;
  element("zoom-out").onclick = zoomOut;
  element("zoom-fit").onclick = fit;

  /** @type {Record<string, (() => void) | undefined>} */
  const zoomKeys = { "+": zoomIn, "=": zoomIn, "-": zoomOut, 0: fit };
  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    zoomKeys[event.key]?.();
    const arrow = ARROWS[event.key];
    const { target } = event;
    // Radio buttons and sliders have their own use for the arrows.
    if (!arrow || (target instanceof HTMLInputElement && target.type !== "checkbox")) return;
    event.preventDefault();
    pointing.move(...arrow);
  });
}

/**
 * @param {Stage} stage
 * @param {Pointing} pointing
 */
function listenToPointers(stage, pointing) {
  const { canvas } = stage;
  /** @type {Map<number, Point>} */
  const pressed = new Map();
  let dragged = false;
  const placeOf = (/** @type {MouseEvent} */ event) => ({ x: event.offsetX, y: event.offsetY });

  canvas.onpointerdown = (event) => {
    if (event.button) return;
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, placeOf(event));
    dragged = pressed.size > 1;
  };
  canvas.onpointermove = (event) => {
    const [from, to] = [pressed.get(event.pointerId), placeOf(event)];
    if (!from) return pointing.hover(stage.toPicture(to));
    dragged ||= distance(from, to) > SLACK;
    if (!dragged) return;
    const other = [...pressed.values()].find((point) => point !== from);
    pressed.set(event.pointerId, to);
    if (!other) return stage.transform(1, from, to);
    const factor = Math.max(distance(to, other), 1) / Math.max(distance(from, other), 1);
    stage.transform(factor, between(from, other), between(to, other));
  };
  canvas.onpointerup = (event) => {
    if (!pressed.delete(event.pointerId) || dragged) return;
    pointing.click(stage.toPicture(placeOf(event)), event.pointerType === "mouse");
  };
  canvas.onpointercancel = (event) => pressed.delete(event.pointerId);
  canvas.onwheel = (event) => {
    // With nothing left to zoom out of, the wheel scrolls the page.
    if (stage.fitted && event.deltaY > 0) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    stage.transform(2 ** (-pixels / (event.ctrlKey ? 100 : 300)), placeOf(event));
  };
}

/** @param {Stage} stage */
function listenToDivider(stage) {
  const divider = element("divider");
  divider.onpointerdown = (event) => divider.setPointerCapture(event.pointerId);
  divider.onpointermove = (event) => {
    if (!divider.hasPointerCapture(event.pointerId)) return;
    const { left, width } = stage.canvas.getBoundingClientRect();
    stage.divide((event.clientX - left) / width);
  };
  divider.onkeydown = (event) => {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    stage.divide(stage.split + DIVIDER_STEP * (arrow[0] - arrow[1]));
  };
}

/** @type {(a: Point, b: Point) => number} */
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** @type {(a: Point, b: Point) => Point} */
const between = (a, b) => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
