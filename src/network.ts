import { BlockList, isIP } from "node:net";
import type { Dispatcher } from "undici";
import { InputError } from "./errors.js";

type Environment = Readonly<Record<string, string | undefined>>;

export interface RequestOptions {
  readonly redirect?: "manual";
  readonly signal?: AbortSignal;
}

/** What Node's `Response` and undici's have in common. */
export interface HttpResponse {
  readonly ok: boolean;
  readonly status: number;
  readonly headers: { get(name: string): string | null };
  readonly body: AsyncIterable<Uint8Array> | null;
}

const proxyVariables = ["https_proxy", "http_proxy"];

/** What a child process needs in order to reach the network as we do. */
export const networkVariables: readonly string[] = [
  ...[...proxyVariables, "no_proxy"].flatMap((name) => [name, name.toUpperCase()]),
  "NODE_EXTRA_CA_CERTS",
  "NODE_USE_SYSTEM_CA",
];

let dispatcher: Dispatcher | undefined;

/** `fetch`, through the proxy that the environment names. Node's own ignores it. */
export async function fetchWithProxy(url: string | URL, options: RequestOptions): Promise<HttpResponse> {
  if (!proxyVariables.some((name) => proxyNamed(name, process.env))) return fetch(url, options);
  // In the Action's bundle, a CommonJS package has no other export.
  const { default: undici } = await import("undici");
  // It chooses for each origin, so a redirect to another host is routed as that host should be.
  dispatcher ??= new undici.Agent({
    factory(origin: string | URL, poolOptions: object): Dispatcher {
      const uri = proxyFor(new URL(origin), process.env);
      return uri ? new undici.ProxyAgent({ uri, proxyTunnel: false }) : new undici.Pool(origin, poolOptions);
    },
  });
  return undici.fetch(url, { ...options, dispatcher });
}

/** For the start of a program, which a proxy that cannot be used should stop with an `InputError`. */
export function checkProxies(environment: Environment): void {
  for (const name of proxyVariables) proxyNamed(name, environment);
}

/** As curl chooses it. undici's own choice takes `example.org` in `NO_PROXY` not to cover its subdomains. */
export function proxyFor(url: URL, environment: Environment): string | undefined {
  const exceptions = variable("no_proxy", environment)?.split(/[,\s]+/) ?? [];
  if (exceptions.some((exception) => covers(exception.toLowerCase(), url))) return undefined;
  return proxyNamed(url.protocol === "https:" ? "https_proxy" : "http_proxy", environment);
}

function variable(name: string, environment: Environment): string | undefined {
  return environment[name]?.trim() || environment[name.toUpperCase()]?.trim() || undefined;
}

function proxyNamed(name: string, environment: Environment): string | undefined {
  const value = variable(name, environment);
  if (value === undefined) return undefined;
  const url = value.includes("://") ? value : `http://${value}`;
  // The value is not repeated, because it may hold a password.
  if (!/^https?:/i.test(url) || !URL.canParse(url)) {
    throw new InputError(`${name.toUpperCase()} must be an http or https URL`);
  }
  return url;
}

function covers(exception: string, url: URL): boolean {
  if (exception === "*") return true;
  const withoutBrackets = (address: string): string => address.replace(/^\[(.*)\]$/, "$1");
  const host = withoutBrackets(url.hostname);
  const [, network, bits] = /^(.+)\/(\d+)$/.exec(exception) ?? [];
  if (network !== undefined) return isInSubnet(host, network, Number(bits));
  const [, name = exception, port] = (isIP(exception) ? null : /^(.+):(\d+)$/.exec(exception)) ?? [];
  if (port !== undefined && port !== (url.port || (url.protocol === "https:" ? "443" : "80"))) return false;
  const domain = withoutBrackets(name).replace(/^\*?\./, "");
  return host === domain || (!isIP(host) && domain !== "" && host.endsWith(`.${domain}`));
}

function isInSubnet(host: string, network: string, bits: number): boolean {
  const version = isIP(network);
  if (version === 0 || isIP(host) !== version || bits > (version === 4 ? 32 : 128)) return false;
  const family = version === 4 ? "ipv4" : "ipv6";
  const subnet = new BlockList();
  subnet.addSubnet(network, bits, family);
  return subnet.check(host, family);
}
