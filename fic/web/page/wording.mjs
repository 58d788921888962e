/** What the page says about a block and about a file. */

import { SLOPES } from "../src/decoder/intra.mjs";
import { ALL_SIDES, FULL_CONTRAST, LEVEL } from "../src/model/code.mjs";
import { domainBox } from "./patches.mjs";

/** @import { Block } from "../src/model/blocks.mjs" */
/** @import { Kind, Layout } from "../src/model/code.mjs" */
/** @import { PatchName } from "./patches.mjs" */
/** @import { Box } from "./stage.mjs" */
/** @import { Frame } from "./worker.mjs" */
/** @typedef {[patch: PatchName, title: string, numbers: string]} Caption */
/** @typedef {{story: string, captions: Caption[]}} Account */
/** @typedef {{label: string, bytes: number, psnr: number | null}} Score null is exact */

export const PLANE_NAMES = ["Light–dark", "Orange–blue", "Purple–green"];
/** @type {Record<Kind, string>} */
export const KIND_NAMES = {
  shrunk: "shrunk (fractal maps)",
  copy: "copied (block copy)",
  border: "intra prediction",
  luma: "chroma from luma",
  chroma: "from the first chroma plane",
  palette: "palette",
  none: "from one flat shade",
};
export const ISOMETRIES = [
  "left as it is",
  "mirrored left to right",
  "mirrored top to bottom",
  "a half turn",
  "mirrored on the diagonal",
  "a quarter turn right",
  "a quarter turn left",
  "mirrored on the other diagonal",
];
/** Every 45 degrees, clockwise from −135. */
const DIRECTIONS = ["below left", "the left", "above left", "above", "above right"];
/** Sizes that differ by more than this share are not called the same. */
const SIZE_TOLERANCE = 0.1;

/** @type {(number: number, digits?: number) => string} */
export const figure = (number, digits = 0) =>
  number
    .toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits })
    .replace("-", "−");

/** @type {(share: number) => string} */
export const percent = (share) => (share < 0.005 ? "under 1%" : `${figure(100 * share)}%`);

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(zoom: number) => string} */
export const magnification = (zoom) =>
  zoom < 64 ? `${Math.round(100 * zoom)}%` : `${figure(zoom)}×`;

/** @type {(box: Box) => string} */
const place = ({ x, y, width, height }) =>
  `${width}×${height}\nat ${`${x}, ${y}`.replaceAll("-", "−")}`;

/**
 * Where an intra block's pixels come from, clockwise from above.
 * @param {number} direction
 */
function degreesOf(direction) {
  const turn = direction - (direction < 32 ? 16 : 48);
  const angle = (Math.sign(turn) * Math.atan(SLOPES[Math.abs(turn)] / 64) * 180) / Math.PI;
  return direction < 32 ? angle - 90 : angle;
}

/** @type {(block: Block) => string} */
const brightnessOf = ({ brightness }) =>
  brightness === null ? "as bright as its edge" : `brightness ${figure(brightness / LEVEL)}`;

/** @type {(block: Block) => Caption} */
const fit = (block) => [
  "fitted",
  "Fitted",
  `contrast ${figure(block.contrast / FULL_CONTRAST, 2)}\n${brightnessOf(block)}`,
];

/**
 * What is said of a block that follows another plane.
 * @type {(block: Block, tool: string, pattern: string, plane: number) => Account}
 */
const following = (block, tool, pattern, plane) => ({
  story: `${tool}: this block’s colour follows ${pattern} at the same place${block.contrast < 0 ? ", inverted" : ""}. So an edge that is stored there need not be stored again.`,
  captions: [["domain", PLANE_NAMES[plane], "at the same place"], fit(block)],
});

/** @type {Record<Block["domain"], (block: Block, domain: Box, layout: Layout) => Account>} */
const ORIGINS = {
  none: (block) => ({
    story: `This block has no map. It ${block.detail === "none" ? "is" : "starts as"} one flat shade${block.brightness === null ? ", the average of the pixels that touch its top and left" : ""}.`,
    captions: [["fitted", "Flat", brightnessOf(block)]],
  }),
  shrunk(block, domain, layout) {
    const { x, y, width, height } = domain;
    const overhang =
      Math.min(x, y, layout.width + 1 - x - width, layout.height + 1 - y - height) < 0;
    const sentences = [
      `A fractal map: this block is a larger part of the picture, shrunk${block.isometry ? ", turned" : ""} and fitted in contrast and brightness.`,
      block.contrast < 0 && "Light and dark change places.",
      overhang && "Past its edge, the picture is mirrored.",
    ];
    return {
      story: sentences.filter(Boolean).join(" "),
      captions: [
        ["domain", "Domain", place(domain)],
        ["shrunk", "Shrunk", `${width / 2}×${height / 2}`],
        ["turned", "Turned", ISOMETRIES[block.isometry]],
        fit(block),
      ],
    };
  },
  copy: (_, domain) => ({
    story:
      "Block copy: this block is a plain copy, at the same size, of a part that was drawn before it.",
    captions: [["domain", "Source", place(domain)]],
  }),
  border({ direction }) {
    const degrees = direction === ALL_SIDES ? null : degreesOf(direction);
    const from = degrees === null ? "all sides" : DIRECTIONS[Math.round(degrees / 45) + 3];
    const angle = degrees === null ? "" : `\n${figure(degrees)}°`;
    return {
      story: `Intra prediction: this block continues the pixels that touch its top and left, as if they were smeared into it from ${from}.`,
      captions: [
        ["domain", "Reference", "samples above\nand to the left"],
        ["fitted", "Predicted", `from ${from}${angle}`],
      ],
    };
  },
  luma: (block) => following(block, "Chroma from luma", "the light and shade (the luma)", 0),
  chroma: (block) => following(block, "Chroma from chroma", "the orange and blue", 1),
};

