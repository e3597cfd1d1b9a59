import type { Condition, Declaration } from "../../syntax/ast/index.js";
import { isCPath } from "../../syntax/c/paths.js";
import { conditionHolds } from "../compile-time/conditions.js";
import { expandGenerator } from "../compile-time/generators.js";
import { declareEntry } from "../declarations/declare.js";
import type { Answers } from "../engine/answers.js";
import { queryByName } from "../engine/query.js";
import { contextIn } from "../model/context.js";
import { type EffectiveAttributes, nestAttributes } from "../model/flags.js";
import { concatenated, noItems } from "../model/lists.js";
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
  isEntryOf,
  mayGenerate,
} from "./declaration-index.js";
import { type Found, foundHere, mayBeFound, notFound } from "./found.js";

/** An entry whose conditions hold, or may hold. */
export interface ActiveEntry<Kind extends Declaration = Declaration> {
  readonly entry: Entry<Kind>;
  readonly table: MemberTable;
  readonly doubt: Unknown | undefined;
}

interface Declared {
  readonly name: string;
  readonly isSure: boolean;
  readonly symbols: readonly DSymbol[];
  readonly next: Declared | undefined;
}

interface Search {
  open: Unknown | undefined;
  /** It has come to a generator that is being expanded. */
  hasEnded: boolean;
}

interface Outcome {
  /** Undefined while the condition is being evaluated. */
  readonly truth: Truth | undefined;
  readonly scope: Scope;
}

const conditionOutcome = queryByName(
  (table: MemberTable, condition: Condition): Outcome => {
    const patterns = table.index.patterns.size ? table.scope.nest("parameters") : undefined;
    const scope = patterns ?? table.scope;
    return { truth: conditionHolds(condition, contextIn(scope, { patterns })), scope };
  },
  { onCycle: (table) => ({ truth: undefined, scope: table.scope }) },
);

/** The compiler expands them in order, so the later generators declare nothing yet either. */
const beingExpanded: readonly MemberTable[] = [];

const expansion = queryByName(
  (table: MemberTable, generator: Generator, { entry, doubt }: Omit<ActiveEntry, "table">) =>
    expandGenerator(generator, table.scope, table.attributesOf(entry), doubt),
  { onCycle: () => beingExpanded, keeps: true },
);

const ownSymbols = queryByName((table: MemberTable, name: string): Found => {
  const { unparsed, patterns } = table.index;
  let symbols = noItems<DSymbol>();
  const generated = table.collect(
    (index) => index.named.get(name),
    (active) => {
      symbols = concatenated(symbols, active.table.symbolsOf(active, name));
    },
  );
  for (const guard of patterns.get(name) ?? []) {
    const holds = table.holds(guard);
    const symbol = table.holds(guard.outer) && table.scopeOfCondition(guard.condition).symbolNamed(name);
    if (symbol) symbols = [...symbols, typeof holds === "boolean" ? symbol : { ...symbol, doubt: holds }];
  }
  // C has no overloads, so nothing can join a name that is declared.
  if (isCPath(table.scope.file.path) && symbols.some(({ doubt }) => !doubt)) return foundHere(symbols);
  const lost = unparsed.find(({ declaration, guard }) => declaration.identifiers.includes(name) && table.holds(guard));
  const open = generated ?? (lost && unknown(`a declaration in ${table.scope.file.path} did not parse`));
  return symbols.length ? foundHere(symbols, open) : open ? mayBeFound(open) : notFound;
});

/**
 * The declarations of one scope in one configuration. Conditions and generators are evaluated only when a name that
 * they could declare is asked for. While one is being evaluated it declares nothing, as in the compiler.
 */
export class MemberTable {
  readonly index: DeclarationIndex;
  answers: Answers = undefined;
  private readonly alteredNames: ReadonlySet<string> | undefined;
  private conditionsInProgress = 0;
  /** By the positions of their entries. */
  private declared: (Declared | undefined)[] | undefined = undefined;

