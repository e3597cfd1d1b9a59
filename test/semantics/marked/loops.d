struct Range
{
    int left = 1;
    bool empty() { return left == 0; }
    int front() { return 1; } //: front
    void popFront() { left--; }
    int back() { return 1; } //: back
    void popBack() { left--; }
}
struct Both
{
    Range range;
    alias range this;
    int opApply(scope int delegate(int) visit) { return 0; } //: one
    int opApply(scope int delegate(int) visit) const { return 0; } //: constant
    int opApply(scope int delegate(size_t, int) visit) { return 0; } //: two
    int opApplyReverse(scope int delegate(ref int) visit) { return 0; } //: reverse
}
struct Typed
{
    int opApply(scope int delegate(ref int) visit) { return 0; } //: numbers
    int opApply(scope int delegate(ref string) visit) { return 0; } //: names
}
struct Generic
{
    int opApply(Visit)(Visit visit) { return 0; } //: generic
}
struct Container
{
    Range opSlice() { return Range(); } //: range
}
struct Buffer
{
    int[] opIndex() { return null; } //: array
}
struct Forward { Range range; alias range this; }
struct Row { int[] cells; alias cells this; }
struct Sliceable
{
    int[] cells;
    alias cells this;
    bool empty() { return true; }
    string front() { return ""; }
    void popFront() { }
}
struct Entry
{
    string name() { return ""; } //: name
    alias name this;
}
struct Entries
{
    bool empty;
    Entry front() { return Entry(); } //: entry
    void popFront() { empty = true; }
}
class Tree
{
    static int opApply(int delegate(Tree) visit) { return 0; } //: every
}

void main()
{
    const Both frozen;
    foreach (n; [1]) { } //>
    foreach (n; Range()) { } //> foreach=front index=-
    foreach_reverse (n; Range()) { } //> foreach=back index=-
    foreach (n; Both()) { } //> foreach=one
    foreach (n; frozen) { } //> foreach=constant
    foreach (i, n; Both()) { } //> foreach=two
    foreach_reverse (n; Both()) { } //> foreach=reverse
    foreach (string name; Typed()) { } //> foreach=names
    foreach (int n; Typed()) { } //> foreach=numbers
    foreach (int n; Generic()) { } //> foreach=generic
    foreach (n; Container()) { } //> foreach=front index=range
    foreach (n; Buffer()) { } //> foreach=array
    foreach (n; Forward()) { } //> foreach=front index=-
    foreach (n; Row()) { } //> foreach=-
    foreach (n; Sliceable()) { static assert(is(typeof(n) == int)); } //> foreach=-
    foreach (string path; Entries()) { } //> foreach=entry conversion=name index=-
    foreach (tree; Tree) { } //> foreach=every
}
