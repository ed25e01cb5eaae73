import { resetSignalOf } from '../auth/auth-session.js';
import { definitionOf, type CallObserver, type UntypedMethod } from '../client/method-definition.js';
import { cacheMiss } from '../errors/cache-miss-error.js';
import { describe } from '../operation/document.js';
import type { MergedPart, OperationResponse } from '../operation/operation.js';
import { share } from '../runtime/share.js';
import { reactionTo } from './cache-reaction.js';
import { MutationFollower } from './mutation-follower.js';
import { Observer } from './observer.js';
import { readRefetchArgument } from './options-argument.js';
import type { ObserverOptions, RefetchOptions } from './query-options.js';
import { WAITING, type QueryState } from './query-state.js';
import { QueryTarget, type PreviousData } from './query-target.js';
import { RefetchSchedule } from './refetch-schedule.js';
import { shareResult } from './share-result.js';
import { warnForSession } from './warn-for-session.js';
import type { ChangeCause } from './watchable-cache.js';

type State = QueryState<unknown>;

/** Showing a part costs as much as all the data so far. One with more than this waiting behind it is passed over. */
const MAX_BACKLOG = 100;

interface Request {
  readonly controller: AbortController;
  readonly done: Promise<void>;
  /** The observers whose repairs have led to this one, itself included. Empty unless it is a repair. */
  readonly repairs: readonly object[];
}

/**
 *     due → sent → answered → showing → resting
 *
 * A cache hit goes straight to `resting`, and a failure with no response skips `answered`. A refetch leads from any stage
 * to `sent`. A request that is given up leads back to `due`.
 */
type Progress =
  | { readonly stage: 'due'; readonly request?: undefined }
  | { readonly stage: 'sent'; readonly request: Request }
  /** A response has arrived, and the cache is storing it. */
  | { readonly stage: 'answered'; readonly request: Request; readonly response: OperationResponse }
  /** The call has ended, and the converter is at work. */
  | { readonly stage: 'showing'; readonly request: Request }
  | { readonly stage: 'resting'; readonly request?: undefined };

/** Fetches a query, and follows the cache. */
export class QueryObserver extends Observer<State> {
  readonly #method: UntypedMethod;
  readonly #schedule: RefetchSchedule;
  readonly #mutations: MutationFollower;
  #options: ObserverOptions;
  #target: QueryTarget;
  #progress: Progress = { stage: 'due' };
  /** Each ends the following of something, between `start` and `stop`. */
  #stops: ((() => void) | undefined)[] = [];
  /** Settles when the converter has finished with what the cache had. */
  #cachedDataShown?: Promise<void>;
  /** The wire data that was last shown of a reply in parts. */
  #lastPart?: unknown;

