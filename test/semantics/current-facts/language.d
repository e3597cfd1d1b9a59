module facts 2024;
import core.interpolation;
struct Row { int[] cells; }
struct One {} struct Two {}
struct Bits { uint ready : 1; uint code : 7; int : 0; long wide : 40; }
Bits bits;
One pass(uint); Two pass(ref uint);
static assert(is(typeof(pass(bits.code)) == One));
static assert(is(typeof(bits.code = 3) == uint));
static assert(is(typeof(bits.code += 3)));
static assert(is(typeof(bits.code++) == uint));
static assert(!is(typeof(&bits.code)));
static assert(__traits(isBitfield, Bits.code) && !__traits(isBitfield, Row.cells));
static assert(__traits(getBitfieldWidth, Bits.code) == 7);
One narrow(ubyte); Two narrow(long, int = 0);
static assert(is(typeof(narrow(bits.code)) == Two));
uint plain;
static assert(is(typeof(pass(plain)) == Two));
static assert(is(typeof(pass(__rvalue(plain))) == One));
One bytes(char[]); Two bytes(immutable(ubyte)[]);
static assert(is(typeof(bytes(x"DEAD")) == Two));
One text(string); Two text(immutable(ubyte)[]);
static assert(is(typeof(text(x"DEAD")) == One));
Two words(const(uint)[]);
static assert(is(typeof(words(x"DEADBEEF"))));
static assert(!is(typeof(words(x"DEAD"))));
static assert(!is(typeof(words("DEAD"))));
Two fixed(ubyte[2]);
static assert(!is(typeof(fixed(x"DEAD"))));
Two loose(ubyte[]);
static assert(!is(typeof(loose(x"DEAD"))));
struct List(T...) {}
List!T parts(T...)(T);
static assert(is(typeof(parts(i"a $(plain)")) == List!(InterpolationHeader, InterpolatedLiteral!"a ", InterpolatedExpression!"plain", uint, InterpolationFooter)));
static assert(is(typeof(parts(i`$(1)$(2L)\n`)) == List!(InterpolationHeader, InterpolatedExpression!"1", int, InterpolatedExpression!"2L", long, InterpolatedLiteral!`\n`, InterpolationFooter)));
static assert(is(typeof(parts(iq{x})) == List!(InterpolationHeader, InterpolatedLiteral!"x", InterpolationFooter)));
static assert(is(typeof(i"$(plain)".parts) == typeof(parts(i"$(plain)"))));
One query(T...)(InterpolationHeader, T, InterpolationFooter); Two query(string);
static assert(is(typeof(query(i"a $(plain)")) == One));
static assert(is(typeof(new int[string]) == int[string]));
struct Moved { this(ref Moved) {} this(Moved) {} this(int n) => this(n, 1); this(int, int) {} }
static assert(__traits(hasMoveConstructor, Moved) && !__traits(hasMoveConstructor, Row));
auto local() { uint n; ref uint r = n; auto ref s = n; auto ref t = 1u; static assert(__traits(isRef, r)); return pass(r); }
static assert(is(typeof(local()) == Two));
auto automatic() { uint n; auto ref s = n; auto ref t = 1u; static if (__traits(isRef, s) && !__traits(isRef, t)) return One(); else return Two(); }
static assert(is(typeof(automatic()) == One));
struct Assigned { int n; alias this = n; }
static assert(is(Assigned : int));
mixin template M(T) { T held; }
struct Host { mixin part = M!long; }
static assert(is(typeof(Host.init.part.held) == long));
Row row;
static assert(is(typeof(new (row) Row) == Row*));
static assert(__traits(fullyQualifiedName, Row) == "facts.Row");
auto forwarded(uint a, string b) { return parts(__traits(parameters)); }
static assert(is(typeof(forwarded(1, "")) == List!(uint, string)));
One named(int width, int height); Two named(int left, int top);
static assert(is(typeof(named(top: 1, left: 2)) == Two));
List!(A, B) order(A, B)(A a, B b);
static assert(is(typeof(order(b: 1, a: "")) == List!(string, int)));
union U { int i; float f; }
static assert(is(typeof(U(f: 1.5)) == U));
@int struct Marked {}
static assert(is(__traits(getAttributes, Marked)[0] == int));
struct Aligned { align(default) int n; }
static assert(Aligned.sizeof == 4);
int delete;
static assert(is(typeof(delete) == int));
auto counted(int[] a) { foreach (uint i, x; a) return i; assert(0); }
static assert(is(typeof(counted(null)) == uint));
ref uint moving(return ref uint n) __rvalue { return n; }
static assert(is(typeof(pass(moving(plain))) == One));
static assert(true, "a", 1);
static assert(is(typeof(plain ? null : new Object) == Object));
