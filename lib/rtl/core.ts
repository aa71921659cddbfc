// What a Verilog core is to the rest of the package, and what the cores' descriptions share.

import type { CoreCost } from '../analysis/fpga.js';
import type { Direction } from '../codecs/codec.js';
import { CODINGS } from '../core/codecs.js';
import { syncCall } from '../core/one-shot.js';
import { OptionReader } from '../support/option-reader.js';

/** A vector of words of one width, with word 0 in the low bits. */
export interface PackedWords {
  readonly width: number;
  readonly words: ArrayLike<number>;
}

/** Bytes stand for words of 8 bits. An empty vector is left out, so that the module's default holds. */
export type ParameterValue = number | Uint8Array | PackedWords;

/** A module of lib/rtl/verilog, with its parameters set. */
export interface Instance {
  readonly module: string;
  readonly parameters: Readonly<Record<string, ParameterValue>>;
}

/** A core with its options set. Both modules have the AXI-Stream ports, and the decoder has `error` too. */
export interface Design {
  /** The README's heading, such as "LZSS, N = 256, M = 32". */
  readonly title: string;
  /** Markdown for the README: the core's rate, and what a packet holds. */
  readonly notes: string;
  readonly cost: CoreCost;
  /** Markdown for the README: what sets the core's size, and what an iCE40 HX8K holds. */
  readonly sizeNotes: string;
  /** A shell command that restores the file `packet`, which holds so many plain bytes. */
  restoreCommand(plainBytes: number): string;
  readonly encoder: Instance;
  readonly decoder?: Instance | undefined;
  /** For an encoder whose module has `error`: whether it can refuse a packet, so that the top has that port too. */
  readonly encoderHasError?: boolean;
  /** The bench's data where the user gives none, if the built-in sample does not suit this design. */
  sample?(): Uint8Array;
  /** The encoder's output. By default, the software's with the same options. */
  encode?(packet: Uint8Array): Uint8Array;
  /** The decoder's output, with the same default. It throws a LatchpackError where the decoder raises `error`. */
  decode?(packet: Uint8Array): Uint8Array;
}

/** What `--rtl` writes. */
export interface RtlFolder extends Pick<Design, 'title' | 'cost'> {
  /** Each file's text, by its path. */
  readonly files: Record<string, string>;
}

export interface Core {
  readonly codec: string;
  /** Default 'raw'. */
  readonly format?: string;
  /** Sizes that fit an iCE40 HX8K, where the software's defaults do not. */
  defaults?(options: OptionReader): object;
  /** Reads its options, and throws for any that cannot be built. Options that it does not read are refused. */
  design(options: OptionReader): Design;
}

/** The options that have not been read yet, with `defaults` for those that are not given. */
export function withDefaults(options: OptionReader, defaults: object): OptionReader {
  const given = options.unasked().map((name) => [name, options.values[name]]);
  const reader = new OptionReader({ ...defaults, ...Object.fromEntries(given) });
  reader.asked.push(...options.asked);
  return reader;
}

/** Gives the packet that a core must equal. */
export function codeInSoftware(direction: Direction, packet: Uint8Array, options: object): Uint8Array {
  return syncCall<object, Uint8Array>((length) => new Uint8Array(length), { coding: CODINGS[direction] })(
    packet,
    options,
  );
}

/** About 1 KB for a bench that is given no file: lines of a log, a long run, and every byte value. */
export function builtInSample(): Uint8Array {
  const events = ['pump started', 'valve opened', 'level is normal', 'valve closed', 'level is high'];
  const lines = Array.from(
    { length: 16 },
    (_, line) => `12:${10 + line * 3}:07 sensor ${(line * 7) % 4}: ${events[(line * line) % 7] ?? events[3]}\n`,
  );
  const text = new TextEncoder().encode(`${lines.join('')}${'-'.repeat(300)}\n`);
  return Uint8Array.from([...text, ...Array.from({ length: 256 }, (_, at) => (at * 37) % 256)]);
}
