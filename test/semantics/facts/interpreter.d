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
