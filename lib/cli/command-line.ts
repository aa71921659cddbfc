// The flags, with zstd's habits.
import { parseArgs } from 'node:util';
import { CODEC_FLAGS, type CodecFlags } from './codec-flags.js';
import { DEFAULT_MODE, GENERAL_HEADING, HARDWARE_HEADING, MODES } from './modes/table.js';
import { type Flag, type FlagGroups, longOf } from './values.js';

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

function allGroups(): FlagGroups {
  const groups: Record<string, readonly Flag[]> = {
    [GENERAL_HEADING]: [
      ['-d, --decompress', 'restore'],
      ['-t, --test', 'check that the files restore, and write nothing'],
      ['-c, --stdout', 'write to standard output'],
      ['-o, --output <file>', 'write to this file'],
      ['-f, --force', 'overwrite existing files; with -dc, pass plain input through'],
      ['-r, --recursive', 'take all the files under each folder'],
      ['-k, --keep', 'keep the input (the default)'],
      ['--rm', 'remove the input once its output is safely on disk'],
      ['-n, --no-name', 'store no name and no time in a gzip header (the default)'],
      ['-q, --quiet', 'print errors only'],
      ['-v, --verbose', "print each file's sizes, speed, counters and what was found in it"],
      ['--fast', 'the same as -1'],
      ['--best', 'the same as -9'],
    ],
    ...CODEC_FLAGS,
  };
  function add(heading: string, ...flags: Flag[]): void {
    const known = Object.values(groups).flat();
    groups[heading] = [...(groups[heading] ?? []), ...flags.filter((flag) => !known.includes(flag))];
  }
  for (const { heading, flag, ownFlags = [] } of MODES) add(heading, flag, ...ownFlags);
  add(
    HARDWARE_HEADING,
    ['--trace <file>', "write the hardware engine's waveform as VCD"],
    ['--trace-window', "put the window's cells in it too"],
  );
  add(
    GENERAL_HEADING,
    ['-V, --version', 'show the version'],
    ['-h, --help', 'show the everyday flags'],
    ['--help-all', 'show every flag'],
  );
  return groups;
}

export const FLAG_GROUPS: FlagGroups = allGroups();

/** By their long names, without the hyphens in front. */
const FLAGS = new Map(
  Object.values(FLAG_GROUPS).flatMap((flags) => flags.map((flag) => [longOf(flag).slice(2), flag])),
);

/** The flags that stand for a value of another. */
const SHORTHANDS: Readonly<Record<string, object>> = {
  keep: { rm: undefined },
  fast: { level: 1 },
  best: { level: 9 },
};

/** A flag's name in `Flags`: windowSize for --window-size, and checksum for --no-checksum. */
function nameOf(flag: Flag): string {
  const [first, ...rest] = longOf(flag)
    .replace(/^--(no-)?/, '')
    .split('-');
  return first + rest.map((word) => word[0].toUpperCase() + word.slice(1)).join('');
}

function takesValue([usage]: Flag): boolean {
  return usage.endsWith('>');
}

function unknownFlag(typed: string): Error {
  const similar = [...FLAGS.values()]
    .map(longOf)
    .filter((long) => typed.length > 4 && long.startsWith(typed.slice(0, 6)));
  return new Error(`unknown option '${typed}'${similar.length > 0 ? ` (Did you mean ${similar.join(' or ')}?)` : ''}`);
}

function valueFor(flag: Flag, text: string | undefined, earlier: unknown): unknown {
  const [usage, , parse] = flag;
  if (takesValue(flag) !== (text !== undefined))
    throw new Error(`option '${usage}' ${text === undefined ? 'argument missing' : 'takes no argument'}`);
  if (text === undefined) return !longOf(flag).startsWith('--no-');
  try {
    return parse ? parse(text, earlier as never) : text;
  } catch (error) {
    throw new Error(`option '${usage}' argument '${text}' is invalid. ${(error as Error).message}`);
  }
}

function readWords(args: string[]): { names: string[]; flags: Flags } {
  const options: Record<string, { type: 'string' | 'boolean'; short?: string }> = {};
  for (const [long, flag] of FLAGS) {
    options[long] = { type: takesValue(flag) ? 'string' : 'boolean' };
    if (flag[0][1] !== '-') options[long].short = flag[0][1];
  }
  // Strict parsing would refuse the levels, and a value that begins with a hyphen.
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });
  const flags: Record<string, unknown> = {};
  let levelAt: number | undefined;
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const flag = FLAGS.get(token.name);
    if (flag) {
      flags[nameOf(flag)] = valueFor(flag, token.value, flags[nameOf(flag)]);
      Object.assign(flags, SHORTHANDS[token.name]);
    } else if (/^-\d$/.test(token.rawName)) {
      // zstd's -19 comes as -1 and then -9.
      if (levelAt === token.index || token.name === '0') throw new Error('the levels are -1 to -9');
      levelAt = token.index;
      flags.level = Number(token.name);
    } else {
      throw unknownFlag(token.rawName);
    }
  }
  return { names: positionals, flags };
}

function refuseWith(flag: Flag, others: readonly string[], flags: Flags): void {
  const other = others.find((name) => flags[name] !== undefined);
  const usage = other && [...FLAGS.values()].find((each) => nameOf(each) === other)?.[0];
  if (usage) throw new Error(`option '${flag[0]}' cannot be used with option '${usage}'`);
}

function selectedMode(flags: Flags, inputCount: number): CommandLine['mode'] {
  const isGiven = (flag: Flag): boolean => flags[nameOf(flag)] !== undefined;
  const [selected, ...others] = MODES.filter(({ flag }) => isGiven(flag));
  if (selected) refuseWith(selected.flag, [...others.map(({ flag }) => nameOf(flag)), ...selected.refuses], flags);
  const stray = MODES.flatMap(({ ownFlags = [] }) => ownFlags).find(
    (flag) => isGiven(flag) && !selected?.ownFlags?.includes(flag),
  );
  if (stray) {
    const owners = MODES.filter(({ ownFlags }) => ownFlags?.includes(stray)).map(({ flag }) => longOf(flag));
    throw new Error(`${longOf(stray)} goes with ${owners.join(' or ')}`);
  }
  const takesOne = selected?.inputs === 'one' || selected?.inputs === 'oneOrNone';
  if (takesOne && (inputCount > 1 || flags.recursive)) throw new Error(`${longOf(selected.flag)} takes one input`);
  return selected ?? DEFAULT_MODE;
}

export function parseCommandLine(args: string[]): CommandLine {
  const { names, flags } = readWords(args);
  if (flags.help || flags.helpAll || flags.version) return { files: [], flags, mode: DEFAULT_MODE };
  if (flags.output !== undefined) refuseWith(FLAGS.get('output') as Flag, ['stdout', 'test'], flags);
  const mode = selectedMode(flags, names.length);
  return { files: names.length > 0 || mode.inputs === 'oneOrNone' ? names : ['-'], flags, mode };
}
