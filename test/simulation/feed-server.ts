// What the socket server does with subscriptions.
import { EXPIRED } from '../support/client.js';
import { ownerOf } from './credentials.js';
import { HICCUP } from './feeds.js';
import { checkSubscriber } from './invariants/users.js';
import { viewer } from './sdk.js';

const BUSY = { message: 'Busy' };

function operationOn({ world }, socket, id) {
  const { extensions } = socket.operations.get(id);
  return { socket, id, feed: world.feeds[extensions.feed] };
}

/** The app hears of each frame at once, and may close the socket in answer to it. */
function* runningOperations(tab) {
  for (const socket of tab.server.open) {
    for (const id of socket.operations.keys()) if (socket.open) yield operationOn(tab, socket, id);
  }
}

function send({ socket, id }, type, payload) {
  if (type !== 'next') socket.operations.delete(id);
  if (socket.open) socket.send({ type, id, payload });
}

function isAllowed({ socket, feed }) {
  return !feed.isForbidden && feed.tab.world.issuer.accepts(socket.params.token);
}

/** To the client, a forbidden subscription looks like any other expiry. */
function refuse(operation, frame) {
  const { socket, feed } = operation;
  const extensions = { ...EXPIRED.extensions, forbidden: feed.isForbidden ? feed.n : undefined };
  const errors = [{ ...EXPIRED, extensions }];
  feed.tab.note(`the server refuses subscription ${feed.n} with ${socket.params.token}`);
  feed.refusedAt.push(Date.now());
  send(operation, frame, frame === 'next' ? { errors } : errors);
}

export function startSubscription(tab, socket, id) {
  const operation = operationOn(tab, socket, id);
  checkSubscriber(tab.world, socket.operations.get(id).variables.id, socket.params.token);
  if (!isAllowed(operation)) refuse(operation, 'error');
}

function sendEvent(operation) {
  const { socket, feed } = operation;
  Object.assign(feed, { hasGivenEvent: true, failure: undefined });
  send(operation, 'next', { data: { changed: viewer(ownerOf(socket.params.token)) } });
}

/** Sends an event to each of a tab's subscriptions, or an expiry where the socket's token is no longer good. */
export function emit(tab) {
  for (const operation of runningOperations(tab)) {
    if (isAllowed(operation)) sendEvent(operation);
    else refuse(operation, 'next');
  }
}

function fail(operation, data) {
  const failure = { isArriving: true };
  operation.feed.failure = failure;
  send(operation, 'next', { data, errors: [HICCUP] });
  failure.isArriving = false;
}

function complete(operation) {
  const { feed } = operation;
  feed.serverEnd = feed.failure ? 'error' : 'complete';
  send(operation, 'complete');
}

const INTERRUPTIONS = {
  error(operation) {
    Object.assign(operation.feed, { serverEnd: 'error', failure: undefined });
    send(operation, 'error', [BUSY]);
  },
  complete,
  'errors, then complete'(operation) {
    fail(operation);
    complete(operation);
  },
  'failed event': (operation) => fail(operation, { changed: null }),
};

/** Trouble on the server that has nothing to do with credentials. */
export function interrupt(tab, { id, how }) {
  for (const operation of runningOperations(tab)) if (operation.feed.id === id) INTERRUPTIONS[how](operation);
}

/** From now on the server refuses one subscription as expired, whatever the token. */
export function forbid(tab, { id, frame }) {
  const feed = tab.feeds.find(id);
  if (!feed) return;
  feed.isForbidden = true;
  for (const operation of runningOperations(tab)) if (operation.feed === feed) refuse(operation, frame);
}
