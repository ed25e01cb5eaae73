export const TOKEN = 'a'.repeat(200);

export const GET_USER = 'query GetUser($id: ID!) { user(id: $id) { __typename id name email } }';

export interface UserData {
  user: { id: string };
}

/** Answers `GET_USER` with the id that was asked for, so that a contender can be caught cheating. */
export function answer(request: string): string {
  const id = /"id":"(\d+)"/.exec(request)?.[1] ?? '';
  return `{"data":{"user":{"__typename":"User","id":"${id}","name":"User ${id}","email":"user${id}@example.com"}}}`;
}

export function largeReply(): Buffer {
  const user = (id: number) => ({
    __typename: 'User',
    id: String(id),
    name: `Usér ${id}`,
    email: `user${id}@example.com`,
  });
  return Buffer.from(JSON.stringify({ data: { users: Array.from({ length: 117_000 }, (_, id) => user(id)) } }));
}