  constructor(
    readonly scope: Scope,
    declarations: readonly Declaration[],
    private readonly inherited: EffectiveAttributes,
    readonly doubt?: Unknown,
    /** The declaration of `struct S(T)` or `f(T)()` in its own instance, where it is a template no more. */
    readonly instantiated?: Declaration,
  ) {
    this.index = indexOf(declarations, scope.file);
    this.alteredNames = scope.kind === "local" ? undefined : scope.module.program.alterations?.namesIn(scope.file);
  }

  attributesOf(entry: Entry): EffectiveAttributes {
    return nestAttributes(this.inherited, attributesOfEntry(entry));
  }

  private outcomeOf(condition: Condition): Outcome {
    this.conditionsInProgress++;
    try {
      return conditionOutcome(this, condition);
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
    return expansion(this, entry.declaration, { entry, doubt: holds === true ? undefined : holds });
  }

  /** A declaration has the same symbols in every world, unless only some of them can tell that it exists. */
  symbolsOf({ entry, doubt }: Omit<ActiveEntry, "table">, name: string): readonly DSymbol[] {
    this.declared ??= new Array<Declared | undefined>(this.index.size);
    const isSure = doubt === undefined;
    for (let known = this.declared[entry.position]; known; known = known.next)
      if (known.name === name && known.isSure === isSure) return known.symbols;
    const symbols = declareEntry(entry, name, this, doubt);
    this.declared[entry.position] = { name, isSure, symbols, next: this.declared[entry.position] };
    return symbols;
  }

  /** Calls `visit` for the active entries that `pick` selects, generated ones included. Returns why there may be more. */
  collect<Kind extends Declaration>(
    pick: (index: DeclarationIndex) => readonly Entry<Kind>[] | undefined,
    visit: (active: ActiveEntry<Kind>) => void,
  ): Unknown | undefined {
    const search: Search = { open: undefined, hasEnded: false };
    this.search(pick, visit, search);
    return search.open;
  }

  private search<Kind extends Declaration>(
    pick: (index: DeclarationIndex) => readonly Entry<Kind>[] | undefined,
    visit: (active: ActiveEntry<Kind>) => void,
    search: Search,
  ): void {
    for (const entry of pick(this.index) ?? noItems()) {
      const holds = this.holds(entry.guard);
      if (holds !== false) visit({ entry, table: this, doubt: holds === true ? undefined : holds });
    }
    for (const entry of this.index.generators) {
      if (search.hasEnded) return;
      if (!mayGenerate(entry.declaration, this.scope.file, (index) => Boolean(pick(index)?.length))) continue;
      const tables = this.expand(entry);
      search.hasEnded = tables === beingExpanded;
      if ("kind" in tables) search.open ??= tables;
      for (const table of "kind" in tables ? [] : tables) {
        table.search(pick, visit, search);
        // A condition in one iteration sees nothing of the later ones, which are not compiled yet.
        if (search.hasEnded || table.conditionsInProgress > 0) break;
      }
    }
  }

  /** Every entry in source order, active or not, with generated ones in their generator's place. */
  inOrder(
    visit: (entry: Entry, table: MemberTable) => void,
    wanted: (index: DeclarationIndex) => boolean,
  ): Unknown | undefined {
    let open: Unknown | undefined;
    for (const entry of this.index.all) {
      if (!isEntryOf(entry, "stringMixin", "staticForeachDeclaration")) {
        visit(entry, this);
      } else if (mayGenerate(entry.declaration, this.scope.file, wanted)) {
        const tables = this.expand(entry);
        if ("kind" in tables) open ??= tables;
        else for (const table of tables) open = table.inOrder(visit, wanted) ?? open;
      }
    }
    return open;
  }

  mayDeclare(name: string): boolean {
    if (this.alteredNames?.has(name)) this.scope.module.program.noteAltered();
    const { named, generators, unparsed, patterns, templateMixins } = this.index;
    return (
      generators.length + unparsed.length + templateMixins.length > 0 ||
      named.has(name) ||
      (patterns.size > 0 && patterns.has(name))
    );
  }

  own(name: string): Found {
    return this.mayDeclare(name) ? ownSymbols(this, name) : notFound;
  }
}
