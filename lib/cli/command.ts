// Runs the mode that the command line selects.
import { type CommandLine, parseCommandLine } from './command-line.js';
import type { ModeModule } from './modes.js';
import { reportFailure } from './report.js';
import { taskOf } from './task.js';

type ModeLoader = (commandLine: CommandLine) => Promise<ModeModule> | ModeModule | undefined;

/** Gives false, having done nothing, if `load` has no code for this command line. */
export async function runCommand(
  argv: readonly string[],
  version: string,
  load: ModeLoader = ({ mode }) => mode.load(),
): Promise<boolean> {
  try {
    const commandLine = parseCommandLine(argv, version);
    const loaded = await load(commandLine);
    if (!loaded) return false;
    await loaded.run(await taskOf(commandLine));
  } catch (error) {
    reportFailure(undefined, error);
  }
  return true;
}
