import { vi } from 'vitest';

async function loadCopy() {
  vi.resetModules();
  return {
    ...(await import('graphql-keel')),
    ...(await import('graphql-keel/builder')),
    ...(await import('graphql-keel/cache')),
    ...(await import('graphql-keel/middleware')),
    ...(await import('graphql-keel/pagination')),
    ...(await import('graphql-keel/react')),
    ...(await import('graphql-keel/schema')),
    ...(await import('graphql-keel/testing')),
  };
}

/** Two module graphs of the package, as an app has that loads both the ESM and the CommonJS build. */
export const one = await loadCopy();
export const other = await loadCopy();
