// Right uses compile and wrong ones do not. A type that has decayed to `any` shows as an unused @ts-expect-error.
import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import { GraphQLClient, SubscriptionClient, type Method } from 'graphql-keel';
import { createBuilder, typed, variable, type InferSchema } from 'graphql-keel/builder';
import { NormalizedCache, ResultCache, watchQuery } from 'graphql-keel/cache';
import { dedupe, retry } from 'graphql-keel/middleware';
import { paginate } from 'graphql-keel/pagination';
import {
  useManualQuery,
  useMutation,
  usePaginatedQuery,
  useQuery,
  useSubscription,
  useSuspenseQuery,
} from 'graphql-keel/react';
import { mockTransport } from 'graphql-keel/testing';

type ById = { id: string };
type Order = { order: { total: number } };

class Api extends GraphQLClient {
  readonly errorMap = {};
  onTokenExpired = this.signalTokenRefreshFailed;
  getOrder = this.makeQuery<ById, Order>('query ($id: ID!) { order(id: $id) { total } }');
  cancel = this.makeMutation<ById, Order>('mutation ($id: ID!) { order: cancel(id: $id) { total } }');
}

export abstract class Live extends SubscriptionClient {
  order = this.makeSubscription<ById, Order>({
    name: 'order',
    subscription: 'subscription ($id: ID!) { order(id: $id) { total } }',
    resume: (_last, input) => input,
  });
  lost = this.makeSubscription<ById, Order>({
    name: 'lost',
    subscription: 'subscription ($id: ID!) { order(id: $id) { total } }',
    // @ts-expect-error The id is a string.
    resume: () => ({ id: 1 }),
  });
}

const api = new Api(undefined, { transport: mockTransport({}), middleware: [dedupe(), retry()] });

export async function calls(document: TypedDocumentNode<Order, ById>): Promise<number> {
  // @ts-expect-error The id is a string.
  await api.getOrder({ id: 1 });
  // @ts-expect-error The id is a string.
  await api.request(document, { id: 1 });
  // @ts-expect-error The id is required.
  await api.request(document, {});
  // @ts-expect-error The id is required.
  paginate(api.getOrder, {});
  paginate(api.getOrder, { id: '1' });
  return (await api.request(document, { id: '1' })).order.total;
}

export function caches(normalized: NormalizedCache, results: ResultCache): void {
  normalized.write(api.getOrder, { id: '1' }, { order: { total: 1 } });
  // @ts-expect-error The total is required.
  normalized.write(api.getOrder, { id: '1' }, { order: {} });
  // @ts-expect-error The id is a string.
  normalized.read(api.getOrder, { id: 1 });
  results.setQueryData(api.getOrder, { id: '1' }, (cached) => cached && { order: { total: cached.order.total + 1 } });
  // @ts-expect-error The id is a string.
  results.invalidateQuery(api.getOrder, { id: 1 });
  watchQuery(api.getOrder, { variables: { id: '1' } });
  // @ts-expect-error The id is a string.
  watchQuery(api.getOrder, { variables: { id: 1 } });
}

export function useOrder(live: Live): (number | undefined)[] {
  const right = { variables: { id: '1' } };
  const wrong = { variables: { id: 1 } };
  // @ts-expect-error The id is a string.
  useQuery(api.getOrder, wrong);
  // @ts-expect-error The id is a string.
  useSuspenseQuery(api.getOrder, wrong);
  // @ts-expect-error The id is a string.
  usePaginatedQuery(api.getOrder, wrong);
  // @ts-expect-error The id is a string.
  useManualQuery(api.getOrder, wrong);
  // @ts-expect-error The id is a string.
  useMutation(api.cancel, wrong);
  // @ts-expect-error The id is a string.
  useSubscription(live.order, wrong);
  usePaginatedQuery(api.getOrder, right);
  return [
    useQuery(api.getOrder, right).data?.order.total,
    useSuspenseQuery(api.getOrder, right).data.order.total,
    useManualQuery(api.getOrder, right)[1].data?.order.total,
    useMutation(api.cancel, right)[1].data?.order.total,
    useSubscription(live.order, right).data?.order.total,
  ];
}

/** An app's own wrapper, which is generic in the variables. */
export function useData<Vars, Data>(method: Method<Vars, Data>, variables: Vars): Data | undefined {
  paginate(method, variables);
  return useQuery(method, { variables }).data;
}

export async function builder(): Promise<string | undefined> {
  const sdl = 'type Query { order(id: ID!): Order } type Order { total: Int! note: String }';
  const shop = createBuilder<InferSchema<typeof sdl>>(sdl);
  const total = { $transform: (cents: number) => cents.toFixed(2) };
  const document = shop.query({ order: { $args: { id: variable('id') }, total } });
  // @ts-expect-error An order has no such field.
  shop.query({ order: { $args: { id: '1' }, total: true, totl: true } });
  // @ts-expect-error The id is not a boolean.
  shop.query({ order: { $args: { id: true }, total: true } });
  // @ts-expect-error The id is not a boolean.
  await api.request(document, { id: true });
  const { order } = await api.request(document, { id: '1' });
  // @ts-expect-error The note was not selected.
  void order?.note;
  return order?.total;
}

export async function builderForms(text: string): Promise<(Date | number | string | null | undefined)[]> {
  const sdl = `type Query { order(by: By!): Order } input By { id: ID! } type Order { total: Int! at: Day! }
    fragment Dated on Order { at ...Total } fragment Total on Order { sum: total }`;
  const Day = { decode: (wire: string) => new Date(wire), encode: (day: Date) => day.toISOString() };
  const shop = createBuilder(sdl, { codecs: { Day } });
  const dated = shop.query({ order: { $args: { by: { id: variable('id') } }, ...shop.fragments.Dated } });
  // @ts-expect-error The id is required.
  await api.request(dated, {});
  const { order } = await api.request(dated, { id: '1' });
  // @ts-expect-error The total has another name.
  void order?.total;

  const bare = createBuilder<InferSchema<typeof sdl>>();
  const $spread = [{ $directives: { defer: true }, total: true }] as const;
  const deferred = await api.request(bare.query({ order: { $args: { by: typed('By!', { id: '1' }) }, $spread } }));
  // @ts-expect-error The argument has no type.
  bare.query({ order: { $args: { by: { id: '1' } }, total: true } });
  // @ts-expect-error The argument is required.
  bare.query({ order: { $args: { by: typed('By', { id: '1' }) }, total: true } });
  // @ts-expect-error The SDL is not a constant.
  createBuilder(text);
  return [order?.at, order?.sum, deferred.order?.total];
}
