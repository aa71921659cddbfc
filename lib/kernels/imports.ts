// What the kernels call in the host.

/** Serves `fetchHistory` in assembly/far/history.ts. */
export type HistorySource = (to: number, back: number, count: number) => boolean;

let historySource: HistorySource | undefined;

/** Runs a kernel that may fetch history. The source is forgotten afterwards, so that it keeps no stream alive. */
export function withHistory<Result>(source: HistorySource, run: () => Result): Result {
  historySource = source;
  try {
    return run();
  } finally {
    historySource = undefined;
  }
}

export const KERNEL_IMPORTS: WebAssembly.Imports = {
  history: { fetchHistory: (to: number, back: number, count: number): boolean => !!historySource?.(to, back, count) },
};
