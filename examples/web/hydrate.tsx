import type { CacheSnapshot } from 'graphql-keel/cache';
import { StrictMode } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { App } from './app.js';
import { createSdk } from './sdk.js';

const state = JSON.parse(document.getElementById('state')?.textContent ?? '') as CacheSnapshot;

hydrateRoot(
  document.getElementById('root') as HTMLElement,
  <StrictMode>
    <App sdk={createSdk('/graphql', state)} />
  </StrictMode>,
);
