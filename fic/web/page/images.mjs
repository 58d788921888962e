/** The worker's pictures: comparing them, and making them ready to draw. */

import { contextOf } from "./dom.mjs";
import { pngFile } from "./png.mjs";

/** @import { Drawable } from "./bitmaps.mjs" */
/** @import { Labels, Pixels } from "./png.mjs" */
/** @typedef {{width: number, height: number}} Size */

/** How much a difference is amplified. */
export const GAIN = 6;
/** The colours of a difference, evenly from none to 255 ÷ GAIN levels. */
const HEAT = [
  [8, 8, 16],
  [84, 22, 110],
  [196, 58, 86],
  [248, 148, 28],
  [252, 252, 190],
];
const HEAT_MAP = Uint8Array.from({ length: 3 * 256 }, (_, at) => {
  const place = (Math.floor(at / 3) * (HEAT.length - 1)) / 256;
  const [low, high] = [0, 1].map((next) => HEAT[Math.floor(place) + next][at % 3]);
  return low + (high - low) * (place % 1);
});

/**
 * A picture's pixels, cropped to fill a size.
 * @param {ImageBitmap} bitmap which is used up
 * @param {Size} size
 */
export function pixelsOf(bitmap, { width, height }) {
  const context = contextOf(new OffscreenCanvas(width, height));
  const scale = Math.max(width / bitmap.width, height / bitmap.height);
  const [w, h] = [bitmap.width * scale, bitmap.height * scale];
  context.fillStyle = "#fff";
  context.fillRect(0, 0, width, height);
  context.imageSmoothingQuality = "high";
  context.drawImage(bitmap, (width - w) / 2, (height - h) / 2, w, h);
  bitmap.close();
  return context.getImageData(0, 0, width, height);
}

/** @param {Size} size */
export function noise({ width, height }) {
  const image = new ImageData(width, height);
  const { data } = image;
  for (let at = 0; at < data.length; at += 4) {
    data[at] = data[at + 1] = data[at + 2] = 255 * Math.random();
  }
  return image;
}

/** @param {Pixels} picture gray or RGB */
export function toImage({ width, height, channels, pixels }) {
  const image = new ImageData(width, height);
  const { data } = image;
  const next = channels > 1 ? 1 : 0;
  for (let from = 0, to = 0; to < data.length; from += channels, to += 4) {
    data[to] = pixels[from];
    data[to + 1] = pixels[from + next];
    data[to + 2] = pixels[from + 2 * next];
    data[to + 3] = 255;
  }
  return image;
}

/**
 * A heat map of the root mean square difference over red, green and blue.
 * @param {ImageData} first
 * @param {ImageData} second
 */
export function difference({ width, height, data: a }, { data: b }) {
  const image = new ImageData(width, height);
  const { data } = image;
  for (let at = 0; at < data.length; at += 4) {
    const squares =
      (a[at] - b[at]) ** 2 + (a[at + 1] - b[at + 1]) ** 2 + (a[at + 2] - b[at + 2]) ** 2;
    const heat = 3 * Math.min(Math.round(GAIN * Math.sqrt(squares / 3)), 255);
    data[at] = HEAT_MAP[heat];
    data[at + 1] = HEAT_MAP[heat + 1];
    data[at + 2] = HEAT_MAP[heat + 2];
    data[at + 3] = 255;
  }
  return image;
}

/**
 * @param {ImageData} image opaque
 * @param {ArrayLike<number> | null} alpha
 * @param {Labels["profile"]} profile
 * @returns {Promise<Drawable>}
 */
export async function toDrawable({ width, height, data }, alpha, profile) {
  const pixels = alpha ? data.map((value, at) => (at % 4 === 3 ? alpha[at >> 2] : value)) : data;
  if (!profile) return createImageBitmap(new ImageData(pixels, width, height));
  // A browser applies a profile only to a file, and one for gray only to a gray file.
  const gray = new TextDecoder().decode(profile.subarray(16, 20)) === "GRAY";
  const picture = gray
    ? { channels: 2, pixels: pixels.filter((_, at) => at % 4 > 1) }
    : { channels: 4, pixels };
  return pngFile({ width, height, ...picture }, { profile });
}
