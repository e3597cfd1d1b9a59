import { getOrAdd } from "../../collections.js";
import type { Condition, Declaration } from "../../syntax/ast/index.js";
import { isCPath } from "../../syntax/c/paths.js";
import { conditionHolds } from "../compile-time/conditions.js";
import { expandGenerator } from "../compile-time/generators.js";
import { declareEntry } from "../declarations/declare.js";
import { Memos, question } from "../engine/query.js";
import { type EffectiveAttributes, nestAttributes } from "../model/flags.js";
import { both, not, type Truth, type Unknown, unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import type { DSymbol } from "../model/symbols.js";
import {
  attributesOfEntry,
  type DeclarationIndex,
  type Entry,
  type Generator,
  type Guard,
  indexOf,
  mayGenerate,
} from "./declaration-index.js";

export interface OwnSymbols {
  readonly symbols: readonly DSymbol[];
  /** Something that we could not expand or parse may declare more. */
  readonly open: Unknown | undefined;
}

/** An entry whose conditions hold, or may hold. */
export interface ActiveEntry<Kind extends Declaration = Declaration> {
  readonly entry: Entry<Kind>;
  readonly table: MemberTable;
  readonly doubt: Unknown | undefined;
}

const nothing: OwnSymbols = { symbols: [], open: undefined };

interface Declared {
  readonly name: string;
  readonly isSure: boolean;
  readonly symbols: readonly DSymbol[];
}

interface Tested {
  readonly table: MemberTable;
  readonly condition: Condition;
}

interface Outcome {
  /** Undefined while the condition is being evaluated. */
  readonly truth: Truth | undefined;
  readonly scope: Scope;
}

const conditionOutcome = question(
  ({ table, condition }: Tested): Outcome => {
    const patterns = table.index.patterns.size ? table.scope.nest("parameters") : undefined;
    const scope = patterns ?? table.scope;
    return { truth: conditionHolds(condition, { scope, patterns }), scope };
  },
  { onCycle: ({ table }) => ({ truth: undefined, scope: table.scope }) },
);

const expansion = question(
  ({ entry, table, doubt }: ActiveEntry<Generator>) =>
    expandGenerator(entry.declaration, table.scope, table.attributesOf(entry), doubt),
  { onCycle: () => [], keeps: true },
);

interface Sought {
  readonly table: MemberTable;
  readonly name: string;
}

const ownSymbols = question(({ table, name }: Sought): OwnSymbols => {
  const { unparsed, patterns } = table.index;
  const symbols: DSymbol[] = [];
  const generated = table.collect(
    (index) => index.named.get(name),
    (active) => symbols.push(...active.table.symbolsOf(active, name)),
  );
  for (const guard of patterns.get(name) ?? []) {
    const holds = table.holds(guard);
    const symbol = table.holds(guard.outer) && table.scopeOfCondition(guard.condition).symbols?.get(name);
    if (symbol) symbols.push(typeof holds === "boolean" ? symbol : { ...symbol, doubt: holds });
  }
  // C has no overloads, so nothing can join a name that is declared.
  if (isCPath(table.scope.file.path) && symbols.some(({ doubt }) => !doubt)) return { symbols, open: undefined };
  const lost = unparsed.find(({ declaration, guard }) => declaration.identifiers.includes(name) && table.holds(guard));
  const open = generated ?? (lost && unknown(`a declaration in ${table.scope.file.path} did not parse`));
  return symbols.length || open ? { symbols, open } : nothing;
});

/**
 * The declarations of one scope in one configuration. Conditions and generators are evaluated only when a name that
 * they could declare is asked for. While one is being evaluated it declares nothing, as in the compiler.
 */
export class MemberTable {
  readonly index: DeclarationIndex;
  private conditions: Memos<Condition, Tested, Outcome> | undefined = undefined;
  private expansions: Memos<Generator, ActiveEntry<Generator>, readonly MemberTable[] | Unknown> | undefined =
    undefined;
  private conditionsInProgress = 0;
  private declared: Map<Declaration, Declared[]> | undefined = undefined;
  private found: Memos<string, Sought, OwnSymbols> | undefined = undefined;

  constructor(
    readonly scope: Scope,
    declarations: readonly Declaration[],
    private readonly inherited: EffectiveAttributes,
    readonly doubt?: Unknown,
    /** The declaration of `struct S(T)` or `f(T)()` in its own instance, where it is a template no more. */
    readonly instantiated?: Declaration,
  ) {
    this.index = indexOf(declarations, scope.file);
  }

  attributesOf(entry: Entry): EffectiveAttributes {
    return nestAttributes(this.inherited, attributesOfEntry(entry));
  }

  private outcomeOf(condition: Condition): Outcome {
    this.conditions ??= new Memos();
    this.conditionsInProgress++;
    try {
      return this.conditions.ask(condition, conditionOutcome, { condition, table: this });
    } finally {
      this.conditionsInProgress--;
    }
  }

  /** Where a condition is evaluated, and where its `is` expressions leave their names. */
  scopeOfCondition(condition: Condition): Scope {
    return this.index.patterns.size ? this.outcomeOf(condition).scope : this.scope;
  }

  holds(guard: Guard | undefined): Truth {
    if (!guard) return this.doubt ?? true;
    const outer = this.holds(guard.outer);
    if (outer === false) return false;
    const { truth } = this.outcomeOf(guard.condition);
    return truth !== undefined && both(outer, guard.expected ? truth : not(truth));
  }

  expand(entry: Entry<Generator>): readonly MemberTable[] | Unknown {
    const holds = this.holds(entry.guard);
    if (holds === false) return [];
    this.expansions ??= new Memos();
    return this.expansions.ask(entry.declaration, expansion, {
      entry,
      table: this,
      doubt: holds === true ? undefined : holds,
    });
  }

  /** A declaration has the same symbols in every world, unless only some of them can tell that it exists. */
  symbolsOf({ entry, doubt }: Omit<ActiveEntry, "table">, name: string): readonly DSymbol[] {
    this.declared ??= new Map();
    const known = getOrAdd(this.declared, entry.declaration, (): Declared[] => []);
    const isSure = doubt === undefined;
    for (const each of known) if (each.name === name && each.isSure === isSure) return each.symbols;
    const symbols = declareEntry(entry, name, this, doubt);
    known.push({ name, isSure, symbols });
    return symbols;
  }

  /** Calls `visit` for the active entries that `pick` selects, generated ones included. Returns why there may be more. */
  collect<Kind extends Declaration>(
    pick: (index: DeclarationIndex) => readonly Entry<Kind>[] | undefined,
    visit: (active: ActiveEntry<Kind>) => void,
  ): Unknown | undefined {
    for (const entry of pick(this.index) ?? []) {
      const holds = this.holds(entry.guard);
      if (holds !== false) visit({ entry, table: this, doubt: holds === true ? undefined : holds });
    }
    let open: Unknown | undefined;
    for (const entry of this.index.generators) {
      if (!mayGenerate(entry.declaration, this.scope.file, (index) => Boolean(pick(index)?.length))) continue;
      const tables = this.expand(entry);
      if ("kind" in tables) open ??= tables;
      for (const table of "kind" in tables ? [] : tables) {
        open = table.collect(pick, visit) ?? open;
        // A condition in one iteration sees nothing of the later ones, which are not compiled yet.
        if (table.conditionsInProgress > 0) break;
      }
    }
    return open;
  }

  /** Every entry in source order, active or not, with generated ones in their generator's place. */
  inOrder(
    visit: (entry: Entry, table: MemberTable) => void,
    wanted: (index: DeclarationIndex) => boolean,
  ): Unknown | undefined {
    let open: Unknown | undefined;
    for (const entry of this.index.all) {
      const { declaration } = entry;
      if (declaration.kind !== "stringMixin" && declaration.kind !== "staticForeachDeclaration") {
        visit(entry, this);
      } else if (mayGenerate(declaration, this.scope.file, wanted)) {
        const tables = this.expand({ ...entry, declaration });
        if ("kind" in tables) open ??= tables;
        else for (const table of tables) open = table.inOrder(visit, wanted) ?? open;
      }
    }
    return open;
  }

  mayDeclare(name: string): boolean {
    const { kind, module, file } = this.scope;
    if (kind !== "local") module.program.readName(file, name);
    const { named, generators, unparsed, patterns, templateMixins } = this.index;
    return generators.length + unparsed.length + templateMixins.length > 0 || named.has(name) || patterns.has(name);
  }

  own(name: string): OwnSymbols {
    if (!this.mayDeclare(name)) return nothing;
    this.found ??= new Memos();
    return this.found.ask(name, ownSymbols, { name, table: this });
  }
}
