/** Mouse, touch and keys on the stage. */

import { element } from "./dom.mjs";

/** @import { Editor } from "./editor.mjs" */
/** @import { Inspector } from "./inspector.mjs" */
/** @import { Player } from "./player.mjs" */
/** @import { Point, Stage } from "./stage.mjs" */
/** @typedef {{inspector: Inspector, player: Player, editor: Editor | null}} Tools Of the open file. */

/** A pointer that moves further than this, in CSS pixels, is dragging. */
const SLACK = 5;
const ZOOM_STEP = 2;
/** Shares of the canvas. */
const PAN_STEP = 0.125;
const DIVIDER_STEP = 0.05;
/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
/** @type {Record<string, [number, number] | undefined>} */
const DOMAIN_KEYS = { a: [-1, 0], d: [1, 0], w: [0, -1], s: [0, 1] };

/**
 * @param {Stage} stage
 * @param {Tools} tools
 */
export function listenToStage(stage, tools) {
  listenToPointers(stage, tools);
  listenToDivider(stage);
  element("zoom-in").onclick = () => stage.magnify(ZOOM_STEP);
  element("zoom-out").onclick = () => stage.magnify(1 / ZOOM_STEP);
  element("zoom-fit").onclick = () => stage.moveTo(0);
  document.onkeydown = (event) => {
    const action = event.defaultPrevented ? undefined : actionOf(event, stage, tools);
    if (action) event.preventDefault();
    action?.();
  };
}

/**
 * What a key does, unless it is for the browser or for the control that has the focus.
 * @type {(event: KeyboardEvent, stage: Stage, tools: Tools) => (() => void) | undefined}
 */
function actionOf(event, stage, { inspector, player, editor }) {
  const { key, shiftKey, altKey } = event;
  const target = /** @type {HTMLElement} */ (event.target);
  if (event.ctrlKey || event.metaKey || altKey) {
    return key.toLowerCase() === "z" && !shiftKey && !altKey ? () => editor?.undo() : undefined;
  }
  if (target.matches("select, [type=number]")) return;
  const [arrow, nudge] = [ARROWS[key], DOMAIN_KEYS[key.toLowerCase()]];
  if (arrow && target.matches("[type=radio], [type=range]")) return;
  if (arrow && shiftKey) return () => stage.pan(PAN_STEP * arrow[0], PAN_STEP * arrow[1]);
  if (arrow) return () => inspector.move(...arrow);
  if (nudge) return () => editor?.nudgeDomain(...nudge);
  if (key === " " && target.matches("body, canvas")) return () => player.toggle();
  return {
    "+": () => stage.magnify(ZOOM_STEP),
    "=": () => stage.magnify(ZOOM_STEP),
    "-": () => stage.magnify(1 / ZOOM_STEP),
    0: () => stage.moveTo(0),
    ",": () => player.step(-1),
    ".": () => player.step(1),
  }[key];
}

/**
 * @param {Stage} stage
 * @param {Tools} tools
 */
function listenToPointers(stage, { inspector, editor }) {
  const { canvas } = stage;
  /** @type {Map<number, Point>} */
  const pressed = new Map();
  let dragged = false;
  /** @type {Point | null} While a domain is dragged: where it is gripped, from its corner. */
  let grip = null;
  /** @type {(place: Point) => Point | null} A domain that fills the canvas leaves it to panning. */
  const gripAt = (place) => {
    const domain = inspector.isChosen && editor?.hasDomain && stage.outlines?.domain;
    if (!domain || !stage.isSmall(domain)) return null;
    const { x, y } = minus(stage.toPicture(place), domain);
    return x >= 0 && y >= 0 && x < domain.width && y < domain.height ? { x, y } : null;
  };
  const placeOf = (/** @type {MouseEvent} */ event) => ({ x: event.offsetX, y: event.offsetY });

  canvas.onpointerdown = (event) => {
    if (event.button) return;
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, placeOf(event));
    dragged = pressed.size > 1;
    grip = dragged ? null : gripAt(placeOf(event));
  };
  // A finger on the domain moves it, and does not scroll the page.
  canvas.ontouchmove = (event) => grip && event.preventDefault();
  canvas.onpointermove = (event) => {
    const [from, to] = [pressed.get(event.pointerId), placeOf(event)];
    if (!from) {
      inspector.hover(stage.toPicture(to));
      canvas.style.cursor = gripAt(to) ? "move" : "";
      return;
    }
    dragged ||= distance(from, to) > SLACK;
    if (!dragged) return;
    if (grip) return editor?.dragDomain(minus(stage.toPicture(to), grip));
    const other = [...pressed.values()].find((point) => point !== from);
    pressed.set(event.pointerId, to);
    if (!other) return stage.transform(1, from, to);
    const factor = Math.max(distance(to, other), 1) / Math.max(distance(from, other), 1);
    stage.transform(factor, between(from, other), between(to, other));
  };
  const release = (/** @type {PointerEvent} */ event) => {
    editor?.edits.finish();
    return pressed.delete(event.pointerId);
  };
  canvas.onpointerup = (event) => {
    if (!release(event) || dragged) return;
    inspector.click(stage.toPicture(placeOf(event)), event.pointerType === "mouse");
  };
  canvas.onpointercancel = release;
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

/** @type {(a: Point, b: Point) => Point} */
const minus = (a, b) => ({ x: a.x - b.x, y: a.y - b.y });

/** @type {(a: Point, b: Point) => number} */
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** @type {(a: Point, b: Point) => Point} */
const between = (a, b) => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
