const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Calls `act` in place of ending the process. Returns the function that undoes this. */
export function onEndingSignal(act: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of ENDING_SIGNALS) process.on(signal, act);
  return () => ENDING_SIGNALS.forEach((signal) => process.off(signal, act));
}
