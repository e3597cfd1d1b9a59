struct Cells
{
    int[4] cells;
    ref int opIndex(size_t at) return { return cells[at]; } //: cell
    int[] opSlice() return { return cells; } //: all
    int[] opSlice(size_t from, size_t to) return { return cells[from .. to]; } //: some
    size_t opDollar() { return 4; } //: end
}
struct Table
{
    int opIndex(size_t at) { return 0; } //: read
    void opIndexAssign(int value, size_t at) { } //: write
    void opIndexOpAssign(string op)(int value, size_t at) { } //: update
    int opIndexUnary(string op)(size_t at) { return 0; } //: step
    void opSliceAssign(int value) { } //: fill
    void opSliceOpAssign(string op)(int value, size_t from, size_t to) { } //: scale
}
struct Grid
{
    size_t[2] opSlice(size_t dimension : 0)(size_t from, size_t to) { return [from, to]; } //: rows
    size_t[2] opSlice(size_t dimension : 1)(size_t from, size_t to) { return [from, to]; } //: columns
    size_t opDollar(size_t dimension : 0)() { return 1; } //: height
    size_t opDollar(size_t dimension : 1)() { return 2; } //: width
    int opIndex(size_t[2] rows, size_t column) { return 0; } //: column
    int opIndex(size_t[2] rows, size_t[2] columns) { return 0; } //: block
    void opIndexAssign(int value, size_t[2] rows) { } //: paint
}
struct Row { int[] cells; alias cells this; }
struct View
{
    int[] data() { return [1, 2]; } //: data
    alias data this;
}
struct Sheet { Table table; alias table this; }
struct Money
{
    void opOpAssign(string op)(int cents) { } //: earn
}
struct Bank
{
    Money money;
    ref Money opIndex(string name) return { return money; } //: account
}

void main()
{
    Cells cells; Table table; Grid grid; Row row = Row([1]); View view; Sheet sheet; Bank bank;
    int n; int[] list = [1];
    n = list[$ - 1]; //>
    n = cells[$ - 1]; //> index=cell dollar=end
    cells[1] = 2; //> index=cell
    cells[1] += 2; //> index=cell
    list = cells[]; //> index=all
    list = cells /* [ */ [1 .. $]; //> index=some dollar=end
    table[1] = 2; //> index=write
    table[1] *= 2; //> index=update
    n = -table[1]; //> index=step
    table[] = 2; //> index=fill
    table[1 .. 2] *= 2; //> index=scale
    n = grid[0 .. $, $]; //> index=column interval=rows dollar=height dollar=width
    n = grid[0 .. 1, 0 .. 1]; //> index=block interval=rows interval=columns
    grid[0 .. 1] = 1; //> index=paint interval=rows
    n = row[$ - 1]; //> index=- dollar=-
    n = view[0]; //> index=data
    sheet[1] = 2; //> index=write
    bank["a"] += 1; //> index=account assignment=earn
    static assert(!__traits(compiles, { table["a"] = 1; }));
}
