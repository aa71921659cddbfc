// The flags, with zstd's habits.
import { createRequire } from 'node:module';
import { Command, Option } from 'commander';
import { addCodecFlags, type CodecFlags } from './codec-flags.js';

export interface Flags extends CodecFlags {
  readonly decompress?: boolean;
  readonly test?: boolean;
  readonly stdout?: boolean;
  readonly output?: string;
  readonly force?: boolean;
  readonly rm?: boolean;
  readonly quiet?: boolean;
  readonly verbose?: boolean;
}

export interface CommandLine {
  /** `-` is standard input. */
  readonly files: readonly string[];
  readonly flags: Flags;
}

const EXAMPLES = `
Examples:
  latchpack notes.txt                    writes notes.txt.lpk, and keeps notes.txt
  latchpack -d notes.txt.lpk             restores notes.txt
  latchpack -9 < in > out.lpk            works as a filter
  tar -I latchpack -cf src.tar.lpk src   works inside tar
  latchpack --format raw --window-size 1k --lookahead 32 -o image.bin image`;

function addLevelFlags(command: Command): void {
  for (let level = 1; level <= 9; level++) {
    command.addOption(new Option(`-${level}`).hideHelp());
    command.on(`option:${level}`, () => command.setOptionValue('level', level));
  }
}

export function parseCommandLine(argv: readonly string[]): CommandLine {
  const { version } = createRequire(import.meta.url)('latchpack/package.json') as { version: string };
  const command = new Command('latchpack')
    .description('Compress or restore files. With no file, or with -, it filters standard input.')
    .argument('[files...]')
    .version(version)
    .configureOutput({
      outputError: (text, write) => write(text.replace(/^error:/, 'latchpack:').replace(/\n(?=.)/g, ' ')),
    })
    .addHelpText('after', EXAMPLES)
    .option('-d, --decompress', 'restore')
    .option('-t, --test', 'check that the files restore, and write nothing')
    .option('-c, --stdout', 'write to standard output')
    .addOption(new Option('-o, --output <file>', 'write to this file').conflicts(['stdout', 'test']))
    .option('-f, --force', 'overwrite existing files')
    .option('-k, --keep', 'keep the input (the default)')
    .option('--rm', 'remove the input once its output is safely on disk')
    .option('-q, --quiet', 'print errors only')
    .option('-v, --verbose', "print each file's sizes, speed and counters");
  command.on('option:keep', () => command.setOptionValue('rm', false));
  addLevelFlags(command);
  addCodecFlags(command);
  command.parse(argv);
  return { files: command.args.length > 0 ? command.args : ['-'], flags: command.opts() };
}
