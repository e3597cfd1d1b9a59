module facts;
struct One {} struct Two {}
int counter;
immutable int limit = 3;
void plain();
void careful() @safe pure nothrow @nogc;
void quiet() nothrow;
void helper()(int n) { careful(); }
void risky()(int n) { plain(); }
auto guessed() { return counter; }

One safety(void delegate() @safe); Two safety(void delegate());
static assert(is(typeof(safety({ careful(); })) == One));
static assert(is(typeof(safety({ plain(); })) == Two));
static assert(is(typeof(safety({ helper(1); })) == One));
static assert(is(typeof(safety({ risky(1); })) == Two));
static assert(is(typeof(safety({ alias T = typeof(plain()); })) == One));
static assert(is(typeof(safety(() @trusted { plain(); })) == One));

One purity(int delegate(int) pure); Two purity(int delegate(int));
static assert(is(typeof(purity(n => n + limit)) == One));
static assert(is(typeof(purity(n => n + counter)) == Two));
static assert(is(typeof(purity(n => counter = n)) == Two));
static assert(is(typeof(purity(n => guessed())) == Two));

One throwing(void function() nothrow); Two throwing(void function());
static assert(is(typeof(throwing({ quiet(); })) == One));
static assert(is(typeof(throwing({ quiet(); plain(); })) == Two));
static assert(is(typeof(throwing({ foreach (n; 0 .. 3) assert(n < 3); })) == One));

One collecting(void function(int) @nogc); Two collecting(void function(int));
static assert(is(typeof(collecting(&helper!())) == One));
static assert(is(typeof(collecting(&risky!())) == Two));
static assert(is(typeof(collecting((int n) { int[] list; list ~= n; })) == Two));
static assert(is(typeof(collecting((int n) { auto p = new int; })) == Two));

static assert(is(typeof(() @safe { helper(1); })));
static assert(!is(typeof(() @safe { risky(1); })));
static assert(!__traits(compiles, () nothrow { plain(); }));
static assert(__traits(compiles, () pure { int n = limit; }));
One constrained(alias f)() if (is(typeof(() @nogc { f(1); }))); Two constrained(alias f)() if (!is(typeof(() @nogc { f(1); })));
static assert(is(typeof(constrained!helper()) == One) && is(typeof(constrained!risky()) == Two));
static assert([__traits(getFunctionAttributes, helper!())] == ["pure", "nothrow", "@nogc", "@safe"]);
static assert([__traits(getFunctionAttributes, guessed)] == ["nothrow", "@nogc", "@safe"]);

mixin template Registered(string home = __MODULE__) { enum homeName = home; }
struct Plugin { mixin Registered; }
static assert(Plugin.homeName == "facts");

One throughPointer(K, V)(V[K]* table);
const(int[string])* frozenTable;
static assert(is(typeof(throughPointer(frozenTable)) == One));

template attributesOf(alias f) { alias Type = typeof(f); enum attributesOf = [__traits(getFunctionAttributes, Type)]; }
static assert(attributesOf!guessed == ["nothrow", "@nogc", "@safe"]);
