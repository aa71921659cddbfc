import type { KernelExports } from '../../kernels/exports.js';
import { kernels } from '../../kernels/instance.js';
import { loadWindow, type MatchRules } from '../../kernels/lz-parser.js';
import type { Steps } from '../../support/steps.js';
import { Window } from '../../support/window.js';
import type { BlockCoder, BlockWork } from '../block-runner.js';
import { shortStretch } from '../lz/settings.js';
import { WindowCoder } from '../window-coder.js';
import { MAX_LENGTH, MIN_LENGTH, WINDOW_BYTES } from './wrapper.js';

const RULES: MatchRules = { minDistance: 1, minLength: MIN_LENGTH, maxLength: MAX_LENGTH };

/** For levels 1 to 9. Each kernel explains its settings. */
const PARSERS: readonly ((call: KernelExports, end: number) => unknown)[] = [
  (call, end) => call.parseQuickest(end, 5),
  (call) => call.parseDeflateLazily(1, 2, 1),
  (call) => call.parseDeflateLazily(1, 3, 2),
  (call) => call.parseDeflateLazily(2, 5, 2),
  (call) => call.parseDeflateLazily(2, 9, 3),
  (call) => call.parseDeflateLazily(2, 14, 4),
  (call) => call.parseDeflateLazily(4, 48, 6),
  (call) => call.parseDeflateCheaply(2, 16, 24, 1),
  (call) => call.parseDeflateCheaply(6, 32, 56, 2),
];

/** One or more blocks of RFC 1951. */
export interface Deflated {
  /** They end in the empty stored block of a sync flush, so that others can follow them as they are. */
  readonly bytes: Uint8Array;
  /** To end the stream here, keep only this many bytes, and set the bit that marks the last block. */
  readonly endingBytes: number;
  readonly lastBlockBit: number;
}

/** Codes up to 64 KiB at a time. It keeps nothing but the 32 KiB before them, so any thread can code any part. */
class DeflateBlockCoder extends WindowCoder<Window> implements BlockCoder<Deflated> {
  loaded: Uint8Array | undefined;
  readonly #kernels = kernels();
  readonly #level: number;

  constructor(level: number, dictionary: Uint8Array | undefined) {
    super(new Window(WINDOW_BYTES, undefined, dictionary));
    this.#level = level;
  }

  *code(block: Uint8Array): Steps<Deflated> {
    const { call, memory, packed, plain, status, text } = this.#kernels;
    memory.set(block, plain);
    loadWindow(this.#kernels, this.window, RULES, block.length);
    // Level 1 spends half its time on its index. Leaving out the older history makes it 8% quicker and 0.3% larger.
    const start = plain - text;
    if (this.#level === 1)
      call.setText(start - Math.min(this.window.storedBytes, WINDOW_BYTES / 2), start + block.length);
    PARSERS[this.#level - 1](call, start + block.length);
    const bytes = memory.subarray(packed, packed + call.writeDeflateBlocks());
    this.window.append(block);
    this.loaded = memory.subarray(plain, plain + block.length);
    return { bytes, endingBytes: status[0], lastBlockBit: status[1] };
  }
}

export interface DeflateRecipe {
  readonly kind: 'deflate';
  readonly level: number;
}

export function deflateWork(level: number, dictionary?: Uint8Array): BlockWork<Deflated> {
  return {
    start: () => new DeflateBlockCoder(level, dictionary),
    windowBytes: WINDOW_BYTES,
    stretchBytes: shortStretch(),
    keepsOnlyWindow: true,
    recipe: (): DeflateRecipe => ({ kind: 'deflate', level }),
  };
}
