import { groupBy } from "../collections.js";
import { counterpartsOf } from "../diff/pairing/counterparts.js";
import { positionKey } from "../diff/pairing/offset-map.js";
import { spelledInHead } from "../diff/pairing/type-names.js";
import type { SourceDiff } from "../diff/source-diff.js";
import { tokensFrom } from "../diff/statement-at.js";
import { type Spot, spellingOf, tokensOf, wordsIn } from "../diff/text.js";
import type { Site, Target } from "../semantics/bindings.js";
import type { Expression, Span } from "../syntax/ast/index.js";
import { printExpression } from "../syntax/print.js";
import type { Rebinding, Retyping, Sides } from "./rebinding.js";

function writtenType({ declaration }: Target): Expression | undefined {
  if (declaration?.kind === "function") return declaration.returnType;
  return declaration?.kind === "variable" ? declaration.type : undefined;
}

/** All that a declaration says about what a use of it yields. */
function yieldOf(target: Target): string {
  const { declaration, kind, file } = target;
  if (declaration?.kind !== "function" && declaration?.kind !== "variable") return "";
  const type = kind === "constant" ? undefined : writtenType(target);
  const keywords = declaration.attributes.keywords.filter((it) => /^(ref|const|immutable|shared)$/.test(it));
  const { start, end } = declaration;
  return `${kind} ${keywords} ${type ? printExpression(type) : spellingOf(tokensOf({ file, start, end }))}`;
}

/** A declared name with what stands before it, which for a parameter or a loop's variable is all there is of its type. */
function leadOf(target: Target): string {
  let depth = 0;
  const tokens = tokensFrom(target, -1, ({ text }) => {
    depth += Number(text === ")") - Number(text === "(");
    return depth < 0 || (depth === 0 && /^[,;{}]$/.test(text));
  });
  return spellingOf(tokens);
}

/** The code from which a local gets its type, if it does not write one. A loop's variable gets it from the header. */
function sourceOfLocal(before: Target, local: Target): Span | undefined {
  const { declaration, offset } = local;
  if (declaration?.kind === "variable" && declaration.initializer) {
    return writtenType(local) || writtenType(before) ? undefined : declaration.initializer;
  }
  if (local.kind !== "variable" || leadOf(before) !== leadOf(local)) return undefined;
  let depth = 0;
  const last = tokensFrom(local, 1, ({ text }) => {
    depth += Number(text === "(") - Number(text === ")");
    return depth < 0;
  }).at(-1);
  return last && { start: offset, end: last.end };
}

/** The edited alias that a declaration's unedited type names. */
function aliasBehind(diff: SourceDiff, before: Target, after: Target): Retyping | undefined {
  if (leadOf(before) !== leadOf(after)) return undefined;
  const type = writtenType(after);
  const words = wordsIn(type ? printExpression(type) : leadOf(after));
  const alias = diff.edited.find(({ head }) => head.declaration.kind === "alias" && words.has(head.name))?.head;
  const spot =
    alias && (diff.firstUnpaired("head", alias) ?? { side: "head" as const, file: alias.file, offset: alias.start });
  return alias && spot && { symbol: alias.name, spot };
}

function editOf(diff: SourceDiff, { file, offset, declaration }: Target): Spot {
  const atName: Spot = { side: "head", file, offset };
  return (
    (declaration && diff.firstUnpaired("head", { file, start: declaration.start, end: declaration.end })) ?? atName
  );
}

function onlyTarget(site: Site | undefined): Target | undefined {
  const [resolution] = site?.resolutions ?? [];
  return resolution?.status === "resolved" ? resolution.targets[0] : undefined;
}

function resultChanged(diff: SourceDiff, base: Site, head: Site): boolean {
  const results = ({ resolutions }: Site): string => resolutions.map((it) => it.details().resultType).join();
  return spelledInHead(diff, results(base)) !== results(head);
}

/** What one name among a site's operands says: the edit that changed it, or the code to look at next. */
function follow(
  diff: SourceDiff,
  { site, operandChange }: Rebinding,
  former: Site,
  operand: Site,
): Retyping | Span | undefined {
  const [before, after] = [onlyTarget(former), onlyTarget(operand)];
  if (!before || !after || spelledInHead(diff, before.symbol) !== after.symbol) return undefined;
  if (operandChange === "type" && !resultChanged(diff, former, operand)) return undefined;
  const isLocal = after.container === "function";
  if (!isLocal && yieldOf(before) !== yieldOf(after)) return { symbol: after.symbol, spot: editOf(diff, after) };
  const alias = operandChange === "type" ? aliasBehind(diff, before, after) : undefined;
  return alias ?? (isLocal && after.file === site.file ? sourceOfLocal(before, after) : undefined);
}

interface Lead {
  readonly rebinding: Rebinding;
  readonly span: Span;
}

/**
 * Follows each site's operands, through the locals that infer their types, to the declaration outside the calling
 * function whose edit changed them. A site has none if the function's own edit did.
 */
export async function retypingsOf(
  { diff, pair, binders }: Sides,
  rebindings: readonly Rebinding[],
): Promise<Map<Rebinding, Retyping>> {
  const retypings = new Map<Rebinding, Retyping>();
  const followed = new Map(rebindings.map((it) => [it, new Set<number>()]));
  // All sites take each step together, as resolving part of a function walks all of it.
  for (let leads: Lead[] = rebindings.map((it) => ({ rebinding: it, span: it.site.span })); leads.length > 0; ) {
    const byFile = [...groupBy(leads, ({ rebinding }) => rebinding.site.file)];
    const sites = await binders.head.sites(byFile.map(([file, all]) => ({ file, spans: all.map(({ span }) => span) })));
    const counterparts = await counterpartsOf(diff, sites, pair, binders.base);
    const byToken = groupBy(sites, positionKey);
    leads = leads.flatMap(({ rebinding, span: { start, end } }): Lead[] => {
      const { file, offset } = rebinding.site;
      const tokens = tokensOf({ file, start, end }).filter((token) => token.start !== offset);
      const steps = tokens
        .flatMap((token) => byToken.get(positionKey({ file, offset: token.start })) ?? [])
        .flatMap((operand) => {
          const former = counterparts.get(operand);
          return (former && follow(diff, rebinding, former, operand)) ?? [];
        });
      const retyping = steps.find((step) => "spot" in step);
      if (retyping && !retypings.has(rebinding)) retypings.set(rebinding, retyping);
      const seen = followed.get(rebinding);
      const spans = retypings.has(rebinding) ? [] : steps.filter((step) => "start" in step);
      return spans
        .filter((span) => !seen?.has(span.start) && seen?.add(span.start))
        .map((span) => ({ rebinding, span }));
    });
  }
  return retypings;
}
