export type OperationKind = 'query' | 'mutation' | 'subscription';

export type Variables = Record<string, unknown>;

/** Carries an operation's types the way GraphQL Codegen's typed documents do. It has no run-time part. */
export interface DocumentTypes<Result, Vars> {
  __apiType?: (variables: Vars) => Result;
}

/** A `DocumentNode` from any version of `graphql`, described by shape so that none has to be installed. */
export interface DocumentNodeLike {
  readonly kind: string;
  readonly definitions: readonly unknown[];
}

/** An operation ready to send. Generators and builders make these; nothing in one is parsed again. */
export interface PreparedDocument<Result = unknown, Vars = never> extends DocumentTypes<Result, Vars> {
  /** The document as it is sent. */
  readonly text: string;
  readonly kind: OperationKind;
  readonly name?: string;
  /**
   * The response keys of the root fields, in order. Without them a mutation is replayed only after an
   * error that has no path.
   */
  readonly rootFields?: readonly string[];
  /** It joins several operations, and `decode` gives each one's result in place of the root fields. */
  readonly combined?: boolean;
  /** The SHA-256 of `text` in hex, for persisted queries. */
  readonly hash?: string;
  /** Its id in a manifest of trusted documents: the `__meta__.hash` from Codegen's client preset. No hash of `text`. */
  readonly documentId?: string;
  /** Only the manifest has the operation, and `text` is a comment. It takes `persistedQueries()` to send it. */
  readonly textOmitted?: boolean;
  /** Values bound to the document, in wire form. A call cannot override them. */
  readonly variables?: Variables;
  /** Turns a call's variables into wire form. A throw rejects the call, and nothing is sent. */
  encode?(variables: Variables): Variables;
  /** Turns wire `data` into the result. It must not change its argument. A throw rejects the call. `variables` are the call's, and `errors` those of a subscription's event. */
  decode?(data: unknown, variables?: Variables, errors?: readonly unknown[]): unknown;
}

/** Any form of document: text, a `DocumentNode`, a typed document or a prepared one. */
export type DocumentInput<Result = unknown, Vars = never> =
  | string
  | (DocumentNodeLike & DocumentTypes<Result, Vars>)
  // GraphQL Codegen's typed document strings are instances of a subclass of `String`.
  // eslint-disable-next-line @typescript-eslint/no-wrapper-object-types
  | (String & DocumentTypes<Result, Vars>)
  | PreparedDocument<Result, Vars>;

/** The type of a typed document's `data`. */
export type DataOf<Document> = Document extends DocumentTypes<infer Result, never> ? Result : unknown;

/** The type of a typed document's variables. */
export type VariablesOf<Document> = Document extends DocumentTypes<unknown, infer Vars> ? Vars : Variables;

/** The arguments `(variables, ...rest)`, where `variables` is optional if none is required. */
export type VariablesAnd<Vars, Rest extends unknown[]> = undefined extends Vars
  ? [variables?: Vars, ...rest: Partial<Rest>]
  : // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- asks whether `{}` would do
    {} extends Vars
    ? [variables?: Vars, ...rest: Partial<Rest>]
    : [variables: Vars, ...rest: Rest];

/** Names an operation in a message: "query GetOrder", or just "query". */
export function describe({ kind, name }: { kind: string; name?: string }): string {
  return name ? `${kind} ${name}` : kind;
}
