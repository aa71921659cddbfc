// The flags that become the library's options.
import { readFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { CODECS } from '../core/codecs.js';
import { blame } from './report.js';
import { nameParser, parseCount } from './values.js';

export interface CodecFlags {
  readonly format?: string;
  readonly checksum: boolean;
  readonly dictionary?: string;
  readonly partial?: boolean;
  readonly [option: string]: unknown;
}

export type Options = Record<string, unknown>;

export const FORMATS: readonly string[] = ['frame', ...new Set(CODECS.flatMap((codec) => codec.bareFormats))];

/** Flags whose values pass to the library as they are. */
const PASSED_ON: readonly string[] = ['format', 'level', 'windowSize', 'lookahead', 'threshold', 'fill', 'size'];
/** Ignored when compressing, because tar passes the same flags both ways. */
const PASSED_TO_DECODERS: readonly string[] = ['partial', 'maxOutputLength', 'maxWindowSize'];

export function addCodecFlags(command: Command): void {
  command
    .optionsGroup('Codec options:')
    .option('--level <1-9>', 'also -1 to -9: lower is quicker, higher is smaller', parseCount)
    .option('--format <name>', FORMATS.join(', '), nameParser(FORMATS))
    .option('--no-checksum', "leave out a frame's checksums")
    .option('--dictionary <file>', 'start the window with the end of this file')
    .option('--window-size <bytes>', 'N, how far back a match can reach', parseCount)
    .option('--lookahead <bytes>', 'M, the longest match', parseCount)
    .option('--threshold <bytes>', 'T: only a longer match becomes a pointer', parseCount)
    .option('--fill <byte>', 'what the window starts full of', parseCount)
    .optionsGroup('Restoring:')
    .option('--size <bytes>', 'the plain size, for a format without a frame', parseCount)
    .option('--partial', 'restore what is whole of a file that was cut short')
    .option('--max-output-length <bytes>', 'stop with an error past this', parseCount)
    .option('--max-window-size <bytes>', 'refuse a frame with a larger window', parseCount);
}

export async function optionsOf(flags: CodecFlags, isDecoding: boolean): Promise<Options> {
  const names = isDecoding ? [...PASSED_ON, ...PASSED_TO_DECODERS] : PASSED_ON;
  const options: Options = Object.fromEntries(names.map((name) => [name, flags[name]]));
  if (!flags.checksum) options.checksum = false;
  if (flags.dictionary !== undefined) options.dictionary = await blame(flags.dictionary, readFile(flags.dictionary));
  return options;
}
