import { getOrAdd } from "../../collections.js";
import type { AttributeKeyword, Attributes, Expression, Visibility } from "../../syntax/ast/index.js";

/** Attribute keywords as bits. The first four are also a type's qualifiers. */
export const Flag = {
  const: 1,
  immutable: 1 << 1,
  shared: 1 << 2,
  inout: 1 << 3,
  static: 1 << 4,
  extern: 1 << 5,
  abstract: 1 << 6,
  final: 1 << 7,
  override: 1 << 8,
  synchronized: 1 << 9,
  deprecated: 1 << 10,
  auto: 1 << 11,
  scope: 1 << 12,
  ref: 1 << 13,
  return: 1 << 14,
  enum: 1 << 15,
  alias: 1 << 16,
  in: 1 << 17,
  out: 1 << 18,
  lazy: 1 << 19,
  pure: 1 << 20,
  nothrow: 1 << 21,
  __gshared: 1 << 22,
  "@property": 1 << 23,
  "@disable": 1 << 24,
  "@safe": 1 << 25,
  "@trusted": 1 << 26,
  "@system": 1 << 27,
  "@nogc": 1 << 28,
  "@live": 1 << 29,
} as const satisfies Record<AttributeKeyword, number>;

/** A `ref` parameter that a preview lets take an rvalue too. No keyword spells it. */
export const bindsRvalues = 1 << 30;

export const qualifierFlags = Flag.const | Flag.immutable | Flag.shared | Flag.inout;
export const safetyFlags = Flag["@safe"] | Flag["@trusted"] | Flag["@system"];
/** Promises that the compiler infers for templates and literals by rules that we do not model. */
export const promiseFlags = Flag.pure | Flag.nothrow | Flag["@nogc"] | Flag["@safe"];
export const passingFlags = Flag.ref | Flag.out | Flag.lazy;

export function flagsOf(keywords: readonly AttributeKeyword[]): number {
  let flags = 0;
  for (const keyword of keywords) flags |= Flag[keyword];
  return flags;
}

const namedFlags = Object.entries(Flag);

export function flagNames(flags: number): string[] {
  return flags ? namedFlags.filter(([, flag]) => flags & flag).map(([name]) => name) : [];
}

/** A declaration's own attributes together with those of the blocks and labels around it. */
export interface EffectiveAttributes {
  readonly flags: number;
  readonly visibility: Visibility | undefined;
  readonly packageName: string | undefined;
  readonly linkage: string | undefined;
  readonly userDefined: readonly Expression[];
  readonly isAligned: boolean;
}

export const noAttributes: EffectiveAttributes = {
  flags: 0,
  visibility: undefined,
  packageName: undefined,
  linkage: undefined,
  userDefined: [],
  isAligned: false,
};

const flagged = new Map<number, EffectiveAttributes>();

export function attributesWithFlags(flags: number): EffectiveAttributes {
  return flags ? getOrAdd(flagged, flags, () => ({ ...noAttributes, flags })) : noAttributes;
}

export function nestAttributes(outer: EffectiveAttributes, inner: EffectiveAttributes): EffectiveAttributes {
  if (outer === noAttributes) return inner;
  if (inner === noAttributes) return outer;
  const inherited = inner.flags & safetyFlags ? outer.flags & ~safetyFlags : outer.flags;
  return {
    flags: inherited | inner.flags,
    visibility: inner.visibility ?? outer.visibility,
    packageName: inner.visibility ? inner.packageName : outer.packageName,
    linkage: inner.linkage ?? outer.linkage,
    userDefined: inner.userDefined.length ? [...outer.userDefined, ...inner.userDefined] : outer.userDefined,
    isAligned: inner.isAligned || outer.isAligned,
  };
}

export function writtenAttributes(written: Attributes): EffectiveAttributes {
  const { keywords, visibility, packageName, linkage, userDefined, isAligned = false } = written;
  if (!visibility && !linkage && !userDefined?.length && !isAligned) return attributesWithFlags(flagsOf(keywords));
  return { flags: flagsOf(keywords), visibility, packageName, linkage, userDefined: userDefined ?? [], isAligned };
}

/** All that a function passes on to the types of its parameters and its result. */
export function linkageOf(attributes: EffectiveAttributes | undefined): EffectiveAttributes | undefined {
  return attributes?.linkage ? { ...noAttributes, linkage: attributes.linkage } : undefined;
}
