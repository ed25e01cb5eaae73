import type { DocumentNode } from './ast.js';
import { parseDefinitions, parseExecutableDefinition } from './parse-executable.js';

/** Text cannot be held weakly, so the trees that are kept are bounded by the length of their texts together. */
const REMEMBERED_CHARACTERS = 200_000;

const remembered = /* @__PURE__ */ new Map<string, DocumentNode>();
let rememberedCharacters = 0;

/** Parses operations and fragments, or throws a `SyntaxError`. Callers share the tree, and must not change it. */
export function parseDocument(text: string): DocumentNode {
  const known = remembered.get(text);
  if (known) return known;
  const tree: DocumentNode = { kind: 'Document', definitions: parseDefinitions(text, parseExecutableDefinition) };
  if (text.length <= REMEMBERED_CHARACTERS) remember(text, tree);
  return tree;
}

function remember(text: string, tree: DocumentNode): void {
  if (rememberedCharacters + text.length > REMEMBERED_CHARACTERS) {
    remembered.clear();
    rememberedCharacters = 0;
  }
  remembered.set(text, tree);
  rememberedCharacters += text.length;
}
