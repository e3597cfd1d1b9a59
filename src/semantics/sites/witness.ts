import { currentFrame, type Frame } from "../engine/frames.js";
import type { Context } from "../model/context.js";
import type { FunctionSymbol, Instance } from "../model/symbols.js";

/** Learns who instantiates and calls what. */
export interface Witness {
  instantiated(instance: Instance, isSpeculative: boolean): void;
  called(callee: FunctionSymbol): void;
}

let present: { readonly witness: Witness; readonly frame: Frame | undefined } | undefined;

/**
 * Tells it of what the current computation does itself. What that only asks of other declarations is theirs: it may
 * have been answered long ago.
 */
export function witness(witness: Witness): void {
  present = { witness, frame: currentFrame() };
}

function currentWitness(): Witness | undefined {
  return present && present.frame === currentFrame() ? present.witness : undefined;
}

export function noteInstance(instance: Instance, context: Context | undefined): void {
  if (instance.vague && context?.scope.generic) return;
  currentWitness()?.instantiated(instance, context?.speculative ?? false);
}

export function noteCall(callee: FunctionSymbol | undefined, { speculative }: Context): void {
  if (callee && !speculative) currentWitness()?.called(callee);
}
