import { PartGatherer } from '../codecs/part-gatherer.js';
import type { Steps } from '../support/steps.js';
import { FrameScanner, type Part } from './scanner.js';

/** Takes a whole part, which starts at `offset` in the input. `bytes` begin with it, and may go on past it. */
type PartTaker = (part: Part, bytes: Uint8Array, offset: number) => Steps;

// V8 would build a new prototype at each call for a generator written inline, which takes microseconds.
function* readPart(scanner: FrameScanner, bytes: Uint8Array, take: PartTaker): Steps<number> {
  const part = scanner.scan(bytes);
  if (!part) return bytes.length + 1;
  if (part.length <= bytes.length) {
    yield* take(part, bytes, scanner.offset);
    scanner.pass(part);
  }
  return part.length;
}

/** Hands on the parts of frames whole, however the input is chunked. */
export class PartStream {
  readonly scanner: FrameScanner = new FrameScanner();
  readonly #gatherer = new PartGatherer();

  feed(input: Uint8Array, take: PartTaker): Steps {
    return this.#gatherer.feed(input, (bytes) => readPart(this.scanner, bytes, take));
  }

  /** Throws unless the input may end here. */
  end(): void {
    this.scanner.checkEnding(this.#gatherer.rest);
  }
}
