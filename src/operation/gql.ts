import type { DocumentInput } from './document.js';
import { documentText } from './prepare-document.js';
import { scanDocument } from './scan-document.js';

const LAYOUT = /("(?:\\.|[^"\\])*")|[\s,]+|#.*/g;

/**
 * Marks a template as GraphQL, for editors and GraphQL Codegen, and returns its text.
 *
 * Only whole documents (fragments, as a rule) can be interpolated, and they go after the template's own
 * text. A value therefore never becomes part of an operation: pass values as variables.
 */
export function gql(template: TemplateStringsArray | string, ...fragments: DocumentInput[]): string {
  // Keyed without layout, because two fragments often bring the same third one, and a server refuses it twice.
  const appended = new Map<string, string>();
  for (const fragment of fragments) {
    try {
      const text = documentText(fragment);
      let start = 0;
      for (const { end = 0 } of scanDocument(text)) {
        const definition = text.slice(start, (start = end)).trim();
        appended.set(definition.replace(LAYOUT, '$1'), definition);
      }
    } catch (cause) {
      throw new TypeError('gql can only interpolate whole, valid fragments. Pass values as variables.', { cause });
    }
  }
  return [typeof template === 'string' ? template : template.join(''), ...appended.values()].join('\n');
}
