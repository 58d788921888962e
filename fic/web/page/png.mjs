/** Writing PNG. A canvas could, but it would drop the profile and round translucent pixels. */

import { crc32 } from "../src/bitstream/container.mjs";
import { streamOf } from "../src/bitstream/extras.mjs";

/** @import { unpackLabels } from "../src/bitstream/extras.mjs" */
/** @import { toPixels } from "../src/model/colour.mjs" */
/** @typedef {ReturnType<typeof toPixels>} Pixels */
/** @typedef {Partial<Awaited<ReturnType<typeof unpackLabels>>>} Labels */

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
/** By the count of channels, less one. */
const COLOUR_TYPES = [0, 4, 2, 6];
const SUBTRACT_ABOVE = 2;
const INCHES_A_METRE = 1 / 0.0254;
const PER_METRE = 1;

/**
 * @param {Pixels} picture
 * @param {Labels} labels
 */
export async function pngFile({ width, height, channels, pixels }, { profile, dpi, exif, xmp }) {
  const rowBytes = width * channels;
  const rows = new Uint8Array((1 + rowBytes) * height);
  for (let y = 0, from = 0, to = 0; y < height; y++) {
    rows[to++] = SUBTRACT_ABOVE;
    for (let i = 0; i < rowBytes; i++, from++) {
      rows[to++] = pixels[from] - (y ? pixels[from - rowBytes] : 0);
    }
  }
  const layout = [8, COLOUR_TYPES[channels - 1], 0, 0, 0];
  const chunks = [
    SIGNATURE,
    chunk("IHDR", [...bigEndian(width), ...bigEndian(height), ...layout]),
    profile ? chunk("iCCP", [...ascii("ICC profile\0\0"), ...(await deflate(profile))]) : [],
    dpi ? chunk("pHYs", [...dpi.flatMap(perMetre), PER_METRE]) : [],
    exif ? chunk("eXIf", exif) : [],
    xmp ? chunk("iTXt", [...ascii("XML:com.adobe.xmp\0\0\0\0\0"), ...xmp]) : [],
    chunk("IDAT", await deflate(rows)),
    chunk("IEND", []),
  ];
  const file = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let end = 0;
  for (const part of chunks) {
    file.set(part, end);
    end += part.length;
  }
  return file;
}

/**
 * @param {string} type
 * @param {ArrayLike<number>} data
 */
function chunk(type, data) {
  const bytes = new Uint8Array(data.length + 12);
  bytes.set([...bigEndian(data.length), ...ascii(type)]);
  bytes.set(data, 8);
  bytes.set(bigEndian(crc32(bytes.subarray(4, -4))), bytes.length - 4);
  return bytes;
}

/** @param {Uint8Array<ArrayBuffer>} bytes */
async function deflate(bytes) {
  const packed = streamOf(bytes).pipeThrough(new CompressionStream("deflate"));
  return new Uint8Array(await new Response(packed).arrayBuffer());
}

/** @type {(number: number) => number[]} */
const bigEndian = (number) => [24, 16, 8, 0].map((shift) => (number >>> shift) & 255);

/** @type {(dpi: number) => number[]} */
const perMetre = (dpi) => bigEndian(Math.min(Math.round(dpi * INCHES_A_METRE), 2 ** 31 - 1));

/** @type {(text: string) => Uint8Array} */
const ascii = (text) => new TextEncoder().encode(text);
