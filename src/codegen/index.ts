export type { PluginConfig, ScalarCodec } from './config.js';
export { plugin } from './plugin.js';
