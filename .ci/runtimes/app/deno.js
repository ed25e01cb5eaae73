/* global Deno */
import { runOptInEntries } from './opt-in-entries.js';
import { runScenario } from './scenario.js';

const [url] = Deno.args;
console.log(JSON.stringify({ scenario: await runScenario(url), optInEntries: await runOptInEntries(url) }));
