import type { Steps } from '../../support/steps.js';
import { BlockCutter } from '../block-cutter.js';
import { type BlockRunner, LocalRunner } from '../block-runner.js';
import { BLOCK_BYTES, type Boundary, type Coder, type Sink } from '../codec.js';
import { type Deflated, deflateWork } from './block-coder.js';
import type { StreamWriter } from './stream-writer.js';

const EMPTY_LAST_BLOCK = new Uint8Array([3, 0]);
const EMPTY_STORED_BLOCK = new Uint8Array([0, 0, 0, 0xff, 0xff]);

/** The encoder of levels 1 to 9. Every 64 KiB ends as a flush does, so a flush only has to cut the input. */
export class PricedEncoder implements Coder {
  readonly #cutter = new BlockCutter();
  readonly #runner: BlockRunner<Deflated>;
  readonly #writer: StreamWriter;
  #lastWritten: 'nothing' | 'flush' | 'end' = 'nothing';

  constructor(
    writer: StreamWriter,
    level: number,
    dictionary: Uint8Array | undefined,
    runner: BlockRunner<Deflated> = new LocalRunner(),
  ) {
    this.#writer = writer;
    this.#runner = runner;
    runner.begin(deflateWork(level, dictionary));
  }

  get bytesIn(): number {
    return this.#cutter.bytesIn;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    this.#runner.expect?.(input.length);
    yield* this.#cutter.cut(input, boundary, (block) => this.#add(block, boundary, sink));
    yield* this.#runner.settle(boundary);
    if (boundary === 'end' && this.#lastWritten !== 'end') this.#write(EMPTY_LAST_BLOCK, true, sink);
    if (boundary === 'flush' && this.#lastWritten === 'nothing') this.#write(EMPTY_STORED_BLOCK, false, sink);
  }

  #add(block: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    // A full block is never marked as the last, because whether that is known yet depends on the chunks.
    const isLast = boundary === 'end' && block.length < BLOCK_BYTES;
    return this.#runner.add(block, ({ bytes, endingBytes, lastBlockBit }, plain) => {
      this.#writer.tally.add(plain);
      if (isLast) bytes[lastBlockBit >> 3] |= 1 << (lastBlockBit & 7);
      this.#write(isLast ? bytes.subarray(0, endingBytes) : bytes, isLast, sink);
    });
  }

  #write(coded: Uint8Array, isLast: boolean, sink: Sink): void {
    this.#lastWritten = isLast ? 'end' : 'flush';
    this.#writer.write(coded, isLast, sink);
  }
}
