import { definitionOf, type CallObserver, type UntypedMethod } from '../client/method-definition.js';
import type { FetchPolicy } from '../client/request-options.js';
import { followCache, readCached, type CachedPages } from './cached-pages.js';
import { Observer } from './observer.js';
import { FIRST_PAGE, needsAnotherPage, type Job } from './page-job.js';
import { cursorToFollow, distinctItems, hasMoreAfter, hasSameRows } from './page-list.js';
import { PageLoader, type Page, type PageSource, type UntypedPagesOptions } from './page-loader.js';
import { PageWatches } from './page-watches.js';
import { RefetchSchedule } from './refetch-schedule.js';
import { warnForSession } from './warn-for-session.js';
import type { ChangeCause } from './watchable-cache.js';

export interface PagesState<Result, Item> {
  /** The method's result for each page so far. */
  readonly pages: readonly Result[];
  /** The items of all the pages so far, in the order of paging, without duplicates. */
  readonly items: readonly Item[];
  /** Whether there is a page after the last one that was fetched. */
  readonly hasMore: boolean;
  /** Whether a request is under way. There may be pages already. */
  readonly loading: boolean;
  /** Why the last request failed, if it did. The pages stay. */
  readonly error?: Error;
}

type Activity =
  | { readonly kind: 'idle' }
  /** Waits for a subscriber. */
  | { readonly kind: 'due'; readonly job: Job }
  | { readonly kind: 'running'; readonly job: Job; readonly controller: AbortController; readonly done: Promise<void> };

const WAITING: PagesState<never, never> = { pages: [], items: [], hasMore: false, loading: true };

function reuseIfEqual(previous: readonly unknown[], next: readonly unknown[]): readonly unknown[] {
  return previous.length === next.length && next.every((item, index) => item === previous[index]) ? previous : next;
}

/** A list that grows page by page, and follows the cache. It starts empty, so that it hydrates as a server rendered it. */
export class PagesObserver extends Observer<PagesState<unknown, unknown>> {
  readonly #loader: PageLoader;
  readonly #schedule: RefetchSchedule;
  readonly #watches: PageWatches;
  #pages: readonly Page[] = [];
  #activity: Activity = { kind: 'due', job: FIRST_PAGE };
  /** Once the list has been fetched again, the later pages in the cache are from before that, and may not meet it. */
  #distrustsCache = false;

