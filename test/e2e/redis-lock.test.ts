import { fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { expect, it, onTestFinished } from 'vitest';
import { until } from '../support/async.js';
import { shopForTest } from '../support/http-server.js';

const EMAIL = 'fleet@example.com';

async function startRedis() {
  const folder = mkdtempSync(join(tmpdir(), 'keel-redis-'));
  const path = join(folder, 'redis.sock');
  const server = spawn('redis-server', ['--port', '0', '--unixsocket', path, '--save', '', '--dir', folder], {
    stdio: 'ignore',
  });
  onTestFinished(() => {
    server.kill('SIGKILL');
    rmSync(folder, { recursive: true });
  });
  await once(server, 'spawn');
  await until(() => expect(existsSync(path)).toBe(true));
  return path;
}

async function startFleet() {
  const [shop, path] = [await shopForTest(), await startRedis()];
  const redis = new Redis({ path });
  await redis.hset('shop:tokens', shop.logins.logIn(EMAIL, 'demo'));
  redis.disconnect();
  const workers = Array.from({ length: 4 }, () =>
    fork('test/e2e/support/fleet-worker.ts', [shop.url, path], { execArgv: ['--import', 'tsx'] }),
  );
  onTestFinished(() => workers.forEach((worker) => worker.kill('SIGKILL')));
  await Promise.all(workers.map((worker) => once(worker, 'message')));
  return { shop, workers };
}

async function ask(worker, command = 'call') {
  worker.send(command);
  return (await once(worker, 'message'))[0];
}

it('four processes share one single-use refresh token through 20 expiries', async () => {
  const { shop, workers } = await startFleet();
  for (let round = 0; round < 20; round++) {
    shop.expireTokens();
    expect((await Promise.all(workers.map((worker) => ask(worker)))).flat()).toEqual(Array(20).fill(EMAIL));
  }
  expect(shop.logins.stats).toEqual({ refreshes: 20, reusedRefreshTokens: 0 });
});

it('a process that is killed while it holds the lock does not strand the others', async () => {
  const { shop, workers } = await startFleet();
  const [victim, ...others] = workers;
  shop.expireTokens();
  expect(await ask(victim, 'hang')).toBe('holding the lock');
  const replies = Promise.all(others.map((worker) => ask(worker)));
  victim.kill('SIGKILL');
  expect((await replies).flat()).toEqual(Array(15).fill(EMAIL));
  expect(shop.logins.stats).toEqual({ refreshes: 1, reusedRefreshTokens: 0 });
});
