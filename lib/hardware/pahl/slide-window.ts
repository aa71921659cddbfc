import { ShiftRegister } from '../kit/arrays.js';
import { Part } from '../kit/clock.js';
import { cellBits, type PahlSettings, startingWindow } from './settings.js';

/** The shift register of 3.1.3: one slice a module, each feeding the next older one. */
export class SlideWindow {
  /** The search modules of 5.2.2, oldest first. The single block has one. */
  readonly modules: readonly Part[];
  readonly slices: readonly ShiftRegister[];
  readonly moduleCells: number;
  readonly #start: Uint8Array | Uint16Array;

  constructor(top: Part, settings: PahlSettings) {
    const cells = settings.moduleCells ?? settings.windowSize;
    const count = settings.windowSize / cells;
    this.moduleCells = cells;
    this.#start = startingWindow(settings);
    this.modules = Array.from({ length: count }, (_, index) => (count > 1 ? new Part(top, `search${index}`) : top));
    this.slices = this.modules.map((module) => new ShiftRegister(module, 'window', cellBits(settings), cells));
    for (const [index, slice] of this.slices.entries()) slice.cells.set(this.#startOf(index));
  }

  get oldest(): number {
    return this.slices[0].first;
  }

  get newest(): number {
    return this.slices[this.slices.length - 1].last;
  }

  /** The decoders' N-input multiplexer. */
  select(position: number): number {
    return this.slices[Math.floor(position / this.moduleCells)].cells[position % this.moduleCells];
  }

  shiftForward(newest: number): void {
    const { slices } = this;
    for (let index = 0; index < slices.length; index++) {
      slices[index].shiftForward(index + 1 < slices.length ? slices[index + 1].first : newest);
    }
  }

  shiftBack(oldest: number): void {
    const { slices } = this;
    for (let index = 0; index < slices.length; index++) {
      slices[index].shiftBack(index > 0 ? slices[index - 1].last : oldest);
    }
  }

  reset(): void {
    for (const [index, slice] of this.slices.entries()) slice.preset(this.#startOf(index));
  }

  #startOf(module: number): ArrayLike<number> {
    return this.#start.subarray(module * this.moduleCells, (module + 1) * this.moduleCells);
  }
}
