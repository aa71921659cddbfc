import type { SingleBar } from 'cli-progress';
import { displayName, standardError } from './report.js';

const SHOW_AFTER_MS = 500;
const UPDATE_MS = 100;

/** Shows a bar once a job proves long. `total` is undefined for a pipe. Returns what takes it away. */
export function showProgress(name: string, total: number | undefined, done: () => number): () => void {
  let bar: SingleBar | undefined;
  let isOver = false;
  const payload = (): object => ({ name: displayName(name), megabytes: (done() / 1e6).toFixed(1) });
  let timer = setTimeout(async () => {
    const { SingleBar, Presets } = (await import('cli-progress')).default;
    if (isOver) return;
    const format = total ? '{bar} {percentage}%  {megabytes} MB  {name}' : '{megabytes} MB  {name}';
    // With linewrap the terminal's modes are left alone, so Ctrl-C has nothing to restore.
    const options = { format, barsize: 30, clearOnComplete: true, linewrap: true, stream: standardError() };
    bar = new SingleBar(options, Presets.shades_classic);
    bar.start(total ?? 1, total ? done() : 0, payload());
    timer = setInterval(() => bar?.update(total ? done() : 0, payload()), UPDATE_MS);
  }, SHOW_AFTER_MS);
  return () => {
    isOver = true;
    clearTimeout(timer);
    bar?.stop();
  };
}
