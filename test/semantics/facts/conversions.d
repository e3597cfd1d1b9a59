enum takes(To, string argument) = __traits(compiles, (bool flag, byte small, char letter, int number) {
    void take(To) {}
    mixin("take(", argument, ");");
});

// A constant must keep its value, even where its type converts.
static assert(!takes!(dchar, "0xFFFF_FFFF") && !takes!(dchar, "-1") && takes!(dchar, "0x10FFFF"));
static assert(!takes!(ubyte, "byte.min") && takes!(ubyte, "small") && takes!(uint, "-1"));

// Value ranges.
static assert(takes!(ubyte, "number >>> 28") && !takes!(ubyte, "number >> 28"));
static assert(takes!(short, "~letter") && !takes!(ushort, "~letter"));
static assert(takes!(ubyte, "(flag ? 1 : letter) >> 1"));

// Casts, promotions and bitwise operators convert as their operands do.
static assert(takes!(ubyte, "cast(long) small") && !takes!(ubyte, "cast(long) number"));
static assert(takes!(ubyte, "+small") && takes!(char, "small ^ letter"));
enum folded = cast(ulong) -1;
static assert(!takes!(int, "folded"));

struct Linked { int* next; }
static assert(takes!(immutable Linked, "Linked()") && takes!(immutable Linked, "Linked(null)"));
static assert(!takes!(immutable Linked, "Linked(&number)"));

enum Name : string { first = "a" }
static assert(takes!(Name, "null"));

class Plain {}
static assert(takes!(immutable Plain, "new Plain"));

char[] buffer;
static assert(takes!(char[], "buffer ~ buffer") && !takes!(string, "buffer ~ buffer"));

interface Named {}
interface Titled : Named {}
class Book : Named {}
static assert(is(Titled[] : const(Named)[]) && !is(Book[] : const(Named)[]));

auto either(A, B)(bool which, A a, B b) { if (which) return a; return b; }
static assert(is(typeof(either(true, byte.init, ubyte.init)) == byte));
static assert(is(typeof(either(true, byte.init, dchar.init)) == dchar));

auto counter(A, B)(A from, B to) { foreach (index; from .. to) return index; assert(0); }
static assert(is(typeof(counter('a', dchar.init)) == uint) && is(typeof(counter('a', 'z')) == char));

static assert(!is(typeof(string.init == wstring.init)) && is(typeof(wstring.init == "text")));
static assert(!__traits(compiles, (int[2] pair) { if (pair) {} }));
static assert(!__traits(hasMember, int[], "length") && __traits(hasMember, int[2], "length"));

const(char)[] trimmed(const(char)[] text) pure;
char[] filled(char[] buffer) pure;
int keep(string text, long);
char keep(const(char)[] text, long);
char[] scratch;
static assert(is(typeof(keep(trimmed(scratch), 1)) == char) && is(typeof(keep(filled(scratch), 1)) == char));

// `inout` takes its meaning from what `alias this` gives.
struct CellRow { int[] cells; alias cells this; }
ref inout(T) firstCell(T)(inout(T)[] cells);
void dropCell(T)(ref inout(T)[] cells);
CellRow cellRow;
const CellRow frozenRow;
static assert(is(typeof(cellRow.firstCell()) == int));
static assert(is(typeof(frozenRow.firstCell()) == const int));
static assert(is(typeof(cellRow.dropCell())));
