/**
 * What a module hands on to the next, as `link`:
 * - `type`: a type that has the method `poke` in head only;
 * - `value`: something whose value is of such a type;
 * - `flag`: a constant that is true in head only;
 * - `callee`: an overload set in which head has a better match for an `int`.
 *
 * Every old target returns 1 and every new one 2, so running a program shows which it calls.
 */
export type Carrier = "type" | "value" | "flag" | "callee";

/** In its text, `$in` is the name that it is given and `$out` the one that it declares. */
export interface Link {
  readonly gives: Carrier;
  readonly text: string;
}

const poke = "int poke() { return 2; } //@now";
const oldCallee = "int $out(long n) { return 1; } //@was";
const newCallee = "int $out(int n) { return 2; } //@now";

function giving(gives: Carrier, ...texts: readonly string[]): Link[] {
  return texts.map((text) => ({ gives, text }));
}

/** The only edit of a program. */
export const causes: readonly Link[] = [
  ...giving(
    "type",
    `struct $out {\n    int n;\n+    ${poke}\n}`,
    `mixin template $outParts() {\n    int n;\n+    ${poke}\n}\nstruct $out { mixin $outParts; }`,
    `struct $outInner {\n    ${poke}\n}\nstruct $out {\n    $outInner inner;\n+    alias inner this;\n}`,
  ),
  ...giving(
    "flag",
    "-enum $out = false;\n+enum $out = true;",
    "bool $out() {\n-    return 1 > 2;\n+    return 3 > 2;\n}",
    "struct $outRecord {\n    int n;\n+    int more;\n}\nenum $out = $outRecord.sizeof > 4;",
    "enum $outKind {\n    first,\n+    second,\n}\nenum $out = $outKind.max > 0;",
    "-alias $outWord = int;\n+alias $outWord = long;\nenum $out = is($outWord == long);",
  ),
  ...giving("callee", `${oldCallee}\n+${newCallee}`, `+${newCallee}\nint $out(T)(T n) { return 1; } //@was`),
];

export const links: Readonly<Record<Carrier, readonly Link[]>> = {
  type: [
    ...giving(
      "type",
      "alias $out = $in;",
      "alias $outSame(T) = T;\nalias $out = $outSame!$in;",
      "struct $out { $in inner; alias inner this; }",
      "struct $outWrap(T) { T inner; alias inner this; }\nalias $out = $outWrap!$in;",
      "struct $outHolder { $in[2] items; }\nalias $out = typeof($outHolder.init.items[0]);",
      "struct $outTraits(T) { alias Element = T; }\nalias $out = $outTraits!$in.Element;",
      "mixin template $outName(T) { alias $out = T; }\nmixin $outName!$in;",
      'mixin("alias $out = " ~ "$in;");',
    ),
    ...giving(
      "value",
      "$in $out;",
      "auto $out() { return $in.init; }",
      "T $outMake(T)() { T made; return made; }\nalias $out = $outMake!$in;",
    ),
    ...giving(
      "flag",
      'enum $out = __traits(hasMember, $in, "poke");',
      "enum $outCan(T) = is(typeof(T.init.poke()));\nenum $out = $outCan!$in;",
      'enum $outHas(T, string name) = __traits(hasMember, T, name);\nenum $out = $outHas!($in, "poke");',
      "enum $out = __traits(compiles, ($in it) => it.poke());",
    ),
  ],
  value: [
    ...giving(
      "value",
      "auto $out() { auto copy = $in; return copy; }",
      "auto $outPass(T)(T it) { return it; }\nauto $out() { return $outPass($in); }",
      "struct $outBox(T) { T item; }\nauto $outPack(T)(T it) { return $outBox!T(it); }\nauto $out() { return $outPack($in).item; }",
      "auto $out() { foreach (it; [$in]) return it; assert(0); }",
    ),
    ...giving("type", "alias $out = typeof({ return $in; }());"),
  ],
  flag: [
    ...giving(
      "flag",
      "enum $out = $in;",
      "static immutable $out = $in;",
      "bool $out() { int n; foreach (i; 0 .. 3) if ($in) n += i; return n == 3; }",
      "enum $outNot(bool b) = !b;\nenum $out = !$outNot!($in);",
      "struct $outSettings { enum on = $in; }\nenum $out = $outSettings.on;",
      "static if ($in) enum $out = true; else enum $out = false;",
      "struct $outBuffer { ubyte[$in ? 8 : 4] bytes; }\nenum $out = $outBuffer.sizeof == 8;",
      'enum $out = mixin($in ? "1 < 2" : "2 < 1");',
    ),
    ...giving(
      "type",
      `struct $out {\n    int n;\n    static if ($in) ${poke}\n}`,
      `struct $outOf(T) {\n    T n;\n    static if ($in) ${poke}\n}\nalias $out = $outOf!int;`,
    ),
    ...giving(
      "callee",
      `${oldCallee}\nstatic if ($in) ${newCallee}`,
      "int $out(T)(T n) if (!$in) { return 1; } //@was\nint $out(T)(T n) if ($in) { return 2; } //@now",
    ),
  ],
  callee: [
    ...giving(
      "callee",
      "alias $out = $in;",
      "alias $outSame(alias f) = f;\nalias $out = $outSame!$in;",
      "struct $outTable { alias entry = $in; }\nalias $out = $outTable.entry;",
      "int $out(string text) { return 0; }\nalias $out = $in;",
      "public import $from : $out = $in;",
    ),
  ],
};

/** A call of what arrives, with what it needs beside it. `$arg` is an `int`, or the value that has `poke`. */
export interface Ending {
  readonly declarations: string;
  readonly argument: string;
  readonly call: string;
}

const freePoke = "int poke(T)(T it) { return 1; } //@was";

export const endings: Readonly<Record<Carrier, Ending>> = {
  type: { declarations: freePoke, argument: "$in.init", call: "$arg.poke()" },
  value: { declarations: freePoke, argument: "$in", call: "$arg.poke()" },
  callee: { declarations: "", argument: "7", call: "$in($arg)" },
  flag: {
    declarations: `${oldCallee}\nstatic if ($in) ${newCallee}`.replaceAll("$out", "ring"),
    argument: "7",
    call: "ring($arg)",
  },
};

/** Templates between `main` and the call. Each hands its argument to `$in`. */
export const relays: readonly string[] = [
  "int $out(T)(T it) { return $in(it); }",
  "int $out(A...)(A all) { return $in(all[0]); }",
  "struct $outTask(T) { T held; int run() { return $in(held); } }\nint $out(T)(T it) { return $outTask!T(it).run(); }",
  "int $outApply(alias f, T)(T it) { return f(it); }\nint $out(T)(T it) { return $outApply!$in(it); }",
  "int $outApply(alias f, T)(T it) { return f(it); }\nint $out(T)(T it) { return $outApply!(x => $in(x))(it); }",
  'int $out(T)(T it) { return mixin("$in" ~ "(it)"); }',
];
