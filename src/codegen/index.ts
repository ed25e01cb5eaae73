/**
 * A GraphQL Codegen plugin that writes an SDK's methods from its operations. {@link PluginConfig} has its settings.
 *
 * @module graphql-keel/codegen
 */

export type { PluginConfig, ScalarCodec } from './config.js';
export { plugin } from './plugin.js';
