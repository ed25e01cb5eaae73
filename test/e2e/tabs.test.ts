import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { shopForTest } from '../support/http-server.js';
import { launchChromium } from './support/browser.js';

const EMAIL = 'tabs@example.com';
let browser, script;

beforeAll(async () => {
  browser = await launchChromium();
  script = (await build({ entryPoints: ['test/e2e/support/tab.ts'], bundle: true, format: 'esm', write: false }))
    .outputFiles[0].text;
});
afterAll(() => browser?.close());

async function openTabs(query) {
  const shop = await shopForTest({
    fallback: (_request, response) =>
      response.setHeader('content-type', 'text/html; charset=utf-8').end(`<script type="module">${script}</script>`),
  });
  const context = await browser.newContext();
  onTestFinished(() => context.close());
  const tabs = await Promise.all([1, 2, 3, 4].map(() => context.newPage()));
  for (const tab of tabs) await tab.goto(new URL(`/?${query}`, shop.url).href);
  await tabs[0].evaluate('logIn()');
  for (const tab of tabs) await tab.waitForFunction('hasToken()');
  return { shop, tabs };
}

const inAll = async (tabs, code) => (await Promise.all(tabs.map((tab) => tab.evaluate(code)))).flat();

describe.each(['headers', 'cookies'])('four tabs with %s', (mode) => {
  it('share one single-use refresh token through 20 expiries', async () => {
    const { shop, tabs } = await openTabs(`mode=${mode}`);
    for (let round = 0; round < 20; round++) {
      shop.expireTokens();
      expect(await inAll(tabs, 'call()')).toEqual(Array(12).fill(EMAIL));
    }
    expect(shop.logins.stats).toEqual({ refreshes: 20, reusedRefreshTokens: 0 });
  });

  it('refresh once when the expiry closes all four sockets', async () => {
    const { shop, tabs } = await openTabs(`mode=${mode}`);
    await inAll(tabs, 'live.connect().then(() => live.whenConnected())');
    for (let round = 1; round <= 5; round++) {
      shop.expireTokens();
      for (const tab of tabs) await tab.waitForFunction(`connections > ${round}`);
    }
    expect(shop.logins.stats).toEqual({ refreshes: 5, reusedRefreshTokens: 0 });
  });

  it('go on when the tab that holds the lock is closed', async () => {
    const { shop, tabs } = await openTabs(`mode=${mode}`);
    const [holder, ...others] = tabs;
    shop.expireTokens();
    await holder.evaluate('new Promise((holding) => { api.onTokenExpired = () => void holding(); call(); })');
    const replies = inAll(others, 'call()');
    await expect
      .poll(() => holder.evaluate('navigator.locks.query().then(({ pending }) => pending.length)'), { timeout: 10_000 })
      .toBe(3);
    await holder.close();
    expect(await replies).toEqual(Array(9).fill(EMAIL));
    expect(shop.logins.stats).toEqual({ refreshes: 1, reusedRefreshTokens: 0 });
  });
});

it('tells from its record whether refused cookies came before another tab’s refresh', async () => {
  const { tabs } = await openTabs('mode=cookies');
  const noted = Date.UTC(2030, 0);
  // Times are counted from the record. The task claims no refresh of its own, so the record stands.
  async function refreshes({ read, refused }) {
    await tabs[1].clock.setFixedTime(noted + refused);
    return tabs[1].evaluate(`(async (ran = false) => {
      await webLock('record')(async () => !(ran = true), { readAt: ${noted + read} });
      return ran;
    })()`);
  }
  await tabs[0].clock.setFixedTime(noted);
  await tabs[0].evaluate(`webLock('record')(async () => true, { readAt: 0 })`);

  expect(await refreshes({ read: -500, refused: 60_000 })).toBe(false);
  expect(await refreshes({ read: -10, refused: 50 })).toBe(false);
  expect(await refreshes({ read: 0, refused: 50 })).toBe(false);
  expect(await refreshes({ read: -10, refused: 60_000 })).toBe(true);
  expect(await refreshes({ read: 1, refused: 50 })).toBe(true);
});

it('a tab waits for a token that reaches it later than the lock does', async () => {
  const { shop, tabs } = await openTabs('mode=headers&lag=400');
  for (let round = 0; round < 3; round++) {
    shop.expireTokens();
    expect(await inAll(tabs, 'call()')).toEqual(Array(12).fill(EMAIL));
  }
  expect(shop.logins.stats).toEqual({ refreshes: 3, reusedRefreshTokens: 0 });
});

it('logging out in one tab disconnects the others', async () => {
  const { tabs } = await openTabs('mode=headers');
  await inAll(tabs, 'live.connect().then(() => live.whenConnected())');
  await tabs[0].evaluate('api.session.reset()');
  await expect.poll(() => inAll(tabs, 'live.state'), { timeout: 10_000 }).toEqual(Array(4).fill('disconnected'));
});

it('a browser’s File is uploaded through an expiry', async () => {
  const { shop, tabs } = await openTabs('mode=cookies');
  shop.expireTokens();
  expect(await tabs[0].evaluate('api.upload({ file: new File(["abc"], "a.png") })')).toEqual({
    avatar: { name: 'a.png', size: 3 },
  });
});
