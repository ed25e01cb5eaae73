// Keeps the shop running, to try the samples in the docs against.
import { startShop } from './server/start-shop.js';

const tokenSeconds = Number(process.env.TOKEN_SECONDS ?? 60);
const shop = await startShop({ port: Number(process.env.PORT ?? 4000), tokenLifetimeMs: tokenSeconds * 1000 });
console.log(`The shop is running at ${shop.url}. Log in with any email address and the password "demo".`);
console.log(`A token expires after ${tokenSeconds} s. Set TOKEN_SECONDS to change that, and PORT for another port.`);
