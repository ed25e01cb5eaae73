// What the files of targets/ share. Each exports `check(project)`, which is given the folder with the package installed.
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { startShop } from '../../examples/shop/server/start-shop.ts';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** A file of a package that install.sh installs. */
export const tool = (path) => here(`node_modules/${path}`);

/** Resolves with what the command printed. A failure includes that too. */
export async function run(command, args, options) {
  try {
    return (await promisify(execFile)(command, args, { timeout: 300_000, ...options })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

/** Calls `use` with an example shop of its own, where a request to /expire-tokens does what it says. */
export async function withShop(use) {
  const shop = await startShop({
    fallback(request, response) {
      if (request.url === '/expire-tokens') shop.expireTokens();
      response.end();
    },
  });
  try {
    return await use(shop);
  } finally {
    await shop.close();
  }
}

/** What `runScenario` of app/scenario.js resolves with, on every runtime. */
export const SCENARIO_RESULT = {
  email: 'a@example.com',
  emailsAfterExpiry: ['a@example.com', 'a@example.com'],
  refreshes: 1,
  cursors: ['0', '1'],
};

/** What `runOptInEntries` of app/opt-in-entries.js resolves with. */
export const OPT_IN_RESULT = {
  cache: { email: 'a@example.com', requests: 1 },
  pagination: { pages: 2, items: ['#product-1', '#product-2'], afterReset: 'SessionResetError' },
  expiresAt: 1_700_000_000_000,
  syntaxErrorAt: '2:5',
};

/** What `runHooks` of app/hooks.js resolves with. */
export const HOOKS_RESULT = 'a@example.com has an order';
