struct Entry
{
    string name;
    int count = 1;
    string declaration() const { return "int " ~ name ~ ";"; }
}

struct Counter
{
    int total;
    this(int start) { total = start * 2; }
    void add(int amount) { total += amount; }
}

int counted()
{
    auto counter = Counter(1);
    counter.add(3);
    return counter.total;
}
static assert(counted() == 5);

immutable Entry[] entries = [{ "a" }, { count: 2, name: "b" }];
string declare(Entry entry) { return entry.declaration; }
string generate(immutable Entry[] all, string function(Entry) each)
{
    string code;
    foreach (entry; all) code ~= each(entry);
    return code;
}
struct Generated { mixin(entries.generate(&declare)); }
static assert(is(typeof(Generated.b) == int));
static assert(entries[1].count == 2);

void increment(ref int value) { value++; }
int sum(int[] values...)
{
    int total;
    outer: foreach (value; values)
        foreach (_; 0 .. value)
        {
            if (total == 4) break outer;
            increment(total);
        }
    return total;
}
static assert(sum(1, 2) == 3 && sum(3, 3) == 4);

string filled()
{
    char[] text = new char[](2);
    foreach (ref character; text) character = 'a';
    text.length = 4;
    text[2 .. 4] = "bc";
    text[0] = 'z';
    return text.idup;
}
static assert(filled() == "zabc");

int kind(char character)
{
    switch (character)
    {
        case 'a': .. case 'f': return 1;
        case 'x', 'z': return 2;
        default: return 0;
    }
}
static assert(kind('c') == 1 && kind('y') == 0 && kind('z') == 2);

string name() { return __FUNCTION__; }
static assert(name()[$ - 5 .. $] == ".name");

enum flag = true;
enum ulong width = 3;
static assert(flag.stringof == "true" && width.stringof == "3LU");
static assert(double.max_exp == 1024);

mixin("int band(int n) { switch (n) { case 1: .. case 5: return 1; case 6, 9: return 2; default: return 3; } }");
static assert(band(1) == 1 && band(3) == 1 && band(7) == 3 && band(9) == 2);

enum Tone { low, middle, high }
string toneName(Tone tone)
{
    switch (tone)
    {
        foreach (member; __traits(allMembers, Tone))
        {
            case mixin("Tone." ~ member): return member;
        }
        default: return "";
    }
}
static assert(toneName(Tone.middle) == "middle");
int toneRank(Tone tone)
{
    int rank;
    final switch (tone) with (Tone)
    {
        case low: rank += 1; goto case;
        case middle: rank += 10; goto case high;
        case high: rank += 100; break;
    }
    return rank;
}
static assert(toneRank(Tone.low) == 111 && toneRank(Tone.high) == 100);
int digitOf(string name)
{
    int found = -1;
    choice: switch (name)
    {
        case "none": goto default;
        static foreach (at, each; ["zero", "one"])
        {
            case each: found = at; break choice;
        }
        default: found = 9;
    }
    return found;
}
static assert(digitOf("one") == 1 && digitOf("none") == 9);
int jumping()
{
    int n;
again:
    if (++n < 3) goto again;
    goto done;
    n = 0;
done:
    return n;
}
static assert(jumping() == 3);

enum widths = ["byte": 1, "short": 2];
static assert(widths["short"] == 2 && widths.length == 2 && "int" !in widths);
string tally(string[] words)
{
    int[string] counts;
    foreach (word; words) counts[word]++;
    string text;
    foreach (word, count; counts) text ~= word ~ cast(char) ('0' + count);
    if (auto found = "b" in counts) text ~= cast(char) ('0' + *found);
    return text;
}
static assert(tally(["a", "b", "a"]) == "a2b11");

struct Tally { int total; }
void addTo(Tally* tally, int* step) { tally.total += *step; *step = 0; }
int throughPointers() { Tally tally; int step = 4; addTo(&tally, &step); return tally.total + step; }
static assert(throughPointers() == 4);

struct Countdown
{
    int left;
    bool empty() const { return left == 0; }
    int front() const { return left; }
    void popFront() { left--; }
    bool opEquals(int other) const { return left == other; }
    int opCmp(int other) const { return left - other; }
}
int countedSum() { int sum; foreach (n; Countdown(3)) sum += n; return sum; }
static assert(countedSum() == 6);
static assert(Countdown(2) == 2 && Countdown(2) != 3 && Countdown(2) < 3 && 1 < Countdown(2));

alias TypeList(T...) = T;
static assert(TypeList!(int, char*).stringof == "(int, char*)" && TypeList!().stringof == "()");

struct Pack(T...)
{
    T parts;
    alias parts this;
    this(T given) { parts[] = given[]; }
}
static assert(Pack!(int, string)(1, "a")[1] == "a" && Pack!(int, string)(1, "a").parts[0] == 1);

// A string mixin's argument sees nothing of the later ones.
enum chosenText = "enum picked = 1;";
struct InOrder
{
    mixin(chosenText);
    mixin("enum chosenText = `enum picked = 2;`;");
}
static assert(InOrder.picked == 1);

string fieldText(int number) { return "int field" ~ cast(char)('a' + number) ~ ";"; }
struct ManyMixins
{
    static foreach (number; 0 .. 26) mixin(fieldText(number));
}
static assert(ManyMixins.tupleof.length == 26);

string orDefault(string text = null) { return text ? text : "none"; }
static assert(orDefault() == "none" && orDefault("some") == "some");
bool startsNull() { int[] list; return list is null && !list && (list ~ 1).length == 1 && list[].length == 0; }
static assert(startsNull());

// Text beyond ASCII is indexed by its code units.
enum arrow = "a\u2192b";
static assert(arrow.length == 5 && arrow[1] == 0xe2 && arrow[4] == 'b' && arrow[1 .. 4] == "\u2192" && arrow[4 .. $] == "b");
static assert("a\u2192b"w.length == 3 && "\U0001F600"w.length == 2 && "\U0001F600"d.length == 1);
string copiedByUnit(string text) { string copy; foreach (ubyte unit; cast(immutable(ubyte)[]) text) copy ~= unit; return copy; }
static assert(copiedByUnit(arrow) == arrow && arrow[0 .. 2] ~ arrow[2 .. $] == arrow);
