import { type Place, showPlace } from "../../cases/case.js";
import type { Files } from "../scratch.js";

/** A line of a generated program, or a block of them. The reducer removes whole pieces. */
export interface Piece {
  readonly text: string;
  /** A probe holds the one call under test; a candidate declares something that a probe may reach. */
  readonly role?: "probe" | "candidate";
  readonly children?: readonly Piece[];
  /** Makes the program a change: the piece is on this side alone. */
  readonly onlyIn?: Side;
}

export type Side = "base" | "head";

/** Pieces by module name. `PKG` in their text stands for the package that the program is laid out in. */
export type Program = ReadonlyMap<string, readonly Piece[]>;

/** The names of the sites under test. Probes call anything else only to make arguments. */
export const probedNames = /^(f|Made|host|op[A-Z]\w*)$/;

export const line = (text: string): Piece => ({ text });
export const probe = (text: string): Piece => ({ text, role: "probe" });
export const candidate = (text: string): Piece => ({ text, role: "candidate" });
export const block = (text: string, children: readonly Piece[]): Piece => ({ text, children });

export interface Listing {
  readonly files: Files;
  readonly probes: readonly (Place & { readonly piece: Piece })[];
  /** By `path:line`. */
  readonly candidates: ReadonlyMap<string, Piece>;
  /** The piece that starts on each line, by `path:line`. */
  readonly pieces: ReadonlyMap<string, Piece>;
}

/** Each program gets a package of its own, so that one run of the compiler can take hundreds. */
export function layOut(program: Program, packageName: string, side?: Side): Listing {
  const files = new Map<string, string>();
  const probes: (Place & { piece: Piece })[] = [];
  const placed = new Map<string, Piece>();
  for (const [module, pieces] of program) {
    const path = `${packageName}/${module.replaceAll(".", "/")}.d`;
    const lines = [`module PKG.${module.replace(/\.package$/, "")};`];
    const emit = (piece: Piece, indent: string): void => {
      if (side && piece.onlyIn && piece.onlyIn !== side) return;
      lines.push(indent + piece.text + (piece.children ? " {" : ""));
      const place = { path, line: lines.length };
      if (piece.role === "probe") probes.push({ ...place, piece });
      placed.set(showPlace(place), piece);
      for (const child of piece.children ?? []) emit(child, `${indent}    `);
      if (piece.children) lines.push(`${indent}}`);
    };
    for (const piece of pieces) emit(piece, "");
    files.set(path, `${lines.join("\n").replaceAll("PKG", packageName)}\n`);
  }
  const candidates = new Map([...placed].filter(([, { role }]) => role === "candidate"));
  return { files, probes, candidates, pieces: placed };
}

export function flatten(pieces: readonly Piece[]): Piece[] {
  return pieces.flatMap((piece) => [piece, ...flatten(piece.children ?? [])]);
}

/** Replaces each piece, innermost last, by none or one. */
export function mapPieces(program: Program, change: (piece: Piece) => Piece | undefined): Program {
  const visit = (pieces: readonly Piece[]): Piece[] =>
    pieces.flatMap((it) => {
      const piece = change(it);
      return piece?.children ? { ...piece, children: visit(piece.children) } : (piece ?? []);
    });
  return new Map([...program].map(([module, pieces]) => [module, visit(pieces)]));
}

export type Remark = readonly [Piece | undefined, string];

/** The text of all the files, with remarks at the ends of some pieces' lines, and `+` or `-` before a change. */
export function showProgram(program: Program, remarks: readonly Remark[]): string {
  const { files, pieces } = layOut(program, "p");
  const lines = [...files].flatMap(([path, text]) =>
    text
      .trimEnd()
      .split("\n")
      .map((code, index) => {
        const piece = pieces.get(showPlace({ path, line: index + 1 }));
        const notes = remarks.filter(([it]) => it && it === piece).map(([, remark]) => ` // ${remark}`);
        return (piece?.onlyIn ? { base: "-", head: "+" }[piece.onlyIn] : "") + code + notes.join("");
      }),
  );
  return lines.join("\n");
}
