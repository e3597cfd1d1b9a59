// Nearly all of a generated parser is two tables of numbers. A compiler that itself runs as WebAssembly needs ten
// seconds to read them one by one, and no time to copy them from a file.

function numbersOfSymbols(source) {
  const [, list] = /enum ts_symbol_identifiers \{(.*?)\};/s.exec(source);
  const entries = [...list.matchAll(/(\w+) = (\d+)/g)].map(([, name, number]) => [name, Number(number)]);
  return new Map([["ts_builtin_sym_end", 0], ...entries]);
}

/** The bytes of an initialiser of one or two dimensions, in which `[index] =` moves to an entry or a row. */
function evaluate(initialiser, symbols, rowLength) {
  const numberOf = (word) => {
    const number = /^\d+$/.test(word) ? Number(word) : symbols.get(word);
    if (number === undefined) throw new Error(`A parse table holds ${word}, which is neither a number nor a symbol`);
    return number;
  };
  const values = [];
  let [row, at] = [0, 0];
  const items = initialiser.replace(/\b(?:ACTIONS|STATE)\((\d+)\)/g, "$1").matchAll(/\[(\w+)\] = (\{)?|([^\s,}]+)/g);
  for (const [, index, opensRow, value] of items) {
    if (opensRow) row = numberOf(index) * rowLength;
    else if (index) at = row + numberOf(index);
    else values[at++] = numberOf(value);
  }
  const bytes = Buffer.alloc(2 * Math.max(values.length, row + rowLength));
  for (const [index, value = 0] of values.entries()) bytes.writeUInt16LE(value, 2 * index);
  return bytes;
}

/** Gives `parser.c` with its tables moved out, and a file for each. */
export function embedTables(source) {
  const symbols = numbersOfSymbols(source);
  const symbolCount = Number(/#define SYMBOL_COUNT (\d+)/.exec(source)[1]);
  const files = {};
  const table = /static const uint16_t (ts_(?:small_)?parse_table)\[\w*\](\[SYMBOL_COUNT\])? = \{(.*?)\n\};/gs;
  files["parser.c"] = source.replace(table, (_, name, row = "", initialiser) => {
    files[name] = evaluate(initialiser, symbols, row ? symbolCount : 0);
    return [
      `_Alignas(uint16_t) static const unsigned char ${name}_bytes[] = {\n#embed "${name}"\n};`,
      `#define ${name} ((const uint16_t (*)${row})${name}_bytes)`,
    ].join("\n");
  });
  return files;
}
