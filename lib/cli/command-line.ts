// The flags, with zstd's habits.
import { createRequire } from 'node:module';
import { Command, Option } from 'commander';
import { addCodecFlags, type CodecFlags } from './codec-flags.js';
import { parseCount } from './values.js';

export interface Flags extends CodecFlags {
  readonly decompress?: boolean;
  readonly test?: boolean;
  readonly stdout?: boolean;
  readonly output?: string;
  readonly force?: boolean;
  readonly rm?: boolean;
  readonly quiet?: boolean;
  readonly verbose?: boolean;
  readonly offset?: number;
  readonly trace?: string;
  readonly vectors?: string;
  readonly html?: string;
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
  latchpack --format raw --window-size 1k --lookahead 32 -o image.bin image
  latchpack --codec lzrange -9 data.csv  the smallest output
  latchpack --codec pair,range app.log   a chain
  latchpack --train *.log -o stages.json
  latchpack --stages stages.json app.log
  latchpack -d --format lz10 --offset 0x1a2b00 -o tiles.bin game.gba
  latchpack --trace run.vcd --window-size 16 -f short.txt
  latchpack --analyze --html report.html data.csv`;

function addLevelFlags(command: Command): void {
  for (let level = 1; level <= 9; level++) {
    command.addOption(new Option(`-${level}`).hideHelp());
    command.on(`option:${level}`, () => command.setOptionValue('level', level));
  }
}

function addToolFlags(command: Command): void {
  const modes = ['decompress', 'test', 'list', 'train', 'analyze', 'vectors'];
  const mode = (flag: string, meaning: string, ...others: string[]): Option => {
    const option = new Option(flag, meaning);
    return option.conflicts([
      ...modes.filter((name) => name !== option.name()),
      'trace',
      'format',
      'offset',
      'size',
      'rm',
      ...others,
    ]);
  };
  command
    .optionsGroup('Training pair stages:')
    .addOption(mode('--train', 'write stages for data like the files, to -o', 'codec'))
    .option('--entries <1-256>', "the size of each stage's table", parseCount)
    .option('--no-flags', 'take codes from unused byte values')
    .optionsGroup('For hardware engineers:')
    .option('--trace <file>', "write the hardware engine's waveform as VCD")
    .option('--trace-window', "put the window's cells in it too")
    .addOption(mode('--vectors <folder>', 'write $readmemh files for an lzss or lz77 encoder', 'output'))
    .addOption(mode('--analyze', 'report which design suits the file', 'output'))
    .option('--json', 'print that report as JSON')
    .option('--html <file>', 'write it as a page with charts');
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
    .option('-l, --list', 'show what frames hold')
    .option('-c, --stdout', 'write to standard output')
    .addOption(new Option('-o, --output <file>', 'write to this file').conflicts(['stdout', 'test', 'list']))
    .option('-f, --force', 'overwrite existing files')
    .option('-k, --keep', 'keep the input (the default)')
    .option('--rm', 'remove the input once its output is safely on disk')
    .option('-q, --quiet', 'print errors only')
    .option('-v, --verbose', "print each file's sizes, speed and counters");
  command.on('option:keep', () => command.setOptionValue('rm', false));
  addLevelFlags(command);
  addCodecFlags(command);
  addToolFlags(command);
  // Commander would read zstd's -19 as -1 and then -9.
  const flagsEnd = argv.includes('--') ? argv.indexOf('--') : argv.length;
  if (argv.slice(0, flagsEnd).some((word) => /^-[cdfkqtv]*\d\d/.test(word))) throw new Error('the levels are -1 to -9');
  command.parse(argv);
  return { files: command.args.length > 0 ? command.args : ['-'], flags: command.opts() };
}
