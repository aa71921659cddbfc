// Ends a case that hangs. It runs on a thread of its own, so it sees a loop inside a kernel as well as a lost callback.
import { Worker } from 'node:worker_threads';

/** The slowest cases take a few seconds. */
const HANG_SECONDS = 60;

/** It counts ticks, so that a process that was suspended is not taken for one that hangs. */
function watch(hangSeconds) {
  let [complaint, seconds] = ['', 0];
  process.getBuiltinModule('node:worker_threads').parentPort.on('message', (text) => {
    [complaint, seconds] = [text, 0];
  });
  setInterval(() => {
    if (++seconds < hangSeconds) return;
    process.getBuiltinModule('node:fs').writeSync(2, `${complaint}\n`);
    process.kill(process.pid, 'SIGKILL');
  }, 1000);
}

/** Call `begin` before each case, with what to print if it hangs. */
export function startWatchdog() {
  const worker = new Worker(`(${watch})(${HANG_SECONDS})`, { eval: true, execArgv: [] });
  return { begin: (complaint) => worker.postMessage(complaint), stop: () => worker.terminate() };
}
