import type { Boundary, Coder, Sink } from '../codecs/codec.js';
import type { Link } from '../codecs/link.js';
import { PartGatherer } from '../codecs/part-gatherer.js';
import type { Steps } from '../support/steps.js';
import { parseBlock } from './block-head.js';
import { BlockReader } from './block-reader.js';
import type { Header } from './header.js';
import { claimedSize, FrameScanner } from './scanner.js';

const END_MARK_BYTES = 6;

/** Gives the links that undo a frame, or throws why there are none. */
export type LinkResolver = (header: Header, offset: number) => readonly Link[];

/** Reads a frame's blocks as a `BlockReader` does, but may hand their bytes on later. */
export interface DeferredReader extends Pick<BlockReader, 'read'> {
  /** Call after each input, which ends at `offset`. After a flush or the end, nothing is left to hand on. */
  settle(boundary: Boundary, offset?: number): Steps;
}

/** Gives a reader for a frame that is worth other threads. Its first block stands at `offset`. */
export type Offload = (links: readonly Link[], header: Header, offset: number) => DeferredReader | undefined;

export interface FrameRules {
  /** The caller's limit on a block's plain bytes. */
  readonly blockSize: number | undefined;
  /** Whether the caller will forgive a cut, so that damage must not pass for one. */
  readonly isPartial: boolean;
  readonly startOffset?: number | undefined;
  readonly offload?: Offload | undefined;
}

/** Reads frames that follow one another. */
export class FrameDecoder implements Coder {
  readonly #resolve: LinkResolver;
  readonly #rules: FrameRules;
  readonly #gatherer = new PartGatherer();
  readonly #scanner: FrameScanner;
  #blocks!: Pick<BlockReader, 'read'>;
  /** Set while the frame's blocks go to other threads. */
  #deferred: DeferredReader | undefined;

  constructor(resolve: LinkResolver, rules: FrameRules) {
    this.#resolve = resolve;
    this.#rules = rules;
    this.#scanner = new FrameScanner(rules.startOffset, rules.blockSize);
  }

  get bytesIn(): number {
    return this.#scanner.offset;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    const gatherer = this.#gatherer;
    try {
      yield* gatherer.feed(input, (bytes) => this.#readPart(bytes, sink));
      if (boundary === 'end') {
        if (this.#rules.isPartial) this.#scanner.checkOnlyCut(gatherer.rest);
        this.#scanner.checkEnding(gatherer.rest);
      }
    } catch (error) {
      // The blocks before the fault come first, and one of them may hold an earlier fault.
      if (this.#deferred) yield* this.#deferred.settle('flush');
      throw error;
    }
    if (this.#deferred) yield* this.#deferred.settle(boundary, this.bytesIn + gatherer.rest.length);
  }

  *#readPart(bytes: Uint8Array, sink: Sink): Steps<number> {
    const part = this.#scanner.scan(bytes);
    if (!part || part.length > bytes.length) return part?.length ?? bytes.length + 1;
    if (part.kind === 'header') yield* this.#beginFrame(part.header, bytes, sink);
    else yield* this.#blocks.read(part, bytes, this.bytesIn, sink);
    this.#scanner.pass(part);
    return part.length;
  }

  *#beginFrame(header: Header, bytes: Uint8Array, sink: Sink): Steps {
    const offset = this.bytesIn;
    const links = this.#resolve(header, offset);
    const deferred = this.#rules.offload?.(links, header, offset + header.length);
    if (this.#deferred && !deferred) yield* this.#deferred.settle('flush');
    this.#deferred = deferred;
    this.#blocks = deferred ?? new BlockReader(links, header.check);
    if (!sink.expect || offset > 0) return;
    // For a single block the hint would gain nothing, and cost a tenth of a short call.
    const first = parseBlock(bytes.subarray(header.length), header);
    if (typeof first === 'object' && header.length + first.length + END_MARK_BYTES < bytes.length)
      sink.expect(yield* claimedSize(bytes));
  }
}
