// Hermes's command line has no network. This answers the scenarios' operations as the example shop does.
export const SHOP_URL = 'https://shop.example.com/graphql';

const sockets = new Set();
const shop = { epoch: 0, orders: 0 };

const issueTokens = () => ({ accessToken: `access-${shop.epoch}`, refreshToken: `refresh-${shop.epoch}` });
const isValid = (authorization) => authorization?.replace('Bearer ', '') === issueTokens().accessToken;

const OPEN_OPERATIONS = {
  LogIn: () => ({ logIn: issueTokens() }),
  Refresh: () => ({ refresh: issueTokens() }),
  Products({ after }) {
    const index = Number(after ?? -1) + 1;
    const cursor = String(index);
    const node = { __typename: 'Product', id: `product-${index + 1}` };
    const pageInfo = { hasNextPage: true, hasPreviousPage: index > 0, startCursor: cursor, endCursor: cursor };
    return {
      products: {
        __typename: 'ProductConnection',
        edges: [{ __typename: 'ProductEdge', cursor, node }],
        pageInfo: { __typename: 'PageInfo', ...pageInfo },
      },
    };
  },
};

const AUTHENTICATED_OPERATIONS = {
  Me: () => ({ me: { __typename: 'User', id: 'user-1', email: 'a@example.com' } }),
  PlaceOrder() {
    shop.orders++;
    for (const socket of sockets) socket.sendOrders();
    return { placeOrder: { __typename: 'Order', id: `order-${shop.orders}` } };
  },
};

function execute({ operationName, variables = {} }, authorization) {
  if (operationName in OPEN_OPERATIONS) return { data: OPEN_OPERATIONS[operationName](variables) };
  if (isValid(authorization)) return { data: AUTHENTICATED_OPERATIONS[operationName]() };
  return { errors: [{ message: 'The token has expired.', extensions: { code: 'TOKEN_EXPIRED' } }] };
}

function expireTokens() {
  shop.epoch++;
  for (const socket of sockets) socket.close(4403, 'Token expired');
  return {};
}

function readParameters(search) {
  const pairs = search.split('&').map((pair) => pair.split('=').map(decodeURIComponent));
  const { operationName, variables = '{}' } = Object.fromEntries(pairs);
  return { operationName, variables: JSON.parse(variables) };
}

function answer(url, body, authorization) {
  const [address, search] = url.split('?');
  if (address === 'https://shop.example.com/expire-tokens') return expireTokens();
  if (address !== SHOP_URL) throw new Error(`A request went to ${url}.`);
  return execute(search ? readParameters(search) : JSON.parse(body), authorization);
}

/** As much of XMLHttpRequest as React Native's `fetch` uses. */
export class MemoryRequest {
  headers = {};

  open(_method, url) {
    this.url = url;
  }

  setRequestHeader(name, value) {
    this.headers[name.toLowerCase()] = value;
  }

  getAllResponseHeaders() {
    return 'content-type: application/json; charset=utf-8';
  }

  send(body) {
    this.timer = setTimeout(() => {
      this.status = 200;
      this.responseText = JSON.stringify(answer(this.url, body, this.headers.authorization));
      this.onload();
    }, 10);
  }

  abort() {
    clearTimeout(this.timer);
    this.onabort();
  }
}

/** A WebSocket with the shop at its other end. */
export class MemorySocket {
  static CONNECTING = 0;
  static OPEN = 1;
  static CLOSING = 2;
  static CLOSED = 3;

  readyState = MemorySocket.CONNECTING;
  listeners = [];
  /** By subscription, the first order that it has not had. */
  nextOrders = new Map();

  constructor(url, protocol) {
    if (url !== 'wss://shop.example.com/graphql') throw new Error(`A socket went to ${url}.`);
    this.protocol = String(protocol);
    sockets.add(this);
    setTimeout(() => {
      this.readyState = MemorySocket.OPEN;
      this.emit({ type: 'open' });
    }, 10);
  }

  addEventListener(type, listener) {
    this.listeners.push({ type, listener });
  }

  emit(event) {
    this[`on${event.type}`]?.(event);
    for (const { type, listener } of this.listeners) if (type === event.type) listener(event);
  }

  reply(message) {
    setTimeout(() => this.emit({ type: 'message', data: JSON.stringify(message) }), 10);
  }

  send(text) {
    const { type, id, payload } = JSON.parse(text);
    if (type === 'connection_init' && !isValid(payload.authorization)) this.close(4403, 'Forbidden');
    else if (type === 'connection_init') this.reply({ type: 'connection_ack' });
    else if (type === 'ping') this.reply({ type: 'pong' });
    else if (type === 'complete') this.nextOrders.delete(id);
    else if (type === 'subscribe') this.nextOrders.set(id, Number(payload.variables.after) + 1);
    this.sendOrders();
  }

  sendOrders() {
    for (const [id, next] of this.nextOrders) {
      for (let order = next; order < shop.orders; order++) {
        const orderFeed = { __typename: 'OrderEdge', cursor: String(order) };
        this.reply({ type: 'next', id, payload: { data: { orderFeed } } });
      }
      this.nextOrders.set(id, shop.orders);
    }
  }

  close(code, reason) {
    if (!sockets.delete(this)) return;
    this.readyState = MemorySocket.CLOSED;
    setTimeout(() => this.emit({ type: 'close', code, reason }), 10);
  }
}