  /** `predecessor` is the one that was on show, for other variables. */
  constructor(method: UntypedMethod, options: ObserverOptions, predecessor?: QueryObserver) {
    const { session } = definitionOf(method).defaults;
    super(session, WAITING);
    this.#method = method;
    this.#options = options;
    const isSameUser = predecessor !== undefined && resetSignalOf(predecessor.session) === resetSignalOf(session);
    this.#target = new QueryTarget(method, options, isSameUser ? this.#toKeep(predecessor.state.data) : undefined);
    this.#options = { ...options, variables: this.#target.variables };
    this.#schedule = new RefetchSchedule(
      { fetch: () => this.#fetch(), warn: (message) => warnForSession(session, message) },
      options,
    );
    this.#mutations = new MutationFollower(session, () => this.#options.refetchAfterMutations);
    this.setState({ data: this.#target.data });
    this.#startFromCache();
  }

  /** Equal for observers that make the same request. */
  get key(): string {
    return this.#target.policy + this.#target.key;
  }

  get startsFromCache(): boolean {
    return this.#target.startsFromCache;
  }

  get serverView(): QueryTarget['serverView'] {
    return this.#target.serverView;
  }

  readonly refetch = (argument?: unknown): Promise<State> => {
    this.noticeReset();
    try {
      this.#changeVariables(readRefetchArgument(argument, this.session));
    } catch (error) {
      this.setState({ error: error as Error });
      return Promise.resolve(this.state);
    }
    this.#fetch();
    return this.settled();
  };

  /** For the next request. The variables and the fetch policy stay the first ones. */
  setOptions(options: ObserverOptions): void {
    const { variables, fetchPolicy } = this.#options;
    this.#options = { ...options, variables, fetchPolicy };
    this.#schedule.setTimes(options);
  }

  /** The state that a server started with. It is `state` itself if they are equal. */
  stateAsRendered(): State {
    const cache = this.serverView?.open();
    if (!cache) return this.state;
    // Any call may be given a cache of its own.
    const options = { ...this.#options, cache };
    return shareResult(this.state, new QueryObserver(this.#method, options).state) as State;
  }

  /** Takes the outcome of another's request, with the same key, for its own. */
  takeOver(other: QueryObserver): void {
    this.noticeReset();
    if (other === this || this.#progress.request) return;
    const { state } = other;
    this.#target.result.copyFrom(other.#target.result);
    this.#rest();
    this.replaceState(state);
    const cached = state.error ? undefined : this.#target.readCache({ includeExpired: true });
    if (cached) void this.#show(cached, {});
  }

  /** Fetches if that is still to be done, and resolves when no request is under way. */
  async settled(): Promise<State> {
    this.noticeReset();
    this.#fetchIfDue();
    await this.#cachedDataShown;
    while (this.#progress.request) await this.#progress.request.done;
    return this.state;
  }

  protected start(): void {
    this.#follow();
    if (this.#progress.stage === 'resting') {
      this.#rest();
      // The cache may have changed while nobody was watching.
      if (this.#target.cache) this.#onCacheChange(this.#target.isStale ? 'stale' : 'write');
    }
    this.#fetchIfDue();
    if (this.#progress.stage === 'resting' && this.#mutations.hasMissedAny(this.#target.held)) this.#fetch();
  }

  protected stop(): void {
    for (const stop of this.#stops.splice(0)) stop?.();
    this.#schedule.stop();
    this.#cancel();
  }

  protected forgetUser(): State {
    this.#target = new QueryTarget(this.#method, this.#options);
    this.#progress = { stage: 'due' };
    return this.#target.policy === 'cache-only' ? { cacheHit: false, ...this.#miss() } : WAITING;
  }

  #follow(): void {
    this.#schedule.start();
    this.#stops = [
      this.#target.watchCache((cause, writer) => this.#onCacheChange(cause, writer)),
      this.#mutations.listen(() => this.#fetch()),
    ];
  }

  /** Throws, and changes nothing, if they cannot be sent. */
  #changeVariables({ variables, updateData }: RefetchOptions<object, unknown>): void {
    if (!variables) return;
    const options = { ...this.#options, variables: { ...(this.#options.variables as object), ...variables } };
    const target = new QueryTarget(this.#method, options, this.#toKeep(this.state.data, updateData));
    if (target.key === this.#target.key) return;
    this.stop();
    this.#target = target;
    if (this.isSubscribed) this.#follow();
    this.replaceState({ ...WAITING, data: target.data });
  }

  #toKeep(data: unknown, updateData?: PreviousData['join']): PreviousData | undefined {
    const isWanted =
      updateData !== undefined || this.#options.updateData !== undefined || this.#options.keepPreviousData === true;
    if (data === undefined || !isWanted) return undefined;
    const joinAsOptionsSay: PreviousData['join'] = (previous, next, variables) =>
      this.#options.updateData ? this.#options.updateData(previous, next, variables) : next;
    return { data, join: updateData ?? joinAsOptionsSay };
  }

  #fetchIfDue(): void {
    if (this.#progress.stage === 'due') this.#startFromCache();
    if (this.#progress.stage === 'due') this.#fetch();
  }

  #startFromCache(): void {
    const { policy, startsFromCache } = this.#target;
    const wireData = this.#target.readCache({ includeExpired: false });
    if (wireData && startsFromCache) {
      const loading = policy === 'cache-and-network';
      if (!loading) this.#rest();
      this.#cachedDataShown = this.#show(wireData, { cacheHit: true, loading, error: undefined });
    } else if (policy === 'cache-only') {
      this.#rest();
      this.#showMiss();
    }
  }

  #onCacheChange(cause: ChangeCause, writer?: CallObserver): void {
    // The cache hears of a reset first.
    if (this.noticeReset()) return;
    if (cause === 'stale' && this.#target.policy !== 'cache-only') this.#fetch();
    const { stage } = this.#progress;
    // The cache is read when the call ends.
    if (cause === 'write' && stage === 'answered') return;

    const reaction = reactionTo(cause, this.#target, {
      isResting: stage === 'resting',
      hasError: Boolean(this.state.error),
      showsWholeResult: this.#showsWholeResult(),
    });
    switch (reaction.kind) {
      case 'show':
        void this.#show(reaction.wireData, reaction.errorStillHolds ? {} : { error: undefined });
        break;
      case 'show-miss':
        this.#showMiss();
        break;
      case 'fetch':
        this.#fetch();
        break;
      case 'repair':
        this.#repair(writer?.repairs ?? []);
        break;
      case 'ignore':
        break;
    }
  }

  /** Two queries could push each other's data out for ever. */
  #repair(earlierRepairs: readonly object[]): void {
    if (!earlierRepairs.includes(this)) this.#fetch([...earlierRepairs, this]);
  }

  #fetch(repairs: readonly object[] = []): void {
    this.#cancel();
    const request: Request = {
      controller: new AbortController(),
      repairs,
      // A tick later, so that several causes in one tick make one request, with the tokens as they are by then.
      done: Promise.resolve().then(() => this.#send(request)),
    };
    this.#progress = { stage: 'sent', request };
    this.setState({ loading: true });
  }

  async #send(request: Request): Promise<void> {
    if (!this.#isCurrent(request)) return;
    const { variables, policy, held } = this.#target;
    const noteSuccess = this.#mutations.beginFetch(held);
    let error: Error | undefined;
    try {
      await this.#method(variables, {
        ...this.#options,
        signal: request.controller.signal,
        fetchPolicy: policy === 'no-cache' ? 'no-cache' : 'network-only',
        observer: {
          onPart: (part) => this.#onPart(request, part),
          onResponse: (response) => this.#onResponse(request, response),
          makesOwnResult: true,
          repairs: request.repairs,
        },
      });
      noteSuccess();
    } catch (thrown) {
      error = thrown as Error;
    }
    if (this.#isCurrent(request)) await this.#onCallEnded(request, error);
  }

  /** Parts go past the cache, which gets only the whole. They never take the place of a whole result. */
  async #onPart(request: Request, { soFar, backlog }: MergedPart): Promise<void> {
    const isWanted = (): boolean => this.#isCurrent(request) && !this.#showsWholeResult();
    if (this.#options.waitsForWhole || backlog > MAX_BACKLOG || !isWanted()) return;
    const response = soFar();
    const { result } = this.#target;
    this.#lastPart = response.data;
    await result.convert(response.data);
    // The converter may need what is still to come.
    if (result.error || !isWanted()) return;
    const error = response.errors ? definitionOf(this.#method).mapError(response.errors, response) : undefined;
    this.setState({ data: this.#target.data, error, headers: response.headers, cacheHit: false });
  }

  #showsWholeResult(): boolean {
    const { wireData } = this.#target.result;
    return wireData !== undefined && wireData !== this.#lastPart;
  }

  #onResponse(request: Request, response: OperationResponse): void {
    if (this.#isCurrent(request)) this.#progress = { stage: 'answered', request, response };
  }

  async #onCallEnded(request: Request, error: Error | undefined): Promise<void> {
    const response = this.#progress.stage === 'answered' ? this.#progress.response : undefined;
    this.#progress = { stage: 'showing', request };
    // The cache's view also has the merged pages and the optimistic updates.
    // Reading also tells the cache which entities to follow, so it is done after a partial reply too.
    const isCached = !error || (response !== undefined && !response.incomplete && this.#target.hasFailedFields);
    const cached = isCached ? this.#target.readCache({ includeExpired: true }) : undefined;
    const wireData = cached || share(this.#target.result.wireData, response?.data);
    if (wireData) this.#lastPart = undefined;
    await this.#show(wireData, { error, headers: response?.headers, cacheHit: false, loading: false });
    if (this.#isCurrent(request)) this.#rest();
  }

  #isCurrent(request: Request): boolean {
    this.noticeReset();
    return this.#progress.request === request;
  }

  #cancel(): void {
    this.#schedule.hold();
    const { request } = this.#progress;
    if (!request) return;
    this.#progress = { stage: 'due' };
    request.controller.abort();
  }

  #rest(): void {
    this.#progress = { stage: 'resting' };
    this.#schedule.waitForNext();
  }

  /** Synchronous unless the converter is not. With no `wireData`, the data on show stays. */
  async #show(wireData: unknown, status: Partial<State>): Promise<void> {
    const { result } = this.#target;
    const { request } = this.#progress;
    const converting = wireData ? result.convert(wireData) : undefined;
    if (converting) await converting;
    if (result !== this.#target.result) return;

    const { data } = this.#target;
    // A converter often cannot take partial data, and the reply's own error says more.
    const failure = wireData && result.error ? { error: status.error ?? result.error } : {};
    const isStatusCurrent = this.#progress.request === request;
    this.setState(isStatusCurrent ? { ...status, ...failure, data } : { data });
  }

  #showMiss(): void {
    this.#target.result.clear();
    this.setState(this.#miss());
  }

  #miss(): Omit<State, 'cacheHit'> {
    return { data: this.#target.data, loading: false, error: cacheMiss(describe(this.#method.document)) };
  }
}
