/** What a bad file is refused with. */

/** What is wrong with a file, in a line that can be shown to the user. */
export class FicError extends Error {
  name = "FicError";
}

/** @type {(cause: string) => FicError} */
export const damaged = (cause) => new FicError(`the file is damaged: ${cause}`);
