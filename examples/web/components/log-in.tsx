import { useState, type ReactNode } from 'react';

interface Props {
  onSubmit: (email: string, password: string) => Promise<void>;
  disabled: boolean;
}

export function LogIn({ onSubmit, disabled }: Props): ReactNode {
  const [{ busy, error }, setStatus] = useState<{ busy?: boolean; error?: Error }>({});

  function submit(form: FormData): void {
    setStatus({ busy: true });
    onSubmit(form.get('email') as string, form.get('password') as string).catch((thrown: unknown) =>
      setStatus({ error: thrown as Error }),
    );
  }

  return (
    <form
      className="card"
      aria-labelledby="log-in"
      onSubmit={(event) => {
        event.preventDefault();
        submit(new FormData(event.currentTarget));
      }}
    >
      <h2 id="log-in">Log in</h2>
      <label>
        Email <input name="email" type="email" autoComplete="username" defaultValue="shopper@example.com" required />
      </label>
      <label>
        Password <input name="password" type="password" autoComplete="current-password" defaultValue="demo" required />
      </label>
      {error && <p role="alert">{error.message}</p>}
      <button className="primary" disabled={disabled}>
        {busy ? 'Logging in…' : 'Log in'}
      </button>
      <p className="quiet">Any address works with the password “demo”.</p>
    </form>
  );
}
