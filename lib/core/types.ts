// The options and results that users see. docs/api.md is their manual.
import type { BytesLike } from '../support/bytes.js';

/** How much has been coded so far. */
export interface Stats {
  /** Input consumed. For a decoder that stopped at `size`, this is where the packed data ended. */
  readonly bytesIn: number;
  readonly bytesOut: number;
}

/** A one-shot call's result with `info: true`. */
export interface Info<Bytes> {
  readonly buffer: Bytes;
  readonly stats: Stats;
}

/** The settings of LZSS. */
export interface LzssSettings {
  /** N, the bytes that a match can reach back: a power of two from 4 to 65536. Default 8192. */
  windowSize?: number | undefined;
  /** M, the longest match: 2 to 4096. Default 256. */
  lookahead?: number | undefined;
  /** T: only a longer match is worth a pointer. 1 to M − 1. Default 2. */
  threshold?: number | undefined;
  /** The byte that the window starts full of. Default 0. */
  fill?: number | undefined;
  /** Its tail is the newest part of the starting window. The decoder needs the same one. */
  dictionary?: BytesLike | undefined;
  /** 1 to 9. The default, 6, is the circuit's own parse; lower is quicker, higher is smaller. */
  level?: number | undefined;
  engine?: 'fast' | undefined;
}

/** Options of every encoder. */
export interface FormatOptions {
  /** A self-describing, checksummed frame (the default), or the circuit's bare output. */
  format?: 'frame' | 'raw' | undefined;
  /** Whether a frame's blocks carry checksums. Default true. A decoder verifies any that it finds. */
  checksum?: boolean | undefined;
}

/** Options of every decoder. */
export interface DecoderLimits {
  /** Output past this is an error. Default: none for streams, 1 GiB for one-shot calls. */
  maxOutputLength?: number | undefined;
  /** A frame with a larger window is refused. Default 4 MiB. */
  maxWindowSize?: number | undefined;
  /** Lets input that is cut short end normally, after all that could be verified. Default false. */
  partial?: boolean | undefined;
}

/** Options of the LZSS encoder. */
export interface LzssOptions extends LzssSettings, FormatOptions {
  codec?: 'lzss' | undefined;
  /** The plain size, without a frame. An encoder checks it; a decoder stops there and ignores the rest. */
  size?: number | undefined;
}

/** One link of a chain. */
export type LinkOptions = { codec?: 'lzss' | undefined } & LzssSettings;

/** Up to 8 codecs in one frame, applied first to last. */
export interface ChainOptions extends Pick<FormatOptions, 'checksum'> {
  chain: readonly LinkOptions[];
  format?: 'frame' | undefined;
}

/** Options of any encoder. */
export type EncoderOptions = LzssOptions | ChainOptions;

/** Options of any decoder: its encoder's, and limits. */
export type DecoderOptions = EncoderOptions & DecoderLimits;

/** A one-shot call. It gives bytes, or with `info: true` the bytes and their stats. */
export interface SyncCall<Options, Bytes> {
  (data: BytesLike, options: Options & { info: true }): Info<Bytes>;
  (data: BytesLike, options?: (Options & { info?: false | undefined }) | readonly LinkOptions[]): Bytes;
  (data: BytesLike, options: Options & { info?: boolean | undefined }): Bytes | Info<Bytes>;
}

type Abortable<Options> = Options & { signal?: AbortSignal | undefined };

/** A one-shot call that gives a promise. */
export interface AsyncCall<Options, Bytes> {
  (data: BytesLike, options: Abortable<Options> & { info: true }): Promise<Info<Bytes>>;
  (
    data: BytesLike,
    options?: (Abortable<Options> & { info?: false | undefined }) | readonly LinkOptions[],
  ): Promise<Bytes>;
  (data: BytesLike, options: Abortable<Options> & { info?: boolean | undefined }): Promise<Bytes | Info<Bytes>>;
}
