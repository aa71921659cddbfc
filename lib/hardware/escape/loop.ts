import { Part } from '../kit/clock.js';
import { Counter, Register } from '../kit/register.js';
import { MIN_LENGTH } from './settings.js';

const EQUAL = 0;
const EQUAL_BREAK = 1;

/** Loop. It tries one distance after another, nearest first, and compares one byte a clock. */
export class Loop extends Part {
  readonly state: Register = new Register(this, 'state', 2, EQUAL);
  readonly equalNum: Register = new Register(this, 'EqualNum', 8);
  readonly index: Register = new Register(this, 'Index', 8, 1);
  readonly maxEnum: Register = new Register(this, 'MaxEnum', 8);
  readonly maxIndex: Register = new Register(this, 'MaxIndex', 8);
  readonly clocks: Counter = new Counter(this, 'clocks');

  /** Whether every distance up to `reach` has been tried, so that this clock is Out's. */
  isFinished(reach: number): boolean {
    return this.state.value === EQUAL_BREAK && this.index.value > reach;
  }

  /** `ahead` is the count of bytes from SSC to the source's end. */
  search(ram1: number, ram2: number, reach: number, ahead: number): void {
    const equalNum = this.equalNum.value;
    const index = this.index.value;
    this.clocks.add(1);
    if (this.state.value === EQUAL_BREAK) {
      this.state.set(EQUAL);
      this.equalNum.set(0);
    } else if (ram1 === ram2 && equalNum < index && equalNum < ahead && index <= reach) {
      this.equalNum.set(equalNum + 1);
    } else {
      this.state.set(EQUAL_BREAK);
      this.index.set(index + 1);
      if (equalNum < MIN_LENGTH || equalNum <= this.maxEnum.value) return;
      this.maxEnum.set(equalNum);
      this.maxIndex.set(index);
    }
  }

  restart(): void {
    this.state.set(EQUAL);
    this.index.set(1);
    for (const register of [this.equalNum, this.maxEnum, this.maxIndex]) register.set(0);
  }
}
