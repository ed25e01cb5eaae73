import './globals.js';
import { runHooks } from '../hooks.js';
import { runOptInEntries } from '../opt-in-entries.js';
import { runScenario } from '../scenario.js';
import { runEventLoop } from './event-loop.js';
import { SHOP_URL } from './memory-shop.js';

async function main() {
  const scenario = await runScenario(SHOP_URL);
  const optInEntries = await runOptInEntries(SHOP_URL);
  const hooks = await runHooks(SHOP_URL);
  console.log(JSON.stringify({ scenario, optInEntries, hooks }));
}

main().catch(console.error);
runEventLoop();
