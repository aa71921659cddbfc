// The escape-LZ encoder, with the thesis's names for its signals. SSC is the position that is being coded.
//
//   input ──▶ Mem ── ram1, ram2 ──▶ Loop ── MaxIndex, MaxEnum ──▶ Out ──▶ 1 to 3 bytes
//              ▲ ◀── Index, EqualNum ─┘                            │
//              └────────────────────── SSC ────────────────────────┘
//
// Loop's states are the thesis's `equal` (0) and `equal_break` (1).
import { BYTE_INPUT, type ByteInput, Circuit, requireFields } from '../kit/circuit.js';
import { readCircuitOptions } from '../kit/options.js';
import { wire } from '../kit/register.js';
import { Loop } from './loop.js';
import { Mem } from './mem.js';
import { type EscapeToken, Out } from './out.js';
import { type EscapeCircuitOptions, type EscapeSettings, readEscapeSettings } from './settings.js';

/** The escape-LZ encoder: the thesis's top module, which wires Mem, Loop and Out together. Each clock is one module's. */
export class EscapeEncoder extends Circuit<ByteInput, EscapeToken> {
  readonly #settings: EscapeSettings;
  readonly #mem = new Mem(this.top, 'mem');
  readonly #loop = new Loop(this.top, 'loop');
  readonly #out = new Out(this.top, 'out');
  readonly #compStart = wire(this.#mem, 'Comp_Start', 1, () => Number(!this.inputReady));
  readonly #ram1 = wire(this.#mem, 'ram1', 8, () => this.#ahead(this.#loop.equalNum.value));
  readonly #ram2 = wire(this.#mem, 'ram2', 8, () => this.#ahead(this.#loop.equalNum.value - this.#loop.index.value));
  readonly #ram3 = wire(this.#mem, 'ram3', 8, () => this.#ahead(0));

  constructor(options?: EscapeCircuitOptions) {
    super('escape_lz_encoder', BYTE_INPUT, { size: 2, bytes: 24 });
    this.#settings = readCircuitOptions(options, readEscapeSettings);
    Object.assign(this.totals, {
      memCycles: this.#mem.clocks,
      loopCycles: this.#loop.clocks,
      outCycles: this.#out.clocks,
    });
  }

  get inputReady(): boolean {
    return !this.#mem.compStart(this.#out.ssc.value, this.#settings.windowSize);
  }

  get idle(): boolean {
    return this.#out.ssc.value === this.#mem.srcSize.value;
  }

  /** @internal */
  protected evaluate(input: ByteInput | undefined): EscapeToken | undefined {
    if (input) {
      requireFields(input, 'byte');
      this.#mem.load(input);
    }
    if (!this.#compStart()) return undefined;
    const loop = this.#loop;
    const ssc = this.#out.ssc.value;
    const reach = Math.min(this.#settings.windowSize, ssc);
    if (!loop.isFinished(reach)) {
      loop.search(this.#ram1(), this.#ram2(), reach, this.#mem.srcSize.value - ssc);
      return undefined;
    }
    loop.restart();
    return this.#out.write(this.#ram3(), loop.maxIndex.value, loop.maxEnum.value, this.#settings.escapeByte);
  }

  #ahead(offset: number): number {
    return this.#mem.at(this.#out.ssc.value + offset);
  }
}
