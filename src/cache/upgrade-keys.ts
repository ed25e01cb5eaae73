// A version 1 snapshot may key a string literal that JSON cannot read, such as a block string, as `{"$":<its spelling>}`.
// The cache keys it by its value, so such keys are rewritten when a snapshot is opened, and answer the same queries.
import { readToken } from '../language/lexer.js';
import { hasInvalidEscape, stringValue } from '../language/string-value.js';
import { isJsonObject, type JsonObject } from '../runtime/json.js';
import { LINK } from './stored-keys.js';

const SPELT_STRING = /\{"\$":("\\"(?:[^"\\]|\\["\\bfnrt]|\\u[\da-f]{4})*")\}/g;

/** An entity's fields, or the times at which they were written, under today's keys. */
export function upgradeKeys(fields: JsonObject): JsonObject {
  return Object.fromEntries(
    Object.entries(fields).map(([key, value]) => [
      key.replace(SPELT_STRING, upgradeString),
      key.startsWith(LINK) ? upgradeLink(value) : value,
    ]),
  );
}

/** An object with no id is stored in the place of the link to it. */
function upgradeLink(link: unknown): unknown {
  if (Array.isArray(link)) return link.map(upgradeLink);
  return isJsonObject(link) ? upgradeKeys(link) : link;
}

function upgradeString(stored: string, spellingAsJson: string): string {
  const spelling = stringValue(spellingAsJson);
  const token = readToken(spelling, 0);
  const hasValue = token.kind === 'string' && token.text === spelling && !hasInvalidEscape(spelling);
  return hasValue ? JSON.stringify(stringValue(spelling)) : stored;
}
