struct Plain { int n; }
struct Handle
{
    this(ref Handle other) { } //: copy
    this(Handle other) { } //: move
}
ref Handle release(return ref Handle handle) __rvalue { return handle; }
void take(Handle handle) { }

void main()
{
    Handle handle; Plain plain;
    Handle a = handle; //> copy=copy
    Handle b = __rvalue(handle); //> copy=move
    Handle c = release(handle); //> copy=move
    Plain d = __rvalue(plain); //> copy=-
    ref Handle e = handle; //>
    take(__rvalue(handle)); //>
}
