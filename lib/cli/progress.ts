import type { SingleBar } from 'cli-progress';
import { displayName } from './report.js';

const SHOW_AFTER_MS = 500;
const UPDATE_MS = 100;

/** Shows a bar once a job proves long. `total` is undefined for a pipe. Returns what takes it away. */
export async function showProgress(name: string, total: number | undefined, done: () => number): Promise<() => void> {
  const { SingleBar, Presets } = (await import('cli-progress')).default;
  const started = performance.now();
  let bar: SingleBar | undefined;
  const timer = setInterval(() => {
    if (performance.now() - started < SHOW_AFTER_MS) return;
    const payload = { name: displayName(name), megabytes: (done() / 1e6).toFixed(1) };
    if (!bar) {
      const format = total ? '{bar} {percentage}%  {megabytes} MB  {name}' : '{megabytes} MB  {name}';
      // With linewrap the terminal's modes are left alone, so Ctrl-C has nothing to restore.
      bar = new SingleBar({ format, barsize: 30, clearOnComplete: true, linewrap: true }, Presets.shades_classic);
      bar.start(total ?? 1, 0, payload);
    }
    bar.update(total ? done() : 0, payload);
  }, UPDATE_MS);
  return () => {
    clearInterval(timer);
    bar?.stop();
  };
}
