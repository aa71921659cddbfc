// The flags that become the library's options. They come from the options' own declarations.
import { readFile } from 'node:fs/promises';
import { ENGINE } from '../codecs/circuit-monitor.js';
import { SIZE } from '../codecs/lz/settings.js';
import { CATALOG, CODEC_NAMES, CODECS } from '../core/codecs.js';
import { DECODER_OPTIONS, GENERAL_OPTIONS } from '../core/common-options.js';
import type { Option } from '../support/option-reader.js';
import { parseStagesFile } from './input/stages-file.js';
import { blame, flagWordOf } from './report.js';
import { type Flag, type FlagGroups, nameParser, parseCount } from './values.js';

export interface CodecFlags {
  readonly codec?: readonly string[];
  readonly format?: string;
  readonly dictionary?: readonly string[];
  readonly stages?: string;
  readonly partial?: boolean;
  readonly size?: number;
  readonly [option: string]: unknown;
}

export type Options = Record<string, unknown>;

const OWN_FORMATS = CATALOG.formats.map(({ name }) => name);

export const FORMATS: readonly string[] = ['frame', 'raw', ...OWN_FORMATS];

const OPTION_TAKERS = [...CODECS, ...CATALOG.formats];

/** Every option of a codec or format, once. Where several declare it, the first describes it. */
const CODEC_OPTIONS: readonly Option[] = [ENGINE, ...OPTION_TAKERS.flatMap(({ options }) => options)].filter(
  ({ name }, index, all) => name !== SIZE.name && all.findIndex((other) => other.name === name) === index,
);

/** Every link of a chain gets these, besides its codec's own. */
const ENGINE_OPTIONS: readonly string[] = ['engine', 'trace', 'traceWindow'];

/** The flags that name a file. */
const FILE_FLAGS: Readonly<Record<string, string>> = {
  dictionary: '-D, --dictionary <file>',
  stages: '--stages <count|file>',
};

/** What each option's flag does. An option that is not here has no flag. */
const HELP: Readonly<Record<string, string>> = {
  alignment: "the header's field",
  blockSize: 'the most plain bytes in a block (default: the most that the codec allows)',
  checksum: "leave out a frame's checksums",
  code: "the paper's code for matches",
  coderLatency: "a hardware coder's clocks for a symbol",
  dictionary: 'start the window with the end of this file',
  engine: 'hardware runs the circuit clock by clock',
  escape: 'the byte that begins a match',
  fill: 'what the window starts full of',
  flushInterval: 'flush input that has waited this long',
  frameSize: 'start a new frame after this many plain bytes (default: 1M, or more for pair or a long window)',
  lanes: 'the coders that take the symbols in turn',
  level: 'also -1 to -9: lower is quicker, higher is smaller',
  lookahead: 'M, the longest match',
  lookaheadBits: "the width of a match's length",
  maxOutputLength: 'stop with an error past this',
  maxWindowSize: 'refuse a frame with a larger window',
  padTo: 'pad the file to a multiple of this',
  pairing: 'where look-ups start',
  parse: 'choose matches by their cost, or as the circuit does',
  partial: 'restore what is whole of a file that was cut short',
  ringStart: "where in the ring the first byte goes; by default, the ring's size less the longest match",
  salvage: 'skip from damage to the next frame or gzip member, list the gaps, and exit with status 2',
  search: 'how many earlier matches to try',
  size: 'the plain size, for a format without a frame',
  stages: 'the most stages to train, or a file from --train',
  strategy: "zlib's strategy: 1 filtered, 2 Huffman only, 3 runs only, 4 fixed codes",
  threshold: 'T: only a longer match becomes a pointer',
  vram: 'allow distance 1',
  windowBits: "the width of a match's position",
  windowSize: 'N, how far back a match can reach',
};

/** Options that only a few codecs or formats take say which. */
function helpOf({ name }: Option): string {
  const takers = OPTION_TAKERS.filter(({ options }) => options.some((option) => option.name === name));
  const isUsual = takers.length === 0 || takers.includes(CODECS[0]) || name === SIZE.name;
  return isUsual ? HELP[name] : `${takers.map((taker) => taker.name).join(', ')}: ${HELP[name]}`;
}

