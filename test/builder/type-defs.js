/** A schema with everything that a reader of SDL can trip on. `generated/bundle.ts` is made from it. */
export const typeDefs = `
  # A comment with a { brace, an "open quote and an @at sign.
  """
  A description with } and "quotes", \\""" and # a hash.
  type Ghost { boo: Int }
  """
  schema {
    query: Root
    mutation: Mutation
    subscription: Subscription
  }

  "Caches a field, for \\"so\\" long { or so } \\\\"
  directive @cached(seconds: Int! = 60, tags: [String!] = ["a}", "b"]) repeatable on FIELD | QUERY
  directive @tag(name: String, meta: Json) on OBJECT | FIELD_DEFINITION | ENUM_VALUE | ARGUMENT_DEFINITION | SCALAR

  scalar DateTime @tag(name: "time")
  scalar Json

  interface Node {
    id: ID!
  }
  interface Named {
    name: String!
  }
  interface Pet implements Named {
    name: String!
    owner: Person
  }

  type Person implements Node & Named @tag(meta: { a: { b: [1, 2] } }) {
    id: ID!
    name: String! # trailing } comment
    "When, if known."
    born: DateTime
    nickname(upper: Boolean = false): String @deprecated(reason: "Use name (really).")
    pets: [Pet!]!
    friend: Person
    posts(first: Int, after: String, last: Int, before: String, kind: Kind): PostConnection!
    archive: Archive!
    grid: [[Int!]]
  }
  type Archive {
    posts(first: Int, after: String): PostConnection!
  }
  type Dog implements Pet & Named {
    name: String!
    owner: Person
    barks: Boolean!
    posts(first: Int, after: String): PostConnection!
  }
  type Cat implements Pet & Named {
    name: String!
    owner: Person
    lives: Int!
  }
  type Post implements Node {
    id: ID!
    title: String!
    kind: Kind!
    author: Person
  }
  type PostEdge {
    cursor: String!
    node: Post
  }
  type PostConnection {
    edges: [PostEdge]
    nodes: [Post]
    pageInfo: PageInfo!
    totalCount: Int!
  }
  type PageInfo {
    hasNextPage: Boolean!
    hasPreviousPage: Boolean!
    startCursor: String
    endCursor: String
  }

  union Found = Person | Post
  extend union Found = Dog

  enum Kind {
    "Not {yet} out."
    DRAFT
    PUBLISHED @tag(name: "x")
  }
  extend enum Kind {
    type
  }

  input PersonFilter {
    name: String = "a \\"b\\" }"
    kinds: [Kind!] = [DRAFT]
    and: [PersonFilter!]
    not: PersonFilter
    posts: PostFilter
  }
  input PostFilter {
    title: String
    kind: Kind
    author: PersonFilter
  }
  input NewPost {
    title: String!
    kind: Kind! = DRAFT
    meta: Json = { title: "{", author: { names: [["x"], []] } }
    pinned: Boolean
  }

  type Root {
    node(id: ID!): Node
    person(id: ID! @tag(name: "id")): Person
    people(where: PersonFilter, limit: Int! = 10): [Person!]!
    posts(first: Int, after: String, last: Int, before: String, where: PostFilter): PostConnection!
  }
  extend type Root {
    search(text: String!): [Found!]!
    echo(kind: Kind, kinds: [Kind!], text: String, where: PersonFilter, json: Json, ratio: Float = -1.5e3): Json
    type: String
  }
  type Mutation {
    publish(input: NewPost!): Post!
    feed: PostConnection!
  }
  type Subscription {
    published(kind: Kind): Post!
  }
`;
