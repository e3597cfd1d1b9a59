import type { Condition, Declaration } from "../../syntax/ast/index.js";
import { conditionHolds } from "../compile-time/conditions.js";
import { expandGenerator } from "../compile-time/generators.js";
import { declareEntry } from "../declarations/declare.js";
import { type EffectiveAttributes, nestAttributes } from "../model/flags.js";
import { cycleCount, getOrAdd, lazyOr } from "../model/lazy.js";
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

/**
 * The declarations of one scope in one configuration. Conditions and generators are evaluated only when a name that
 * they could declare is asked for. While one is being evaluated it declares nothing, as in the compiler.
 */
export class MemberTable {
  readonly index: DeclarationIndex;
  private conditions: Map<Condition, () => Truth | undefined> | undefined;
  private patternScopes: Map<Condition, Scope> | undefined;
  private expansions: Map<Generator, () => readonly MemberTable[] | Unknown> | undefined;
  private declared: Map<Declaration, Map<string, readonly DSymbol[]>> | undefined;
  private found: Map<string, OwnSymbols> | undefined;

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

  /** Where a condition is evaluated, and where its `is` expressions leave their names. */
  scopeOfCondition(condition: Condition): Scope {
    if (!this.index.patterns.size) return this.scope;
    this.patternScopes ??= new Map();
    return getOrAdd(this.patternScopes, condition, () => this.scope.nest("parameters"));
  }

  holds(guard: Guard | undefined): Truth {
    if (!guard) return this.doubt ?? true;
    const outer = this.holds(guard.outer);
    if (outer === false) return false;
    this.conditions ??= new Map();
    const truth = getOrAdd(this.conditions, guard.condition, () =>
      lazyOr<Truth | undefined>(
        () => {
          const scope = this.scopeOfCondition(guard.condition);
          return conditionHolds(guard.condition, { scope, patterns: scope === this.scope ? undefined : scope });
        },
        () => undefined,
      ),
    )();
    return truth !== undefined && both(outer, guard.expected ? truth : not(truth));
  }

  expand(entry: Entry<Generator>): readonly MemberTable[] | Unknown {
    const holds = this.holds(entry.guard);
    if (holds === false) return [];
    this.expansions ??= new Map();
    const doubt = holds === true ? undefined : holds;
    return getOrAdd(this.expansions, entry.declaration, () =>
      lazyOr(
        () => expandGenerator(entry.declaration, this.scope, this.attributesOf(entry), doubt),
        () => [],
        true,
      ),
    )();
  }

  symbolsOf({ entry, doubt }: Omit<ActiveEntry, "table">, name: string): readonly DSymbol[] {
    this.declared ??= new Map();
    const byName = getOrAdd(this.declared, entry.declaration, () => new Map<string, readonly DSymbol[]>());
    return getOrAdd(byName, name, () => declareEntry(entry, name, this, doubt));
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
      else for (const table of tables) open = table.collect(pick, visit) ?? open;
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
    const { named, generators, unparsed, patterns, templateMixins } = this.index;
    return generators.length + unparsed.length + templateMixins.length > 0 || named.has(name) || patterns.has(name);
  }

  own(name: string): OwnSymbols {
    if (!this.mayDeclare(name)) return nothing;
    const { unparsed, patterns } = this.index;
    const cached = this.found?.get(name);
    if (cached) return cached;
    const cycles = cycleCount();
    const symbols: DSymbol[] = [];
    const generated = this.collect(
      (index) => index.named.get(name),
      (active) => symbols.push(...active.table.symbolsOf(active, name)),
    );
    for (const guard of patterns.get(name) ?? []) {
      const holds = this.holds(guard);
      const symbol = this.holds(guard.outer) && this.scopeOfCondition(guard.condition).symbols?.get(name);
      if (symbol) symbols.push(typeof holds === "boolean" ? symbol : { ...symbol, doubt: holds });
    }
    const lost = unparsed.find(({ declaration, guard }) => declaration.identifiers.includes(name) && this.holds(guard));
    const open = generated ?? (lost && unknown(`a declaration in ${this.scope.file.path} did not parse`));
    const result = symbols.length || open ? { symbols, open } : nothing;
    if (cycles === cycleCount()) {
      this.found ??= new Map();
      this.found.set(name, result);
    }
    return result;
  }
}
