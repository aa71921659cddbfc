// The command as most runs need it: the default mode with the fast engines. Its bundle leaves out all else.
import { runCommand } from './command.js';
import * as code from './modes/code.js';
import { DEFAULT_MODE } from './modes.js';

/** Gives false, having done nothing, for a run that needs the whole command. */
export function runEveryday(argv: readonly string[], version: string): Promise<boolean> {
  return runCommand(argv, version, ({ mode, flags }) => {
    const needsCircuits = flags.engine === 'hardware' || flags.trace !== undefined;
    return mode === DEFAULT_MODE && !needsCircuits ? code : undefined;
  });
}
