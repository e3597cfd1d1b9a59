module facts;

// Each iteration asks whether an earlier one has settled the answer.
template allBelow(int limit, int count)
{
    static foreach (n; 0 .. count)
        static if (!is(typeof(allBelow) == bool) && n >= limit)
            enum allBelow = false;
    static if (!is(typeof(allBelow) == bool))
        enum allBelow = true;
}

static assert(allBelow!(300, 300));
static assert(!allBelow!(299, 300));
static assert(!allBelow!(1, 300));
