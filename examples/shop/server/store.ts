import { EventEmitter } from 'node:events';
import { apiError } from './api-error.js';

export interface Product {
  __typename: 'Product';
  id: string;
  title: string;
  price: number;
  inStock: boolean;
}

export interface Order {
  __typename: 'Order';
  id: string;
  product: Product;
  quantity: number;
  placedAt: string;
}

export interface User {
  __typename: 'User';
  id: string;
  email: string;
  avatar?: { name: string; size: number };
  cart: { __typename: 'Cart'; id: string; items: Product[] };
  orderHistory: Order[];
}

const MATERIALS = ['Brass', 'Canvas', 'Oak', 'Steel'];
const WARES = ['anchor', 'bucket', 'cleat', 'compass', 'lantern', 'oar'];

/** The shop's data, in memory. */
export class Store {
  readonly products: Product[] = MATERIALS.flatMap((material) => WARES.map((ware) => `${material} ${ware}`)).map(
    (title, index) => ({
      __typename: 'Product',
      id: `product-${index + 1}`,
      title,
      price: 900 + ((index * 1700) % 8100),
      inStock: index % 7 !== 4,
    }),
  );
  readonly #users = new Map<string, User>();
  readonly #events = new EventEmitter().setMaxListeners(0);
  #orderCount = 0;

  user(email: string): User {
    const number = this.#users.size + 1;
    const user = this.#users.get(email) ?? {
      __typename: 'User',
      id: `user-${number}`,
      email,
      cart: { __typename: 'Cart', id: `cart-${number}`, items: [] },
      orderHistory: [],
    };
    this.#users.set(email, user);
    return user;
  }

  productInStock(id: string): Product {
    const product = this.products.find((candidate) => candidate.id === id);
    if (!product) throw apiError('NOT_FOUND', 'There is no such product.', { id });
    if (!product.inStock) throw apiError('OUT_OF_STOCK', `${product.title} is out of stock.`, { id });
    return product;
  }

  placeOrder(email: string, productId: string, quantity: number): Order {
    const product = this.productInStock(productId);
    const order: Order = {
      __typename: 'Order',
      id: `order-${++this.#orderCount}`,
      product,
      quantity,
      placedAt: new Date().toISOString(),
    };
    this.user(email).orderHistory.push(order);
    this.#events.emit(`order:${email}`);
    return order;
  }

  /** A cursor is an index in the user's history, so a reader can pick up exactly where it left off. */
  orderFeed(email: string, after?: string | null): AsyncIterableIterator<{ cursor: string; node: Order }> {
    const { orderHistory } = this.user(email);
    let index = after == null ? orderHistory.length : Number(after) + 1;
    let ended = false;
    let wake = (): void => undefined;
    const listener = (): void => {
      wake();
    };
    this.#events.on(`order:${email}`, listener);
    return {
      async next() {
        while (!ended && index >= orderHistory.length) await new Promise<void>((resolve) => (wake = resolve));
        const node = ended ? undefined : orderHistory[index];
        return node ? { value: { cursor: String(index++), node } } : { done: true, value: undefined };
      },
      return: () => {
        ended = true;
        this.#events.off(`order:${email}`, listener);
        wake();
        return Promise.resolve({ done: true, value: undefined });
      },
      [Symbol.asyncIterator]() {
        return this;
      },
    };
  }
}
