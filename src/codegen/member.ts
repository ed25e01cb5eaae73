/** What one operation adds to a generated class, as pieces of code. */
export interface Member {
  readonly name: string;
  /** Named in full, because the compiler would spell an inferred one out again in the declaration file. */
  readonly type: string;
  /** The expression that makes it for `client`, which is `this` or a parameter's name. */
  readonly definition: (client: string) => string;
  readonly comment: (indent: string) => string;
  /** Declarations of the optional members with which a subclass configures it. */
  readonly hooks: readonly string[];
}

export interface GeneratedClass {
  readonly name: string;
  readonly base: string;
  readonly summary: string;
  readonly members: readonly Member[];
}
