// A block's digits, as the decoders read them. They lie reversed, so that a plain load has the next one on top.
import { reverseInto } from '../bit-reader';
import { SLACK } from '../memory';
import { MAX_LANES, MAX_SYMBOLS } from './lanes';

/** There is room below the digits for the most that any block could ask for. */
const DIGITS_BYTES: i32 = 3 * MAX_SYMBOLS + 4 * MAX_LANES + SLACK;
const DIGITS_END: usize = memory.data(DIGITS_BYTES, 64) + DIGITS_BYTES;

/** The address just above the next digit. */
export let digits: usize = 0;
/** Where `digits` stands when all have been read. */
export let digitsEnd: usize = 0;

export function loadDigits(address: usize, bytes: i32): void {
  reverseInto(DIGITS_END, address, bytes);
  digits = DIGITS_END;
  digitsEnd = DIGITS_END - bytes;
}

export function readDigitsTo(address: usize): void {
  digits = address;
}
