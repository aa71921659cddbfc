// The flags, with zstd's habits.
import { Command, Option } from 'commander';
import { addCodecFlags, type CodecFlags } from './codec-flags.js';
import { DEFAULT_MODE, type Flag, GENERAL_HEADING, HARDWARE_HEADING, MODES } from './modes/table.js';

export interface Flags extends CodecFlags {
  readonly decompress?: boolean;
  readonly test?: boolean;
  readonly stdout?: boolean;
  readonly output?: string;
  readonly recursive?: boolean;
  readonly force?: boolean;
  readonly rm?: boolean;
  readonly quiet?: boolean;
  readonly verbose?: boolean;
  readonly offset?: number;
  readonly trace?: string;
  readonly html?: string;
}

export interface CommandLine {
  /** `-` is standard input. */
  readonly files: readonly string[];
  readonly flags: Flags;
  readonly mode: typeof DEFAULT_MODE;
}

/** What `--help` shows. `--help-all` shows every flag. */
const EVERYDAY_FLAGS: readonly string[] = [
  ...['--decompress', '--test', '--list', '--stdout', '--output', '--force', '--recursive', '--keep', '--rm'],
  ...['--quiet', '--verbose', '--fast', '--best', '--append', '--range', '--version'],
  ...['--codec', '--format', '--level', '--threads', '--dictionary', '--window-size', '--flush-interval'],
  ...['--partial', '--salvage', '--max-output-length', '--train-dictionary'],
];

const EXAMPLES = `
Examples:
  latchpack notes.txt                    writes notes.txt.lpk, and keeps notes.txt
  latchpack -d notes.txt.lpk             restores notes.txt
  latchpack -9 < in > out.lpk            works as a filter
  latchpack -o notes.txt.gz notes.txt    writes gzip
  latchpack -r logs                      does every file under logs
  tar --use-compress-program latchpack -cf src.tar.lpk src`;

const MORE_EXAMPLES = `
  latchpack --format raw --window-size 1k --lookahead 32 -o image.bin image
  latchpack --codec pair,range app.log   a chain
  latchpack --train *.log -o stages.json
  latchpack --stages stages.json app.log
  latchpack -d --format lz10 --offset 0x1a2b00 -o tiles.bin game.gba
  latchpack --rtl core --format gzip --window-size 256 --lookahead 32
  latchpack --trace run.vcd --window-size 16 -f short.txt
  latchpack --analyze --html report.html data.csv`;

/** Call once every other flag has been added. */
function addHelp(command: Command): void {
  const rare = command.options.filter(({ long, hidden }) => !hidden && !EVERYDAY_FLAGS.includes(long ?? ''));
  let examples = EXAMPLES;
  for (const option of rare) option.hideHelp();
  command
    .optionsGroup(GENERAL_HEADING)
    .helpOption('-h, --help', 'show the everyday flags')
    .option('--help-all', 'show every flag')
    .addHelpText('after', () => examples)
    .on('option:help-all', () => {
      for (const option of rare) option.hideHelp(false);
      examples += MORE_EXAMPLES;
      command.help();
    });
}

function addLevelFlags(command: Command): void {
  for (let level = 1; level <= 9; level++) {
    command.addOption(new Option(`-${level}`).hideHelp());
    command.on(`option:${level}`, () => command.setOptionValue('level', level));
  }
  for (const [name, level] of Object.entries({ fast: 1, best: 9 })) {
    command.option(`--${name}`, `the same as -${level}`);
    command.on(`option:${name}`, () => command.setOptionValue('level', level));
  }
}

function optionOf([usage, meaning, parse]: Flag): Option {
  const option = new Option(usage, meaning);
  return parse ? option.argParser(parse) : option;
}

/** A flag's name in `Flags`. */
function nameOf(flag: Flag): string {
  return optionOf(flag).attributeName();
}

function addModeFlags(command: Command): void {
  const added = new Set<Flag>();
  for (const { flag, heading, ownFlags = [], refuses } of MODES) {
    const otherModes = MODES.filter((other) => other.flag !== flag).map((other) => nameOf(other.flag));
    command.optionsGroup(heading).addOption(optionOf(flag).conflicts([...otherModes, ...refuses]));
    for (const own of ownFlags) {
      if (!added.has(own)) command.addOption(optionOf(own));
      added.add(own);
    }
  }
}

function selectedMode(command: Command): CommandLine['mode'] {
  const isGiven = (flag: Flag): boolean => command.getOptionValueSource(nameOf(flag)) === 'cli';
  const selected = MODES.find(({ flag }) => isGiven(flag));
  const stray = MODES.flatMap(({ ownFlags = [] }) => ownFlags).find(
    (flag) => isGiven(flag) && !selected?.ownFlags?.includes(flag),
  );
  if (stray) {
    const owners = MODES.filter(({ ownFlags }) => ownFlags?.includes(stray)).map(({ flag }) => optionOf(flag).long);
    throw new Error(`${optionOf(stray).long} goes with ${owners.join(' or ')}`);
  }
  const takesOne = selected?.inputs === 'one' || selected?.inputs === 'oneOrNone';
  if (selected && takesOne && (command.args.length > 1 || command.getOptionValue('recursive')))
    throw new Error(`${optionOf(selected.flag).long} takes one input`);
  return selected ?? DEFAULT_MODE;
}

export function parseCommandLine(argv: readonly string[], version: string): CommandLine {
  const command = new Command('latchpack')
    .description('Compress or restore files. With no file, or with -, it filters standard input.')
    .argument('[files...]')
    .version(version)
    .configureOutput({
      outputError: (text, write) => write(text.replace(/^error:/, 'latchpack:').replace(/\n(?=.)/g, ' ')),
    })
    .option('-d, --decompress', 'restore')
    .option('-t, --test', 'check that the files restore, and write nothing')
    .option('-c, --stdout', 'write to standard output')
    .addOption(new Option('-o, --output <file>', 'write to this file').conflicts(['stdout', 'test']))
    .option('-f, --force', 'overwrite existing files; with -dc, pass plain input through')
    .option('-r, --recursive', 'take all the files under each folder')
    .option('-k, --keep', 'keep the input (the default)')
    .option('--rm', 'remove the input once its output is safely on disk')
    .option('-n, --no-name', 'store no name and no time in a gzip header (the default)')
    .option('-q, --quiet', 'print errors only')
    .option('-v, --verbose', "print each file's sizes, speed, counters and what was found in it");
  command.on('option:keep', () => command.setOptionValue('rm', false));
  addLevelFlags(command);
  addCodecFlags(command);
  addModeFlags(command);
  command
    .optionsGroup(HARDWARE_HEADING)
    .option('--trace <file>', "write the hardware engine's waveform as VCD")
    .option('--trace-window', "put the window's cells in it too");
  addHelp(command);
  // Commander would read zstd's -19 as -1 and then -9.
  const flagsEnd = argv.includes('--') ? argv.indexOf('--') : argv.length;
  const isLongLevel = (word: string, at: number): boolean =>
    /^-[cdfklnqrtv]*\d\d/.test(word) && argv[at - 1] !== '--range';
  if (argv.slice(0, flagsEnd).some(isLongLevel)) throw new Error('the levels are -1 to -9');
  command.parse(argv);
  const mode = selectedMode(command);
  const files = command.args.length > 0 || mode.inputs === 'oneOrNone' ? command.args : ['-'];
  return { files, flags: command.opts<Flags>(), mode };
}
