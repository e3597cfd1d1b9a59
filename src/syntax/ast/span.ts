/** Offsets into the file's decoded text, in UTF-16 code units; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Text between and including braces that is parsed only when `SourceFile` is asked for it. */
export interface Deferred extends Span {
  readonly kind: "deferred";
}
