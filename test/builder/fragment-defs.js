/** Fragments on the schema of `type-defs.js`. */
export const fragmentDefs = `
  "With a } and the word fragment."
  fragment Profile on Person {
    ...Name
    loud: nickname(upper: true) # a { comment
    posts(first: $count, kind: DRAFT) { totalCount }
    posts(first: $count, kind: DRAFT) { nodes { ...Title } }
    pets { ... on Cat { lives } }
    ... @include(if: $full) { born }
  }
  fragment Title on Post{heading:title,kind}
  fragment Hit on Found { ...Name ...Title }
  fragment Name on Named @tag(name: "x") { name }
`;
