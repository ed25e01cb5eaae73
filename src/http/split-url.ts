const WITH_CREDENTIALS = /^([a-z]+:\/\/)([^/?#\\]*)@(.*)$/i;

export interface SplitUrl {
  readonly url: string;
  /** The URL's user name and password, as the value of an `authorization` header. */
  readonly authorization?: string;
}

/** `fetch` refuses a URL with a user name or a password, in an error that quotes both. */
export function splitCredentials(url: string): SplitUrl {
  const [, scheme = '', credentials, rest = ''] = WITH_CREDENTIALS.exec(url) ?? [];
  // Older React Native has no `btoa`, and leaves them to the platform.
  if (!credentials || typeof btoa !== 'function') return { url };
  const escaped = credentials.replace(/[^ -~]+/g, encodeURIComponent);
  const bytes = escaped.replace(/%([\da-f]{2})/gi, (_escape, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return { url: scheme + rest, authorization: `Basic ${btoa(credentials.includes(':') ? bytes : `${bytes}:`)}` };
}
