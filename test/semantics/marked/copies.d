struct Plain { int n; }
struct Blit
{
    this(this) { } //: blit
}
struct Copied
{
    int n;
    this(ref return scope Copied other) { } //: copy
    this(ref return scope const Copied other) const { } //: constant
}
struct Outer { int n; Blit[2] inner; }
struct Field
{
    void opAssign(Field other) { } //: field
}
struct Record { Field field; }
void take(T)(T value) { }
void view(ref Blit value) { }
Blit global;
Blit fromGlobal()
{
    return global; //> copy=blit
}
Blit fromLocal()
{
    Blit local;
    return local; //>
}

void main()
{
    Plain plain; Blit blit; Copied copied; Outer outer; Record record; Blit[] all;
    const Copied frozen;
    auto a = plain; //> copy=-
    auto b = blit; //> copy=blit
    Copied c = copied; //> copy=copy
    const Copied d = frozen; //> copy=constant
    auto e = outer; //> copy=blit
    auto f = Blit(); //>
    take(blit); //> copy=blit
    blit.take(); //> copy=blit
    view(blit); //>
    all ~= blit; //> copy=blit
    b = blit; //> assignment=- copy=blit
    record = Record(); //> assignment=field
}
