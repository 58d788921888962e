/**
 * Reading picture files, which only the page may do. A browser reads them from a Blob, and in WebKit
 * the worker of a page that was opened from disk can read no Blob, not even one of its own.
 */

/** @typedef {ImageBitmap | Uint8Array<ArrayBuffer>} Drawable A bitmap, or a file of one. */

/** @param {Drawable} drawable */
export async function bitmapOf(drawable) {
  if (drawable instanceof ImageBitmap) return drawable;
  return createImageBitmap(new Blob([drawable])).catch(() => {
    throw new Error("neither a fic file nor a picture that this browser reads");
  });
}
