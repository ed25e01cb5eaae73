import { warn } from './guard.js';

/** Warns the first time that it is given a topic. The message is its own topic unless another is named. */
export type WarnOnce = (message: string, topic?: string) => void;

export function createWarnOnce(): WarnOnce {
  const told = new Set<string>();
  return (message, topic = message) => {
    if (told.has(topic)) return;
    told.add(topic);
    warn(message);
  };
}
