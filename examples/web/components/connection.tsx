import { useConnectionState } from 'graphql-keel/react';
import { useState, useSyncExternalStore, type ReactNode } from 'react';
import type { Sdk } from '../sdk.js';

export function Connection({ sdk: { live, vitals } }: { sdk: Sdk }): ReactNode {
  const state = useConnectionState(live);
  const { latencyMs, refreshes, reconnects } = useSyncExternalStore(vitals.subscribe, vitals.get);
  const [unreachable, setUnreachable] = useState(false);
  const press = (name: string) => () => {
    fetch(`/demo/${name}`, { method: 'POST' }).then(
      () => setUnreachable(false),
      () => setUnreachable(true),
    );
  };

  return (
    <section className="card" aria-labelledby="connection">
      <div className="row">
        <h2 id="connection">Connection</h2>
        <span role="status" className={`state ${state}`}>
          {state}
        </span>
      </div>
      <dl>
        <div>
          <dt>Latency</dt>
          <dd>{state === 'connected' && latencyMs !== undefined ? `${latencyMs.toFixed(1)} ms` : '–'}</dd>
        </div>
        <div>
          <dt>Refreshes</dt>
          <dd>{refreshes}</dd>
        </div>
        <div>
          <dt>Reconnects</dt>
          <dd>{reconnects}</dd>
        </div>
      </dl>
      <div className="row">
        <button onClick={press('expire')}>Expire the token</button>
        <button onClick={press('cut')}>Cut the socket</button>
      </div>
      {unreachable && <p role="alert">The server cannot be reached.</p>}
    </section>
  );
}
