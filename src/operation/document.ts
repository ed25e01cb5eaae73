/** The keyword that an operation begins with. */
export type OperationKind = 'query' | 'mutation' | 'subscription';

/** An operation's variables by name. It also stands for any other object with string keys. */
export type Variables = Record<string, unknown>;

/** Carries an operation's types the way GraphQL Codegen's typed documents do. It has no run-time part. */
export interface DocumentTypes<Result, Vars> {
  /** Carries the types for the compiler. It is never set. */
  __apiType?: (variables: Vars) => Result;
}

/** A `DocumentNode` from any version of `graphql`, described by shape so that none has to be installed. */
export interface DocumentNodeLike {
  /** Is `'Document'` at run time. */
  readonly kind: string;
  /** The document's operations and fragments, as syntax trees. */
  readonly definitions: readonly unknown[];
}

/**
 * An operation that is ready to send, so that the client need not parse it. {@link prepareDocument}, the Codegen plugin
 * and the builder make these.
 */
export interface PreparedDocument<Result = unknown, Vars = never> extends DocumentTypes<Result, Vars> {
  /** The document as it is sent. */
  readonly text: string;
  /** Whether it is a query, a mutation or a subscription. */
  readonly kind: OperationKind;
  /** The operation's name, which is sent as `operationName`. Absent if it is anonymous. */
  readonly name?: string;
  /**
   * The keys that the root fields have in `data`, in order. They show whether any of a refused mutation ran. Without
   * them, a mutation is sent again after a refresh only if its error has no path.
   */
  readonly rootFields?: readonly string[];
  /** True if it joins several operations. `decode` then gives each one's result in place of the root fields. */
  readonly combined?: boolean;
  /** The SHA-256 of `text` in hex, for persisted queries. */
  readonly hash?: string;
  /** Its id in a manifest of trusted documents: `__meta__.hash` from Codegen's client preset. It is not `hash`. */
  readonly documentId?: string;
  /** True if only the server's manifest has the operation, and `text` is a comment. It needs `persistedQueries()`. */
  readonly textOmitted?: boolean;
  /** Variables that are part of the document, as they are sent. A call cannot override them. */
  readonly variables?: Variables;
  /**
   * Turns a call's variables into those that are sent, such as a `Date` into a string. A throw rejects the call unsent.
   */
  encode?(variables: Variables): Variables;
  /**
   * Turns `data`, as the server sent it, into the result, and must not change it. A throw rejects the call.
   *
   * @param variables - The variables of the call.
   * @param errors - The errors that came with a subscription's result.
   */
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

/** The argument list `(variables, ...rest)` of a method, in which `variables` is optional if none is required. */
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