function flagOf(option: Option): Flag {
  const word = flagWordOf(option.name);
  const help = helpOf(option);
  switch (option.kind) {
    case 'boolean':
      return [`--${option.default ? 'no-' : ''}${word}`, help];
    case 'choice':
      return [`--${word} <name>`, `${help} (${option.choices.join(', ')})`, nameParser(option.choices)];
    case 'integer':
    case 'powerOfTwo':
      return [`--${word} <${option.unit ?? `${option.least}-${option.greatest}`}>`, help, parseCount];
    case 'bytes': {
      const repeated = (file: string, earlier: string[] = []): string[] => [...earlier, file];
      return [FILE_FLAGS[option.name], `${help}; repeat it to restore frames made with several`, repeated];
    }
    default:
      return [FILE_FLAGS[option.name], help];
  }
}

function parseCodec(name: string): string {
  if (OWN_FORMATS.includes(name)) throw new Error(`That is a format of its own; give --format ${name}.`);
  return nameParser(CODEC_NAMES)(name);
}

function flagsOf(options: readonly Option[]): Flag[] {
  return options.filter(({ name }) => name in HELP).map(flagOf);
}

export const CODEC_FLAGS: FlagGroups = {
  'Codec options:': [
    [
      '--codec <names>',
      `${CODEC_NAMES.join(', ')}; a comma list is a chain`,
      (text) => text.split(',').map(parseCodec),
    ],
    ['--format <name>', FORMATS.join(', '), nameParser(FORMATS)],
    ['-T, --threads <count>', 'the most worker threads; 0, the default, is one for each core', parseCount],
    ['--single-thread', 'use no worker threads'],
    ...flagsOf([...GENERAL_OPTIONS, ...CODEC_OPTIONS]),
  ],
  'Restoring:': [
    ['--offset <bytes>', 'skip this much of the input', parseCount],
    ...flagsOf([SIZE, ...DECODER_OPTIONS]),
  ],
};

function valuesOf(options: readonly Option[], flags: CodecFlags): Options {
  return Object.fromEntries(options.map(({ name }) => [name, flags[name]]));
}

export function isCount(stages: string): boolean {
  return /^\s*\d+\s*$/.test(stages);
}

/** The codecs' own options, with the files that they name read. */
export async function settingsOf(flags: CodecFlags, isDecoding: boolean): Promise<Options> {
  const { dictionary, stages } = flags;
  const settings = valuesOf(CODEC_OPTIONS, flags);
  const dictionaries = await Promise.all((dictionary ?? []).map((file) => blame(file, readFile(file))));
  // Only a frame says which one it needs. Everything else takes the last.
  settings.dictionary = dictionaries.pop();
  if (isDecoding && dictionaries.length > 0 && (flags.format ?? 'frame') === 'frame')
    settings.dictionaries = dictionaries;
  if (stages !== undefined)
    settings.stages = isCount(stages) ? Number(stages) : await blame(stages, readFile(stages).then(parseStagesFile));
  return settings;
}

/** Each link gets the settings that its codec takes. Those that none takes stay outside, to be refused there. */
function chainOf(names: readonly string[], settings: Options): Options {
  const strays = { ...settings };
  const chain = names.map((codec) => {
    const own = CODECS.find(({ name }) => name === codec)?.options ?? [];
    const taken = [...ENGINE_OPTIONS, ...own.map(({ name }) => name)];
    for (const name of taken) delete strays[name];
    return { codec, ...Object.fromEntries(taken.map((name) => [name, settings[name]])) };
  });
  return { ...strays, chain };
}

export function optionsOf(flags: CodecFlags, settings: Options, isDecoding: boolean): Options {
  // Tables imply the codec that has them. A decoder reads that from the frame.
  const implied = settings.stages !== undefined && (!isDecoding || flags.format === 'raw') ? ['pair'] : [];
  const names = flags.codec ?? implied;
  return {
    ...(names.length > 1 ? chainOf(names, settings) : { ...settings, codec: names[0] }),
    // A decoder's flags are ignored when compressing, because tar passes the same flags both ways.
    ...valuesOf([SIZE, ...GENERAL_OPTIONS, ...(isDecoding ? DECODER_OPTIONS : [])], flags),
    format: flags.format,
    // As in zstd, -T0 means every core, which is what the command's 'auto' uses.
    threads: flags.singleThread ? 0 : flags.threads || undefined,
  };
}
