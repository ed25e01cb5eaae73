import { renderWithData, serializeState } from 'graphql-keel/react';
import { renderToString } from 'react-dom/server';
import { App } from './app.js';
import { createSdk } from './sdk.js';

export async function renderPage(apiUrl: string): Promise<string> {
  const sdk = createSdk(apiUrl);
  const { html, state } = await renderWithData(<App sdk={sdk} />, { cache: sdk.cache, render: renderToString });
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>The Chandlery</title>
    <link rel="icon" href="data:,">
    <link rel="stylesheet" href="/style.css">
  </head>
  <body>
    <div id="root">${html}</div>
    <script id="state" type="application/json">${serializeState(state)}</script>
    <script type="module" src="/hydrate.tsx"></script>
  </body>
</html>`;
}
