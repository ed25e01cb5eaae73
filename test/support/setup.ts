// Test files share their process and their modules, so what a test may leave behind is undone here.
import { afterEach, beforeAll, beforeEach, vi } from 'vitest';
import { restoreBuiltInAgent } from './built-in-agent.js';
import { trackTimeouts } from './leftover-timers.js';
import { refuseUnexpectedLogs } from './warnings.js';

beforeAll(restoreBuiltInAgent);

beforeEach(({ onTestFinished }) => {
  const clearTimeouts = trackTimeouts();
  // This runs after the test's own `onTestFinished`. Spies and stubs go first, since they may wrap the tracking.
  onTestFinished(() => {
    vi.restoreAllMocks();
    vi.unstubAllGlobals();
    clearTimeouts();
  });
});

beforeEach(refuseUnexpectedLogs);

afterEach(() => {
  vi.useRealTimers();
});

if (typeof document !== 'undefined') {
  const { cleanup } = await import('@testing-library/react');
  beforeEach(() => {
    globalThis.IS_REACT_ACT_ENVIRONMENT = true;
  });
  afterEach(cleanup);
}
