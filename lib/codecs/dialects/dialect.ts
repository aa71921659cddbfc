import type { TokenCode } from '../../kernels/exports.js';
import type { Prices } from '../../kernels/lz-parser.js';
import type { Option, OptionReader } from '../../support/option-reader.js';

/** What else a header says, for `latchpack -l`. */
export type Fields = Readonly<Record<string, string | number>>;

/** What a header says. */
export interface Declared {
  readonly size: number;
  /** For a variant whose ring starts elsewhere. */
  readonly ringStart?: number;
  readonly fields?: Fields;
}

export interface DialectHeader {
  write(size: number): Uint8Array;
  /** Undefined while `bytes` are less than a header. `isAll` says that no more will come. */
  read(bytes: Uint8Array, isAll: boolean): Declared | undefined;
  /** Whether a last match may pass the declared size, and is then cut. */
  readonly allowsOverrun?: boolean;
}

/** What a container's header says of the stream after it. */
export interface Contents {
  readonly packedBytes: number;
  /** The plain size, where the header has it. */
  readonly size?: number;
  readonly checksum: {
    readonly name: string;
    readonly covers: 'plain' | 'packed';
    readonly first: number;
    readonly expected: number;
    add(bytes: Uint8Array, before: number): number;
  };
  readonly fields?: Fields;
}

/** A header that a dialect's files may have or lack. */
export interface Container {
  readonly name: string;
  /** The dialect inside it. */
  readonly format: string;
  readonly headerBytes: number;
  /** Whether other data may follow the stream. */
  readonly allowsMore: boolean;
  /** Whether a file with this start is one. Undefined while that depends on more bytes. */
  begins(start: Uint8Array): boolean | undefined;
  read(header: Uint8Array): Contents;
}

/** Someone else's LZSS format, with its options applied. */
export interface Dialect {
  readonly code: TokenCode;
  readonly windowSize: number;
  /** The byte that stands before the start, if a match may reach there. */
  readonly fill?: number;
  /** The slot of the first byte, where matches are named by their place in a ring. */
  readonly ringStart?: number;
  readonly minLength: number;
  /** The bits of a match, by length. The last band ends at the greatest length. */
  readonly matchBands: Prices['matchBands'];
  /** Where the original decoders take less than the format can say, the encoder keeps within these. */
  readonly safe?: {
    readonly minDistance?: number;
    readonly maxDistance?: number;
    readonly maxLength?: number;
    /** Whether no match may reach before the start. */
    readonly avoidsFill?: boolean;
  };
  readonly header?: DialectHeader;
  readonly padTo?: number;
}

/** A dialect before its options are known. */
export interface Description {
  readonly name: string;
  /** Its own options, besides `level` and `size`. */
  readonly options: readonly Option[];
  read(options: OptionReader): Dialect;
}
