type Stop = () => void;

/** What a browser has. React Native has a `window`, but neither its events nor a `document`. */
const globals = globalThis as { document?: Document; window?: Partial<EventTarget> };

export function hasPage(): boolean {
  return globals.document !== undefined && globals.window?.addEventListener !== undefined;
}

export function isPageHidden(): boolean {
  return globals.document?.visibilityState === 'hidden';
}

function listen(target: Partial<EventTarget> | undefined, type: string, listener: () => void): Stop {
  target?.addEventListener?.(type, listener);
  return () => target?.removeEventListener?.(type, listener);
}

export function onPageShown(listener: () => void): Stop {
  return listen(globals.document, 'visibilitychange', () => {
    if (!isPageHidden()) listener();
  });
}

export function onWindowFocused(listener: () => void): Stop {
  return listen(globals.window, 'focus', listener);
}

export function onOnline(listener: () => void): Stop {
  return listen(globals.window, 'online', listener);
}
