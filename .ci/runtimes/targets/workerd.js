import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { buildSync } from 'esbuild';
import { SCENARIO_RESULT, tool, withShop } from '../harness.js';

const CONFIG = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [
    (name = "main", worker = (modules = [(name = "main", esModule = embed "worker.bundle.js")], compatibilityDate = "2025-01-01")),
    (name = "internet", network = (allow = ["local"])),
  ],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
);`;

async function startWorker(project) {
  const outfile = join(project, 'worker.bundle.js');
  const conditions = ['workerd', 'worker', 'browser'];
  buildSync({ entryPoints: [join(project, 'worker.js')], outfile, bundle: true, format: 'esm', conditions });
  writeFileSync(join(project, 'workerd.capnp'), CONFIG);
  const child = spawn(tool('@cloudflare/workerd-linux-64/bin/workerd'), ['serve', 'workerd.capnp', '--control-fd=3'], {
    cwd: project,
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  // Each request that is ended on purpose draws a warning, so the log is shown only after a failure.
  const log = [];
  child.stderr.on('data', (chunk) => log.push(chunk));
  const { port } = JSON.parse(await once(child.stdio[3], 'data'));
  async function ask(body) {
    const init = { method: 'POST', body: JSON.stringify(body), signal: AbortSignal.timeout(20_000) };
    const response = await fetch(`http://127.0.0.1:${port}/`, init);
    return response.ok ? response.json() : `HTTP ${response.status}`;
  }
  return { ask, log, stop: () => child.kill('SIGKILL') };
}

/** Emits each request, under its operation's name or its path, with a function that answers it. */
async function startBackend() {
  const backend = new EventEmitter();
  const server = createServer(async (request, response) => {
    const reply = (body, status = 200) => response.writeHead(status).end(JSON.stringify(body));
    if (request.url === '/called') reply({});
    const body = request.method === 'POST' ? await json(request) : { operationName: request.url.slice(1) };
    backend.emit(Array.isArray(body) ? 'batch' : body.operationName, reply, request.headers.authorization);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const next = async (name) => (await once(backend, name, { signal: AbortSignal.timeout(20_000) }))[0];
  return { url: `http://127.0.0.1:${server.address().port}`, events: backend, next, server };
}

async function checkSharedClients(worker, { url, events, next }) {
  /** Resolves, once the worker has made the call, with the worker's answer to come. */
  async function call(client, method, leaveWhen) {
    const answer = worker.ask({ backend: url, client, method, leaveWhen });
    await next('called');
    return { answer };
  }
  /** Starts a call, and gives a function that ends its request while the call is still out. */
  async function callAndLeave(client, method) {
    const leaving = next('leave');
    const { answer } = await call(client, method, 'leave');
    const reply = await leaving;
    return () => (reply({}), answer);
  }
  const acceptOnly = (token) =>
    events.removeAllListeners('Read').on('Read', (reply, authorization) => {
      if (authorization === `Bearer ${token}`) reply({ data: { read: token } });
      else reply('', 401);
    });

  // A request waits for another's refresh.
  acceptOnly('second');
  let renewal = next('Renew');
  const starter = await call('plain', 'read');
  await renewal;
  const follower = await call('plain', 'read');
  (await renewal)({ data: { renew: 'second' } });
  assert.deepEqual([await starter.answer, await follower.answer], ['second', 'second']);

  // The request that began a refresh ends first. One of those that wait takes it over.
  acceptOnly('third');
  renewal = next('Renew');
  let leave = await callAndLeave('plain', 'read');
  await renewal;
  const orphans = [await call('plain', 'read'), await call('plain', 'read')];
  let renewals = 0;
  events.on('Renew', (reply) => (renewals++, reply({ data: { renew: 'third' } })));
  await leave();
  assert.deepEqual([await orphans[0].answer, await orphans[1].answer, renewals], ['third', 'third', 1]);

  // A request shares another's query.
  events.removeAllListeners('Read');
  let query = next('Read');
  const sharers = [await call('dedupe', 'read'), await call('dedupe', 'read')];
  (await query)({ data: { read: 'shared' } });
  assert.deepEqual([await sharers[0].answer, await sharers[1].answer], ['shared', 'shared']);

  // The request that sent it ends first.
  query = next('Read');
  leave = await callAndLeave('dedupe', 'read');
  await query;
  const sharer = await call('dedupe', 'read');
  acceptOnly('third');
  await leave();
  assert.equal(await sharer.answer, 'third');

  // The request that sent a batch ends first. The other's mutation is not sent again.
  const sent = next('batch');
  const writer = await call('batch', 'write');
  leave = await callAndLeave('batch', 'write');
  await sent;
  await leave();
  assert.match(await writer.answer, /^NetworkError: The mutation Write was in the batch of another request/);
}

export async function check(project) {
  const [worker, backend] = [await startWorker(project), await startBackend()];
  try {
    assert.deepEqual(await withShop(({ url }) => worker.ask({ shop: url })), SCENARIO_RESULT);
    await checkSharedClients(worker, backend);
  } catch (error) {
    console.error(worker.log.join(''));
    throw error;
  } finally {
    worker.stop();
    backend.server.close().closeAllConnections();
  }
}
