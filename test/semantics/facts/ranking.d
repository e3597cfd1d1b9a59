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
