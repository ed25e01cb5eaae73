// Keeps the shop running, to try the samples in the docs against.
import { startShop } from './server/start-shop.js';

const shop = await startShop({ port: Number(process.env.PORT ?? 4000), tokenLifetimeMs: 60_000 });
console.log(`The shop is running at ${shop.url}. Log in with any email address and the password "demo".`);
