// The results that users see, and the calls that give them.
import type { BytesLike } from '../support/bytes.js';
import type { LinkOptions } from './options.js';

/** How much has been coded so far. All but the first three come from the hardware engine. */
export interface Stats {
  /** Input consumed. For a decoder that stopped at a size, this is where the packed data ended. */
  readonly bytesIn: number;
  readonly bytesOut: number;
  /** With `salvage`: the input that was skipped. */
  readonly bytesSkipped?: number;
  /** The clocks of all the stream's circuits, but for the pair codec's framing. */
  readonly cycles?: number;
  /** pair: each stage's hits for each look-up, or in a decoder its codes for each symbol. */
  readonly hitRates?: readonly number[];
  /** Raw pair blocks: the clocks in which the encoder's framer sends. */
  readonly framerCycles?: number;
  /** Raw pair blocks: the clocks in which the decoder's header parser fills the buffers. */
  readonly parserCycles?: number;
  /** range and lzRange: clocks in which a symbol waited for its coder. */
  readonly stalls?: number;
  /** range and lzRange: the most entries that the index queue has held. */
  readonly maxIndexQueueDepth?: number;
  /** range and lzRange: the most digits that any data queue has held. */
  readonly maxDataQueueDepth?: number;
  /** The escapeLz encoder: the share of `cycles` that Mem took. */
  readonly memCycles?: number;
  /** The escapeLz encoder: the share of `cycles` that Loop took. */
  readonly loopCycles?: number;
  /** The escapeLz encoder: the share of `cycles` that Out took. */
  readonly outCycles?: number;
}

/** A one-shot call's result with `info: true`. */
export interface Info<Bytes> {
  readonly buffer: Bytes;
  readonly stats: Stats;
}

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
