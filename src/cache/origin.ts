/** Where the data of a write comes from. */
export type Origin =
  | { readonly kind: 'query'; readonly leftAt: number }
  | { readonly kind: 'mutation'; readonly sentAt: number }
  | { readonly kind: 'event' }
  | AppOrigin;

/** A `value` is given whole, and an `edit` is worked out from what is cached. */
export interface AppOrigin {
  readonly kind: 'value' | 'edit';
  /** Present if it is made for a mutation, whose place in the order it then has. */
  readonly sentAt?: number;
}

export function isFromServer({ kind }: Origin): boolean {
  return kind === 'query' || kind === 'mutation' || kind === 'event';
}

/** When the request that a write belongs to left, if it belongs to one. */
export function placeOf(origin: Origin): number | undefined {
  if (origin.kind === 'event') return undefined;
  return origin.kind === 'query' ? origin.leftAt : origin.sentAt;
}
