/** The alpha section. */

import { damaged, FicError } from "../errors.mjs";
import { AlphaReader, BAD_ALPHA } from "./alpha_coder.mjs";
import { ByteReader } from "./container.mjs";
import { inflate } from "./extras.mjs";

/** @import { Code, Header } from "../model/code.mjs" */

/**
 * @param {Code} code
 * @returns {Promise<Uint8Array | null>}
 */
export async function unpackAlpha({ header, sections: { alpha: section } }) {
  if (!section) return null;
  const samples = header.width * header.height;
  if (section.length === 1) return new Uint8Array(samples).fill(section[0]);
  if (header.version === 1) return unpackVersion1Alpha(header, section);
  if (section.length === samples) return section;
  if (section.length < 3 || section[0] >= section[1]) throw damaged(BAD_ALPHA);
  return new AlphaReader(header, section).read();
}

const ALPHA_METHOD = { alongRows: 1, downColumns: 2, twoLevels: 4 };
const ALPHA_COMPRESSORS = ["DEFLATE", "bzip2", "LZMA2"];

/**
 * @param {Header} header
 * @param {Uint8Array<ArrayBuffer>} section
 */
async function unpackVersion1Alpha({ width, height }, section) {
  const reader = new ByteReader(section);
  const method = reader.byte();
  const compressor = ALPHA_COMPRESSORS[method >> 3];
  if (!compressor) throw damaged("its alpha has an unknown method");
  if (compressor !== "DEFLATE") {
    throw new FicError(`its alpha is packed with ${compressor}, which only fic itself can unpack`);
  }
  const levels = method & ALPHA_METHOD.twoLevels ? reader.take(2) : null;
  const rowBytes = levels ? (width + 7) >> 3 : width;
  const data = await inflate(reader.rest, rowBytes * height);
  if (data?.length !== rowBytes * height) throw damaged(BAD_ALPHA);

  const alpha = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    let sum = 0;
    for (let x = 0, at = y * width; x < width; x++, at++) {
      const sample = levels ? (data[y * rowBytes + (x >> 3)] >> (7 - (x & 7))) & 1 : data[at];
      sum = method & ALPHA_METHOD.alongRows ? sum + sample : sample;
      alpha[at] = y && method & ALPHA_METHOD.downColumns ? sum + alpha[at - width] : sum;
    }
  }
  return levels ? alpha.map((sample) => levels[sample & 1]) : alpha;
}
