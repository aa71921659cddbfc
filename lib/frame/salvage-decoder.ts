// Reads frames as decoder.ts does, but skips from damage to the next frame. It keeps each part's bytes until the part
// has held, because a torn block claims the start of whatever was appended after it.

import type { Boundary, Coder, Damage, Sink } from '../codecs/codec.js';
import { BLOCK_BYTES } from '../support/block-size.js';
import { corrupt, LatchpackError } from '../support/errors.js';
import type { Steps } from '../support/steps.js';
import type { BlockPart } from './block-head.js';
import { BlockReader } from './block-reader.js';
import type { LinkResolver } from './decoder.js';
import { FrameSearch } from './frame-search.js';
import { findHeader, type Header, MAX_HEADER_BYTES } from './header.js';
import { HeldInput, STARVED } from './held-input.js';
import { FrameScanner, type Part } from './scanner.js';

export class SalvageDecoder implements Coder {
  readonly #resolve: LinkResolver;
  readonly #blockSize: number | undefined;
  readonly #report: (damage: Damage) => void;
  readonly #input = new HeldInput();
  readonly #search: FrameSearch;
  /** One run over the whole input, which pauses whenever it needs more. */
  readonly #work: Steps = this.#salvage();
  #scanner: FrameScanner;
  #blocks: BlockReader | undefined;
  #sink!: Sink;
  /** Watches the plain bytes for headers. */
  readonly #watchingSink: Sink = {
    write: (plain) => {
      this.#sink.write(plain);
      this.#search.notePlain(plain);
    },
  };

  constructor(resolve: LinkResolver, blockSize: number | undefined, report: (damage: Damage) => void) {
    this.#resolve = resolve;
    this.#blockSize = blockSize;
    this.#report = report;
    this.#search = new FrameSearch(this.#input, blockSize);
    this.#scanner = new FrameScanner(0, blockSize);
  }

  get bytesIn(): number {
    return this.#scanner.offset;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    this.#sink = sink;
    for (let at = 0; at < input.length; at += BLOCK_BYTES) {
      this.#input.append(input.subarray(at, at + BLOCK_BYTES));
      yield* this.#advance();
    }
    this.#input.isEnded = boundary === 'end';
    if (boundary === 'end') yield* this.#advance();
  }

  *#advance(): Steps {
    for (let step = this.#work.next(); !step.done && step.value !== STARVED; step = this.#work.next()) yield;
  }

  *#salvage(): Steps {
    for (;;) {
      const fault = yield* this.#readUntilFault();
      if (!fault) return;
      const { offset } = this.#scanner;
      const { at, header } = yield* this.#search.nextFrame(this.#scanner, fault.block);
      // Input that never was frames must not pass for empty data.
      if (!header && !this.#blocks) throw fault.error;
      this.#scanner = new FrameScanner(at, this.#blockSize);
      this.#report({ offset, length: Math.max(at - offset, 0) });
      if (!header) return;
      this.#beginFrame(header);
    }
  }

  /** `block` is the one that failed, if its head was possible. */
  *#readUntilFault(): Steps<{ error: LatchpackError; block: BlockPart | undefined } | undefined> {
    const [input, scanner] = [this.#input, this.#scanner];
    for (; ; yield) {
      const bytes = input.from(scanner.offset);
      let part: Part | undefined;
      try {
        part = scanner.scan(bytes);
        // No blockSize limits tables, so a live link would wait for all that such a head claims.
        if (part?.kind === 'tables' && !this.#blocks?.takesTables) throw corrupt('impossible tables', scanner.offset);
        if (!part || part.length > bytes.length) {
          if (input.isEnded) return void scanner.checkEnding(bytes);
          yield* input.need(scanner.offset + (part?.length ?? bytes.length + 1));
          continue;
        }
        if (part.kind !== 'header') yield* this.#readBlock(part, bytes);
      } catch (error) {
        const wasDecoding = part !== undefined && part.length <= bytes.length;
        if (!(error instanceof LatchpackError) || (wasDecoding && error.code !== 'ERR_LATCHPACK_CORRUPT')) throw error;
        return {
          error,
          block: part?.kind === 'header' || (part?.kind === 'tables' && !wasDecoding) ? undefined : part,
        };
      }
      // A header that holds is no damage, so a missing dictionary or an unknown codec is still an error.
      if (part.kind === 'header') this.#beginFrame(part.header);
    }
  }

  #beginFrame(header: Header): void {
    const scanner = this.#scanner;
    this.#blocks?.release();
    this.#blocks = new BlockReader(this.#resolve(header, scanner.offset), header.check);
    this.#input.discardBefore(scanner.offset + 1);
    scanner.pass({ kind: 'header', header, length: header.length });
  }

  *#readBlock(part: BlockPart, bytes: Uint8Array): Steps {
    const [search, scanner] = [this.#search, this.#scanner];
    // Without this, a header every few bytes could have the same long block decoded again for each.
    if (search.isOverBudget && findHeader(bytes.subarray(0, part.length)).header)
      throw corrupt('a block is torn', scanner.offset);
    yield* (this.#blocks as BlockReader).read(part, bytes, scanner.offset, this.#watchingSink);
    scanner.pass(part);
    // The first bytes of a header can by chance make a torn block whole, so a search must be able to look back.
    this.#input.discardBefore(scanner.offset - MAX_HEADER_BYTES);
  }
}
