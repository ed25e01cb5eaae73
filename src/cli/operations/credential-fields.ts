import { OperationTypeNode, type DefinitionNode } from 'graphql';
import type { TextFile } from '../../schema/source.js';
import { fieldsSelectedBy, operationsIn } from './root-fields.js';

export const UNAUTHENTICATED = '@authenticated(if: false)';

const LOGS_IN = /^(user|auth)?(login|signin|authenticate|tokenauth)(user|with\w+)?$/;
const REFRESHES =
  /^(auth)?(refresh|(refresh|renew)(access|auth|user|jwt)?(tokens?|session|jwt|auth|login)|(token|session)refresh)$/;

/** Whether a root field, by its name, gives credentials. A refresh calls it, so it must not wait for one. */
export function givesCredentials(kind: OperationTypeNode, fieldName: string): boolean {
  const name = fieldName.toLowerCase().replaceAll('_', '');
  return kind !== OperationTypeNode.SUBSCRIPTION && (LOGS_IN.test(name) || REFRESHES.test(name));
}

/** A file's text with the directive on each operation that gives credentials and does not say otherwise. */
export function markCredentialOperations({ name, text }: TextFile, definitions: readonly DefinitionNode[]): string {
  const starts = operationsIn(definitions)
    .filter(({ loc, directives }) => loc?.source.name === name && !directives?.length)
    .filter((node) => fieldsSelectedBy(node, definitions).every((field) => givesCredentials(node.operation, field)))
    .flatMap(({ selectionSet }) => selectionSet.loc?.start ?? []);
  return starts.reduceRight(
    (marked, start) => `${marked.slice(0, start)}${UNAUTHENTICATED} ${marked.slice(start)}`,
    text,
  );
}
