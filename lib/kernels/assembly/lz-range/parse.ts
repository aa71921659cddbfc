import { textEnd } from '../lz/rules';
import { gatherOffers, parseCheaply } from './cheapest';
import { extendFarIndex } from './far-index';
import { parseLazily } from './lazy';
import { fillColumns } from './payload-writer';
import { dealsLiterals, learnPrices, surveyBlock } from './prices';

/** Parses the text at `unit` from `start` on, into the columns. Each of the `rounds` refines the one before. */
export function parsePriced(unit: i32, start: i32, windowBits: i32, depth: i32, lazyDepth: i32, rounds: i32): void {
  extendFarIndex(unit, windowBits, rounds > 0);
  surveyBlock(start, textEnd);
  parseLazily(start, min(depth, 3), lazyDepth);
  fillColumns(start, dealsLiterals);
  if (rounds > 0) gatherOffers(start, depth);
  for (let round = 0; round < rounds; round++) {
    learnPrices();
    parseCheaply(start);
    fillColumns(start, dealsLiterals);
  }
}
