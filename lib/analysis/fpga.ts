// The size of the Verilog cores on an iCE40. The logic follows straight lines through runs of Yosys and nextpnr, such
// as those of `npm run synth`. The RAMs follow from the memories' shapes.
import { bitsFor } from '../support/bytes.js';
import { isWide, type Stage } from '../support/pair-table.js';
import { camTablesOf, groupsByAddress } from './pair-roms.js';

export const FPGA_SOURCE: string = 'Estimates for the Verilog cores on an iCE40, fitted to runs of Yosys';

export interface FpgaCost {
  /** Four-input look-up tables. */
  readonly luts: number;
  /** Each has a LUT and a flip-flop, but seldom uses both. So these run out first. */
  readonly logicCells: number;
  /** Block RAMs of 4 Kbit. */
  readonly rams: number;
}

/** By top. The gzip core has no decoder, and only the thesis's circuits have a unified one. */
export type CoreCost = { readonly encoder: FpgaCost } & Readonly<Partial<Record<'decoder' | 'unified', FpgaCost>>>;
type BothWays = Record<'encoder' | 'decoder', FpgaCost>;

export const HX8K: FpgaCost = { luts: 7680, logicCells: 7680, rams: 32 };

export function fitsHx8k({ logicCells, rams }: FpgaCost): boolean {
  return logicCells <= HX8K.logicCells && rams <= HX8K.rams;
}

function costOf(luts: number, logicCells: number, rams: number): FpgaCost {
  return { luts: Math.round(luts), logicCells: Math.round(logicCells), rams };
}

/** A block RAM is 256 words of 16 bits, 512 of 8, 1024 of 4 or 2048 of 2. A memory's words are a power of two. */
function ramsFor(words: number, width: number): number {
  const depth = 2 ** bitsFor(Math.max(1, words));
  return Math.min(...[16, 8, 4, 2].map((bits) => Math.ceil(width / bits) * Math.ceil((depth * bits) / 4096)));
}

/** Synthesis drops a ROM's bits that are the same in every word. */
function varyingBits(words: readonly number[]): number {
  const varying = words.reduce((bits, word) => bits | (word ^ words[0]), 0);
  return varying.toString(2).replaceAll('0', '').length;
}

/** A fixed part, and a part for each cell of the window: in LUTs, and then in logic cells. */
const SEARCHES = { lzss: [173, 9.9, 410, 20.1], lz77: [121, 10.1, 340, 18.2], gzip: [560, 10.1, 870, 21.4] };
/** The runs have this T. Each further one is a flip-flop in every cell. */
const FITTED_THRESHOLD = 2;

export function searchCost(core: keyof typeof SEARCHES, windowSize: number, threshold = FITTED_THRESHOLD): FpgaCost {
  const [luts, lutsPerCell, cells, cellsPerCell] = SEARCHES[core];
  return costOf(luts + lutsPerCell * windowSize, cells + (cellsPerCell + threshold - FITTED_THRESHOLD) * windowSize, 0);
}

/** A decoder grows with the bits of a position. The two codecs' decoders differ too little for a line each. */
export function lzCost(codec: 'lzss' | 'lz77', windowSize: number, threshold?: number, dictionaryBytes = 0): BothWays {
  const luts = 142 + 11.8 * Math.log2(windowSize);
  const rams = ramsFor(windowSize, 8) + (dictionaryBytes > 0 ? ramsFor(dictionaryBytes, 8) : 0);
  return { encoder: searchCost(codec, windowSize, threshold), decoder: costOf(luts, 1.7 * luts, rams) };
}

/** Gives the cost for each size of block. */
export function pairCost(stages: readonly Stage[]): (blockSize: number) => BothWays {
  const sum = (each: (stage: Stage, index: number) => number): number =>
    stages.reduce((total, stage, index) => total + each(stage, index), 0);
  const columns = sum(({ hasFlags }) => Number(hasFlags));
  const gearboxes = Number(isWide(stages[0]));
  const encoderLuts = 135 + 43 * sum(({ groupSize }) => groupSize - 1) + 46 * columns + 68 * gearboxes;
  const decoderLuts = 170 + 30 * sum(({ groupSize }) => groupSize) + 43 * columns + 88 * gearboxes;
  const camRams = sum((stage, index) =>
    camTablesOf(stage, stages.slice(0, index)).roms.reduce(
      (rams, rom) => rams + ramsFor(rom.length, varyingBits(rom)),
      0,
    ),
  );
  const groupRams = sum((stage) => {
    const symbols = groupsByAddress(stage);
    return ramsFor(symbols.length / stage.groupSize, stage.groupSize * varyingBits(symbols));
  });
  return (blockSize) => {
    const buffers = ramsFor(2 * blockSize, stages[0].symbolBits) + columns * ramsFor(Math.ceil(blockSize / 4), 8);
    return {
      encoder: costOf(encoderLuts, 2.15 * encoderLuts + 100 * gearboxes, camRams + buffers),
      decoder: costOf(decoderLuts, 1.68 * decoderLuts, groupRams + buffers),
    };
  };
}

/** The frequency tree's. */
const RANGE_TREE_RAMS = 10;

/** The encoder's queues hold an index for each symbol of a block, and a little over 3 digits, in 4 RAMs. */
export function rangeCost(lanes: number, blockSize: number): BothWays {
  const digits = 2 ** (bitsFor(lanes) + bitsFor(3 * Math.ceil(blockSize / lanes) + 16));
  const queues = ramsFor(blockSize, Math.max(1, bitsFor(lanes)) + 2) + 4 * ramsFor(digits / 4, 8);
  return {
    encoder: costOf(2006 + 922 * lanes, 2652 + 1013 * lanes, RANGE_TREE_RAMS + queues),
    decoder: costOf(2520 + 1431 * lanes, 3306 + 1509 * lanes, RANGE_TREE_RAMS),
  };
}

/** The window's size makes little difference. */
export const ESCAPE_COST: BothWays = { encoder: costOf(290, 405, 2), decoder: costOf(173, 250, 1) };

/** The thesis's circuits, scaled from N = 64. The unified one shares the decoder's flip-flops. */
export function tokenCost(codec: 'lzss' | 'lz77', windowSize: number): CoreCost {
  const scaled = (luts: number, cells: number): FpgaCost =>
    costOf((luts * windowSize) / 64, (cells * windowSize) / 64, 0);
  const [luts, cells] = codec === 'lzss' ? [1235, 1453] : [633, 1336];
  return { encoder: scaled(luts, cells), decoder: scaled(438, 963), unified: scaled(luts + 460, cells + 486) };
}
