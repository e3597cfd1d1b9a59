import { type Place, showPlace } from "../../cases/case.js";
import type { Files } from "../scratch.js";

/** A line of a generated program, or a block of them. The reducer removes whole pieces. */
export interface Piece {
  readonly text: string;
  /** A probe holds the one call under test; a candidate declares something that a probe may reach. */
  readonly role?: "probe" | "candidate";
  readonly children?: readonly Piece[];
}

/** Pieces by module name. `PKG` in their text stands for the package that the program is laid out in. */
export type Program = ReadonlyMap<string, readonly Piece[]>;

/** The names of the sites under test. Probes call anything else only to make arguments. */
export const probedNames = /^(f|Made|op[A-Z]\w*)$/;

export const line = (text: string): Piece => ({ text });
export const probe = (text: string): Piece => ({ text, role: "probe" });
export const candidate = (text: string): Piece => ({ text, role: "candidate" });
export const block = (text: string, children: readonly Piece[]): Piece => ({ text, children });

export interface Listing {
  readonly packageName: string;
  readonly files: Files;
  readonly probes: readonly (Place & { readonly piece: Piece })[];
  /** As `path:line`. */
  readonly candidates: ReadonlySet<string>;
}

/** Each program gets a package of its own, so that one run of the compiler can take hundreds. */
export function layOut(program: Program, packageName: string): Listing {
  const files = new Map<string, string>();
  const probes: (Place & { piece: Piece })[] = [];
  const candidates = new Set<string>();
  for (const [module, pieces] of program) {
    const path = `${packageName}/${module.replaceAll(".", "/")}.d`;
    const lines = [`module PKG.${module.replace(/\.package$/, "")};`];
    const emit = (piece: Piece, indent: string): void => {
      lines.push(indent + piece.text + (piece.children ? " {" : ""));
      const place = { path, line: lines.length };
      if (piece.role === "probe") probes.push({ ...place, piece });
      if (piece.role === "candidate") candidates.add(showPlace(place));
      for (const child of piece.children ?? []) emit(child, `${indent}    `);
      if (piece.children) lines.push(`${indent}}`);
    };
    for (const piece of pieces) emit(piece, "");
    files.set(path, `${lines.join("\n").replaceAll("PKG", packageName)}\n`);
  }
  return { packageName, files, probes, candidates };
}
