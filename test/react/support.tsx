import { act, renderHook } from '@testing-library/react';
import { StrictMode } from 'react';
import { flush } from '../support/async.js';

/** Runs `action`, and then lets React and every pending promise catch up. */
export const settle = (action) => act(async () => void (await action?.(), await flush()));

/** Renders a hook under StrictMode, and records what each render returned. */
export async function mount(useHook, initialProps, Provider = ({ children }) => children) {
  const renders = [];
  const wrapper = ({ children }) => (
    <StrictMode>
      <Provider>{children}</Provider>
    </StrictMode>
  );
  const rendered = renderHook((props) => (renders.push(useHook(props)), renders.at(-1)), {
    initialProps,
    wrapper,
    reactStrictMode: true,
  });
  await settle();
  return {
    renders,
    get current() {
      return rendered.result.current;
    },
    rerender: (props) => (rendered.rerender(props), settle()),
    unmount: () => (rendered.unmount(), settle()),
  };
}
