import type { JsonObject } from '../runtime/json.js';
import {
  collectFields,
  groupFields,
  selectionsInside,
  type CollectedField,
  type Collecting,
} from './collect-fields.js';
import { FAILED } from './failed-paths.js';

/** An object that was given for a selection. */
export interface Sample {
  readonly object: JsonObject;
  /** A server gives every field that applies. Data written by hand may leave some out. */
  readonly isFromServer: boolean;
}

/** One selection on one type, with the fields that may or may not apply. */
export interface OpenSelection {
  readonly typename: string;
  readonly fields: readonly CollectedField[];
  readonly collecting: Omit<Collecting, 'applies'>;
}

/** Two different fields can share a response key only in fragments that never apply to the same object. */
export function clashes(field: CollectedField, others: readonly CollectedField[] = []): boolean {
  return others.some(({ node }) => node.name.value !== field.node.name.value);
}

/** Whether the data lacks one of these fields, or something that they are sure to select further down. */
function lacksAny(
  object: JsonObject,
  fields: readonly CollectedField[],
  collecting: OpenSelection['collecting'],
): boolean {
  return fields.some((field) => {
    const value = object[field.alias];
    if (value === undefined) return true;
    if (!field.node.selectionSet) return false;
    const inner = [value].flat(Infinity).find((item) => item !== null && item !== FAILED) as JsonObject | undefined;
    if (!inner) return false;
    const applies = (type: string): boolean => type === inner.__typename;
    return lacksAny(inner, collectFields(selectionsInside([field]), { ...collecting, applies }), collecting);
  });
}

/** Which fragments apply to which types, as data has shown it. It stands in for `possibleTypes`. */
export class TypeMatches {
  /** Goes up with each thing learnt, which outdates the plans made before. */
  revision = 0;
  /** By a type's name, followed by the types that a field assumes it to be. */
  readonly #known: Map<string, boolean>;

  constructor(known: Readonly<Record<string, boolean>> = {}) {
    this.#known = new Map(Object.entries(known));
  }

  /** Whether the field applies to this type, or `undefined` if no data has shown it yet. */
  applies(typename: string, { assumes }: CollectedField): boolean | undefined {
    return assumes === '' || this.#known.get(`${typename} ${assumes}`);
  }

  learn({ typename, fields, collecting }: OpenSelection, { object, isFromServer }: Sample): void {
    const byAlias = groupFields(fields, 'alias');
    const sureBeside = ({ alias }: CollectedField): CollectedField[] =>
      byAlias.get(alias)?.filter(({ assumes }) => assumes === '') ?? [];
    const isGiven = ({ alias }: CollectedField): boolean => object[alias] !== undefined;
    const isNoneGiven = (some: CollectedField[]): boolean => some.length > 0 && !some.some(isGiven);

    for (const [assumes, group] of groupFields(fields, 'assumes')) {
      const known = this.applies(typename, group[0]);
      if (assumes === '' || (known !== undefined && !isFromServer)) continue;
      const added = group.filter((field) => sureBeside(field).length === 0);
      const addedByItAlone = added.filter(({ alias }) => byAlias.get(alias)?.every((one) => one.assumes === assumes));
      const isLacking = isFromServer
        ? lacksAny(object, group, collecting)
        : isNoneGiven(added) || isNoneGiven(addedByItAlone);
      // Another fragment may have brought the fields, so only those that it alone selects can reverse a no.
      const proof = known === false ? addedByItAlone : added;

      if (isLacking || group.some((field) => clashes(field, sureBeside(field)))) {
        this.#note(`${typename} ${assumes}`, { applies: false });
      } else if (proof.length > 0 && proof.every(isGiven)) {
        this.#note(`${typename} ${assumes}`, { applies: true });
      }
    }
  }

  snapshot(): Record<string, boolean> | undefined {
    return this.#known.size > 0 ? Object.fromEntries(this.#known) : undefined;
  }

  #note(key: string, { applies }: { applies: boolean }): void {
    if (this.#known.get(key) === applies) return;
    this.#known.set(key, applies);
    this.revision++;
  }
}
