import { createBuilder, variable, type DataOf, type VariablesOf } from 'graphql-keel/builder';
import { typeBundle, type Schema } from './generated/bundle.js';

export const library = createBuilder<Schema>(typeBundle);

const card = library.fragment('Book', { title: true, author: { name: true } });
const labelled = library.compute('Book', card, { label: ({ title, author }) => `${title} by ${author?.name}` });

export const audioBooks = library.query(
  { books: { $args: { first: 1, filter: { any: [{ format: 'AUDIO' }] } }, $nodes: labelled } },
  'AudioBooks',
);

export const search = library.query({
  hits: {
    $field: 'search',
    $args: { text: variable('text') },
    $on: { Author: { name: true }, Loan: { due: { $transform: (text: string) => new Date(text) } } },
  },
});

export const borrow = library.mutation({ borrow: { $args: { book: variable('book') }, due: true } }, 'Borrow');
export const added = library.subscription({ added: { format: true } });

export const searchInput: VariablesOf<typeof search> = { text: 'Verne' };

export const describeHits = ({ hits }: DataOf<typeof search>): (string | number)[] =>
  hits.map((hit) => {
    if (hit.__typename === 'Author') return hit.name;
    return hit.__typename === 'Loan' ? hit.due.getUTCFullYear() : hit.__typename;
  });

export const mistakes = {
  // @ts-expect-error -- Book has no such field
  field: () => library.query({ books: { $nodes: { titel: true } } }),
  // @ts-expect-error -- Format has no such value
  enumValue: () => library.query({ books: { $args: { filter: { format: 'VINYL' } }, $nodes: card } }),
  // @ts-expect-error -- text is required
  missingArgument: () => library.query({ search: { __typename: true } }),
};
