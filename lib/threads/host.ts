// What the host allows a worker thread, and how one is started. Node's modules are fetched at run time, so that the
// main entry still bundles for a browser.
import type { Worker } from 'node:worker_threads';

/** Undefined where there is no such file, or no right to read it. */
function systemFile(path: string): string | undefined {
  try {
    return process.getBuiltinModule('node:fs').readFileSync(path, 'latin1');
  } catch {
    return undefined;
  }
}

/** The folders of this process's control group on Linux and of the groups above it, in either version's layout. */
function groupFolders(controller: 'cpu' | 'memory'): string[] {
  return (systemFile('/proc/self/cgroup') ?? '').split('\n').flatMap((line) => {
    const [, controllers, path] = line.split(':');
    if (!path || !(controllers === '' || controllers.split(',').includes(controller))) return [];
    const parts = path.split('/').filter(Boolean);
    const root = controllers === '' ? '/sys/fs/cgroup' : `/sys/fs/cgroup/${controller}`;
    return [root, ...parts.map((_, last) => [root, ...parts.slice(0, last + 1)].join('/'))];
  });
}

/** The cores that a group's quota is worth. Node 20 does not look at it. */
function quotaOf(folder: string): number {
  const [quota, period] = systemFile(`${folder}/cpu.max`)?.split(' ') ?? [
    systemFile(`${folder}/cpu.cfs_quota_us`),
    systemFile(`${folder}/cpu.cfs_period_us`),
  ];
  return Number(quota) > 0 ? Math.ceil(Number(quota) / Number(period)) : Infinity;
}

/** What a group's processes have left of its limit. Unlike `availableMemory`, it counts the page cache as free. */
function roomOf(folder: string): number {
  const limit = Number(systemFile(`${folder}/memory.max`) ?? systemFile(`${folder}/memory.limit_in_bytes`));
  if (!(limit > 0)) return Infinity;
  const amounts = (systemFile(`${folder}/memory.stat`) ?? '').matchAll(/^(?:anon|total_rss) (\d+)/gm);
  return [...amounts].reduce((room, [, bytes]) => room - Number(bytes), limit);
}

let cores: number | undefined;

/** 0 where there are no threads. */
export function coreCount(): number {
  if (cores !== undefined) return cores;
  const os = globalThis.process?.getBuiltinModule?.('node:os');
  cores = os ? Math.min(os.availableParallelism(), ...groupFolders('cpu').map(quotaOf)) : 0;
  return cores;
}

/** Deno's threads take several times the CPU time that they save, and starting one asks the user for permissions. */
export const THREADS_PAY: boolean = !('Deno' in globalThis);

/** The memory that this process could still take. */
export function freeBytes(): number {
  // V8 aborts the whole process if it cannot map a new thread's memory, under `ulimit -v` or `ulimit -d`.
  if (/^Max (address space|data size) +\d/m.test(systemFile('/proc/self/limits') ?? '')) return 0;
  const os = process.getBuiltinModule('node:os');
  // Only Linux and Windows count the page cache as free.
  const unused = ['linux', 'win32'].includes(process.platform) ? os.freemem() : Infinity;
  const limit = process.constrainedMemory() || os.totalmem();
  return Math.min(unused, limit - process.memoryUsage.rss(), ...groupFolders('memory').map(roomOf));
}

/** An application's bundle has no such file, and a CommonJS one has no `import.meta`. */
function findWorkerScript(): string {
  try {
    // For `import.meta.url`, webpack would put in the path on the machine that built the bundle.
    return process
      .getBuiltinModule('node:module')
      .createRequire(import.meta.filename)
      .resolve('#latchpack-worker');
  } catch (cause) {
    throw new Error("The worker's script is not beside the package", { cause });
  }
}

/** Throws where no worker can start: under the permission model, or in a bundle. */
export function spawn(workerData: unknown): Worker {
  return new (process.getBuiltinModule('node:worker_threads').Worker)(findWorkerScript(), {
    workerData,
    // The application's own flags and preloaded modules are no business of this thread's.
    execArgv: [],
    env: {},
    // A job's objects die at once, so a larger nursery would only take memory.
    resourceLimits: { maxYoungGenerationSizeMb: 3 },
    // Otherwise Node sets up process.stdout and process.stderr, after which a pipe there no longer blocks.
    stdout: true,
    stderr: true,
  });
}
