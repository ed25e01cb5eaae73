import type { Members, TypeInfo, Types } from './read-sdl.js';
import { baseOf } from './schema-model.js';

/** What the builder needs of a schema at run time, as the plugin's `emit: bundle` writes it. */
export interface TypeBundle {
  readonly version: number;
  readonly names: string;
  readonly types: string;
}

/** Undoes `packTypes`, where the format is described. */
export function readBundle(bundle: TypeBundle): Types {
  let name = '';
  const names = bundle.names
    .split(' ')
    .map((entry) => (name = name.slice(0, parseInt(entry[0] as string, 36)) + entry.slice(1)));
  const named = (reference: string): string =>
    reference.replace(/\w+/g, (index) => names[parseInt(index, 36)] as string);
  const members = (text = ''): Members =>
    new Map(
      Array.from(text.matchAll(/(\d*)(\w*)(?:\((.*?)\))?:(\S*)/g), ([, cut, rest = '', args, reference = '']) => {
        const type = named(reference);
        const stem = cut ? baseOf(type).slice(0, -Number(cut) || undefined) : '';
        return [stem.replace(/./, (first) => first.toLowerCase()) + rest, { type, args: members(args) }];
      }),
    );

  const types = new Map<string, TypeInfo>();
  for (const [index, entry] of bundle.types.split(';').entries()) {
    const [kind = '', related = '', own] = entry.split(',');
    const type = { kind, related: named(related).split(' '), members: members(own) };
    if (kind === 'type')
      type.members = new Map([...type.related.flatMap((one) => [...(types.get(one)?.members ?? [])]), ...type.members]);
    types.set(names[index] as string, type);
  }
  return types;
}
