/** Where an error was thrown, without its message. */
export function stackFrames({ stack = "", message }: Error): string[] {
  const frames = stack.slice(stack.indexOf(message) + message.length).split("\n");
  return frames.flatMap((line) => /^\s+at (.*)/.exec(line)?.[1] ?? []).slice(0, 8);
}
