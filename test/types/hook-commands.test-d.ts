import type { Method } from 'graphql-keel';
import { watchQuery, type QueryObserver, type QueryState } from 'graphql-keel/cache';
import {
  useManualQuery,
  useMutation,
  useQuery,
  useSuspenseQuery,
  type ActionResult,
  type QueryResult,
} from 'graphql-keel/react';
import { expectTypeOf, it } from 'vitest';

interface User {
  name: string;
}

declare const getUser: Method<{ id: string; full: boolean }, User>;
declare const isSkipped: boolean;
const variables = { id: '1', full: true };

it('useSuspenseQuery has data unless it can be skipped', () => {
  expectTypeOf(useSuspenseQuery(getUser, { variables }).data).toEqualTypeOf<User>();
  expectTypeOf(useSuspenseQuery(getUser, { variables, skip: isSkipped }).data).toEqualTypeOf<User | undefined>();
});

it('refetch takes some of the variables, with their types', () => {
  const { refetch } = useQuery(getUser, { variables });
  expectTypeOf(refetch({ variables: { id: '2' } })).toEqualTypeOf<Promise<QueryState<User>>>();
  // @ts-expect-error -- the id is text
  void refetch({ variables: { id: 2 } });
});

it('refetch and reset fit any event handler', () => {
  expectTypeOf(useQuery(getUser).refetch).toExtend<(value: string) => void>();
  expectTypeOf(useManualQuery(getUser)[2]).toExtend<(value: string) => void>();
});

it('a result fits a type that does not name its variables, or all its data', () => {
  expectTypeOf(useQuery(getUser)).toExtend<QueryResult<User>>();
  expectTypeOf(useQuery(getUser)).toExtend<QueryResult<unknown>>();
  expectTypeOf(watchQuery(getUser)).toExtend<QueryObserver<unknown>>();
  expectTypeOf<QueryResult<User>>().toExtend<ReturnType<typeof useQuery<typeof variables, User>>>();
});

it('update is given the mutation’s data', () => {
  const action = useMutation(getUser, { update: (_cache, data) => expectTypeOf(data).toEqualTypeOf<User>() });
  expectTypeOf(action).toExtend<ActionResult<typeof variables, User>>();
});
