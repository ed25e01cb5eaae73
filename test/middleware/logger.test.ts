import { logger } from 'graphql-keel/middleware';
import { describe, expect, it, vi } from 'vitest';
import { flush, silence, track } from '../support/async.js';
import { controlledClient } from '../support/client.js';

async function logged(options, answer) {
  const authentication = {
    type: 'headers',
    headerName: 'x-key',
    getAccessToken: () => 'hunter2',
    isTokenExpired: () => false,
  };
  const { api, requests } = controlledClient({ middleware: [logger(options)], authentication });
  const call = track(api.read({ n: 1, login: { password: 'hunter2' } }, { headers: { 'x-request-id': '7' } }));
  await flush();
  await answer(requests[0]);
  return call;
}

describe('logger', () => {
  it('shows no token, variable or server message unless it is named', async () => {
    const log = vi.fn();
    await logged({ log, showVariables: ['n'], showHeaders: ['X-Request-Id'] }, (request) =>
      request.reply({ errors: [{ message: 'Invalid value hunter2', extensions: { code: 'BAD_USER_INPUT' } }] }, 400),
    );
    expect(log.mock.calls[0][0]).toMatchObject({
      kind: 'query',
      name: 'Read',
      status: 400,
      errors: ['BAD_USER_INPUT'],
      variables: { n: 1, login: '[redacted]' },
      headers: { 'x-key': '[redacted]', 'x-request-id': '7' },
    });
    expect(JSON.stringify(log.mock.calls)).not.toContain('hunter2');
  });

  it('prints one line by default, also for a failure', async () => {
    const info = silence('info');
    await logged(undefined, (request) => request.fail());
    expect(info.mock.calls).toEqual([
      ['%s', expect.stringMatching(/^query Read: no reply NetworkError in \d+ ms {"n":"\[redacted]"/)],
    ]);
  });

  it('does not fail a call by throwing', async () => {
    const error = silence();
    const call = await logged({ log: () => JSON.parse('{') }, (request) => request.succeed());
    expect([call.state, error.mock.calls.length]).toEqual(['resolved', 1]);
  });
});
