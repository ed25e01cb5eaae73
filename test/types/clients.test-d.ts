import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
import { parse } from 'graphql';
import {
  ClientError,
  gql,
  GraphQLClient,
  prepareDocument,
  SubscriptionClient,
  SubscriptionService,
} from 'graphql-keel';
import type { DataOf, SocketCloseEvent, VariablesOf } from 'graphql-keel';
import { WebSocket as MockWebSocket } from 'mock-socket';
import { describe, expectTypeOf, it } from 'vitest';
import NodeWebSocket from 'ws';
import * as shop from '../../examples/shop/sdk/generated/operations.js';

class Detailed extends ClientError<{ id: string }> {}
class Plain extends Error {}

class WithMethods extends GraphQLClient {
  protected readonly errorMap = { A: Detailed, B: Plain, C: RangeError };
  protected async onTokenExpired() {}
  protected override onErrorCallback(_type: string, _name: string, _ms: number, _error: unknown) {}
}

class WithFields extends GraphQLClient {
  errorMap = {};
  onTokenExpired = (_reset: AbortSignal) => undefined;
  override onErrorCallback = (_type: string, _name: string, _ms: number, _error: Error) => undefined;
  override getErrorCode = () => 'X';
}

class LiveWithMethods extends SubscriptionClient {
  connectionParams() {
    return Promise.resolve({ token: '' });
  }
  isTokenExpired({ code }: SocketCloseEvent) {
    return code === 4403;
  }
  onTokenExpired() {}
  onError() {}
  dispatch() {}
  override onConnected() {}
}

class LiveWithFields extends SubscriptionService {
  protected connectionParams = () => (Math.random() ? { authorization: '' } : {});
  protected isTokenExpired = (event: CloseEvent) => event.code === 4403;
  protected onTokenExpired = () => undefined;
  protected onError = (_event: CloseEvent) => undefined;
  protected dispatch = (_event: { type: string } | null) => undefined;
  protected override onSocketConnectionError = (_event: CloseEvent) => undefined;
  protected override onSubscriptionError = (_error: Error) => undefined;
}

const api = new WithMethods('');
const live = new LiveWithMethods({ host: '', wsImpl: NodeWebSocket });

describe('subclasses', () => {
  it('may write hooks as methods or as fields, public or protected', () => {
    expectTypeOf(new WithFields('', { fetch })).toExtend<GraphQLClient>();
    expectTypeOf(
      new LiveWithFields({ host: () => Promise.resolve(''), wsImpl: MockWebSocket }),
    ).toExtend<SubscriptionClient>();
  });

  it('must write the abstract ones', () => {
    // @ts-expect-error -- errorMap and onTokenExpired are missing
    class Incomplete extends GraphQLClient {}
    expectTypeOf(Incomplete).toBeConstructibleWith('');
  });
});

describe('a method', () => {
  it('infers its types from a typed document, and refuses wrong variables', () => {
    const getOrder = api.makeQuery(shop.GetOrderDocument);
    expectTypeOf(getOrder({ id: '1' })).resolves.toEqualTypeOf<shop.GetOrderQuery>();
    expectTypeOf(getOrder.raw({ id: '1' }))
      .resolves.toHaveProperty('data')
      .toEqualTypeOf<shop.GetOrderQuery | null | undefined>();
    // @ts-expect-error -- id is required
    void getOrder();
    // @ts-expect-error -- id has the wrong type
    void getOrder({ id: true });
    // @ts-expect-error -- there is no such variable
    void getOrder({ id: '1', other: 1 });
  });

  it('needs no variables if none is required', () => {
    expectTypeOf(api.makeQuery(shop.GetMeDocument)).toBeCallableWith();
    expectTypeOf(api.makeQuery(shop.GetProductsDocument)).toBeCallableWith(undefined, { timeoutMs: 1 });
    expectTypeOf(api.createMutation<void, void>('')).toBeCallableWith();
  });

  it('takes Codegen’s types as generics', () => {
    const method = api.makeQuery<shop.GetOrderQueryVariables, shop.GetOrderQuery, number>(gql(''), {
      converter: ({ order }) => order.quantity,
    });
    expectTypeOf(method({ id: 1 })).resolves.toEqualTypeOf<number>();
  });

  it('resolves with what its converter gives, awaited', () => {
    expectTypeOf(
      api.makeQuery(shop.GetMeDocument, { converter: ({ me }) => me.id })(),
    ).resolves.toEqualTypeOf<string>();
    expectTypeOf(api.makeQuery(shop.GetMeDocument, { converter: ({ me }) => Promise.resolve(me.id) })()).toEqualTypeOf<
      Promise<string>
    >();
  });

  it('from createQuery resolves with the root field', () => {
    expectTypeOf(api.createQuery(shop.GetMeDocument)()).resolves.toEqualTypeOf<shop.GetMeQuery['me']>();
    expectTypeOf(api.createQuery<{ id: string }, { name: string }>(parse(''))({ id: '' })).resolves.toEqualTypeOf<{
      name: string;
    }>();
    expectTypeOf(
      api.createQuery<{ id: string }, { n: 1 }, 1>('', { converter: ({ n }) => n })({ id: '' }),
    ).resolves.toEqualTypeOf<1>();
    expectTypeOf(api.createQuery('')({ any: 1 })).resolves.toBeUnknown();
  });

  it('infers from a typed document string and from a prepared document', () => {
    class Text extends String implements DocumentTypeDecoration<{ a: 1 }, { b: 2 }> {
      __apiType?: (variables: { b: 2 }) => { a: 1 };
    }
    expectTypeOf(api.makeQuery(new Text())({ b: 2 })).resolves.toEqualTypeOf<{ a: 1 }>();
    expectTypeOf(api.request(prepareDocument(shop.GetMeDocument))).resolves.toEqualTypeOf<shop.GetMeQuery>();
    expectTypeOf<DataOf<typeof shop.GetOrderDocument>>().toEqualTypeOf<shop.GetOrderQuery>();
    expectTypeOf<VariablesOf<typeof shop.GetOrderDocument>>().toEqualTypeOf<shop.GetOrderQueryVariables>();
  });
});

it('request checks variables against the document', () => {
  expectTypeOf(api.request('{ a }', { any: 1 })).resolves.toBeUnknown();
  // @ts-expect-error -- id is required
  void api.request(shop.GetOrderDocument, {});
  // @ts-expect-error -- variables are required
  void api.request(shop.GetOrderDocument);
});

it('a subscription types its input and its events', () => {
  const feed = live.makeSubscription({
    name: 'feed',
    subscription: shop.OrderFeedDocument,
    eventCreator: ({ orderFeed }) => (orderFeed.cursor ? orderFeed.node : null),
    resume: ({ orderFeed }) => ({ after: orderFeed.cursor }),
  });
  expectTypeOf(feed.iterate()).toEqualTypeOf<AsyncIterableIterator<shop.OrderFieldsFragment>>();
  feed.listen({}, (order) => expectTypeOf(order.quantity).toBeNumber());
  // @ts-expect-error -- after is a string
  void feed.subscribe({ after: 1 });
});
