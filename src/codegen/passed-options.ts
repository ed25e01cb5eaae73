import type { TypeScriptDocumentsPluginConfig } from '@graphql-codegen/typescript-operations';
import type { PluginConfig } from './config.js';

export type PassedOptions = TypeScriptDocumentsPluginConfig;

/** The same config, as `typescript-operations` sees it. The public type leaves its keys out, since that peer is optional. */
export function passedOptions(config: PluginConfig): PassedOptions {
  return config;
}
