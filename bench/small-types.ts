/** SDL with this many small types that lead to one another, and a union of the first 150. */
export function smallTypes(count: number): string {
  const names = Array.from({ length: count }, (_, index) => `T${index}`);
  return [
    `type Query { first: T0, last: T${count - 1}, any: Any }`,
    `union Any = ${names.slice(0, 150).join(' | ')}`,
    ...names.map((name, index) => `type ${name} { id: ID!, name: String, next: T${(index + 1) % count} }`),
  ].join('\n');
}

/** A module that compiles only if the builder has inferred that schema. */
export function smallTypesProgram(count: number): string {
  return `import { createBuilder, type DataOf } from 'graphql-keel/builder';
    const builder = createBuilder(${JSON.stringify(smallTypes(count))});
    const document = builder.query({ last: { next: { name: true } }, any: { $on: { T149: { next: { id: true } } } } });
    export const read = ({ last, any }: DataOf<typeof document>): string | null | undefined =>
      any?.__typename === 'T149' ? any.next?.id : last?.next?.name;
    // @ts-expect-error
    builder.query({ last: { next: { nme: true } } });
    // @ts-expect-error
    builder.query({ any: { $on: { T149: { nme: true } } } });`;
}
