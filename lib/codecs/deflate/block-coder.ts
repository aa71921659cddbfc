// Codes up to 64 KiB at a time. It keeps nothing but the window before them, so any thread can code any part.
import { kernels } from '../../kernels/instance.js';
import type { Steps } from '../../support/steps.js';
import { Window } from '../../support/window.js';
import type { BlockCoder, BlockWork } from '../block-runner.js';
import { WindowCoder } from '../window-coder.js';
import { MAX_LENGTH, MIN_LENGTH, WRAPPERS, type Wrapper } from './wrapper.js';

/** zlib's numbers for its strategies. The default one is 0. */
const Z_FILTERED = 1;
export const Z_HUFFMAN_ONLY: number = 2;
const Z_RLE = 3;
export const Z_FIXED: number = 4;

/** As in zlib, Z_FILTERED leaves shorter repeats to the Huffman codes. */
const LEAST_FILTERED_LENGTH = 6;
/** A level above this one also tries each level down to it and keeps the shortest, so it is never larger than those. */
const FIRST_TRIED_LEVEL = 6;
/** A fresh coder costs nothing more than any block does, so a stretch need only be worth a message to a thread. */
const STRETCH_BYTES = 2 ** 20;

export interface Tuning {
  readonly level: number;
  readonly strategy: number;
  readonly windowSize: number;
}

/** One or more blocks of RFC 1951. */
interface Blocks {
  /** They end in the empty stored block of a sync flush, so that others can follow them as they are. */
  readonly bytes: Uint8Array;
  /** To end the stream here, keep only this many bytes, and set the bit that marks the last block. */
  readonly endingBytes: number;
  readonly lastBlockBit: number;
}

export interface Deflated extends Blocks {
  /** Of these plain bytes alone, so that the calling thread need not read them again. */
  readonly checksum: number;
}

class DeflateBlockCoder extends WindowCoder<Window> implements BlockCoder<Deflated> {
  readonly #kernels = kernels();
  readonly #wrapper: Wrapper;
  readonly #tuning: Tuning;

  constructor(wrapper: Wrapper, tuning: Tuning, dictionary: Uint8Array | undefined) {
    super(new Window(tuning.windowSize, undefined, dictionary));
    this.#wrapper = wrapper;
    this.#tuning = tuning;
  }

  *code(block: Uint8Array): Steps<Deflated> {
    const { call, memory, plain, text } = this.#kernels;
    const { strategy, windowSize } = this.#tuning;
    memory.set(block, plain);
    call.setMatchRules(1, windowSize, strategy === Z_FILTERED ? LEAST_FILTERED_LENGTH : MIN_LENGTH, MAX_LENGTH);
    call.setText(this.window.copyTo(memory, plain) - text, plain - text + block.length);
    const loaded = memory.subarray(plain, plain + block.length);
    this.window.append(loaded);
    const { bytes, endingBytes, lastBlockBit } = this.#deflate();
    return { bytes, endingBytes, lastBlockBit, checksum: this.#wrapper.checksum(loaded, undefined) };
  }

  #deflate(): Blocks {
    const { level, strategy } = this.#tuning;
    if (strategy !== Z_HUFFMAN_ONLY && strategy !== Z_RLE) return this.#shortestUpTo(level);
    this.#kernels.call.parseDeflateRuns(Number(strategy === Z_RLE));
    return this.#write();
  }

  #shortestUpTo(level: number): Blocks {
    const below = level > FIRST_TRIED_LEVEL ? this.#shortestUpTo(level - 1) : undefined;
    // The next try overwrites the kernels' memory.
    const kept = below && { ...below, bytes: below.bytes.slice() };
    this.#kernels.call.parseDeflate(level);
    const own = this.#write();
    return kept && kept.bytes.length < own.bytes.length ? kept : own;
  }

  #write(): Blocks {
    const { call, memory, packed, status } = this.#kernels;
    const length = call.writeDeflateBlocks(Number(this.#tuning.strategy === Z_FIXED));
    return { bytes: memory.subarray(packed, packed + length), endingBytes: status[0], lastBlockBit: status[1] };
  }
}

export interface DeflateRecipe extends Tuning {
  readonly kind: 'deflate';
  /** The wrapper's name. */
  readonly format: string;
}

export function deflateWork(recipe: DeflateRecipe, dictionary?: Uint8Array): BlockWork<Deflated> {
  const wrapper = WRAPPERS.find(({ name }) => name === recipe.format) as Wrapper;
  return {
    start: () => new DeflateBlockCoder(wrapper, recipe, dictionary),
    windowBytes: recipe.windowSize,
    stretchBytes: STRETCH_BYTES,
    keepsOnlyWindow: true,
    recipe: () => recipe,
  };
}
