import { ESCAPE_RIGS } from './escape.js';
import { LZ77_RIGS, LZSS_RIGS } from './pahl.js';
import { PAIR_RIGS } from './pair.js';
import { RANGE_RIGS } from './range.js';
import type { RigMaker } from './rig.js';

/** The circuits that have test vectors, by codec and then by their name for `--circuit`. */
export const RIGS: Readonly<Record<string, Readonly<Record<string, RigMaker>>>> = {
  lzss: LZSS_RIGS,
  lz77: LZ77_RIGS,
  pair: PAIR_RIGS,
  range: RANGE_RIGS,
  escapeLz: ESCAPE_RIGS,
};
