alias List(Items...) = Items;
alias Same(alias symbol) = symbol;

struct Pair
{
    List!(int, string) parts;
    alias second = Same!(parts[1]);
    alias first = Same!(parts[0]);
    alias parts this;
}
static assert(is(typeof(Pair().first) == int) && is(typeof(Pair().second) == string));

inout(T) head(T)(inout(T)[] items);
void advance(T)(ref inout(T)[] items);
static assert(is(typeof(head(["a"])) == string));
static assert(is(typeof((const(char)[][] lines) { advance(lines); })));

struct Overlapping { union { long number; int* pointer; } }
struct Pointing { union { int* pointer; long number; } }
static assert(is(const Overlapping : Overlapping) && !is(const Pointing : Pointing));

class Base { int draw(int); long draw(string); }
class Derived : Base
{
    alias draw = Base.draw;
    override int draw(int);
    void opAssign(int[]);
    void opAssign(string);
}
static assert(is(typeof(Derived.init.draw(1)) == int) && is(typeof(Derived.init.Base.draw("")) == long));
static assert(is(typeof((Derived derived) { derived = null; })));

mixin template Sized() { int size() { return 1; } }
struct Constant { const mixin Sized; }
static assert(is(typeof((const Constant constant) => constant.size)));

@safe nothrow { alias Callback = void delegate(); }
static assert(is(Callback == void delegate() @safe nothrow));

string max(int, int);
static assert(is(typeof(1.max(2)) == string) && is(typeof(1.max) == int));

struct Stream { bool empty(); static int count; int position; }
static assert(!is(typeof({ enum isEmpty = Stream.empty; })));
static assert(__traits(compiles, &Stream.count) && !__traits(compiles, &Stream.position));

struct Registry { static int opApply(int delegate(string)); }
static assert(is(typeof({ foreach (name; Registry) string copy = name; })));

struct Meters { this(int); }
static assert(is(typeof({ Meters meters = 1; })) && !is(typeof({ Meters meters = "a"; })));

void force(lazy void effect) { effect(); }
void overloaded(int);
void overloaded(string);
void take(void function(string));
static assert(is(typeof(take(&overloaded))));

ref int described(return ref int, lazy int) @trusted pure;
static assert([__traits(getFunctionAttributes, described)] == ["pure", "ref", "@trusted"]);
static assert([__traits(getParameterStorageClasses, described, 1)] == ["lazy"]);

shared struct Monitor { static struct Lock { int* data; } }
static assert(is(typeof(Monitor.Lock().data) == int*));

alias TypeOf(alias field) = typeof(field);
struct Node { int[] items; auto declared() const { return TypeOf!items.init; } }
static assert(is(typeof(Node().declared()) == int[]));

// Each step sees the mixins before it, and the last one's members belong to the struct like the first one's.
struct Forwarded(Source) {
    mixin each!0;
    mixin template each(size_t at) {
        static if (at < __traits(allMembers, Source).length) {
            static if (__traits(compiles, __traits(getMember, Source, __traits(allMembers, Source)[at])))
                mixin one!(__traits(allMembers, Source)[at]);
            mixin each!(at + 1);
        }
    }
    mixin template one(string name) { mixin("typeof(Source." ~ name ~ ") " ~ name ~ ";"); }
}
struct Reading { int day; char unit; long total; }
static assert(is(typeof(Forwarded!Reading.day) == int) && is(typeof(Forwarded!Reading.total) == long));

mixin("struct Padded { byte flag; int count; }");
struct Holder { struct Packed { align(1): byte flag; int count; } long total; }
static assert(Padded.sizeof == 8 && Holder.sizeof == 8);

auto firstArgumentType(...) { return _arguments[0]; }
static assert(is(typeof(firstArgumentType(1)) == TypeInfo));

// A name that is looked up while a condition is being decided does not spoil the mixins that depend on it.
struct Tagged(T)
{
    static if (isTagged!T) enum names = ["first"]; else enum string[] names = null;
    static if (names.length) mixin("int " ~ names[0] ~ ";");
}
enum isTagged(T) = is(T == int);
static assert(is(typeof(Tagged!int.names[0]) == string) && is(typeof(Tagged!int.first) == int));

// The members of a type may hide a local in `with`.
struct Tools { static wchar tool(int) { return 0; } }
auto withType() { static char tool(int) { return 0; } with (Tools) return tool(1); }
static assert(is(typeof(withType()) == wchar));

struct Owning { this(this) {} ~this() {} }
struct Holding { Owning part; }
static assert([__traits(allMembers, Owning)] == ["__postblit", "__dtor", "__xdtor", "__xpostblit", "opAssign"]);
static assert([__traits(allMembers, Holding)] == ["part", "__xdtor", "__xpostblit", "opAssign"]);

align(1) union Packed { long wide; char[9] text; }
align(16) struct Spaced { char c; }
static assert(Packed.sizeof == 9 && Spaced.sizeof == 16 && Spaced.alignof == 16);

// A field that is named through its type has a type, but no value.
struct Detached
{
    int field;
    static int common;
    void method() { static assert(__traits(compiles, () { auto copy = Detached.field; }())); }
}
void takesNumber(int);
static assert(__traits(compiles, Detached.field) && is(typeof(Detached.field + 1)));
static assert(__traits(compiles, () { auto size = Detached.field.sizeof; auto copy = Detached.common; }));
static assert(__traits(compiles, (Detached whole) { auto copy = __traits(getMember, whole, "field") + whole.tupleof[0]; }));
static assert(!__traits(compiles, () { auto copy = __traits(getMember, Detached, "field"); }()));
static assert(!is(typeof(() { auto copy = Detached.field; })));
static assert(!__traits(compiles, Detached.field + 1));
static assert(!__traits(compiles, () => Detached.field));
static assert(!__traits(compiles, () { takesNumber(Detached.field); }));
