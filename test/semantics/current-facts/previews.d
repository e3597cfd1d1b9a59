// -preview=in -preview=rvaluerefparam -preview=fixAliasThis
module facts;
struct One {} struct Two {}
struct Big { long[4] words; }
struct Small { int n; }
struct Unique { @disable this(this); }
Big big; Small small; Unique unique;

One bound(ref int); Two bound(long, int = 0);
static assert(is(typeof(bound(1)) == One));
One narrow(ref int); Two narrow(long);
static assert(is(typeof(narrow(1)) == One));
One exact(ref int); Two exact(int);
static assert(is(typeof(exact(1)) == Two));
One output(out int);
static assert(!is(typeof(output(1))));
One owned(ref Unique);
static assert(!is(typeof(owned(Unique()))));
One deduced(T)(ref T);
static assert(is(typeof(deduced(1)) == One));

One viewed(in Unique);
static assert(is(typeof(viewed(unique)) == One));
static assert(is(typeof(viewed(Unique())) == One));
One large(in Big); Two large(const Big, int = 0);
static assert(is(typeof(large(Big())) == Two));
static assert(is(typeof(large(big)) == One));
One little(in Small); Two little(const Small, int = 0);
static assert(is(typeof(little(Small())) == One));

One flush();
struct Buffer { Two flush(); }
struct Writer
{
    Buffer buffer;
    alias buffer this;
    auto finish() { return flush(); }
}
static assert(is(typeof(Writer().finish()) == Two));
