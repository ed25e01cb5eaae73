import { useInsertionEffect, useRef } from 'react';

/** The value from the last committed render, for callbacks that outlive the render that made them. */
export function useLatest<T>(value: T): { readonly current: T } {
  const latest = useRef(value);
  // The earliest kind of effect, so that a child's effect already sees it.
  useInsertionEffect(() => {
    latest.current = value;
  });
  return latest;
}
