import { type CircuitName, type Cost, estimateCost } from './cost.js';
import { type FpgaCost, lzCost } from './fpga.js';
import { matchHistogram, totalsOf } from './statistics.js';

/**
 * One of the thesis's circuits on the analysed data. Only `clocksPerByte` is not an estimate.
 * `luts` and `rams` are those of the Verilog stream core that codes the same bytes.
 */
export interface CircuitFigures extends Cost, FpgaCost {
  readonly clocksPerByte: number;
  /** From this data's clocks. The thesis's own figures assume a byte a clock. */
  readonly megabytesPerSecond: number;
}

/** One choice of N, M and T. */
export interface Design {
  readonly codec: 'lz77' | 'lzss';
  readonly windowSize: number;
  readonly lookahead: number;
  /** Null for lz77. */
  readonly threshold: number | null;
  /** Of the raw format. */
  readonly bytes: number;
  readonly encoder: CircuitFigures;
  readonly decoder: CircuitFigures;
  /** It shrinks the data, and no other design has as small an output from as few gates. Fewer clocks break a tie. */
  readonly isBest: boolean;
}

type Candidate = Omit<Design, 'isBest'>;

const WINDOW_SIZES = [32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384];
const LOOKAHEADS = [16, 32, 64, 256];
/** LZ77 has no threshold. */
const THRESHOLDS = [undefined, 1, 2, 3];

function candidateOf(
  data: Uint8Array,
  windowSize: number,
  lookahead: number,
  threshold: number | undefined,
): Candidate {
  const settings = { windowSize, lookahead, threshold, fill: 0, dictionary: undefined };
  const { bytes, encodeClocks, decodeClocks } = totalsOf(matchHistogram(data, settings), settings);
  function figures(circuit: CircuitName, clocks: number, fpga: FpgaCost): CircuitFigures {
    const cost = estimateCost(circuit, windowSize);
    const clocksPerByte = clocks / data.length;
    return { ...cost, ...fpga, clocksPerByte, megabytesPerSecond: 1000 / (cost.delayNs * clocksPerByte) };
  }
  const [codec, family] = threshold === undefined ? (['lz77', 'PAHL'] as const) : (['lzss', 'PAHL-LZSS'] as const);
  const fpga = lzCost(codec, windowSize, threshold);
  return {
    codec,
    windowSize,
    lookahead,
    threshold: threshold ?? null,
    bytes,
    encoder: figures(`${family}-C`, encodeClocks, fpga.encoder),
    decoder: figures(`${family}-D`, decodeClocks, fpga.decoder),
  };
}

function beats(a: Candidate, b: Candidate): boolean {
  const [bytes, gates] = [b.bytes - a.bytes, b.encoder.gates - a.encoder.gates];
  return bytes >= 0 && gates >= 0 && (bytes + gates > 0 || a.encoder.clocksPerByte < b.encoder.clocksPerByte);
}

export function sweep(data: Uint8Array): Design[] {
  const candidates = WINDOW_SIZES.flatMap((windowSize) =>
    THRESHOLDS.flatMap((threshold) =>
      LOOKAHEADS.map((lookahead) => candidateOf(data, windowSize, lookahead, threshold)),
    ),
  );
  return candidates.map((candidate) => ({
    ...candidate,
    isBest: candidate.bytes < data.length && !candidates.some((other) => beats(other, candidate)),
  }));
}

/** The design of each codec and window with the smallest output. */
export function shortlist(designs: readonly Design[]): Design[] {
  const rivalsOf = ({ codec, windowSize }: Design): Design[] =>
    designs.filter((each) => each.codec === codec && each.windowSize === windowSize);
  const better = (a: Design, b: Design): Design =>
    (b.bytes - a.bytes || b.encoder.clocksPerByte - a.encoder.clocksPerByte) < 0 ? b : a;
  return designs.filter((design) => design === rivalsOf(design).reduce(better));
}
