struct Own {}
struct Mirrored {}
struct Name {}
struct Path { Own opBinary(string op)(const Segment) { return Own(); } }
struct Segment { Mirrored opBinaryRight(string op)(Path) { return Mirrored(); } }
static assert(is(typeof(Path() ~ Segment()) == Mirrored));
static assert(is(typeof(Path() ~ const Segment()) == Own));

struct Switch { bool opCast() const { return true; } }
static assert(is(typeof(!Switch()) == bool));

struct Proxy { int value; auto opUnary(string op, this This)() { return &value; } }
static assert(is(typeof(-Proxy()) == int*));
static assert(is(typeof(-const Proxy()) == const(int)*));

alias List(Items...) = Items;
static assert(List!(1, "a") == List!(1, "a"));
static assert(List!(1, 2) != List!(1, 3));
static assert(is(typeof((string text, int digit) { text ~= digit; })));

struct Settings { static string opIndex(string); }
static assert(is(typeof(Settings["home"] ~ "") == string));
static assert(is(typeof((const char[] text) { auto rest = text[1 .. $]; rest = rest[1 .. $]; })));

alias Lanes = __vector(float[4]);
alias Counts = __vector(int[4]);
char laneKind(Lanes); wchar laneKind(Counts); dchar laneKind(float);
Lanes lanes;
Counts counts;
enum kindSize(T) = T.sizeof;
static assert(kindSize!(typeof(laneKind(lanes * lanes))) == 1 && kindSize!(typeof(laneKind(-counts))) == 2);
static assert(kindSize!(typeof(laneKind(lanes.array[0]))) == 4 && Lanes.sizeof == 16);

struct Piped { wchar opBinaryRight(string op)(long delegate(int) step); }
Piped piped;
static assert(is(typeof((delegate(int n) => n) | piped) == wchar));

// A member of the operator's name ends the search, even if it does not fit. Only opOpAssign and opBinary do not.
struct Negated { int n; alias n this; long opUnary(string op : "-")(); void opOpAssign(string op)(int); }
struct Textual { int n; alias n this; bool opEquals(string) const; int opCmp(string) const; void opAssign(string); void opOpAssign(string op : "*")(int); }
Negated negated;
Textual textual;
static assert(!is(typeof(~negated)) && !is(typeof(++negated)));
static assert(!is(typeof(textual == 1)) && !is(typeof(textual == textual)) && !is(typeof(textual < 1)));
static assert(!is(typeof(textual = 1)) && is(typeof(textual += 1)) && is(typeof(textual = textual)));

struct OldSlices { int opSlice(size_t, size_t); long opIndex(size_t[2]); size_t[2] opSlice(size_t d)(size_t, size_t); }
struct NewSlices { size_t[2] opSlice(size_t d)(size_t, size_t); int opSlice(size_t, size_t); long opIndex(size_t[2]); }
static assert(is(typeof(OldSlices()[1 .. 2]) == int) && is(typeof(NewSlices()[1 .. 2]) == long));

// A struct that forwards to a sequence is a key as it stands.
struct Pair(Types...) { Types parts; alias parts this; }
long[Pair!(int, string)] byPair;
long[Pair!string] bySingle;
static assert(is(typeof(Pair!(int, string)() in byPair) == long*));
static assert(is(typeof(Pair!string() in bySingle) == long*));
static assert(!is(typeof(Pair!int() + 1)) && !is(typeof(Pair!(int, int)() + 1)));
