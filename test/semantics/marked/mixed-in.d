int trace(int n) { return 1; } //: number
int trace(string s) { return 2; } //: text
enum enter = q{ trace(1); trace("a"); };
string call(string argument) { return "trace(" ~ argument ~ ")"; }
struct Tool
{
    int run(int n) { return 1; } //: run
    int run(string s) { return 1; } //: named
    private int size() { return 1; } //: size
    void size(int n) { } //: resize
    Tool opBinary(string op)(int n) { return this; } //: operator
}

void main()
{
    Tool tool;
    int n;
    mixin(enter); //> trace=number trace=text
    n = mixin(call(`"a"`)); //> trace=text
    mixin("trace(1);"); //> trace=number
    auto sum = mixin("tool + 1"); //> binary=operator
    __traits(getMember, tool, "run")("a"); //> run=named
    n = __traits(getMember, tool, "si" ~ "ze"); //> size=size
    __traits(getMember, tool, "size") = 2; //> size=resize
}
