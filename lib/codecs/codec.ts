// What a codec is to the rest of the package. Everything here is synchronous and knows only bytes.
import type { OptionReader } from '../support/option-reader.js';
import type { Steps } from '../support/steps.js';
import type { CircuitMonitor } from './circuit-monitor.js';

/** Takes a coder's output. */
export interface Sink {
  /** Copies the pieces at once, as one chunk, and runs none of the user's code. */
  write(...pieces: Uint8Array[]): void;
  /** A hint that this many more bytes will follow. */
  readonly expect?: ((bytes: number) => void) | undefined;
}

/** What follows an input: more of the same, a point up to which all must be decodable, or nothing. */
export type Boundary = 'more' | 'flush' | 'end';

/** One direction of one format, for one stream. */
export interface Coder {
  /** Input consumed so far. */
  readonly bytesIn: number;
  /** Keeps no reference to `input` once the steps are done. */
  code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps;
}

/** The frame's limit on a block's plain bytes. */
export const BLOCK_BYTES: number = 65536;

/** Codes a frame's blocks, in order. A result may be a view of the kernels' memory. */
export interface BlockEncoder {
  /** Sees each block first, and may give new tables for it and those after it. */
  updateTables?(plain: Uint8Array): Steps<Uint8Array | undefined>;
  /** Gives undefined if the payload would be longer than `limit`. The block is then stored. */
  encode(plain: Uint8Array, limit: number): Steps<Uint8Array | undefined>;
}

export interface BlockDecoder {
  /** Gives undefined unless the payload is a valid one for exactly `plainBytes` bytes. */
  decode(payload: Uint8Array, plainBytes: number): Steps<Uint8Array | undefined>;
  /** Does with a stored block what the encoder did. */
  noteStored(plain: Uint8Array): Steps;
  /** Takes what `updateTables` gave. False if the bytes are not valid tables. */
  loadTables?(tables: Uint8Array): boolean;
}

/** A codec with its settings, as one link of a frame's chain. */
export interface Link {
  readonly codec: Codec;
  /** What the header records. */
  readonly parameters: readonly number[];
  /** The dictionary or tables that both ends must have. The header records their hash. */
  readonly shared: Uint8Array | undefined;
  readonly windowBytes: number;
  /**
   * The same engine with a header's parameters, and with the shared data only if the header used any.
   * Gives undefined for parameters that no encoder writes.
   */
  adopt(parameters: readonly number[], usesShared: boolean): Link | undefined;
  blockEncoder(): BlockEncoder;
  blockDecoder(): BlockDecoder;
}

/** A codec with its settings, in a format other than the frame. */
export interface BareFormat {
  readonly canFlush: boolean;
  encoder(): Coder;
  decoder(): Coder;
}

export type Direction = 'encode' | 'decode';

/** What one stream tells its codecs. */
export interface Context {
  readonly direction: Direction;
  readonly monitor: CircuitMonitor;
}

export interface Codec {
  readonly name: string;
  /** Its number in a frame's header. */
  readonly id: number;
  /** A header leaves out the trailing parameters that equal these. They belong to the format. */
  readonly usualParameters: readonly number[];
  /** What its shared data, if it can have any, is called in a message. */
  readonly sharedName?: string;
  /** The values of `format` besides 'frame'. */
  readonly bareFormats: readonly string[];
  /** Reads and checks its options, for a frame. */
  link(options: OptionReader, context: Context): Link;
  /** Reads and checks its options, for one of `bareFormats`. */
  bare?(options: OptionReader, context: Context, format: string): BareFormat;
}
