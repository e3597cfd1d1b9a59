import { printExpression } from "../../../src/syntax/print.js";
import type { Opening } from "../openings.js";
import type { Insertion } from "../plant.js";
import type { Braces } from "../sources.js";
import { rival } from "./newcomers.js";
import {
  atEnd,
  atModuleLevel,
  atStart,
  type Context,
  callersAggregate,
  groundwork,
  hijack,
  nearMiss,
  type Scheme,
} from "./scheme.js";

function withRival(place: (text: string, context: Context) => readonly Insertion[] | undefined): Scheme["plant"] {
  return (context) => {
    const text = rival(context.opening, "static ");
    return text === undefined ? undefined : place(text, context);
  };
}

function inAggregate(find: (opening: Opening) => Braces | undefined, wrap = (text: string, _id: number) => text) {
  return withRival((text, { opening, id }) => {
    const aggregate = find(opening);
    return aggregate && [atStart(aggregate, wrap(text, id))];
  });
}

function callersBaseClass({ caller: { source, entry } }: Opening): Braces | undefined {
  const [base] = entry.parent?.declaration.kind === "aggregate" ? entry.parent.declaration.bases : [];
  return base && source.aggregates().find(({ name }) => name === printExpression(base));
}

function aggregateBeforeCaller({ caller, body }: Opening): Braces | undefined {
  return caller.source.aggregates().findLast(({ closeLine }) => closeLine < body.openLine);
}

export const innerDeclarationSchemes: readonly Scheme[] = [
  hijack(
    "nested function",
    withRival((text, { opening }) => [atStart(opening.body, text)]),
  ),
  hijack("member", inAggregate(callersAggregate)),
  hijack("inherited member", inAggregate(callersBaseClass)),
  hijack(
    "mixed-in member",
    withRival((text, { opening, id }) => {
      const aggregate = callersAggregate(opening);
      const template = atModuleLevel(opening, `mixin template Extras${id}()\n{\n${text}\n}`);
      return aggregate && [groundwork(template), atStart(aggregate, `mixin Extras${id};`)];
    }),
  ),
  hijack(
    "module-level function",
    withRival((text, { opening }) =>
      opening.target.source === opening.caller.source ? undefined : [atModuleLevel(opening, `private ${text}`)],
    ),
  ),
  hijack(
    "subject of a with gains a member",
    withRival((text, { opening, id }) => [
      groundwork(atModuleLevel(opening, `struct Subject${id}\n{`)),
      atModuleLevel(opening, text),
      groundwork(atModuleLevel(opening, "}")),
      groundwork(atStart(opening.body, `with (Subject${id})\n{`)),
      groundwork(atEnd(opening.body, "}")),
    ]),
  ),
  nearMiss(
    "nested function after the call",
    withRival((text, { opening }) => [atEnd(opening.body, text)]),
  ),
  nearMiss(
    "nested function in a finished block",
    withRival((text, { opening }) => [atStart(opening.body, `{\n${text}\n}`)]),
  ),
  nearMiss(
    "member of a nested struct",
    inAggregate(callersAggregate, (text, id) => `static struct Inner${id}\n{\n${text}\n}`),
  ),
  nearMiss(
    "member that is compiled out",
    inAggregate(callersAggregate, (text) => `static if (size_t.sizeof == 3)\n{\n${text}\n}`),
  ),
  nearMiss("member of another aggregate", inAggregate(aggregateBeforeCaller)),
  nearMiss(
    "mixin template that is not mixed in",
    withRival((text, { opening, id }) => [atModuleLevel(opening, `mixin template Extras${id}()\n{\n${text}\n}`)]),
  ),
];
