const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let received: NodeJS.Signals | undefined;

/** Turns a signal into an abort, so that work in hand is taken back and not cut off. It stays so until the end. */
export function abortOnSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of SIGNALS) {
    process.on(name, () => {
      received ??= name;
      controller.abort();
    });
  }
  return controller.signal;
}

/** Ends the process by the signal that it caught, if any, which is how a shell knows to stop its script too. */
export function dieOfSignal(): void {
  if (!received) return;
  process.removeAllListeners(received);
  process.kill(process.pid, received);
}
