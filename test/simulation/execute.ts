import { EXPIRED } from '../support/client.js';
import { ownerOf } from './credentials.js';
import { checkRun } from './invariants/calls.js';
import { viewer } from './sdk.js';

/** The server's answer to one query or mutation, over either transport. */
export function execute(call, token) {
  const { tab, kind, n } = call;
  const { issuer } = tab.world;
  const accepted = issuer.accepts(token);
  tab.note(`the server ${accepted ? 'runs' : 'refuses'} call ${n} with ${token}`);
  if (!accepted) return { data: null, errors: [{ ...EXPIRED, path: [kind] }] };

  call.runs++;
  checkRun(call);
  if (kind === 'write' && call.trouble === 'expiry midway') {
    issuer.revoke();
    return { data: null, errors: [{ ...EXPIRED, path: ['write', 'id'] }] };
  }
  return { data: { [kind]: viewer(ownerOf(token)) } };
}
