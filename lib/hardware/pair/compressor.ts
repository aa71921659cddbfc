// A stage of the pair encoder. Its latches and its table are as wide as the symbols.
//
//   symbol ──▶ latches ──┬──▶ CAM ──── code, hit ──▶ selector ──▶ symbol, flag ──▶ next stage
//                        ├──▶ boundary: 3 comparators ──▶ enables the CAM
//                        └──▶ serializer: a miss's symbols ──▶ selector
import { canCollide, enablesLookUp, type Stage } from '../../support/pair-table.js';
import { ShiftRegister } from '../kit/arrays.js';
import { Part } from '../kit/clock.js';
import { Counter, Flag, Register } from '../kit/register.js';
import { Table } from './table.js';

/**
 * One stage of the encoder (figures 4, 8 and 18). Symbols move through a row of latches. In the clock
 * after each move the oldest is settled: looked up with those behind it, passed on, or dropped.
 */
export class Compressor extends Part {
  readonly valid: Flag = new Flag(this, 'out_valid');
  readonly symbol: Register;
  readonly flag: Flag = new Flag(this, 'out_flag');
  /** A pulse after the block's last symbol. */
  readonly end: Flag = new Flag(this, 'out_end');
  /** The stage has no flags, and one of its codes has come in. No decoder of raw blocks could tell the two apart. */
  readonly collision: Flag = new Flag(this, 'collision');
  readonly lookUps: Counter = new Counter(this, 'look_ups');
  readonly hits: Counter = new Counter(this, 'hits');
  readonly #stage: Stage;
  readonly #cam: Table;
  /** A latch holds a symbol under this bit, or nothing. */
  readonly #full: number;
  readonly #latches: ShiftRegister;
  /** The symbol before the latches', for the boundary circuit. */
  readonly #previous: Register;
  readonly #moved = new Flag(this, 'moved');
  readonly #ending = new Flag(this, 'ending');
  /** The serializer: the symbols of the last group that are still to come, and whether a code stood for them. */
  readonly #rest = new Counter(this, 'serializer_rest', 2);
  readonly #replaced = new Flag(this, 'serializer_replaced');

  constructor(parent: Part, name: string, stage: Stage) {
    super(parent, name);
    const { symbolBits } = stage;
    this.#stage = stage;
    this.#full = 1 << symbolBits;
    this.symbol = new Register(this, 'out_symbol', symbolBits);
    this.#previous = new Register(this, 'previous', symbolBits + 1);
    this.#cam = new Table(this, 'cam', stage);
    this.#latches = new ShiftRegister(
      this,
      'latches',
      symbolBits + 1,
      stage.pairing === 'boundary' ? 3 : stage.groupSize,
    );
  }

  step(symbol: number | undefined, isEnd: boolean): void {
    const latches = this.#latches;
    const oldest = this.#moved.isSet ? this.#symbolIn(latches.first) : undefined;
    this.valid.setTo(oldest !== undefined && this.#settle(oldest));

    if (symbol !== undefined && canCollide(this.#stage) && this.#cam.read(symbol) !== undefined)
      this.collision.setTo(true);

    const isDrained = this.#ending.isSet && latches.cells.every((latch) => latch === 0);
    const moves = symbol !== undefined || this.#ending.isSet;
    if (moves) {
      latches.shiftForward(symbol === undefined ? 0 : this.#full | symbol);
      this.#previous.set(latches.first);
    }
    this.#moved.setTo(moves);
    this.#ending.setTo(isEnd || (this.#ending.isSet && !isDrained));
    this.end.setTo(isDrained);
  }

  #symbolIn(latch: number): number | undefined {
    return latch & this.#full ? latch - this.#full : undefined;
  }

  /** The selector. Returns whether a symbol leaves. */
  #settle(oldest: number): boolean {
    const isRest = this.#rest.value > 0;
    const code = isRest ? undefined : this.#lookUp();
    if (isRest) this.#rest.add(-1);
    this.symbol.set(code ?? oldest);
    this.flag.setTo(code !== undefined);
    return !(isRest && this.#replaced.isSet);
  }

  #lookUp(): number | undefined {
    const { pairing, groupSize } = this.#stage;
    const { cells } = this.#latches;
    const full = this.#full;
    if (!(cells[groupSize - 1] & full)) return undefined;
    const a = this.#symbolIn(this.#previous.value);
    if (pairing === 'boundary' && !enablesLookUp(a, cells[0] - full, cells[1] - full, this.#symbolIn(cells[2])))
      return undefined;

    let group = 0;
    for (let index = groupSize - 1; index >= 0; index--) group = group * full + (cells[index] - full);
    const code = this.#cam.search(group);
    this.lookUps.add(1);
    if (code !== undefined) this.hits.add(1);
    if (code !== undefined || pairing !== 'slide') this.#rest.set(groupSize - 1);
    this.#replaced.setTo(code !== undefined);
    return code;
  }
}

/** One clock of stages in a row, each fed by the one before. Returns whether the block's end leaves the last. */
export function stepCompressors(stages: readonly Compressor[], byte: number | undefined, endsBlock: boolean): boolean {
  let [symbol, isEnd] = [byte, endsBlock];
  for (const stage of stages) {
    stage.step(symbol, isEnd);
    symbol = stage.valid.isSet ? stage.symbol.value : undefined;
    isEnd = stage.end.isSet;
  }
  return isEnd;
}
