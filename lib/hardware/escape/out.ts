import { Part } from '../kit/clock.js';
import { Counter } from '../kit/register.js';

/** One to three bytes, the first of them highest. */
export interface EscapeToken {
  readonly size: number;
  readonly bytes: number;
}

/** Out. It writes a whole token in one clock, and moves SSC past what that stands for. */
export class Out extends Part {
  readonly ssc: Counter = new Counter(this, 'SSC');
  readonly clocks: Counter = new Counter(this, 'clocks');

  write(ram3: number, maxIndex: number, maxEnum: number, escapeByte: number): EscapeToken {
    this.clocks.add(1);
    this.ssc.add(maxIndex === 0 ? 1 : maxEnum);
    if (maxIndex === 0) return ram3 === escapeByte ? { size: 2, bytes: ram3 * 0x101 } : { size: 1, bytes: ram3 };
    const distance = maxIndex >= escapeByte ? maxIndex + 1 : maxIndex;
    return { size: 3, bytes: (escapeByte << 16) | (distance << 8) | maxEnum };
  }
}
