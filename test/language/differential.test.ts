// Runs our parser and printer beside graphql-js. LANGUAGE_SEED and LANGUAGE_DOCUMENTS choose another or a longer run.
import * as installed from 'graphql';
import * as graphql17 from 'graphql-17';
import { describe, expect, it } from 'vitest';
import { readTokens } from '../../src/language/lexer.js';
import { parseDocument } from '../../src/language/parse-document.js';
import { parseSdl } from '../../src/language/parse-sdl.js';
import { printDocument } from '../../src/language/print.js';
import { generator } from './generate.js';

const SEED = Number(process.env.LANGUAGE_SEED ?? 1);
const DOCUMENTS = Number(process.env.LANGUAGE_DOCUMENTS ?? 400);

const OPTIONS = {
  allowLegacyFragmentVariables: true,
  experimentalFragmentArguments: true,
  experimentalDirectivesOnDirectiveDefinitions: true,
};

/** Without what the versions differ in among themselves: locations, and whether a list not written is empty or absent. */
function outline(tree, omitted = ['loc']) {
  const isLeftOut = (key, value) => omitted.includes(key) || (Array.isArray(value) && !value.length);
  const sorted = (node) => Object.fromEntries(Object.entries(node).sort(([a], [b]) => (a < b ? -1 : 1)));
  return JSON.stringify(tree, (key, value) => {
    if (isLeftOut(key, value)) return undefined;
    return value?.kind ? sorted(value) : value;
  });
}

const meaning = (tree) => outline(tree, ['loc', 'description', 'block']);

function attempt(parse) {
  try {
    return { tree: parse() };
  } catch (error) {
    return { error };
  }
}

function reading(graphql, text, grammar) {
  const { tree, error } = attempt(() => graphql.parse(text, OPTIONS));
  const hasTypes = tree && !tree.definitions.every(graphql.isExecutableDefinitionNode);
  return grammar === 'executable' && hasTypes ? { error: new Error('It has SDL.') } : { tree, error };
}

/** Whether graphql-js stopped at something that we leave to the server on purpose. */
function isLeftToTheServer({ message, positions: [position] = [] }, text, tree) {
  const tokens = readTokens(text);
  const index = tokens.findIndex(({ end }) => end > position);
  const [before, token, after] = [-1, 0, 1].map((step) => tokens[(index < 0 ? tokens.length : index) + step]);
  const json = JSON.stringify(tree);
  const isUnread = (one) => one && json.includes(JSON.stringify({ kind: 'UnreadValue', value: one.text }));

  const isInOddLiteral =
    (token?.kind === 'number' && isUnread(token)) ||
    (message.includes('Invalid number') && isUnread(before)) ||
    (token?.kind === 'string' && /Invalid (character|Unicode) escape/.test(message)) ||
    /^[\ud800-\udfff]/.test(text.slice(position));
  const isLooseOperation =
    /Unexpected variable .* in constant value|descriptions are not supported on shorthand queries/.test(message) ||
    (before?.text === 'fragment' && token?.text === 'on');
  if (isInOddLiteral || isLooseOperation) return true;

  const members = tree.definitions.flatMap(({ values = [], locations = [] }) => [...values, ...locations]);
  const isOddMember = members.some((member) => (member.name ?? member).value === token?.text);
  const isBare = ({ kind, operationTypes, ...parts }) =>
    !operationTypes &&
    (kind === 'SchemaDefinition' || (kind.endsWith('Extension') && !Object.values(parts).some(Array.isArray)));
  const isLooseSdl =
    ['()', '{}'].includes(`${before?.text}${token?.text}`) ||
    (token?.kind === 'string' && after?.text === 'extend') ||
    (token?.text === '=' && json.includes('"FieldDefinition"')) ||
    isOddMember ||
    tree.definitions.some(isBare);
  return isLooseSdl && !tree.definitions.every(graphql17.isExecutableDefinitionNode);
}

/** Throws if we disagree with graphql-js about this text, and otherwise says how we agree. */
function compare(text, grammar) {
  const ours = attempt(() => (grammar === 'sdl' ? parseSdl(text) : parseDocument(text)));
  const readings = [installed, graphql17].map((graphql) => reading(graphql, text, grammar));
  const trees = readings.flatMap(({ tree }) => tree ?? []);
  const context = JSON.stringify(text);

  if (ours.error) {
    expect(ours.error, context).toBeInstanceOf(SyntaxError);
    expect(trees.length, `${context}: ${ours.error.message}`).toBe(0);
    return 'refused';
  }
  if (!trees.length) {
    const { error } = readings[1];
    expect(isLeftToTheServer(error, text, ours.tree), `${context}: ${error.message}`).toBe(true);
    return 'leftToTheServer';
  }
  for (const tree of trees) expect(outline(ours.tree), context).toBe(outline(tree));
  if (grammar === 'executable') {
    const printed = printDocument(ours.tree);
    for (const tree of trees) expect(printDocument(tree), context).toBe(printed);
    expect(meaning(graphql17.parse(printed, OPTIONS)), context).toBe(meaning(ours.tree));
    expect(printDocument(parseDocument(printed)), context).toBe(printed);
  } else {
    expect(graphql17.print(ours.tree), context).toBe(graphql17.print(trees.at(-1)));
  }
  return 'accepted';
}

describe.each(['executable', 'sdl'])(
  `%s documents, beside graphql ${installed.version} and ${graphql17.version}`,
  (grammar) => {
    it.each([
      ['as generated', 'layOut', { accepted: 0.7, refused: 0 }],
      ['with a token changed', 'withTokenChanged', { accepted: 0.1, refused: 0.3 }],
      ['with a character changed', 'withCharacterChanged', { accepted: 0.1, refused: 0.1 }],
    ])('are refused or read alike %s', { timeout: 20_000 + DOCUMENTS * 10 }, (_how, write, leastShare) => {
      const random = generator(SEED);
      const counts = { accepted: 0, refused: 0, leftToTheServer: 0 };
      for (let made = 0; made < DOCUMENTS; made++) counts[compare(random[write](random[grammar]()), grammar)]++;

      if (process.env.LANGUAGE_DOCUMENTS) console.info(grammar, write, counts);
      expect(counts.accepted / DOCUMENTS).toBeGreaterThanOrEqual(leastShare.accepted);
      expect(counts.refused / DOCUMENTS).toBeGreaterThanOrEqual(leastShare.refused);
      expect(counts.leftToTheServer / DOCUMENTS).toBeLessThan(0.15);
    });
  },
);
