import fc from 'fast-check';
import { expect, it } from 'vitest';
import { boundaryOf, MultipartSplitter } from '../../src/http/multipart-splitter.js';

it.each([
  ['multipart/mixed; boundary="a b"; deferSpec=20220824', 'a b'],
  ['Multipart/Mixed;Boundary=graphql;subscriptionSpec=1.0', 'graphql'],
  ['multipart/mixed', '-'],
  ['application/json', undefined],
])('finds in %s the boundary %s', (contentType, boundary) => {
  expect(boundaryOf(contentType)).toBe(boundary);
});

it('gives the same parts wherever the text is cut, and is closed only at its end', () => {
  const bodies = fc.array(fc.json({ maxDepth: 1 }).map((json) => `{"a":"--graphql ---",\n"b":${json}}`));
  const sizes = fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 1 });
  const property = fc.property(
    fc.constantFrom('-', 'graphql'),
    fc.constantFrom('', 'preamble\r\n'),
    bodies,
    sizes,
    (boundary, preamble, parts, cuts) => {
      const text = `${preamble}--${boundary}${parts.map((body) => `\r\ncontent-type: application/json\r\n\r\n${body}\r\n--${boundary}`).join('')}--`;
      const splitter = new MultipartSplitter(boundary);
      const found = [];
      for (let at = 0, turn = 0; at < text.length; turn++) {
        expect(splitter.isClosed).toBe(false);
        found.push(...splitter.feed(text.slice(at, (at += cuts[turn % cuts.length]))));
      }
      expect([found, splitter.isClosed]).toEqual([parts, true]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});
