import { freeName } from './free-name.js';
import { allFieldsOf, type SelectedField, type Selection } from './selection.js';

/** The specification's rule for two fields with one key in a reply, even if no object can have both. */
function haveSameShape(a: SelectedField, b: SelectedField): boolean {
  if (!a.selection || !b.selection) return String(a.field.type) === String(b.field.type);
  const wrappersOf = ({ field }: SelectedField): string => String(field.type).replace(/\w+/, '');
  if (wrappersOf(a) !== wrappersOf(b)) return false;
  if (a.selection === b.selection) return true;
  const others = allFieldsOf(b.selection);
  return allFieldsOf(a.selection).every((one) =>
    others.every((other) => one.key !== other.key || haveSameShape(one, other)),
  );
}

/** Gives a field an alias, such as `idOfPerson`, where an earlier member has its name with another type. */
export function aliasClashes(shared: readonly SelectedField[], members: readonly Selection[]): Selection[] {
  const keys = new Set([...shared, ...members.flatMap(({ fields }) => fields)].map(({ key }) => key));
  const holders = new Map<string, SelectedField[]>();

  function place(selected: SelectedField, { type }: Selection): SelectedField {
    const earlier = holders.get(selected.key) ?? [];
    if (earlier.every((holder) => haveSameShape(holder, selected))) {
      holders.set(selected.key, [...earlier, selected]);
      return selected;
    }
    const key = freeName([`${selected.key}Of${type.name}`], (name) => keys.has(name));
    keys.add(key);
    return { ...selected, key };
  }

  return members.map((member) => ({ ...member, fields: member.fields.map((selected) => place(selected, member)) }));
}
