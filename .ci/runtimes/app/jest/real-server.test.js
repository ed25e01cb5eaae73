/* global expect, test */
// jsdom has no `fetch`. This one goes through its XMLHttpRequest.
import 'whatwg-fetch';
import { runHooks } from '../hooks.js';
import { runOptInEntries } from '../opt-in-entries.js';
import { runScenario } from '../scenario.js';

const url = process.env.SHOP_URL;
const expected = JSON.parse(process.env.EXPECTED);

test('a query, a refresh and a subscription run', async () => {
  expect(await runScenario(url)).toEqual(expected.scenario);
});

test('the opt-in entries work', async () => {
  expect(await runOptInEntries(url)).toEqual(expected.optInEntries);
});

test('hooks render', async () => {
  expect(await runHooks(url)).toBe(expected.hooks);
});
