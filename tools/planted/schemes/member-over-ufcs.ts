import type { Insertion } from "../plant.js";
import type { Braces } from "../sources.js";
import { dispatcher, forwarder } from "./newcomers.js";
import { atStart, type Context, groundwork, hijack, nearMiss, type Scheme } from "./scheme.js";

type Placement = (member: string, receiver: Braces, context: Context) => readonly Insertion[] | undefined;

function withMember(place: Placement): Scheme["plant"] {
  return (context) => {
    const [receiver] = context.opening.receivers;
    const member = forwarder(context.opening, { prefix: "", isMember: true });
    return receiver && member !== undefined ? place(member, receiver, context) : undefined;
  };
}

function inReceiver(text: (member: string, context: Context) => string): Scheme["plant"] {
  return withMember((member, receiver, context) => [atStart(receiver, text(member, context))]);
}

export const memberOverUfcsSchemes: readonly Scheme[] = [
  hijack(
    "member",
    inReceiver((member) => member),
  ),
  hijack(
    "member under a true condition",
    inReceiver((member) => `static if (is(size_t : ulong))\n{\n${member}\n}`),
  ),
  hijack(
    "mixin template gains a member",
    withMember((member, receiver, { id }) => [
      groundwork(atStart(receiver, `mixin template Extras${id}()\n{`)),
      atStart(receiver, member),
      groundwork(atStart(receiver, `}\nmixin Extras${id};`)),
    ]),
  ),
  hijack(
    "opDispatch",
    withMember((_, receiver, { opening }) =>
      opening.hasTemplateArguments ? undefined : [atStart(receiver, dispatcher(opening, opening.name))],
    ),
  ),
  nearMiss(
    "opDispatch for another name",
    inReceiver((_, { opening }) => dispatcher(opening, `${opening.name}Later`)),
  ),
  nearMiss(
    "member of a nested struct",
    inReceiver((member, { id }) => `static struct Inner${id}\n{\n${member}\n}`),
  ),
  nearMiss(
    "member that is compiled out",
    inReceiver((member) => `version (none)\n{\n${member}\n}`),
  ),
  nearMiss(
    "member of another type",
    withMember((member, receiver, { opening, random }) => {
      const others = opening.caller.source.aggregates().filter((it) => it !== receiver);
      return others.length > 0 ? [atStart(random.pick(others), member)] : undefined;
    }),
  ),
];
