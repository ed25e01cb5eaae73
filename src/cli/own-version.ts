import { createRequire } from 'node:module';

export function ownVersion(): string {
  return (createRequire(import.meta.url)('graphql-keel/package.json') as { version: string }).version;
}
