import { mockTransport } from 'graphql-keel/testing';
import { describe, expect, it } from 'vitest';
import { generate, install } from './generate.js';

const membersOf = (code) => [...code.matchAll(/^ {2}(?:readonly|protected) ([\w$]+)/gm)].map(([, name]) => name);

describe('camelCaseMethods', () => {
  it.each([
    ['get_users', 'getUsers'],
    ['GET_USERS', 'getUsers'],
    ['Get__Users', 'getUsers'],
    ['get_userID', 'getUserID'],
    ['SKUList_2', 'skuList2'],
    ['GetOrder', 'getOrder'],
    ['_all_users', '_allUsers'],
    ['request_', 'request_'],
    ['_', '_'],
  ])('turns %s into %s', async (operation, method) => {
    expect(membersOf(await generate(`query ${operation} { old }`, { camelCaseMethods: true }))).toEqual([method]);
  });

  it('is off unless asked for', async () => {
    expect(membersOf(await generate('query get_users { old }'))).toEqual(['get_users']);
  });

  it('names the operations that it would merge', async () => {
    await expect(generate('query get_a { old } query GetA { old }', { camelCaseMethods: true })).rejects.toThrow(
      /GetA and get_a would both become getA.*methodNames/,
    );
  });
});

describe('methodNames', () => {
  it('gives a clashing operation another method, and leaves its name on the wire', async () => {
    const config = { methodNames: { Request: 'send_request' }, camelCaseMethods: true };
    const { GeneratedClient } = await install(await generate('query Request { old }', config)).load();
    const transport = mockTransport({ Request: { old: 1 } });
    expect(await new GeneratedClient(undefined, { transport }).send_request()).toEqual({ old: 1 });
    expect(transport.calls[0].text).toBe('query Request{old}');
  });

  it('renames the hooks of a subscription with it', async () => {
    const code = await generate('subscription State { happened { at } }', { methodNames: { State: 'changes' } });
    expect(membersOf(code)).toEqual([
      'changes',
      'resumeChanges',
      'shouldRestartChanges',
      'changesSharing',
      'changesExtensions',
    ]);
  });

  it.each([
    [{ B: 'b' }, 'has the key B, but no operation has that name'],
    [{ A: 'a = 1; b' }, 'methodNames.A is "a = 1; b", which cannot be a method'],
    [{ A: null }, 'methodNames.A is null'],
    [{ A: 'session' }, 'A would become session, which GraphQLClient already has'],
    [['A'], 'methodNames setting is not a map'],
  ])('refuses %j', async (methodNames, message) => {
    await expect(generate('query A { old }', { methodNames })).rejects.toThrow(message);
  });
});
