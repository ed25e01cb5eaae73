// Reads the fragments of an SDL constant into the selections that `../sdl-fragments.ts` makes at run time. Each reader
// takes text whose words are apart by spaces, and gives what it has read and the rest.
import type { Placeholder } from '../placeholder.js';
import type { WireValue } from '../wire-value.js';
import type { Word, Words } from './parse-sdl.js';
import type { Base, Get, Simplify } from './schema.js';
import type { FragmentPieces } from './split-sdl.js';

type Marks = ['...', '{', '}', '(', ')', '[', ']', ':', '@', '$'];

/** `[name, type, the text after the first brace]`. */
type Heading<Piece> = Piece extends `${infer Head}{${infer Body}`
  ? Word<Words<Head, ['@', '(']>> extends [infer Name extends string, infer Rest]
    ? [Name, Word<Word<Rest>[1]>[0], Body]
    : never
  : never;

type Written<Sdl> = { [One in Heading<FragmentPieces<Sdl>> & [string, unknown, unknown] as One[0]]: One };

/** What the readers of one SDL share. `open` names the fragments that are being read, which ends a circle. */
interface Context<Objects = unknown, Fragments = unknown, Open = unknown> {
  objects: Objects;
  fragments: Fragments;
  open: Open;
}

/** Only the server, or the builder at run time, judges a literal. */
type Value<Text> =
  Word<Text> extends [infer First, infer Rest]
    ? First extends '$'
      ? [Placeholder<Word<Rest>[0] & string>, Word<Rest>[1]]
      : First extends '{'
        ? NamedValues<Rest>
        : First extends '['
          ? Items<Rest>
          : [WireValue, Rest]
    : never;

type Items<Text, Found extends unknown[] = []> = Word<Text>[0] extends ']' | ''
  ? [Found, Word<Text>[1]]
  : Value<Text> extends [infer Item, infer Rest]
    ? Items<Rest, [...Found, Item]>
    : never;

/** Arguments, or the fields of an input object. */
type NamedValues<Text, Found = unknown> =
  Word<Text> extends [infer Name extends string, infer Rest]
    ? Name extends ')' | '}' | ''
      ? [Simplify<Found>, Rest]
      : Value<Word<Rest>[1]> extends [infer Item, infer Next]
        ? NamedValues<Next, Found & { readonly [_ in Name]: Item }>
        : never
    : never;

type Arguments<Text> = Word<Text> extends ['(', infer Rest] ? NamedValues<Rest> : [object, Text];

type Directives<Text, Found = unknown> =
  Word<Text> extends ['@', infer Named]
    ? Arguments<Word<Named>[1]> extends [infer Given, infer Rest]
      ? Directives<Rest, Found & { readonly [_ in Word<Named>[0] & string]: Given }>
      : never
    : [unknown extends Found ? unknown : { readonly $directives: Simplify<Found> }, Text];

/** `Own` is what is known of the field so far. */
type Field<In extends Context, Type, Name, Text, Own> =
  Arguments<Text> extends [infer Given, infer AfterArguments]
    ? Directives<AfterArguments> extends [infer Directed, infer AfterDirectives]
      ? (
          Word<AfterDirectives> extends ['{', infer Inside]
            ? SelectionSet<In, Base<Get<Get<Get<In['objects'], Type>, Name>, '0'>>, Inside>
            : [unknown, AfterDirectives]
        ) extends [infer Inner, infer Rest]
        ? [
            Selection<Own & ([keyof Given] extends [never] ? unknown : { readonly $args: Given }) & Directed & Inner>,
            Rest,
          ]
        : never
      : never
    : never;

type Selection<Parts> = unknown extends Parts ? true : Simplify<Parts>;

type On<Parent, Type, Part> = [Type] extends [Parent]
  ? Part
  : { readonly $on: { readonly [_ in Type & string]: Part } };

/** What follows `...`. */
type Fragment<In extends Context, Parent, Text> =
  Word<Text> extends [infer First, infer Rest]
    ? First extends 'on'
      ? Inline<In, Parent, Word<Rest>[0], Word<Rest>[1]>
      : First extends '@' | '{'
        ? Inline<In, Parent, Parent, Text>
        : Directives<Rest> extends [infer Directed, infer Next]
          ? [On<Parent, Get<Get<In['fragments'], First>, '1'>, Named<In, First> & Directed>, Next]
          : never
    : never;

type Inline<In extends Context, Parent, Type, Text> =
  Directives<Text> extends [infer Directed, infer Braces]
    ? SelectionSet<In, Type, Word<Braces>[1]> extends [infer Inner, infer Rest]
      ? [On<Parent, Type, Inner & Directed>, Rest]
      : never
    : never;

/** What follows `{`. A key that is selected again goes into the spreads. */
type SelectionSet<In extends Context, Type, Text, Fields = unknown, Spreads extends unknown[] = []> =
  Word<Text> extends [infer Key extends string, infer Rest]
    ? Key extends '}' | ''
      ? [Simplify<Fields & (Spreads extends [] ? unknown : { readonly $spread: Readonly<Spreads> })>, Rest]
      : Key extends '...'
        ? Fragment<In, Type, Rest> extends [infer Part, infer Next]
          ? SelectionSet<In, Type, Next, Fields, [...Spreads, Part]>
          : never
        : (
              Word<Rest> extends [':', infer Named]
                ? Field<In, Type, Word<Named>[0], Word<Named>[1], { readonly $field: Word<Named>[0] }>
                : Field<In, Type, Key, Rest, unknown>
            ) extends [infer Selected, infer Next]
          ? Key extends keyof Fields
            ? SelectionSet<In, Type, Next, Fields, [...Spreads, { readonly [_ in Key]: Selected }]>
            : SelectionSet<In, Type, Next, Fields & { readonly [_ in Key]: Selected }, Spreads>
          : never
    : never;

type Named<In extends Context, Name> = Name extends In['open']
  ? never
  : Get<In['fragments'], Name> extends [unknown, infer Type, infer Body]
    ? SelectionSet<Context<In['objects'], In['fragments'], In['open'] | Name>, Type, Words<Body, Marks>>[0]
    : never;

export type SdlFragments<Objects, Sdl> = {
  readonly [Name in keyof Written<Sdl>]: Named<Context<Objects, Written<Sdl>, never>, Name>;
};
