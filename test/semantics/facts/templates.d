struct Box(T) {}
enum isBox(Whole : Box!Arguments, Arguments...) = true;
enum isBox(Whole) = false;
static assert(isBox!(Box!int) && !isBox!int);

enum kind(T) = "type";
enum kind(alias symbol) = "alias";
static assert(kind!(Box!int) == "type" && kind!isBox == "alias");

int hex(size_t length)(const ubyte[length] digest);
long hex()(in ubyte[] digest);
ubyte[4] finish();
static assert(is(typeof(hex(finish())) == int));

char[count] shape(size_t count)(size_t[count] lengths...);
static assert(is(typeof(shape(1, 2, 3)) == char[3]));

template compose(functions...)
{
    static if (functions.length == 1) alias compose = functions[0];
    else
    {
        alias rest = compose!(functions[1 .. $]);
        auto compose(T)(T value) { return functions[0](rest(value)); }
    }
}
long measure(string);
string spell(int);
static assert(is(typeof(compose!(measure, spell)(1)) == long));

int parse(Text)(Text text) if (is(typeof(text) == string)) { return 0; }
static assert(is(typeof(&parse!string)) && !is(typeof(&parse!int)));

// A mixin's argument may be a field whose type is looked up through the same scope.
alias Same(T) = T;
mixin template Sized(alias held) { static if (is(typeof(held.length))) enum isSized = true; }
struct Adapter(Range)
{
    alias Held = Same!Range;
    Held source;
    this(Held given);
    mixin Sized!source;
}
static assert(typeof(Adapter!(int[])(null)).isSized);

enum Eager { no, yes }
struct Counted(T, Eager eager = Eager.yes) {}
static assert(is(mixin(Counted!int.stringof) == Counted!int));

// A template gets only the types of a function's parameters.
void takesReference(ref int count, string name);
struct Passed(Types...) { void call(Types values); }
static if (is(typeof(takesReference) Taken == function)) void takesTheSame(Taken values);
static assert(is(Passed!Taken == Passed!(int, string)));
static assert(is(typeof(Passed!Taken().call(1, ""))) && !is(typeof(takesTheSame(1, ""))));
