import { afterAll, afterEach, beforeAll, beforeEach, expect, it } from 'vitest';
import { startWebApp } from '../../examples/web/start-web-app.js';
import { deferred } from '../support/async.js';
import { launchChromium } from './support/browser.js';

let app, browser, page, complaints, operations;
let visitors = 0;

beforeAll(async () => ([app, browser] = await Promise.all([startWebApp(), launchChromium()])));
afterAll(() => Promise.all([browser?.close(), app?.close()]));

beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1200, height: 880 } });
  page.setDefaultTimeout(15_000);
  [complaints, operations] = [[], []];
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on(
    'request',
    (request) =>
      request.url().endsWith('/graphql') && operations.push(/"operationName":"(\w+)"/.exec(request.postData())?.[1]),
  );
  await page.goto(app.origin);
  await page.waitForSelector('form button:enabled');
});
afterEach(async () => {
  await page.close();
  expect(complaints).toEqual([]);
});

const button = (name) => page.getByRole('button', { name, exact: true });
const region = (name) => page.getByRole('region', { name });
const sees = (locator) => expect.poll(() => locator.allInnerTexts(), { timeout: 15_000 });

async function logIn(email = `shopper${++visitors}@example.com`) {
  await page.getByLabel('Email').fill(email);
  await page.keyboard.press('Enter');
  await page.getByText('Your cart is empty.').waitFor();
  await sees(page.locator('.state')).toEqual(['connected']);
}

it('renders the products on the server, and hydrates with no request', async () => {
  expect(await (await fetch(app.origin)).text()).toContain('<h3>Brass anchor</h3>');
  await button('Page 2').and(page.locator(':enabled')).waitFor();
  expect(operations).toEqual([]);
});

it('pages by keyboard, goes back from the cache, and filters down to nothing', async () => {
  for (const [name, first] of [
    ['Page 2', 'Canvas compass'],
    ['Page 3', 'Steel anchor'],
    ['Page 1', 'Brass anchor'],
  ]) {
    await button(name).and(page.locator(':enabled')).press('Enter');
    await sees(page.locator('h3').first()).toEqual([first]);
  }
  expect(operations).toEqual(['GetProducts', 'GetProducts']);
  await page.getByLabel('Filter products').fill('submarine');
  await page.getByText('Nothing matches that.').waitFor();
});

it('says what went wrong with a login and with a query', async () => {
  await page.getByLabel('Password').fill('wrong');
  await page.keyboard.press('Enter');
  await sees(page.getByRole('alert')).toEqual(['Wrong email address or password.']);
  await page.route('**/graphql', (route) => route.fulfill({ json: { errors: [{ message: 'Down' }] } }), { times: 1 });
  await button('Page 2').click();
  await button('Try again').click();
  await sees(page.locator('h3').first()).toEqual(['Canvas compass']);
});

it('shows an item in the cart before the server answers, and takes it back if that refuses', async () => {
  await logIn();
  const held = deferred();
  await page.route('**/graphql', (route) => held.promise.then(() => route.continue()));
  await button('Add Brass anchor to the cart').click();
  await button('Add Brass lantern to the cart').click();
  await sees(region('Cart').getByRole('listitem')).toEqual([
    expect.stringContaining('anchor'),
    expect.stringContaining('lantern'),
  ]);
  held.resolve();
  await page.getByText('Brass lantern is out of stock.').waitFor();
  await sees(region('Cart').getByRole('listitem')).toEqual([expect.stringContaining('anchor')]);
});

it('removes items from the cart before the server answers, and brings back the one that it refuses', async () => {
  const email = 'remover@example.com';
  await logIn(email);
  const items = region('Cart').getByRole('listitem');
  const lines = (...wares) => wares.map((ware) => expect.stringContaining(ware));
  for (const name of ['anchor', 'bucket', 'cleat'].map((ware) => `Add Brass ${ware} to the cart`)) {
    await Promise.all([page.waitForResponse('**/graphql'), button(name).click()]);
  }
  await button('Order Brass anchor').click();
  await sees(region('Live orders').getByRole('listitem')).toEqual(lines('anchor'));

  const held = deferred();
  await page.route('**/graphql', (route) => held.promise.then(() => route.continue()));
  operations.length = 0;
  await button('Remove Brass anchor from the cart').click();
  await button('Remove Brass bucket from the cart').click();
  await sees(items).toEqual(lines('cleat'));
  await sees(button('Add Brass anchor to the cart')).toEqual(['Add to cart']);

  const accepted = page.waitForResponse((response) => response.request().postData()?.includes('product-2') ?? false);
  held.resolve();
  await accepted;
  await sees(region('Cart').getByRole('alert')).toEqual(['Brass anchor has been ordered, so it stays in the cart.']);
  await sees(items).toEqual(lines('anchor', 'cleat'));
  await sees(button('Add Brass anchor to the cart')).toEqual(['In the cart']);
  expect(operations).toEqual(['RemoveFromCart', 'RemoveFromCart']);

  // A new login has only the server's word to go by.
  await button('Log out').click();
  await page.getByLabel('Email').fill(email);
  await page.keyboard.press('Enter');
  await sees(items).toEqual(lines('anchor', 'cleat'));
});

it('uploads, and recovers from an expired token and a cut socket with no order lost', async () => {
  await logIn('shopper@example.com');
  const counts = region('Connection').locator('dd');
  await button('Add Brass compass to the cart').click();
  await page
    .getByLabel(/^Picture for/)
    .setInputFiles({ name: 'me.png', mimeType: 'image/png', buffer: Buffer.alloc(2048) });
  await page.getByText('Uploaded me.png, 2048 bytes').waitFor();

  await button('Expire the token').click();
  await button('Order Brass anchor').click();
  await sees(counts).toEqual([expect.stringMatching(/ms$/), '1', '1']);
  await button('Cut the socket').click();
  await sees(page.locator('.state')).toEqual(['reconnecting']);
  await button('Order Canvas bucket').click();
  await sees(region('Live orders').getByRole('listitem')).toEqual([
    expect.stringContaining('Canvas bucket'),
    expect.stringContaining('Brass anchor'),
  ]);
  await sees(counts).toEqual([expect.stringMatching(/ms$/), '1', '2']);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

  await button('Log out').click();
  await logIn();
  await page.getByText('No orders yet.').waitFor();
});

it('shows the address in the history before the deferred count of orders', async () => {
  await logIn('historian@example.com');
  await page.getByText('History', { exact: true }).click();
  await page.getByText('Orders by historian@example.com: counting…').waitFor();
  await page.getByText('Orders by historian@example.com: 0').waitFor();
  await button('Order Brass anchor').click();
  await page.getByText('Orders by historian@example.com: 1').waitFor();
});
