// What a codec is to the rest of the package. Everything here is synchronous and knows only bytes.
import type { Option, OptionReader } from '../support/option-reader.js';
import type { Steps } from '../support/steps.js';
import type { BlockRunner, Boundary, Resumable } from './block-runner.js';
import type { Hardware } from './circuit-monitor.js';
import type { HeaderLayout } from './header-layout.js';

/** Takes a coder's output. */
export interface Sink {
  /** Copies the pieces at once, as one chunk, and runs none of the user's code. */
  write(...pieces: Uint8Array[]): void;
  /** A hint that this many more bytes will follow. */
  readonly expect?: ((bytes: number) => void) | undefined;
}

/** For work that is done only to verify or to count. */
export const NOWHERE: Sink = { write() {} };

/** Some of zlib's kinds of flush. */
export const Z_NO_FLUSH: number = 0;
export const Z_SYNC_FLUSH: number = 2;
export const Z_FULL_FLUSH: number = 3;
export const Z_FINISH: number = 4;

/** What zlib's streams can be told between writes. */
export type Command =
  | { readonly kind: 'flush'; readonly flush: number }
  | { readonly kind: 'params'; readonly level: number; readonly strategy: number }
  | { readonly kind: 'reset' };

/** A stretch of the input that `salvage` skipped. It is empty where a frame lacks only its end. */
export interface Damage {
  readonly offset: number;
  readonly length: number;
}

const FREE_REREAD_BYTES = 2 ** 20;
const REREADS_PER_BYTE = 4;

/**
 * Blocks or members that were torn in a row overlap, so `salvage` reads some input again. To keep its time linear,
 * it may spend only this many bytes on failed tries before it reaches `offset`.
 */
export function rereadLimitAt(offset: number): number {
  return FREE_REREAD_BYTES + REREADS_PER_BYTE * offset;
}

/** One direction of one format, for one stream. */
export interface Coder {
  /** Input consumed so far. */
  readonly bytesIn: number;
  /** Keeps no reference to `input` once the steps are done. */
  code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps;
  /** Only gzip and the deflate formats have these three. */
  obey?(command: Command, sink: Sink): Steps;
  /** Whether a decoder's data has ended, whatever input may follow. */
  readonly hasEnded?: boolean;
  /** The offset of the first byte after a decoder's data, once one has come. */
  readonly extraAt?: number | undefined;
}

export type { Boundary, Resumable };

/** What an encoder has recognised in some of its input. Its kind and its detail read as one phrase. */
export interface Finding {
  readonly kind: string;
  readonly detail: string;
  readonly bytes: number;
}

/** Codes a frame's blocks, in order. A result may be a view of the kernels' memory. */
export interface BlockEncoder extends Partial<Resumable> {
  /** The kernels' copy of the last block, so that its checksum needs no second one. Valid until the next `yield`. */
  readonly loaded?: Uint8Array | undefined;
  /** What a codec with `stretchBytes` remembers until its stretch ends. A chain has no stretches, and saves it. */
  stretchState?: unknown;
  /** What it found in the last block, if it looks for anything. */
  readonly findings?: readonly Finding[];
  /** Sees each block first, and may give new tables for it and those after it. */
  updateTables?(plain: Uint8Array): Steps<Uint8Array | undefined>;
  /** Gives undefined if the payload would be longer than `limit`. The block is then stored. */
  encode(plain: Uint8Array, limit: number): Steps<Uint8Array | undefined>;
}

/** A fast engine that carries anything from block to block must be able to save it, in both directions. */
export interface BlockDecoder extends Partial<Resumable> {
  /** Gives undefined unless the payload is a valid one for exactly `plainBytes` bytes. */
  decode(payload: Uint8Array, plainBytes: number): Steps<Uint8Array | undefined>;
  /** Does with a stored block what the encoder did. */
  noteStored(plain: Uint8Array): Steps;
  /** Takes what `updateTables` gave. False if the bytes are not valid tables. */
  loadTables?(tables: Uint8Array): boolean;
}

export type Direction = 'encode' | 'decode';

/** What a codec is told about the stream whose options it reads. */
export interface Purpose {
  readonly direction: Direction;
  /** Whether the hardware engine was asked for. */
  readonly isHardware: boolean;
}

/**
 * The engines of one direction. Each makes the coder of one stream. Fast coders are classes, because V8 takes
 * microseconds to create a generator function, and an object literal would create its own for every stream.
 */
export interface Engines<Settings, Made> {
  /** A format whose blocks can go to other threads runs them with `runner`. */
  fast(settings: Settings, runner?: BlockRunner<never>): Made;
  hardware?(settings: Settings, hardware: Hardware): Made;
}

/** A layout of bytes with its options. An entry point leaves out the directions and engines that it does not need. */
export interface Format<Settings = object, Encoder = unknown, Decoder = unknown> {
  readonly name: string;
  /** Every option that `readSettings` asks for. */
  readonly options: readonly Option[];
  /** Why there is no hardware engine, where there is none. */
  readonly noCircuit?: string;
  /** Applies the rules that tie options together. A codec's settings are plain data, so a thread can be sent them. */
  readSettings(options: OptionReader, purpose: Purpose): Settings;
  readonly encoder?: Engines<Settings, Encoder>;
  readonly decoder?: Engines<Settings, Decoder>;
}

/** A codec's raw format, or a format of its own, such as gzip. Its name is a value of the `format` option. */
export interface BareFormat<Settings = object> extends Format<Settings, Coder, Coder> {
  /** Whether its encoder can flush. */
  readonly canFlush?: boolean;
  /** Whether it always has a checksum. Otherwise it never has one. */
  readonly hasChecksum?: boolean;
  /** Makes the decoder for `salvage`, where the format has one. */
  readonly salvager?: (report: (damage: Damage) => void) => Coder;
}

/** A codec as a link of a frame's chain. */
export interface Codec<Settings = object> extends Format<Settings, BlockEncoder, BlockDecoder> {
  /** Its number in a frame's header. */
  readonly id: number;
  readonly header: HeaderLayout<Settings>;
  /** The dictionary or tables that both ends must have. A header records the hash of their bytes. */
  readonly shared?: { readonly option: string; bytesOf(settings: Settings): Uint8Array | undefined };
  /**
   * Set where a block needs nothing but the window before it. The input is then cut into stretches of about
   * this length, each with a fresh encoder, so that threads can code them side by side.
   */
  stretchBytes?(settings: Settings): number;
  /** The longest block that it can code, where that is `LONG_BLOCK_BYTES` and not the usual `BLOCK_BYTES`. */
  readonly maxBlockBytes?: number;
  /** Whether its encoder learns tables from the data, which each new frame must learn and send again. */
  learnsTables?(settings: Settings): boolean;
  /** Whether decoding takes long enough to be worth a move to another thread. */
  readonly decodesSlowly?: boolean;
  /** Its bytes without a frame: the format 'raw'. */
  readonly raw?: BareFormat;
  /** Why it has no raw format, where it has none. */
  readonly noRawFormat?: string;
}
