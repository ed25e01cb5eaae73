/* global expect, test */
const sdk = require('shop-sdk');
const runScenario = require('./scenario.cjs');

test('the SDK logs in, refreshes, pages and subscribes', async () => {
  expect(await runScenario(sdk, process.env.SHOP_URL)).toEqual(JSON.parse(process.env.EXPECTED));
}, 30_000);
