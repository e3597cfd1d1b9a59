/** A fault in what the user gave us, or a limit that it exceeds. The message is one line, fit to show as it is. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}
