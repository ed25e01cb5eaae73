import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { GraphQLSchema } from 'graphql';
import { createSchema } from 'graphql-yoga';
import { apiError } from './api-error.js';
import { connection, type PageArguments } from './connection.js';
import type { Logins, Tokens } from './logins.js';
import type { Store, User } from './store.js';

/** What a request or a socket brought with it. */
export interface Caller {
  accessToken?: string;
  refreshCookie?: string;
  setCookies?: (tokens: Tokens) => void;
}

export function createShopSchema(logins: Logins, store: Store, historyDelayMs = 0): GraphQLSchema {
  const userOf = (caller: Caller): User => store.user(logins.verify(caller.accessToken).sub);
  const deliver = (tokens: Tokens, caller: Caller, useCookies: boolean): Partial<Tokens> => {
    if (!useCookies) return tokens;
    caller.setCookies?.(tokens);
    return {};
  };
  const matches = (title: string, text: string): boolean => title.toLowerCase().includes(text.toLowerCase());

  return createSchema<Caller>({
    typeDefs: readFileSync(new URL('../../../schemas/shop.graphql', import.meta.url), 'utf8'),
    resolvers: {
      Query: {
        me: (_root, _arguments, caller: Caller) => userOf(caller),
        node(_root, { id }: { id: string }, caller: Caller) {
          if (id.startsWith('product-')) return store.products.find((product) => product.id === id);
          const user = userOf(caller);
          return [user, user.cart, ...user.orderHistory].find((node) => node.id === id);
        },
        order(_root, { id }: { id: string }, caller: Caller) {
          const order = userOf(caller).orderHistory.find((candidate) => candidate.id === id);
          if (!order) throw apiError('NOT_FOUND', 'There is no such order.', { id });
          return order;
        },
        products(_root, page: PageArguments & { sort: string; titleContains?: string | null }) {
          const products = store.products.filter(({ title }) => matches(title, page.titleContains ?? ''));
          return connection(page.sort === 'PRICE' ? products.sort((a, b) => a.price - b.price) : products, page);
        },
        search: (_root, { text }: { text: string }, caller: Caller) => [
          ...store.products.filter(({ title }) => matches(title, text)),
          ...userOf(caller).orderHistory.filter(({ product }) => matches(product.title, text)),
        ],
      },
      Mutation: {
        logIn: (
          _root,
          { email, password, useCookies }: { email: string; password: string; useCookies: boolean },
          caller: Caller,
        ) => deliver(logins.logIn(email, password), caller, useCookies),
        refresh: (_root, { refreshToken }: { refreshToken?: string | null }, caller: Caller) =>
          deliver(logins.refresh(refreshToken ?? caller.refreshCookie), caller, !refreshToken),
        placeOrder: (_root, { input }: { input: { productId: string; quantity: number | null } }, caller: Caller) =>
          store.placeOrder(userOf(caller).email, input.productId, input.quantity ?? 1),
        addToCart(_root, { productId }: { productId: string }, caller: Caller) {
          const { cart } = userOf(caller);
          const product = store.productInStock(productId);
          if (!cart.items.includes(product)) cart.items.push(product);
          return cart;
        },
        removeFromCart(_root, { productId }: { productId: string }, caller: Caller) {
          const { cart, orderHistory } = userOf(caller);
          const ordered = orderHistory.find(({ product }) => product.id === productId)?.product;
          if (ordered) {
            throw apiError('ALREADY_ORDERED', `${ordered.title} has been ordered, so it stays in the cart.`, {
              id: productId,
            });
          }
          cart.items = cart.items.filter(({ id }) => id !== productId);
          return productId;
        },
        async uploadAvatar(_root, { file }: { file: File }, caller: Caller) {
          const user = userOf(caller);
          user.avatar = { name: file.name, size: (await file.arrayBuffer()).byteLength };
          return user;
        },
      },
      Subscription: {
        orderFeed: {
          subscribe: (_root, { after }: { after?: string | null }, caller: Caller) =>
            store.orderFeed(userOf(caller).email, after),
          resolve: (edge: unknown) => edge,
        },
      },
      User: {
        async orders(user: User, page: PageArguments) {
          if (historyDelayMs > 0) await sleep(historyDelayMs);
          return connection(user.orderHistory, page);
        },
      },
    },
  });
}
