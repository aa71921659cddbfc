// The flags that become the library's options.
import { readFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { CircuitMonitor } from '../codecs/circuit-monitor.js';
import { Trace } from '../codecs/trace.js';
import { CODEC_NAMES, CODECS, codecNamed } from '../core/codecs.js';
import { OptionReader } from '../support/option-reader.js';
import { PAIRINGS } from '../support/pair-table.js';
import { blame } from './report.js';
import { parseStagesFile } from './stages-file.js';
import { nameParser, parseCount } from './values.js';

export interface CodecFlags {
  readonly codec?: readonly string[];
  readonly format?: string;
  readonly checksum: boolean;
  readonly dictionary?: string;
  readonly stages?: string;
  readonly partial?: boolean;
  readonly size?: number;
  readonly [option: string]: unknown;
}

export type Options = Record<string, unknown>;

export const FORMATS: readonly string[] = ['frame', ...new Set(CODECS.flatMap((codec) => codec.bareFormats))];

/** A flag, what it means, and the names that it takes if it does not take a number. */
type Setting = readonly [flag: string, meaning: string, names?: readonly string[]];

const SETTINGS: readonly Setting[] = [
  ['--level <1-9>', 'also -1 to -9: lower is quicker, higher is smaller'],
  ['--engine <name>', 'fast, or hardware: the circuit, clock by clock', ['fast', 'hardware']],
  ['--window-size <bytes>', 'N, how far back a match can reach'],
  ['--lookahead <bytes>', 'M, the longest match'],
  ['--threshold <bytes>', 'T: only a longer match becomes a pointer'],
  ['--fill <byte>', 'what the window starts full of'],
  ['--pairing <name>', `pair: ${PAIRINGS.join(', ')}`, PAIRINGS],
  ['--lanes <1-32>', 'range, lzRange: the coders'],
  ['--coder-latency <clocks>', "range, lzRange: a hardware coder's clocks for a symbol"],
  ['--parse <name>', 'lzRange: priced, circuit', ['priced', 'circuit']],
  ['--search <name>', 'batchLz: full, selective', ['full', 'selective']],
  ['--code <name>', 'batchLz: extended, basic', ['extended', 'basic']],
  ['--escape <byte>', 'escapeLz: the byte that begins a match'],
  ['--window-bits <W>', 'heatshrink: its -w'],
  ['--lookahead-bits <L>', 'heatshrink: its -l'],
  ['--alignment <bytes>', "yaz0: the header's field"],
  ['--pad-to <bytes>', 'lz10, lz11, yaz0: pad the file to a multiple of this'],
];

/** Ignored when compressing, because tar passes the same flags both ways. */
const FOR_DECODERS: readonly string[] = ['partial', 'maxOutputLength', 'maxWindowSize'];

function optionNameOf([flag]: Setting): string {
  return flag.slice(2, flag.indexOf(' ')).replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

export function addCodecFlags(command: Command): void {
  command
    .optionsGroup('Codec options:')
    .option('--codec <names>', `${CODEC_NAMES.join(', ')}; a comma list is a chain`, (text) =>
      text.split(',').map(nameParser(CODEC_NAMES)),
    )
    .option('--format <name>', FORMATS.join(', '), nameParser(FORMATS))
    .option('--no-checksum', "leave out a frame's checksums")
    .option('--dictionary <file>', 'start the window with the end of this file')
    .option('--stages <count|file>', 'pair: the most stages to train, or a file from --train');
  for (const [flag, meaning, names] of SETTINGS)
    command.option<unknown>(flag, meaning, names ? nameParser(names) : parseCount);
  command
    .option('--no-vram', 'lz10, lz11: allow distance 1')
    .optionsGroup('Restoring:')
    .option('--offset <bytes>', 'skip this much of the input', parseCount)
    .option('--size <bytes>', 'the plain size, for a format without a frame', parseCount)
    .option('--partial', 'restore what is whole of a file that was cut short')
    .option('--max-output-length <bytes>', 'stop with an error past this', parseCount)
    .option('--max-window-size <bytes>', 'refuse a frame with a larger window', parseCount);
}

export function isCount(stages: string): boolean {
  return /^\s*\d+\s*$/.test(stages);
}

/** The codecs' own options, with the files that they name read. */
export async function settingsOf(flags: CodecFlags): Promise<Options> {
  const { dictionary, stages, vram } = flags;
  const settings: Options = Object.fromEntries(SETTINGS.map(optionNameOf).map((name) => [name, flags[name]]));
  if (!vram) settings.vram = false;
  if (dictionary !== undefined) settings.dictionary = await blame(dictionary, readFile(dictionary));
  if (stages !== undefined)
    settings.stages = isCount(stages) ? Number(stages) : await blame(stages, readFile(stages).then(parseStagesFile));
  return settings;
}

/** Each link gets the settings that its codec takes. Those that none takes stay outside, to be refused there. */
function chainOf(names: readonly string[], settings: Options, isDecoding: boolean): Options {
  const strays = { ...settings };
  const chain = names.map((codec) => {
    const reader = new OptionReader(settings);
    codecNamed(codec).link(reader, {
      direction: isDecoding ? 'decode' : 'encode',
      monitor: new CircuitMonitor(() => new Trace(() => {})),
    });
    const taken = Object.entries(settings).filter(([name]) => reader.has(name) && reader.asked.includes(name));
    for (const [name] of taken) delete strays[name];
    return { codec, ...Object.fromEntries(taken) };
  });
  return { ...strays, chain };
}

export function optionsOf(flags: CodecFlags, settings: Options, isDecoding: boolean): Options {
  // Tables imply the codec that has them. A decoder reads that from the frame.
  const implied = settings.stages !== undefined && (!isDecoding || flags.format === 'raw') ? ['pair'] : [];
  const names = flags.codec ?? implied;
  return {
    ...(names.length > 1 ? chainOf(names, settings, isDecoding) : { ...settings, codec: names[0] }),
    ...Object.fromEntries((isDecoding ? FOR_DECODERS : []).map((name) => [name, flags[name]])),
    format: flags.format,
    size: flags.size,
    checksum: flags.checksum ? undefined : false,
  };
}