  constructor(method: UntypedMethod, options: UntypedPagesOptions) {
    super(definitionOf(method).defaults.session, WAITING);
    this.#loader = new PageLoader(method, options);
    this.#watches = new PageWatches(this.#loader, {
      isSubscribed: () => this.isSubscribed,
      onChange: (source, cause, writer) => this.#onCacheChange(source, cause, writer),
    });
    // A poll may end after the first page, so it cannot stand in for a request that it interrupts.
    const fetch = (): void => this.#fetchAgain({ purpose: this.#activity.kind === 'idle' ? 'poll' : 'refresh' });
    this.#schedule = new RefetchSchedule({ fetch, warn: (message) => warnForSession(this.session, message) }, options);
  }

  readonly loadMore = async (): Promise<void> => {
    this.noticeReset();
    // A reader who reaches the end during a poll must not go unheard.
    while (this.#activity.kind === 'running' && this.#activity.job.purpose !== 'more') await this.#activity.done;
    const pages = this.#pages;
    const isAtEnd = pages.length > 0 && !hasMoreAfter(pages);
    if (this.#activity.kind !== 'idle' || isAtEnd) return;
    this.#begin({ purpose: 'more', kept: pages, pageCount: pages.length + 1 });
    await this.#settled();
  };

  readonly refresh = async (): Promise<void> => {
    this.noticeReset();
    this.#fetchAgain({ purpose: 'refresh' });
    await this.#settled();
  };

  readonly refetch = (): void => {
    this.noticeReset();
    this.#distrustsCache = true;
    this.#startOver();
  };

  /** For the next request. The variables and the direction must be equal to the first ones. */
  setOptions(options: UntypedPagesOptions): void {
    this.#loader.options = options;
    this.#schedule.setTimes(options);
  }

  protected start(): void {
    this.#schedule.start();
    for (const { source } of this.#pages) this.#watches.add(source);
    if (this.#activity.kind === 'due') this.#begin(this.#activity.job);
    else if (this.#activity.kind === 'idle') this.#rest();
    // The cache may have changed while nobody was subscribed.
    const isStale = this.#pages.some(({ source }) => source.operation?.isStale?.());
    if (isStale && !this.#isCacheOnly) this.#fetchAgain({ purpose: 'refresh' });
    void this.#follow([]);
  }

  protected stop(): void {
    const activity = this.#activity;
    this.#schedule.stop();
    this.#cancel();
    this.#activity = activity.kind === 'idle' ? { kind: 'idle' } : { kind: 'due', job: activity.job };
    this.#watches.watchOnly([]);
  }

  protected forgetUser(): PagesState<unknown, unknown> {
    this.#pages = [];
    this.#activity = { kind: 'due', job: FIRST_PAGE };
    this.#distrustsCache = !this.#isCacheOnly;
    return WAITING;
  }

  get #isCacheOnly(): boolean {
    return this.#loader.fetchPolicy === 'cache-only';
  }

  get #fetchPolicy(): FetchPolicy {
    const { fetchPolicy } = this.#loader;
    return this.#distrustsCache && fetchPolicy !== 'no-cache' ? 'network-only' : fetchPolicy;
  }

  async #settled(): Promise<void> {
    while (this.#activity.kind === 'running') await this.#activity.done;
  }

  #startOver(): void {
    this.#pages = [];
    this.#begin(FIRST_PAGE, WAITING);
  }

  /** Fetches as many pages as there are, or as were on their way. */
  #fetchAgain(job: Pick<Job, 'purpose'> & Partial<Job>): void {
    const wanted = this.#activity.kind === 'idle' ? 1 : this.#activity.job.pageCount;
    this.#distrustsCache = true;
    this.#begin({ kept: [], ...job, pageCount: Math.max(wanted, this.#pages.length) });
  }

  #begin(job: Job, change?: Partial<PagesState<unknown, unknown>>): void {
    this.#schedule.hold();
    this.#cancel();
    const controller = new AbortController();
    // A tick later, so that several causes in one tick make one request, with the tokens as they are by then.
    const done = Promise.resolve().then(() => this.#run(job, controller.signal));
    this.#activity = { kind: 'running', job, controller, done };
    this.setState({ ...change, loading: true, error: undefined });
  }

  #cancel(): void {
    if (this.#activity.kind === 'running') this.#activity.controller.abort();
  }

  #rest(): void {
    this.#activity = { kind: 'idle' };
    this.#schedule.waitForNext();
  }

  async #run(job: Job, signal: AbortSignal): Promise<void> {
    const isOver = (): boolean => this.noticeReset() || signal.aborted;
    if (isOver()) return;
    try {
      const fetched = await this.#fetchPages(job, signal);
      const cached = await this.#watches.readLatest(fetched);
      if (isOver()) return;
      if (cached.kind === 'whole') {
        this.#finish(cached.pages);
      } else if (job.purpose === 'mend') {
        // What mending could not put right, more of it will not.
        this.#finish(fetched);
      } else {
        this.#mend(cached, []);
      }
    } catch (error) {
      if (!isOver()) this.#finish(this.#pages, error as Error);
    }
  }

  async #fetchPages(job: Job, signal: AbortSignal): Promise<readonly Page[]> {
    const shown = this.#pages;
    const pages = [...job.kept];
    while (needsAnotherPage(job, pages, this.state.items.length)) {
      const source = this.#loader.open(cursorToFollow(pages, this.#loader.firstCursor));
      const previous = shown[pages.length];
      this.#watches.add(source);
      const request = { signal, fetchPolicy: this.#fetchPolicy, repairs: job.repairs };
      const page = await this.#loader.load(source, request, previous);
      if (signal.aborted) break;
      pages.push(page);
      const isUnchanged = previous !== undefined && hasSameRows(previous, page);
      if (job.purpose === 'poll' && pages.length === 1 && isUnchanged) return [page, ...shown.slice(1)];
    }
    return pages;
  }

  #finish(pages: readonly Page[], error?: Error): void {
    this.#rest();
    // With no page, the watch of the one that failed stays, since the cache may yet be given it.
    if (pages.length === 0) this.#watches.keepOnlyNewest();
    else this.#watches.watchOnly(pages.map(({ source }) => source));
    this.#show(pages, { loading: false, error });
  }

  #show(pages: readonly Page[], status?: Partial<PagesState<unknown, unknown>>): void {
    const { state } = this;
    const results = pages.map(({ result }) => result);
    this.#pages = pages;
    this.setState({
      ...status,
      pages: reuseIfEqual(state.pages, results),
      items: reuseIfEqual(state.items, distinctItems(pages)),
      hasMore: hasMoreAfter(pages),
    });
  }

  #onCacheChange(source: PageSource, cause: ChangeCause, writer?: CallObserver): void {
    // The cache hears of a reset first.
    if (this.noticeReset()) return;
    const isRemoved = cause === 'removal' && !readCached(source);
    if (this.#isCacheOnly) {
      const awaitsCache = this.#pages.length === 0 && this.#activity.kind === 'idle';
      if (isRemoved || awaitsCache) this.#startOver();
    } else if (isRemoved || cause === 'stale') {
      this.#replace(source);
    }
    void this.#follow(writer?.repairs ?? []);
  }

  /** A page that is still on its way is no reason to fetch those on show again. */
  #replace(source: PageSource): void {
    const isOnShow = this.#pages.some((page) => page.source === source);
    if (isOnShow || this.#activity.kind !== 'running') {
      this.#fetchAgain({ purpose: 'refresh' });
    } else {
      this.#distrustsCache = true;
      this.#begin(this.#activity.job);
    }
  }

  /** Shows what the cache has now. `repairs` are those that have led to the change. */
  async #follow(repairs: readonly object[]): Promise<void> {
    const { changeCount } = this.#watches;
    // Each page that a change touches is told of it, and the last of them reads for all.
    await Promise.resolve();
    const pages = this.#pages;
    const isOvertaken = (): boolean =>
      this.noticeReset() || changeCount !== this.#watches.changeCount || pages !== this.#pages;
    if (isOvertaken() || pages.length === 0) return;
    try {
      const cached = await followCache(this.#loader, pages);
      if (isOvertaken()) return;
      const isFree = this.#activity.kind === 'idle' && this.isSubscribed;
      if (cached.kind === 'whole') this.#show(cached.pages);
      else if (isFree) this.#mend(cached, repairs);
    } catch (error) {
      if (!isOvertaken()) this.setState({ error: error as Error });
    }
  }

  #mend(cached: Exclude<CachedPages, { kind: 'whole' }>, repairs: readonly object[]): void {
    // Two queries could push each other's data out for ever.
    if (repairs.includes(this)) return;
    const kept = cached.kind === 'moved' ? cached.intact : [];
    if (!this.#isCacheOnly) this.#fetchAgain({ purpose: 'mend', kept, repairs: [...repairs, this] });
    else if (kept.length > 0) this.#finish(kept);
    else this.#startOver();
  }
}
