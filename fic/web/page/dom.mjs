/** Finding and making elements. Text always goes in as text, never as markup. */

/** @param {string} id */
export function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id */
export function input(id) {
  return /** @type {HTMLInputElement} */ (element(id));
}

/**
 * @param {string} name
 * @param {string} value
 */
export function radio(name, value) {
  const selector = `input[name="${name}"][value="${value}"]`;
  return /** @type {HTMLInputElement} */ (document.querySelector(selector));
}

/**
 * The value of a group of radio buttons.
 * @param {string} name
 */
export function chosen(name) {
  return /** @type {HTMLInputElement} */ (document.querySelector(`[name="${name}"]:checked`)).value;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, unknown>} properties
 * @param {(Node | string)[]} children
 */
export function make(tag, properties, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

/** @type {Set<string>} */
const tasks = new Set();

/**
 * Say whether a task is under way. The stage is busy while any is.
 * @param {"opening" | "rounds" | "edit" | "tiles"} task
 * @param {boolean} isRunning
 */
export function setBusy(task, isRunning) {
  if (isRunning) tasks.add(task);
  else tasks.delete(task);
  element("stage").ariaBusy = `${tasks.size > 0}`;
}

/** @param {HTMLCanvasElement | OffscreenCanvas} canvas */
export function contextOf(canvas) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}
