import { lastOf } from './last-of.js';

export interface UrlRule {
  /** How a message names the option, such as "The client's url". */
  readonly subject: string;
  /** In lower case. The last is the one that messages suggest. */
  readonly schemes: readonly string[];
  readonly allowsRelative: boolean;
}

const ABSOLUTE = /^([a-z]+):\/\/\S+$/i;
const RELATIVE = /^[^:\s]+([/?]|$)/;

export function isAbsoluteUrl(text: string): boolean {
  return ABSOLUTE.test(text);
}

function isParsable(text: string): boolean {
  if (typeof URL !== 'function') return true;
  try {
    // React Native's URL refuses a base whose host is a single letter.
    new URL(text, 'http://localhost');
    return true;
  } catch {
    return false;
  }
}

function problemWith(text: string, { schemes, allowsRelative }: UrlRule): string | undefined {
  if (!text) return 'is missing';
  const scheme = ABSOLUTE.exec(text)?.[1]?.toLowerCase();
  if (!isParsable(text)) return 'is not a valid URL';
  if (scheme) return schemes.includes(scheme) ? undefined : `has the scheme ${scheme}, which cannot be used here`;
  if (!RELATIVE.test(text)) return 'is not a valid URL with a scheme';
  return allowsRelative ? undefined : 'is relative, which works only in a browser';
}

/** Returns the URL as text. An error leaves the URL out, because it may hold a key. */
export function checkUrl(url: string | URL | undefined, rule: UrlRule): string {
  const text = String(url ?? '');
  const problem = problemWith(text, rule);
  if (problem) {
    const example = `${String(lastOf(rule.schemes))}://api.example.com/graphql`;
    throw new TypeError(`${rule.subject} ${problem}. Give a whole URL, such as ${example}.`);
  }
  return text;
}