/** @type {Record<Block["detail"], (count: number) => Account>} */
const DETAILS = {
  none: () => ({ story: "", captions: [] }),
  coefficients: (count) => ({
    story:
      "What is still missing is stored as transform coefficients: a sum of waves, much as in JPEG.",
    captions: [["detail", "Detail", counted(count, "coefficient")]],
  }),
  palette: (count) => ({
    story:
      "Palette: each pixel is picked from a short list of shades, which suits text and drawings.",
    captions: [["detail", "Palette", counted(count, "shade")]],
  }),
};

/**
 * Say how a block is made, and caption each stage.
 * @param {Block} block
 * @param {Layout} layout of its plane
 * @returns {Account}
 */
export function describeBlock(block, layout) {
  const parts = [DETAILS[block.detail](block.count)];
  if (block.detail !== "palette") {
    parts.unshift(ORIGINS[block.domain](block, domainBox(block) ?? block, layout));
  }
  return {
    story: parts
      .map(({ story }) => story)
      .join(" ")
      .trim(),
    captions: [
      ...parts.flatMap(({ captions }) => captions),
      [
        "range",
        layout.predicted && block.domain !== "shrunk" ? "Block" : "Range block",
        place(block),
      ],
    ],
  };
}

/**
 * Say what kind of code a file is.
 * @param {{mode: string, version: number, channels: number}} file
 * @param {number} share of plane 0 that has shrunk maps
 * @returns {[title: string, kind: string, maps: string]}
 */
export function describeFile({ mode, version, channels }, share) {
  const cover = `Here they cover ${share ? percent(share) : "none"} of the ${channels > 2 ? "luma" : "picture"}.`;
  if (mode !== "hybrid") {
    const blocks = mode === "classic" ? "8×8 block" : "block, large or small,";
    return [
      "A picture made of itself",
      `This ${mode} file is a fractal code. Each ${blocks} has a brightness, and may have a map:`,
      `Apply the maps again and again, from any start, and the picture appears. ${cover}`,
    ];
  }
  if (version === 1) {
    return [
      "Maps, and what they miss",
      "This hybrid file of format version 1 adds transform coefficients to fractal maps, which say:",
      cover,
    ];
  }
  return [
    "A picture, block by block",
    "This hybrid file is a block transform code, with intra prediction, block copy, chroma from luma and a palette. The mode may also use fractal maps, and seldom does. They say:",
    cover,
  ];
}

/**
 * Say how far the rounds have come.
 * @param {Frame} frame
 * @param {boolean} isDemonstration whether a decoder would skip the early ones
 * @returns {[title: string, state: string]}
 */
export function describeRound(
  { round, finished, converged, decoderRounds, changes },
  isDemonstration,
) {
  const title = `${isDemonstration ? "Demonstration, frame" : "Round"} ${round}`;
  if (finished && !converged) return [title, "does not settle"];
  if (finished && !isDemonstration) return [title, "has settled"];
  if (finished)
    return [`Decoded in ${counted(decoderRounds, "round")}`, "the rest is a demonstration"];
  if (!round) return [title, "the start"];
  const change = changes[round - 1];
  return [title, `changed by ${figure(change, change < 0.1 ? 3 : change < 10 ? 1 : 0)} levels`];
}

/**
 * @param {Score} fic
 * @param {Score} jpeg
 */
export function verdict(fic, jpeg) {
  const excess = jpeg.bytes / fic.bytes - 1;
  if (Math.abs(excess) > SIZE_TOLERANCE) {
    return `JPEG cannot make a file of this size: its nearest is ${excess > 0 ? "larger" : "smaller"}.`;
  }
  const lead = (fic.psnr ?? Infinity) - (jpeg.psnr ?? Infinity);
  if (!(Math.abs(lead) >= 0.05)) return "At this size, the two are equally near the original.";
  const margin = Number.isFinite(lead) ? `${figure(Math.abs(lead), 1)} dB ` : "";
  return `At this size, ${(lead > 0 ? fic : jpeg).label} is ${margin}nearer the original.`;
}
