struct Flag
{
    bool opCast(T : bool)() const { return true; } //: truth
    T opCast(T : string)() const { return ""; } //: text
}
struct Lazy
{
    int get() { return 1; } //: get
    alias get this;
}
struct Boxed { int n; alias n this; }
struct Holder { Flag flag; alias flag this; }
struct Point { int x; void draw() { } }
struct Handle
{
    Point point() { return Point(); } //: point
    alias point this;
}
class Base { }
class Derived : Base { }
class Casting
{
    T opCast(T)() { return null; } //: class
}
struct Metres
{
    int n;
    this(int n) { } //: metres
}
struct Made
{
    static Made opCall(int n) { Made made; return made; } //: made
}
struct Path { Metres length; }
struct Functor
{
    int opCall(int n) { return n; } //: functor
}
struct Owner
{
    Metres length;
    this(int n)
    {
        length = n; //> assignment=metres
    }
}
Functor functor() { Functor made; return made; }
void take(int n) { }
int give() { Lazy late;
    return late; //> conversion=get
}
void pick(int n) { } //: number
void pick(string s) { } //: name
void only() { } //: only
void accept(void function(string) handler) { }
void deduce(F)(F handler) { }

void main()
{
    Flag flag; Lazy late; Boxed boxed; Holder holder; Handle handle; Base base; Casting casting = new Casting;
    bool yes; int n; string text;
    if (flag) { } //> condition=truth
    if (auto copy = Flag()) { } //> condition=truth
    while (!flag) { } //> condition=truth
    yes = yes || flag; //> condition=truth
    n = holder ? 1 : 2; //> condition=truth
    assert(flag); //> condition=truth
    if (late) { } //> condition=get
    if (boxed) { } //> condition=-
    if (casting) { } //>
    text = cast(string) flag; //> cast=text
    text = cast(string) holder; //> cast=text
    n = cast(int) late; //> cast=get
    base = cast(Derived) base; //> cast=-
    base = cast(Base) casting; //> cast=class
    auto cast1 = cast(Metres) 1; //> cast=metres
    take(late); //> conversion=get
    take(boxed); //>
    n = late; //> conversion=get
    long wide = late; //> conversion=get
    handle.draw(); //> conversion=point
    Metres metres = 1; //> construction=metres
    Made made = 1; //> construction=made
    Metres[] lengths = [Metres(1)]; //> Metres=metres Metres=app.Metres
    auto path = Path(Metres(1)); //>
    auto same = typeof(metres)(1); //> construction=metres
    auto literal = typeof(boxed)(1); //> construction=-
    n = functor()(1); //> call=functor
    auto address = &only; //> only=only
    void function(string) handler = &pick; //> pick=name
    accept(&pick); //> pick=name
    deduce(&pick); //> pick=number
    static assert(!__traits(compiles, cast(Point) flag));
}
