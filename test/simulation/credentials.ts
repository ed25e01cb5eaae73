export const LIFETIME_MS = 3_600_000;

export const ownerOf = (token) => token?.split(':')[0];
export const serialOf = (token) => Number(token.split(':')[1]);
export const bearerOf = (headers) => headers.authorization?.slice('Bearer '.length);

/** The server's side of logging in. An access token reads `user:serial`, and a refresh token works once. */
export class Issuer {
  #serial = 0;
  #tokens = new Map();
  #spenders = new Map();

  issue(user) {
    const accessToken = `${user}:${++this.#serial}`;
    const end = Date.now() + LIFETIME_MS;
    this.#tokens.set(accessToken, { validUntil: end, claimedUntil: end });
    return { accessToken, refreshToken: `${accessToken}:refresh` };
  }

  /** Spends a refresh token. If it is spent already, returns who did that. */
  spend(refreshToken, spender) {
    const earlier = this.#spenders.get(refreshToken);
    if (!earlier) this.#spenders.set(refreshToken, spender);
    return earlier;
  }

  accepts(token) {
    return Date.now() < this.#tokens.get(token)?.validUntil;
  }

  get hasExpiredTokens() {
    return [...this.#tokens.keys()].some((token) => !this.accepts(token));
  }

  /** The expiry that a client can read from the token. */
  claimedExpiry(token) {
    return this.#tokens.get(token).claimedUntil;
  }

  /** Ends every access token now, before the time that it claims. */
  revoke() {
    for (const token of this.#tokens.values()) token.validUntil = Math.min(token.validUntil, Date.now());
  }

  /** Skips to where every access token has at most `msLeft` to live, and says so. */
  age(msLeft) {
    for (const token of this.#tokens.values()) {
      token.validUntil = Math.min(token.validUntil, Date.now() + msLeft);
      token.claimedUntil = Math.min(token.claimedUntil, Date.now() + msLeft);
    }
  }
}

/** The cookie jar or `localStorage` that the tabs share. One tab's write reaches the other after `lagMs`. */
export class CredentialStore {
  #writes = [];

  constructor(lagMs) {
    this.lagMs = lagMs;
  }

  /** The last write, whether or not it has reached every tab. */
  get newest() {
    return this.#writes.at(-1);
  }

  read(tab) {
    return this.#writes.findLast((write) => write.tab === tab || write.arrivesAt <= Date.now());
  }

  /** Stores what a run of the refresh hook got. */
  write(tokens, run) {
    this.#writes.push({ ...tokens, run, tab: run.tab, arrivesAt: Date.now() + this.lagMs });
  }

  /** A login, which every tab sees at once. */
  replace(tokens) {
    this.#writes = [{ ...tokens, arrivesAt: Date.now() }];
  }
}
