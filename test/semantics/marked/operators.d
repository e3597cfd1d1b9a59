struct Plain { int n; }
struct Number
{
    int n;
    Number opUnary(string op : "-")() { return this; } //: negate
    Number opBinary(string op)(long other) { return this; } //: left
    Number opBinaryRight(string op)(int other) { return this; } //: right
    bool opEquals(const Number other) const { return true; } //: equals
    int opCmp(int other) const { return 0; } //: order
    void opAssign(int other) { } //: assign
}
struct Counter
{
    void opOpAssign(string op)(int step) { } //: add
}
struct Outer { int id; Number inner; }
struct Boxed { int n; alias n this; }
struct Lazy
{
    int get() { return 1; } //: get
    void get(int value) { } //: set
    alias get this;
}
struct Wrapper { Number inner; alias inner this; }
struct Ring { Link* link; ref Link next() { return *link; } alias next this; }
struct Link { Ring ring; alias ring this; }
enum Named : Number { one = Number(1) }
struct Slot
{
    int n;
    alias n this;
    int[] history;
    void opAssign(int value) { } //: value
    void opAssign(Slot other) { }
}
class Node { }

void main()
{
    Plain plain; Number number; Counter counter; Outer outer; Boxed boxed; Lazy late; Wrapper wrapper;
    Number[] numbers = [Number(1)], others = [Number(2)];
    int n; bool yes; Node node = new Node;
    n = n + 1; //>
    cast(void) -number; //> unary=negate
    ++counter; //> unary=add
    counter += 2; //> assignment=add
    cast(void) (number * 2); //> binary=left
    cast(void) (2 * number); //> binary=right
    cast(void) (Named.one * 2); //> binary=left
    cast(void) (wrapper * 2); //> binary=left
    yes = number != Number(2); //> equality=equals
    yes = 1 < number; //> ordering=order
    yes = plain == plain; //> equality=-
    yes = outer == outer; //> equality=equals
    yes = numbers == others; //> equality=equals
    yes = plain is plain; //>
    yes = node == node; //> equality=object.opEquals
    n = boxed + 1; //> binary=-
    n = late + 1; //> binary=get
    n = -late; //> unary=get
    yes = boxed < late; //> ordering=get
    number = 3; //> assignment=assign
    wrapper = 3; //> assignment=assign
    plain = Plain(1); //> assignment=-
    boxed = 3; //> assignment=-
    late = 3; //> assignment=set
    node = null; //>
    Slot slot; const Slot frozen;
    slot = frozen; //> assignment=value
    static assert(!__traits(compiles, Ring() + 1));
    static assert(!__traits(compiles, number ~= 1));
}
