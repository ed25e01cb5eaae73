import { createHmac, randomBytes, randomUUID } from 'node:crypto';
import { apiError } from './api-error.js';

export interface Tokens {
  accessToken: string;
  refreshToken: string;
}

export interface Claims {
  sub: string;
  /** Seconds since 1970. */
  exp: number;
  /** Tokens of an earlier epoch count as expired, which lets a demo expire them on cue. */
  epoch: number;
  jti: string;
}

interface Login {
  email: string;
  ended?: boolean;
}

const encode = (value: object): string => Buffer.from(JSON.stringify(value)).toString('base64url');

/** Short-lived signed access tokens, and refresh tokens that work once. */
export class Logins {
  readonly stats = { refreshes: 0, reusedRefreshTokens: 0 };
  readonly #secret = randomBytes(32);
  readonly #refreshTokens = new Map<string, { login: Login; spent: boolean }>();
  readonly #lifetimeMs: number;
  #epoch = 0;

  constructor(lifetimeMs: number) {
    this.#lifetimeMs = lifetimeMs;
  }

  logIn(email: string, password: string): Tokens {
    if (password !== 'demo') throw apiError('INVALID_CREDENTIALS', 'Wrong email address or password.');
    return this.#issue({ email });
  }

  refresh(refreshToken: string | undefined): Tokens {
    const grant = this.#refreshTokens.get(refreshToken ?? '');
    if (grant?.spent) {
      this.stats.reusedRefreshTokens++;
      grant.login.ended = true;
    }
    if (!grant || grant.login.ended) throw apiError('INVALID_CREDENTIALS', 'The refresh token is not valid.');
    grant.spent = true;
    this.stats.refreshes++;
    return this.#issue(grant.login);
  }

  verify(accessToken: string | undefined): Claims {
    const [header = '', payload = '', signature] = accessToken?.split('.') ?? [];
    if (signature !== this.#sign(`${header}.${payload}`)) throw apiError('UNAUTHENTICATED', 'Log in first.');
    const claims = JSON.parse(Buffer.from(payload, 'base64url').toString()) as Claims;
    if (claims.epoch < this.#epoch || claims.exp * 1000 <= Date.now())
      throw apiError('TOKEN_EXPIRED', 'The token has expired.');
    return claims;
  }

  expireAll(): void {
    this.#epoch++;
  }

  #issue(login: Login): Tokens {
    const claims: Claims = {
      sub: login.email,
      exp: (Date.now() + this.#lifetimeMs) / 1000,
      epoch: this.#epoch,
      jti: randomUUID(),
    };
    const unsigned = `${encode({ alg: 'HS256', typ: 'JWT' })}.${encode(claims)}`;
    const refreshToken = randomUUID();
    this.#refreshTokens.set(refreshToken, { login, spent: false });
    return { accessToken: `${unsigned}.${this.#sign(unsigned)}`, refreshToken };
  }

  #sign(text: string): string {
    return createHmac('sha256', this.#secret).update(text).digest('base64url');
  }
}
