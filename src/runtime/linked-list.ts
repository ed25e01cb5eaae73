/** A value's place in a `LinkedList`. */
export interface Link<Value> {
  readonly value: Value;
  previous: Link<Value> | undefined;
  next: Link<Value> | undefined;
}

/** For values that come and go all the time. A `Set` would hash each one, and rebuild its table again and again. */
export class LinkedList<Value> {
  #first?: Link<Value>;
  #last?: Link<Value>;

  get isEmpty(): boolean {
    return this.#first === undefined;
  }

  append(value: Value): Link<Value> {
    const link = { value, previous: this.#last, next: undefined };
    if (this.#last) this.#last.next = link;
    else this.#first = link;
    this.#last = link;
    return link;
  }

  /** `link` has to be in this list. */
  remove(link: Link<Value>): void {
    const { previous, next } = link;
    if (previous) previous.next = next;
    else this.#first = next;
    if (next) next.previous = previous;
    else this.#last = previous;
    // Or a link that is still referred to would keep all that came after it from being collected.
    link.previous = undefined;
    link.next = undefined;
  }

  toArray(): Value[] {
    const values: Value[] = [];
    for (let link = this.#first; link; link = link.next) values.push(link.value);
    return values;
  }
}
