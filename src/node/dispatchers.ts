import { getGlobalDispatcher, type Dispatcher } from 'undici';

/** What undici's agents and pools keep of their options. */
type Settings = Readonly<Record<string, unknown>>;

/** Per-request limits. 0 is none, and `undefined` leaves it to the dispatcher. */
export interface Timeouts {
  readonly headersTimeout?: number;
  readonly bodyTimeout?: number;
}

const MAX_NESTING = 3;

/**
 * undici has no public way to ask a dispatcher how it was set up, so this reads its private symbols. Should they
 * change, the global dispatcher is always used and no timeout is kept: a proxy is never passed by.
 */
function privateFields(dispatcher: object): Map<string | undefined, unknown> {
  const fields = dispatcher as Record<symbol, unknown>;
  return new Map(Object.getOwnPropertySymbols(dispatcher).map((key) => [key.description, fields[key]]));
}

/** Whether this is a bare `new Agent()`, as undici installs by itself, and so does nothing that our pool does not. */
function isStockAgent(dispatcher: Dispatcher): boolean {
  const { constructor } = dispatcher;
  const parent = Object.getPrototypeOf(constructor) as { name?: string };
  if (constructor.name !== 'Agent' || parent.name !== 'DispatcherBase') return false;
  const isWrapped = dispatcher.dispatch !== (constructor.prototype as Dispatcher).dispatch;
  if (isWrapped || dispatcher.eventNames().length > 0) return false;

  const fields = privateFields(dispatcher);
  const settings = fields.get('options') as Settings | undefined;
  const factory = fields.get('factory') as { name: string } | undefined;
  if (!settings || factory?.name !== 'defaultFactory') return false;
  return Object.values(settings).every((value) => value === undefined || value === Infinity);
}

/** A proxy agent keeps its settings in an agent inside it. */
function wasGiven(dispatcher: object, option: keyof Timeouts, depth = 0): boolean {
  const fields = privateFields(dispatcher);
  if ((fields.get('options') as Settings | undefined)?.[option] !== undefined) return true;
  if (depth === MAX_NESTING) return false;
  return [...fields.values()].some(
    (field) => 'dispatch' in Object(field) && wasGiven(field as object, option, depth + 1),
  );
}

/** A dispatcher, and what to ask of it. */
export interface Route {
  readonly dispatcher: Dispatcher;
  readonly timeouts: Timeouts;
}

/** undici's default of 300 s is lifted. A limit that the dispatcher's owner chose stays. */
function routeThrough(dispatcher: Dispatcher): Route {
  const limit = (option: keyof Timeouts): number | undefined => (wasGiven(dispatcher, option) ? undefined : 0);
  return { dispatcher, timeouts: { headersTimeout: limit('headersTimeout'), bodyTimeout: limit('bodyTimeout') } };
}

/** Looks at each dispatcher once, since that costs more than a request. */
export class Routes {
  readonly #routes = new WeakMap<Dispatcher, Route>();
  #lastGlobal?: { readonly dispatcher: Dispatcher; readonly isStock: boolean };

  through(dispatcher: Dispatcher): Route {
    const known = this.#routes.get(dispatcher);
    if (known) return known;
    const route = routeThrough(dispatcher);
    this.#routes.set(dispatcher, route);
    return route;
  }

  /** The one that `fetch` would use now, if the program or Node's proxy settings have set it. */
  customGlobal(): Dispatcher | undefined {
    const dispatcher = getGlobalDispatcher();
    if (this.#lastGlobal?.dispatcher !== dispatcher) {
      this.#lastGlobal = { dispatcher, isStock: isStockAgent(dispatcher) };
    }
    return this.#lastGlobal.isStock ? undefined : dispatcher;
  }
}
