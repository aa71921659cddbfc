import { Row } from '../kit/arrays.js';
import type { SlideWindow } from './slide-window.js';

/**
 * One cell1 per window byte, and the all-match cell over them. The window moves as the input does,
 * so a cell compares at one distance for a whole search.
 */
export class Cell1Row {
  /** For each module, whether each cell has met a mismatch in this search. */
  readonly decided: readonly Row[];
  readonly #window: SlideWindow;

  constructor(window: SlideWindow) {
    this.#window = window;
    this.decided = window.modules.map((module) => new Row(module, 'cell1', 1, window.moduleCells));
  }

  clear(): void {
    for (const row of this.decided) row.drive().fill(0);
  }

  /** Compares every cell with `head`. Returns the all-match cell's output: whether no cell matches any more. */
  compare(head: number): boolean {
    let allDecided = 1;
    for (let module = 0; module < this.decided.length; module++) {
      const bytes = this.#window.slices[module].cells;
      const before = this.decided[module].cells;
      const after = this.decided[module].drive();
      for (let cell = 0; cell < after.length; cell++) {
        // The carry out of the sum is 1 unless the bytes are equal, which spares a branch on the data.
        const decided = before[cell] | (((bytes[cell] ^ head) + 0x1ff) >> 9);
        after[cell] = decided;
        allDecided &= decided;
      }
    }
    return allDecided === 1;
  }
}
