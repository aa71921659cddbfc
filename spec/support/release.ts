// Release 1.0.0, built from its commit into a folder that git ignores. The tests and the benchmarks compare with it.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const COMMIT = '2a83c0d';
const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const FOLDER = join(ROOT, 'spec/bench/release-1.0.0');

const git = (...args) => execFileSync('git', args, { cwd: ROOT, maxBuffer: 2 ** 26 });

/** A shallow clone lacks the commit. */
export function hasRelease() {
  return spawnSync('git', ['cat-file', '-e', `${COMMIT}^{commit}`], { cwd: ROOT }).status === 0;
}

export function readFromRelease(path) {
  return git('show', `${COMMIT}:${path}`);
}

/** The path of a file in the release's dist/. The first call builds it. */
export function builtInRelease(name) {
  if (!existsSync(join(FOLDER, 'dist/cli.js'))) {
    rmSync(FOLDER, { recursive: true, force: true });
    mkdirSync(FOLDER);
    const input = git('archive', COMMIT, 'lib', 'scripts', 'package.json', 'tsconfig.json');
    execFileSync('tar', ['-x'], { cwd: FOLDER, input });
    symlinkSync(join(ROOT, 'node_modules'), join(FOLDER, 'node_modules'));
    execFileSync('npm', ['run', '--silent', 'build'], { cwd: FOLDER, stdio: 'inherit' });
  }
  return join(FOLDER, 'dist', name);
}

export function importRelease(entry = 'index') {
  return import(pathToFileURL(builtInRelease(`${entry}.js`)).href);
}
