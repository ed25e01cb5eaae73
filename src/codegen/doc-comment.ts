import { Kind, TokenKind, type GraphQLSchema } from 'graphql';
import type { NamedOperation } from './definitions.js';

/** Keeps text from ending the comment or starting a tag. */
function escape(text: string): string[] {
  return text
    .replaceAll('*/', '*\\/')
    .replace(/(^|[\s{])@(?=\w)/g, '$1\\@')
    .split(/\r\n|[\r\n\u2028\u2029]/);
}

export function docComment(
  description: string | null | undefined,
  deprecation: string | null | undefined,
  indent = '',
): string {
  const lines = description?.trim() ? escape(description.trim()) : [];
  if (deprecation != null) {
    lines.push(...escape(deprecation.trim()).map((line, index) => (index ? line : `@deprecated ${line}`)));
  }
  if (!lines.length) return '';
  return ['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'].map((line) => `${indent}${line}\n`).join('');
}

/** The `#` lines straight above an operation. */
function leadingComment({ loc }: NamedOperation): string {
  const lines: string[] = [];
  let below = loc?.startToken;
  while (below?.prev?.kind === TokenKind.COMMENT && below.prev.line === below.line - 1) {
    const comment = below.prev;
    const followsCode = comment.prev?.line === comment.line;
    const isImport = /^\s*import /.test(comment.value);
    if (!followsCode && !isImport) lines.unshift(comment.value.trim());
    below = comment;
  }
  return lines.join('\n');
}

/** The operation's own description or comment, or else its root fields'. It is deprecated if one of those is. */
export function operationComment(schema: GraphQLSchema, node: NamedOperation, indent: string): string {
  const available = schema.getRootType(node.operation)?.getFields() ?? {};
  const fields = [
    ...new Set(
      node.selectionSet.selections.flatMap((selection) =>
        selection.kind === Kind.FIELD ? (available[selection.name.value] ?? []) : [],
      ),
    ),
  ];
  const join = (texts: (string | null | undefined)[]): string | undefined => {
    const parts = texts.flatMap((text, index) => {
      if (text == null) return [];
      return fields.length > 1 ? `${fields[index]?.name as string}: ${text}` : text;
    });
    return parts.length ? parts.join('\n\n') : undefined;
  };
  const own = node.description?.value ?? leadingComment(node);
  return docComment(
    own || join(fields.map(({ description }) => description)),
    join(fields.map(({ deprecationReason }) => deprecationReason)),
    indent,
  );
}
