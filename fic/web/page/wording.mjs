/** What the page says about a block and about a file. */

import { ALL_SIDES, FULL_CONTRAST, LEVEL, SLOPES } from "../fic.mjs";
import { domainBox } from "./patches.mjs";

/** @import { Block, Layout } from "../fic.mjs" */
/** @import { PatchName } from "./patches.mjs" */
/** @import { Box } from "./stage.mjs" */
/** @typedef {[patch: PatchName, title: string, numbers: string]} Caption */
/** @typedef {{story: string, captions: Caption[]}} Account */
/** @typedef {{label: string, bytes: number, psnr: number | null}} Score null is exact */

export const PLANE_NAMES = ["Light–dark", "Orange–blue", "Purple–green"];
/** @type {Record<Block["domain"], string>} */
export const KIND_NAMES = {
  shrunk: "shrunk",
  copy: "copied",
  border: "continued",
  luma: "from light–dark",
  chroma: "from orange–blue",
  none: "without a map",
};
const ISOMETRIES = [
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

/** @type {(box: Box) => string} */
const place = ({ x, y, width, height }) =>
  `${width}×${height}\nat ${`${x}, ${y}`.replaceAll("-", "−")}`;

/**
 * Where a border's pixels come from, clockwise from above.
 * @param {number} direction
 */
function degreesOf(direction) {
  const turn = direction - (direction < 32 ? 16 : 48);
  const angle = (Math.sign(turn) * Math.atan(SLOPES[Math.abs(turn)] / 64) * 180) / Math.PI;
  return direction < 32 ? angle - 90 : angle;
}

/** @type {(block: Block) => string} */
const brightnessOf = ({ brightness }) =>
  brightness === null ? "as bright as its border" : `brightness ${figure(brightness / LEVEL)}`;

/** @type {(block: Block) => Caption} */
const fit = (block) => [
  "fitted",
  "Fitted",
  `contrast ${figure(block.contrast / FULL_CONTRAST, 2)}\n${brightnessOf(block)}`,
];

/**
 * What is said of a block that follows another plane.
 * @type {(block: Block, pattern: string, plane: number) => Account}
 */
const following = (block, pattern, plane) => ({
  story: `This block’s colour follows ${pattern} at the same place${block.contrast < 0 ? ", inverted" : ""}. So an edge that is stored there need not be stored again.`,
  captions: [["domain", PLANE_NAMES[plane], "at the same place"], fit(block)],
});

/** @type {Record<Block["domain"], (block: Block, domain: Box, layout: Layout) => Account>} */
const ORIGINS = {
  none: (block) => ({
    story: `This block copies nothing. It ${block.detail === "none" ? "is" : "starts as"} one flat shade${block.brightness === null ? ", the average of the pixels that touch its top and left" : ""}.`,
    captions: [["fitted", "Flat", brightnessOf(block)]],
  }),
  shrunk(block, domain, layout) {
    const { x, y, width, height } = domain;
    const overhang =
      Math.min(x, y, layout.width + 1 - x - width, layout.height + 1 - y - height) < 0;
    const sentences = [
      `This block is a larger part of the picture, shrunk${block.isometry ? ", turned" : ""} and fitted in contrast and brightness.`,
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
    story: "This block is a plain copy, at the same size, of a part that was drawn before it.",
    captions: [["domain", "Domain", place(domain)]],
  }),
  border({ direction }) {
    const degrees = direction === ALL_SIDES ? null : degreesOf(direction);
    const from = degrees === null ? "all sides" : DIRECTIONS[Math.round(degrees / 45) + 3];
    const angle = degrees === null ? "" : `\n${figure(degrees)}°`;
    return {
      story: `This block continues the pixels that touch its top and left, as if they were smeared into it from ${from}.`,
      captions: [
        ["domain", "Border", "above it and\nto its left"],
        ["fitted", "Continued", `from ${from}${angle}`],
      ],
    };
  },
  luma: (block) => following(block, "the light and shade (the luma)", 0),
  chroma: (block) => following(block, "the orange and blue", 1),
};

/** @type {Record<Block["detail"], (count: number) => Account>} */
const DETAILS = {
  none: () => ({ story: "", captions: [] }),
  coefficients: (count) => ({
    story: "What is still missing is stored as a sum of waves, much as in JPEG.",
    captions: [["detail", "Detail", counted(count, "wave")]],
  }),
  palette: (count) => ({
    story:
      "This block copies nothing. Each pixel is picked from a short list of shades, which suits text and drawings.",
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
      ["range", "Range block", place(block)],
    ],
  };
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
