import { Readable } from 'node:stream';
import { batch, dedupe, persistedQueries, retry } from 'graphql-keel/middleware';
import { describe, expect, it } from 'vitest';
import { rejection } from '../support/async.js';
import { NotFoundError } from '../support/client.js';
import { transports } from '../support/transports.js';
import { TRUSTED } from './backend.js';
import { AWKWARD, callContract, clientFor, ECHO, subscriptionContract, UPLOAD } from './behaviour.js';
import { servers } from './servers.js';

describe.each(servers)('$name', ({ start: startServer, trustedParameters }) => {
  describe.each(transports)('over %s', (_name, transport) => {
    async function start(options, serverOptions) {
      const backend = await startServer(serverOptions);
      return {
        backend,
        api: clientFor(backend, { ...transport(), ...options }),
        methods: () => backend.requests.map(({ method }) => method),
      };
    }

    callContract(start);
    subscriptionContract(start);

    it('really has CSRF prevention on', async () => {
      const headers = {
        'apollo-require-preflight': null,
        'x-graphql-yoga-csrf': null,
        'mercurius-require-preflight': null,
      };
      await expect((await start()).api.request(UPLOAD, { files: [new Blob([])] }, { headers })).rejects.toThrow(/CSRF/);
    });

    it('takes bytes and streams as files', async () => {
      const named = (file, name) => Object.assign(file, { name });
      const files = [
        named(Buffer.from('one'), 'a.txt'),
        named(Readable.from(['t', 'wo']), 'b.txt'),
        new Blob(['three']).stream(),
      ];
      expect(await (await start()).api.request(UPLOAD, { files })).toEqual({
        upload: ['a.txt=one', 'b.txt=two', 'blob=three'],
      });
    });

    it('takes a query by GET', async () => {
      const { api, methods } = await start({ useGETForQueries: true });
      expect(await api.request(ECHO, { text: AWKWARD })).toEqual({ echo: AWKWARD });
      expect(await api.request(ECHO, { text: 'x'.repeat(3000) })).toEqual({ echo: 'x'.repeat(3000) });
      expect(methods()).toEqual(['GET', 'POST']);
    });

    it('takes a batch, with an error and an expiry in it', async () => {
      const { backend, api, methods } = await start({ middleware: [batch({ maxSize: 4 })] });
      backend.token = 'second';
      const results = await Promise.all([
        api.request(ECHO, { text: 'a' }),
        rejection(api.request('{ missing }')),
        api.request('{ me }'),
        api.request('mutation { pay }'),
      ]);
      expect([results, methods().length]).toEqual([
        [{ echo: 'a' }, expect.any(NotFoundError), { me: 'me' }, { pay: 1 }],
        2,
      ]);
    });

    it.each([
      [false, ['POST', 'POST', 'POST', 'POST', 'POST']],
      [true, ['GET', 'POST', 'GET', 'POST', 'POST']],
    ])('learns a persisted query from one miss (by GET: %s)', async (useGETForHashes, expected) => {
      const { api, methods } = await start({ middleware: [persistedQueries({ useGETForHashes })] });
      for (const text of ['a', 'b']) expect(await api.request(ECHO, { text })).toEqual({ echo: text });
      expect([await api.request('mutation { pay }'), methods()]).toEqual([{ pay: 1 }, expected]);
    });

    it('runs a trusted document by its id, and no other', async () => {
      const { api, methods } = await start(
        { middleware: [persistedQueries({ mode: 'trusted', parameters: trustedParameters })] },
        { trusted: true },
      );
      expect(await api.request(TRUSTED)).toEqual({ echo: 'trusted' });
      expect((await rejection(api.request(ECHO))).name).toBe('GraphQLResponseError');
      expect(methods()).toHaveLength(2);
    });

    it('works with all the middleware at once', async () => {
      const { backend, api } = await start({ middleware: [dedupe(), retry(), persistedQueries(), batch()] });
      backend.token = 'second';
      const results = await Promise.all([
        api.request('{ me }'),
        api.request('{ me }'),
        api.request('mutation { pay }'),
      ]);
      expect(results).toEqual([{ me: 'me' }, { me: 'me' }, { pay: 1 }]);
    });
  });
});
