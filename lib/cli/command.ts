// Runs the mode that the command line selects.
import { parseCommandLine } from './command-line.js';
import { run as code } from './modes/code.js';
import { save } from './output/output.js';
import { watchSignals } from './output/signals.js';
import { reportFailure } from './report.js';
import { taskOf } from './task.js';

export async function runCommand(args: string[], version: string): Promise<void> {
  watchSignals();
  try {
    const commandLine = parseCommandLine(args);
    const { flags, mode } = commandLine;
    const task = await taskOf(commandLine);
    const others = (): Promise<typeof import('./modes/index.js')> => import('./modes/index.js');
    if (flags.version) await save([['-', `${version}\n`]], task);
    else if (flags.help || flags.helpAll) await save([['-', (await others()).helpText(Boolean(flags.helpAll))]], task);
    else await (mode.name === 'code' ? code : (await others())[mode.name])(task);
  } catch (error) {
    reportFailure(undefined, error);
  }
}
