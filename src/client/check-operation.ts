import type { OperationKind, PreparedDocument } from '../operation/document.js';

/** The members of `GraphQLClient` that take a document. */
export type Definer = 'makeQuery' | 'makeMutation' | 'createQuery' | 'createMutation' | 'request';

const ACCEPTED_KINDS: Record<Definer, readonly OperationKind[]> = {
  makeQuery: ['query'],
  createQuery: ['query'],
  makeMutation: ['mutation'],
  createMutation: ['mutation'],
  request: ['query', 'mutation'],
};

const DEFINED_WITH: Record<OperationKind, string> = {
  query: 'makeQuery',
  mutation: 'makeMutation',
  subscription: 'makeSubscription, on a SubscriptionClient',
};

export function checkKind({ kind, name = 'This operation' }: PreparedDocument, definer: Definer): void {
  if (!ACCEPTED_KINDS[definer].includes(kind)) {
    throw new TypeError(`${name} is a ${kind}, which ${definer} does not take. Define it with ${DEFINED_WITH[kind]}.`);
  }
}

/** The response key whose value `createQuery` and `createMutation` resolve with. */
export function singleRootField(document: PreparedDocument, definer: Definer): string {
  const { kind, name = `This ${kind}` } = document;
  if (document.combined) {
    throw new TypeError(
      `${name} was made by combine, so it has no root field of its own for ${definer} to resolve with. ` +
        `Define it with ${DEFINED_WITH[kind]}, which resolves with each operation's result under its key.`,
    );
  }
  const fields = [...new Set(document.rootFields)];
  const [field] = fields;
  if (field !== undefined && fields.length === 1) return field;

  const found = fields.length ? `has ${fields.length} root fields (${fields.join(', ')})` : 'names no root field';
  throw new TypeError(
    `${name} ${found}, but ${definer} resolves with the value of a single one. ` +
      `Define it with ${DEFINED_WITH[kind]}, which resolves with the whole data object.`,
  );
}
