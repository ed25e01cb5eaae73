import { parseDocument } from '../language/parse-document.js';
import { printDefinition } from '../language/print.js';
import type { DocumentInput } from './document.js';
import { documentText } from './prepare-document.js';

/**
 * Marks a template as GraphQL, for editors and GraphQL Codegen, and returns its text.
 *
 * Only whole documents (fragments, as a rule) can be interpolated, and they go after the template's own text. A value
 * therefore never becomes part of an operation: pass values as variables.
 *
 * @example
 * ```ts
 * import { gql } from 'graphql-keel';
 *
 * const UserFields = gql`fragment UserFields on User { id email }`;
 * const GetMe = gql`query GetMe { me { ...UserFields } } ${UserFields}`;
 * ```
 */
export function gql(template: TemplateStringsArray | string, ...fragments: DocumentInput[]): string {
  // Two fragments often bring the same third one, and a server refuses it twice. Two that differ in more than layout
  // both stay, even under one name, so that the server says so.
  const appended = new Map(fragments.flatMap(definitionsIn).map(({ printed, written }) => [printed, written]));
  return [typeof template === 'string' ? template : template.join(''), ...appended.values()].join('\n');
}

/** Each definition without its layout, and as it was written, with the comments up to the next. */
function definitionsIn(document: DocumentInput): { printed: string; written: string }[] {
  try {
    const text = documentText(document);
    const { definitions } = parseDocument(text);
    return definitions.map((definition, index) => ({
      printed: printDefinition(definition),
      written: text.slice(index === 0 ? 0 : definition.loc.start, definitions[index + 1]?.loc.start).trim(),
    }));
  } catch (cause) {
    throw new TypeError('gql can only interpolate whole, valid fragments. Pass values as variables.', { cause });
  }
}
