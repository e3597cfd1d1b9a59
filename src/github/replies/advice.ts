import type { CauseGroup } from "../../findings/causes.js";
import { code } from "../../reporters/markdown/escape.js";
import { truncate } from "../../reporters/printable.js";
import { place } from "../../reporters/wording.js";
import { acceptCommand, codesOf } from "./command.js";

const mostCauses = 10;
const mostCodesOfCause = 20;

export const threadAdvice = `Someone with write access can also accept it by replying ${code(acceptCommand)}.`;
export const summaryAdvice = `Someone with write access can accept all of these by commenting ${code(acceptCommand)}.`;

/** For a check's summary, which is there even when a comment to reply to is not. At most 7,000 characters. */
export function commandAdvice(groups: readonly CauseGroup[]): string {
  const lines = groups
    .filter(({ confidence }) => confidence === "certain")
    .slice(0, mostCauses)
    .map(({ cause, findings }) => {
      const command = [acceptCommand, ...codesOf(findings).slice(0, mostCodesOfCause)].join(" ");
      return `- ${code(truncate(place(cause), 60))}: ${code(command)}\n`;
    });
  const heading = "To accept a cause, someone with write access comments on the pull request:";
  return lines.length > 0 ? `\n${heading}\n\n${lines.join("")}` : "";
}
