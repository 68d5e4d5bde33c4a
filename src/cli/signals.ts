const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let received: NodeJS.Signals | undefined;

/** Notes a signal, so that work in hand is taken back and not cut off. It stays so until the end. */
export function noteSignals(react?: () => void): Pick<AbortSignal, 'aborted'> {
  const state = { aborted: false };
  for (const name of SIGNALS) {
    process.on(name, () => {
      received ??= name;
      state.aborted = true;
      react?.();
    });
  }
  return state;
}

/** The same for work that starts processes, which have to be told. */
export function abortOnSignal(): AbortSignal {
  const controller = new AbortController();
  noteSignals(() => controller.abort());
  return controller.signal;
}

/** Ends the process by the signal that it caught, if any, which is how a shell knows to stop its script too. */
export function dieOfSignal(): void {
  if (!received) return;
  process.removeAllListeners(received);
  process.kill(process.pid, received);
}
