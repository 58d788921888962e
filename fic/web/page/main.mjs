/** Opens the page's file, and whatever the reader drops in. */

import { hasSignature } from "../src/bitstream/container.mjs";
import { BlockTable } from "../src/model/blocks.mjs";
import { toBytes } from "./base64.mjs";
import { bitmapOf } from "./bitmaps.mjs";
import { Client, coalesced } from "./client.mjs";
import { element, input, make, radio, setBusy } from "./dom.mjs";
import { Editor } from "./editor.mjs";
import { listenToStage } from "./gestures.mjs";
import { Inspector } from "./inspector.mjs";
import { isMotionUnwanted, Player } from "./player.mjs";
import { Stage } from "./stage.mjs";
import { showSummary } from "./summary.mjs";
import { tableText } from "./table.mjs";

/** @import { Source } from "./tiles.mjs" */
/** @import { Score } from "./wording.mjs" */
/** @import { Bytes, OpenFile } from "./worker.mjs" */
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
/** @type {{name: string, client: Client, player: Player, tables: BlockTable[]} | null} */
let current = null;
/** @type {Client | null} The file that is being opened. A later one takes its place. */
let opening = null;
/** @type {"gray" | "noise" | ImageBitmap} */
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
 * @param {string} name
 * @param {Bytes} bytes
 * @param {OpenFile["references"]} references
 * @param {Score[]} scores
 */
async function open(name, bytes, references = {}, scores = []) {
  opening?.close();
  const client = new Client();
  opening = client;
  say("");
  setBusy("opening", true);
  try {
    await client.open(bytes, references);
    const facts = await client.call("describe");
    await client.call("startFrom", seed);
    opening = null;
    current?.player.setPlaying(false);
    current?.client.close();
    for (const task of /** @type {const} */ (["rounds", "edit", "tiles"])) setBusy(task, false);

    // A table crosses from the worker as plain data.
    const tables = facts.planes.map(({ blocks }) =>
      Object.setPrototypeOf(blocks, BlockTable.prototype),
    );
    stage.reset(facts);
    showSummary({ name, size: bytes.length }, facts, tables, scores);
    offerViews(references);
    showSeed();
    if (facts.warning) say(`${name}: ${facts.warning}.`);
    const inspector = new Inspector(client, stage, tables, Boolean(references.original));
    const player = newPlayer(client, inspector);
    const isPure = facts.mode !== "hybrid";
    const editor = isPure ? new Editor(facts.planes, inspector, follower(player, tables)) : null;
    element("editor").hidden = element("save-table").hidden = !isPure;
    listenToStage(stage, { inspector, player, editor });
    current = { name, client, player, tables };
    element("main").inert = input("save").disabled = false;
    if (isMotionUnwanted()) player.goTo(Infinity);
    else player.play();
  } catch (error) {
    client.close();
    report(name, error);
  } finally {
    setBusy("opening", false);
  }
}

/** @type {(client: Client, inspector: Inspector) => Player} */
function newPlayer(client, inspector) {
  /** @type {Player["onFrame"]} */
  const onFrame = async ({ pictures, converged }, view, smoothed) => {
    const bitmaps = await Promise.all(pictures.map(bitmapOf));
    /** @type {Source} */
    const source = (box, depth) => client.call("tile", box, depth, smoothed);
    stage.show(bitmaps, converged && view === "picture" ? source : null);
    await inspector.suggest();
    await inspector.paintPatches();
  };
  return new Player(client, onFrame, { isDemonstration: inspector.table.layout.predicted });
}

/**
 * Make the function that has the picture follow the tables after an edit.
 * @type {(player: Player, tables: BlockTable[]) => () => void}
 */
function follower(player, tables) {
  return coalesced(async () => {
    // The rounds start from the picture before the edit, which is none of the seeds on offer.
    for (const value of ["gray", "noise", "picture"]) radio("seed", value).checked = false;
    setBusy("edit", true);
    try {
      await player.follow(tables.map(({ fields }) => fields));
    } finally {
      setBusy("edit", false);
    }
  });
}

/** @param {OpenFile["references"]} references */
function offerViews({ original, jpeg }) {
  for (const [view, offered] of Object.entries({ original, jpeg, error: original })) {
    /** @type {HTMLElement} */ (radio("view", view).parentElement).hidden = !offered;
  }
  radio("view", "picture").checked = true;
}

function showSeed() {
  radio("seed", typeof seed === "string" ? seed : "picture").checked = true;
}

/**
 * @param {string} name
 * @param {typeof seed} wanted
 */
async function startFrom(name, wanted) {
  if (!current) return;
  const { player } = current;
  try {
    await player.startFrom(wanted);
    seed = wanted;
    player.play();
  } catch (error) {
    report(name, error);
  }
  showSeed();
}

/**
 * Open a file if it is a .fic, and else start from it.
 * @param {File | undefined} file
 */
async function take(file) {
  if (!file) return;
  say("");
  try {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const isFic = hasSignature(bytes) || /\.fic$/i.test(file.name);
    await (isFic ? open(file.name, bytes) : startFrom(file.name, await bitmapOf(bytes)));
  } catch (error) {
    report(file.name, error);
  }
}

/** @param {string} accept */
function askForFile(accept) {
  Object.assign(input("file"), { accept, value: "" }).click();
}

/**
 * @param {string} name of the open file, whose ending is replaced
 * @param {string} ending
 * @param {Blob} content
 */
function download(name, ending, content) {
  const href = URL.createObjectURL(content);
  make("a", { href, download: name.replace(/\.[^.]*$/, "") + ending }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function savePicture() {
  if (!current) return;
  const { name, client } = current;
  input("save").disabled = true;
  try {
    const png = await client.call("png", input("smooth").checked);
    download(name, ".decoded.png", new Blob([png], { type: "image/png" }));
  } finally {
    input("save").disabled = false;
  }
}

function saveTable() {
  if (!current) return;
  download(current.name, ".csv", new Blob([tableText(current.tables)], { type: "text/csv" }));
}

function listen() {
  radio("seed", "gray").onclick = () => startFrom("gray", "gray");
  radio("seed", "noise").onclick = () => startFrom("noise", "noise");
  radio("seed", "picture").onclick = (event) => {
    event.preventDefault();
    askForFile("image/*");
  };
  // Phones offer no file at all if asked for an extension that they do not know.
  element("open").onclick = () => askForFile("");
  input("file").onchange = () => take(input("file").files?.[0]);
  element("save").onclick = savePicture;
  element("save-table").onclick = saveTable;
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

export async function showPage() {
  /** @type {Contents} */
  const { name, fic, original, jpeg, scores } = JSON.parse(element("contents").textContent);
  stage = new Stage();
  listen();
  const references = {
    original: original ? await bitmapOf(toBytes(original)) : undefined,
    jpeg: jpeg ? await bitmapOf(toBytes(jpeg)) : undefined,
  };
  open(name, toBytes(fic), references, scores);
}
