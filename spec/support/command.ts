import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const COMMAND = join(ROOT, 'dist/cli.js');

/** A folder that lasts for one test. Its shell has the built command as `latchpack`, and can import the package. */
export function workspace(files = {}) {
  const base = mkdtempSync(join(tmpdir(), 'latchpack-'));
  onTestFinished(() => rmSync(base, { recursive: true, force: true }));
  const [folder, modules] = ['work', 'node_modules'].map((name) => join(base, name));
  for (const each of [folder, modules]) mkdirSync(each);
  symlinkSync(ROOT, join(modules, 'latchpack'));
  writeFileSync(join(base, 'latchpack'), `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`, { mode: 0o755 });

  const path = (name) => join(folder, name);
  const write = (name, contents) => writeFileSync(path(name), contents);
  for (const [name, contents] of Object.entries(files)) write(name, contents);
  // Given extra certificates, Node parses its whole store at each start, which doubles the time of a short command.
  const env = { ...process.env, PATH: `${base}:${process.env.PATH}`, NODE_EXTRA_CA_CERTS: undefined };
  function run(script, input) {
    const options = { cwd: folder, env, input, maxBuffer: 2 ** 28, timeout: 100_000 };
    const { status, stdout, stderr } = spawnSync('bash', ['-e', '-o', 'pipefail', '-c', script], options);
    return { status, stdout, stderr: String(stderr) };
  }
  /** Gives the standard output of a script that must succeed. */
  function ok(script, input) {
    const { status, stdout, stderr } = run(script, input);
    if (status !== 0) throw new Error(`${script} gave ${status}: ${stderr}${stdout}`);
    return stdout;
  }
  return {
    folder,
    path,
    write,
    run,
    ok,
    read: (name) => readFileSync(path(name)),
    list: () => readdirSync(folder).sort(),
  };
}
