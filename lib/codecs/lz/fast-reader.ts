import { type Kernels, kernels } from '../../kernels/instance.js';
import { loadWindow } from '../../kernels/lz-parser.js';
import type { Steps } from '../../support/steps.js';
import type { Window } from '../../support/window.js';
import { WindowCoder } from '../window-coder.js';
import type { Reading, TokenFormat, TokenReader } from './token-format.js';

const BIT_PACKED: readonly string[] = ['Arduino', 'Heatshrink', 'Lz77', 'Lzss'];

export class FastReader extends WindowCoder<Window> implements TokenReader {
  readonly isBitPacked: boolean;
  readonly #kernels: Kernels = kernels();
  readonly #format: TokenFormat;
  #plainBytes = 0;

  constructor(window: Window, format: TokenFormat) {
    super(window);
    this.isBitPacked = BIT_PACKED.includes(format.code);
    this.#format = format;
  }

  *read(bytes: Uint8Array, carry: number, wanted: number, limit: number): Steps<Reading> {
    const { call, memory, packed, plain, status } = this.#kernels;
    const { code, rules, positionAt } = this.#format;
    memory.set(bytes, packed);
    loadWindow(this.#kernels, this.window, rules, 0);
    this.#format.prepare?.(call);
    const produced = call[`read${code}`](bytes.length, carry, positionAt?.(this.#plainBytes) ?? 0, wanted, limit);
    const output = memory.subarray(plain, plain + produced);
    this.window.append(output);
    this.#plainBytes += produced;
    return { output, doneBytes: status[0], carry: status[1], fault: status[2] };
  }

  *noteStored(plain: Uint8Array): Steps {
    this.window.append(plain);
  }
}
