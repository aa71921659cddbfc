// Runs the mode that the command line selects. The build makes dist/command.cjs of this file.
import { parseCommandLine } from './command-line.js';
import { reportFailure } from './report.js';
import { taskOf } from './task.js';

export async function runCommand(argv: readonly string[], version: string): Promise<void> {
  try {
    const commandLine = parseCommandLine(argv, version);
    const { run } = await commandLine.mode.load();
    await run(await taskOf(commandLine));
  } catch (error) {
    reportFailure(undefined, error);
  }
}
