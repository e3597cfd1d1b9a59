import type { Random } from "../conformance/random.js";
import type { ApiRequest, ApiResponse } from "../stand-in/exchange.js";
import { type FaultName, faults } from "../stand-in/faults.js";
import type { StandIn } from "../stand-in/github.js";
import type { Repository } from "../stand-in/repository.js";

/** Names the fault that a request to one repository meets, if any. `line` is its method and path. */
export type Spell = (line: string) => FaultName | undefined;

/** In 10,000 requests. */
const odds: readonly (readonly [FaultName, number])[] = [
  ["badGateway", 80],
  ["lostAnswer", 80],
  ["droppedConnection", 50],
  ["halfABody", 50],
  ["emptyBody", 40],
  ["wrongShape", 40],
  ["proxyPage", 20],
  ["badCredentials", 5],
  ["secondaryLimit", 5],
  ["limitWithNoTime", 5],
  ["hourlyLimit", 5],
];
const lots = odds.flatMap(([fault, times]) => Array<FaultName>(times).fill(fault));
const comments = /^POST .*\/(reviews|comments)$/;

/** What GitHub does wrong, at random. */
export class Weather {
  readonly struck = new Map<FaultName, number>();
  requests = 0;
  /** Called once a write has been carried out, and before it is answered. */
  afterWrite: (() => void) | undefined;
  private readonly spells = new Map<string, Spell>();

  constructor(
    private readonly github: StandIn,
    private readonly random: Random,
  ) {
    github.conditions.tokenLagMs = 100;
    github.interceptor = (request, proceed) => this.answer(request, proceed);
  }

  cast(repository: Repository, spell: Spell): void {
    this.spells.set(repository.fullName, spell);
  }

  private answer(request: ApiRequest, proceed: () => ApiResponse): ApiResponse {
    const { github, random } = this;
    github.requests.length = 0;
    github.conditions.tokenLagStatus = random.pick([401, 403, 404]);
    if (this.requests++ % 1000 === 0) github.conditions.clockAheadMs = random.pick([0, -45_000, 45_000, -3600_000]);
    const line = `${request.method} ${request.url.pathname}`;
    const [, repository = ""] = /\/repos\/([^/]+\/[^/]+)/.exec(line) ?? [];
    const isTooQuick = comments.test(line) && random.chance(4);
    const chance = isTooQuick ? "submittedTooQuickly" : lots[random.between(0, 9999)];
    const fault = this.spells.get(repository)?.(line) ?? chance;
    if (fault) this.struck.set(fault, (this.struck.get(fault) ?? 0) + 1);
    const answer = fault ? faults[fault](request, proceed) : proceed();
    if (request.method !== "GET" && repository !== "") this.afterWrite?.();
    return answer;
  }
}
