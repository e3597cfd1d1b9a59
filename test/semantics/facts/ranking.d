struct Wins {}
struct Loses {}
T value(T)();
ref T variable(T)();

// One argument for a variadic list matches as well as it matches an element.
Wins listed(char[] letters...);
Loses listed(int code);
static assert(is(typeof(listed('a')) == Wins));

Wins empty(ubyte[] bytes);
Loses empty(...);
static assert(is(typeof(empty([])) == Wins));

// The first two tie, and the third is compared with the first alone.
class Leaf {}
Loses inTurn(const Object);
Loses inTurn(const(int)[]);
Wins inTurn(const Leaf);
static assert(is(typeof(inTurn(null)) == Wins));

// A tie between a function and a template goes to the more specialised.
Loses narrow(long);
Wins narrow()(int);
static assert(is(typeof(narrow(value!short)) == Wins));

// Templates are graded on their patterns: extra arguments and an array's own qualifier cost nothing, `inout` does.
Wins extra()(...);
Loses extra()(long);
static assert(is(typeof(extra(1)) == Wins));

Wins headConst(T)(T a, T b);
Loses headConst(T...)(T all);
static assert(is(typeof(headConst(variable!(const int[]), variable!(const int[]))) == Wins));

Wins wild(T...)(T all);
Loses wild(T)(inout T one);
static assert(is(typeof(wild(1)) == Wins));

Loses byReference(T)(T copy);
Wins byReference(T)(auto ref T original) if (true);
static assert(is(typeof(byReference(variable!int)) == Wins));

// The element type is deduced, so the specialisation does not lift the template over a function.
Loses elements(T : E[], E)(T items);
Wins elements(const(int)[] items);
static assert(is(typeof(elements(value!(int[]))) == Wins));

void written(T...)(T all);
static assert(!__traits(compiles, written!int(1, 2.0)));

// A function that an alias brings after a template has to match better than it.
struct Generic { static Wins pick(T)(T); }
struct Specific { static Loses pick(long); }
alias merged = Generic.pick;
alias merged = Specific.pick;
static assert(is(typeof(merged(1)) == Wins));
alias reversed = Specific.pick;
alias reversed = Generic.pick;
static assert(is(typeof(reversed(1)) == Loses));

// Value parameters are ordered by their types, and all of them come before an alias.
template Valued(double number) { alias Valued = Loses; }
template Valued(long number) { alias Valued = Wins; }
static assert(is(Valued!1 == Wins));
template Exact(alias anything) { alias Exact = Loses; }
template Exact(int number) { alias Exact = Wins; }
static assert(is(Exact!1 == Wins));

template Frozen(T : immutable T) { alias Frozen = Loses; }
template Frozen(T) { alias Frozen = Wins; }
static assert(is(Frozen!int == Wins) && is(Frozen!(immutable int) == Loses));

// A literal without parameter types is what the first overload makes of it.
Wins delegateFirst(int delegate(int));
Loses delegateFirst(int function(int));
Wins wideFirst(long delegate(int));
Loses wideFirst(int delegate(int));
static assert(is(typeof(delegateFirst(n => n)) == Wins) && is(typeof(wideFirst(n => n)) == Wins));
static assert(is(typeof(delegateFirst((int n) => n)) == Loses));

Wins single(T)(T one);
Loses single(T...)(T all);
static assert(is(typeof(single((int n) => n)) == Wins));

// An array literal's elements have their common type before any overload is tried.
Wins pair(long[2]);
Loses pair(long[]);
static assert(is(typeof(pair([1L, 2])) == Wins));

int[] numbers;
Wins sliced(const(void)[]);
Loses sliced(long[2]);
static assert(is(typeof(sliced(numbers[0 .. 2])) == Wins));

Wins anyArray(T)(const(T)[]);
static assert(is(typeof(anyArray(null)) == Wins));

// A string literal is an exact match for any immutable characters, and with a suffix it is no pointer.
Wins named(const string);
Loses named(const(char)*);
Wins suffixed(const(void)[]);
Loses suffixed(const(char)*);
static assert(is(typeof(named("a")) == Wins) && is(typeof(suffixed("a"c)) == Wins));

// An enum smaller than int is promoted, and only bits taken from variables convert back.
enum Bits : ubyte { none, first }
Bits bits;
Wins masked(Bits);
Loses masked(long);
static assert(is(typeof(bits | bits) == int) && is(typeof(bits + bits) == int));
static assert(is(typeof(masked(bits & bits)) == Wins) && is(typeof(masked(Bits.none | Bits.first)) == Loses));

// A struct without references takes any qualifiers, and const is the most specialised.
struct Point { int x; }
Point point;
Wins viewed(const Point);
Loses viewed(immutable Point);
Wins unshared(immutable Point);
Loses unshared(shared Point);
static assert(is(typeof(viewed(point)) == Wins) && is(typeof(unshared(point)) == Wins));

Wins referred(ref int);
Loses referred(int);
static assert(is(typeof(referred(+point.x)) == Wins));

static assert(is(typeof("a" in (int[string]).init)) && !is(typeof(point in (int[string]).init)));

// A derived method beats the aliased one of its signature, even if it overrides nothing.
class Walking { char step(int n) { return 0; } char step(string s) { return 0; } }
class Running : Walking { alias step = Walking.step; private wchar step(int n) { return 0; } }
static assert(is(typeof(Running.init.step(1)) == wchar));

// A default argument gives a template parameter that nothing else does.
Handler withHandler(Handler)(int n, Handler handler = null);
Limit withLimit(Limit = long)(Limit limit = 1);
static assert(is(typeof(withHandler(1)) == typeof(null)) && is(typeof(withLimit()) == long));

// A constant local keeps the range of its initializer.
char byWidth(ubyte); wchar byWidth(long, int = 0);
auto narrowedLocal(ubyte b, bool c) { immutable n = c ? b : 0; return byWidth(n); }
auto changingLocal(ubyte b, bool c) { auto n = c ? b : 0; return byWidth(n); }
static assert(is(typeof(narrowedLocal(1, true)) == char) && is(typeof(changingLocal(1, true)) == wchar));

// An alias that joins a function leaves out the functions that follow a leading template.
char led(T)(T);
long led(int);
long trailed(int);
char trailed(T)(T);
void joinsLed(string);
alias joinsLed = led;
alias leadsLed = led;
void leadsLed(string);
void joinsTrailed(string);
alias joinsTrailed = trailed;
static assert(is(typeof(joinsLed(1)) == char));
static assert(is(typeof(leadsLed(1)) == long));
static assert(is(typeof(joinsTrailed(1)) == long));

// A delegate that keeps no reference to its argument is more special than one that may.
Wins sunk(void delegate(scope const(char)[]) @safe);
Loses sunk(void delegate(const(char)[]) @safe);
static assert(is(typeof(sunk((scope text) @safe {})) == Wins));
static assert(is(typeof(sunk((text) @safe {})) == Wins));
static assert(is(typeof(sunk(value!(void delegate(scope const(char)[]) @safe))) == Wins));
static assert(is(typeof(sunk(value!(void delegate(const(char)[]) @safe))) == Loses));
static assert(is(void delegate(scope int*) : void delegate(int*)));
static assert(!is(void delegate(int*) : void delegate(scope int*)));
