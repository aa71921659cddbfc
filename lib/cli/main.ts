#!/usr/bin/env node
// The command's entry, dist/cli.js. It imports nothing, because an import of a built-in loads all of that one's parts.
const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);
const { version } = require('../package.json') as { version: string };

/** The full parser needs every codec's options, and this needs none. If the write fails, the parser has another go. */
function printsVersion(): boolean {
  if (!['--version', '-V'].includes(process.argv[2])) return false;
  try {
    return process.getBuiltinModule('node:fs').writeSync(1, `${version}\n`) > 0;
  } catch {
    return false;
  }
}

// Awaited here, a run that ends with its work undone exits with a failure.
if (!printsVersion())
  await (require('./command/command.cjs') as typeof import('./command.js')).runCommand(process.argv.slice(2), version);
