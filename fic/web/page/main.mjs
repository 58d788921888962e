/** Opens the page's file, and whatever the reader drops in. */

import { BlockTable, hasSignature } from "../fic.mjs";
import { toBlob } from "./base64.mjs";
import { Client } from "./client.mjs";
import { element, input, radio } from "./dom.mjs";
import { listenToStage } from "./gestures.mjs";
import { Inspector } from "./inspector.mjs";
import { Player } from "./player.mjs";
import { Stage } from "./stage.mjs";
import { showSummary } from "./summary.mjs";

/** @import { Score } from "./wording.mjs" */
/**
 * @typedef {object} Contents What document.py puts in the page. Files are base 64, or empty.
 * @property {string} name
 * @property {string} fic
 * @property {string} original
 * @property {string} jpeg
 * @property {Score[]} scores
 */

/** @type {Stage} */
let stage;
/** @type {{name: string, client: Client, player: Player, inspector: Inspector} | null} */
let current = null;
/** @type {Client | null} The file that is being opened. A later one takes its place. */
let opening = null;
/** @type {"gray" | "noise" | File} */
let seed = "noise";

/** @param {string} message */
function say(message) {
  element("message-text").textContent = message;
  element("message").hidden = !message;
}

/** @type {(name: string, error: unknown) => void} */
const report = (name, error) => say(`${name}: ${/** @type {Error} */ (error).message}.`);

/**
 * Show a .fic file. If it is bad, the one before it stays.
 * @param {File} file
 * @param {{original?: Blob, jpeg?: Blob}} references
 * @param {Score[]} scores
 */
async function open(file, references = {}, scores = []) {
  opening?.close();
  const client = new Client();
  opening = client;
  say("");
  element("stage").ariaBusy = "true";
  try {
    await client.open(file, references);
    const facts = await client.call("describe");
    await client.call("startFrom", seed);
    opening = null;
    current?.player.setPlaying(false);
    current?.client.close();

    // A table crosses from the worker as plain data.
    const tables = facts.tables.map((table) => Object.setPrototypeOf(table, BlockTable.prototype));
    stage.reset(facts);
    showSummary(file, facts, tables, scores);
    offerViews(references);
    if (facts.warning) say(`${file.name}: ${facts.warning}.`);
    const inspector = new Inspector(client, stage, tables, Boolean(references.original));
    const player = new Player(client, async (frame) => {
      stage.show(frame.bitmaps);
      await inspector.suggest();
      await inspector.paintPatches();
    });
    current = { name: file.name, client, player, inspector };
    element("main").inert = input("save").disabled = false;
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) player.goTo(Infinity);
    else player.play();
  } catch (error) {
    client.close();
    element("stage").ariaBusy = "false";
    report(file.name, error);
  }
}

/** @param {{original?: Blob, jpeg?: Blob}} references */
function offerViews({ original, jpeg }) {
  for (const [view, offered] of Object.entries({ original, jpeg, error: original })) {
    /** @type {HTMLElement} */ (radio("view", view).parentElement).hidden = !offered;
  }
  radio("view", "picture").checked = true;
}

/** @param {typeof seed} wanted */
async function startFrom(wanted) {
  if (!current) return;
  const { player } = current;
  try {
    await player.startFrom(wanted);
    seed = wanted;
    player.play();
  } catch (error) {
    report(wanted instanceof File ? wanted.name : wanted, error);
  }
  radio("seed", seed instanceof File ? "picture" : seed).checked = true;
}

/**
 * Open a file if it is a .fic, and else start from it.
 * @param {File | undefined} file
 */
async function take(file) {
  if (!file) return;
  say("");
  const start = new Uint8Array(await file.slice(0, 4).arrayBuffer());
  await (hasSignature(start) || /\.fic$/i.test(file.name) ? open(file) : startFrom(file));
}

/** @param {string} accept */
function askForFile(accept) {
  Object.assign(input("file"), { accept, value: "" }).click();
}

async function save() {
  if (!current) return;
  const { name, client } = current;
  input("save").disabled = true;
  try {
    const href = URL.createObjectURL(await client.call("png", input("smooth").checked));
    const download = `${name.replace(/\.[^.]*$/, "")}.decoded.png`;
    Object.assign(document.createElement("a"), { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } finally {
    input("save").disabled = false;
  }
}

function listen() {
  listenToStage(stage, {
    hover: (point) => current?.inspector.hover(point),
    click: (point, byMouse) => current?.inspector.click(point, byMouse),
    move: (dx, dy) => current?.inspector.move(dx, dy),
  });
  addEventListener("keydown", (event) => {
    if (event.key === ",") current?.player.step(-1);
    if (event.key === ".") current?.player.step(1);
    if (event.key === " " && (event.target === document.body || event.target === stage.canvas)) {
      event.preventDefault();
      current?.player.toggle();
    }
  });
  radio("seed", "gray").onclick = () => startFrom("gray");
  radio("seed", "noise").onclick = () => startFrom("noise");
  radio("seed", "picture").onclick = (event) => {
    event.preventDefault();
    askForFile("image/*");
  };
  // Phones offer no file at all if asked for an extension that they do not know.
  element("open").onclick = () => askForFile("");
  input("file").onchange = () => take(input("file").files?.[0]);
  element("save").onclick = save;
  element("dismiss").onclick = () => say("");

  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    element("drop").hidden = false;
  });
  addEventListener("dragleave", ({ relatedTarget }) => {
    if (!relatedTarget) element("drop").hidden = true;
  });
  addEventListener("drop", (event) => {
    event.preventDefault();
    element("drop").hidden = true;
    take(event.dataTransfer?.files[0]);
  });
  addEventListener("unhandledrejection", ({ reason }) => report(current?.name ?? "fic", reason));
}

export function showPage() {
  /** @type {Contents} */
  const { name, fic, original, jpeg, scores } = JSON.parse(element("contents").textContent);
  stage = new Stage();
  listen();
  const references = {
    original: original ? toBlob(original) : undefined,
    jpeg: jpeg ? toBlob(jpeg) : undefined,
  };
  open(new File([toBlob(fic)], name), references, scores);
}
