import { BlockCutter } from '../codecs/block-cutter.js';
import { type BlockRunner, type BlockWork, LocalRunner } from '../codecs/block-runner.js';
import type { Boundary, Coder, Finding, Sink } from '../codecs/codec.js';
import { type Link, windowBytesOf } from '../codecs/link.js';
import type { Steps } from '../support/steps.js';
import type { BlockRules } from './block-head.js';
import { BlockWriter } from './block-writer.js';
import { type CodedBlock, encodingWork } from './chain-encoder.js';
import { type WrittenHeader, writeHeader } from './header.js';
import type { StreamLink } from './stream-cursor.js';

/** On JSON, learning the pair tables again cost up to 5% in frames of 1 MiB. */
const LEARNING_FRAME_BYTES = 2 ** 23;

/**
 * The plain bytes in each frame of a file, unless its writer chooses. A new frame loses the history, and a longer
 * window takes longer to fill but gains less from each byte. So the size doubles for every fourfold window, from
 * 1 MiB at 8 KiB. On source code and on a program, that cost at most 0.3% for windows of 8 KiB to 512 KiB.
 */
export function fileFrameBytes(links: readonly Link[]): number {
  const windowBytes = Math.max(2 ** 13, ...links.map(windowBytesOf));
  const forWindow = 2 ** (20 + Math.ceil(Math.log2(windowBytes / 2 ** 13) / 2));
  const learns = links.some(({ format, settings }) => format.learnsTables?.(settings));
  return Math.max(forWindow, learns ? LEARNING_FRAME_BYTES : 0);
}

interface FrameLayout extends BlockRules {
  /** The most plain bytes in a frame. */
  readonly frameBytes: number;
  /** Hears what the codec found in each block. */
  readonly onFindings?: ((findings: readonly Finding[]) => void) | undefined;
}

/** Cuts its input into blocks and frames, and writes them as one stream. */
export class FrameEncoder implements Coder {
  readonly layout: FrameLayout;
  readonly #cutter: BlockCutter;
  readonly #work: BlockWork<CodedBlock>;
  readonly #runner: BlockRunner<CodedBlock>;
  readonly #header: WrittenHeader;
  #writer!: BlockWriter;
  #bytesInFrame = 0;

  constructor(links: readonly Link[], layout: FrameLayout, runner: BlockRunner<CodedBlock> = new LocalRunner()) {
    this.layout = layout;
    this.#cutter = new BlockCutter(layout.blockBytes, layout.frameBytes);
    this.#work = encodingWork(links);
    this.#runner = runner;
    this.#header = writeHeader(links, layout);
    this.restart(undefined);
  }

  get bytesIn(): number {
    return this.#cutter.bytesIn;
  }

  /** After the end, the link with which another frame would continue the stream. */
  get link(): StreamLink | undefined {
    return this.#writer.link;
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    this.#runner.expect?.(input.length);
    yield* this.#cutter.cut(input, boundary, (block) => this.addBlock(block, sink));
    yield* this.#runner.settle(boundary);
    if (boundary === 'end') this.#writer.end(sink);
  }

  /** Forgets the frame so far, and begins one that continues the given stream, or else a new one. */
  restart(follows: StreamLink | undefined): void {
    this.#writer = new BlockWriter(this.layout.hasChecksums);
    this.#writer.beginFrame(this.#header, follows);
    this.#beginRun();
  }

  /** Codes one block. A full frame ends only here, because its end mark must say whether more follows. */
  addBlock(block: Uint8Array, sink: Sink, hasNotice = false): Steps {
    const beginsFrame = this.#bytesInFrame + block.length > this.layout.frameBytes;
    if (beginsFrame) this.#beginRun();
    this.#bytesInFrame += block.length;
    return this.#runner.add(block, (coded, plain) => {
      if (beginsFrame) this.#writer.nextFrame(this.#header);
      if (coded.findings) this.layout.onFindings?.(coded.findings);
      this.#writer.write(coded, plain, sink, hasNotice);
    });
  }

  #beginRun(): void {
    this.#bytesInFrame = 0;
    this.#runner.begin(this.#work);
  }
}
