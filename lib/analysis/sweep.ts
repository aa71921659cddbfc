import { type CircuitName, type Cost, estimateCost } from './cost.js';
import { matchHistogram, totalsOf } from './match-histogram.js';

/** One circuit on the analysed data. Only `clocksPerByte` is not an estimate. */
export interface CircuitFigures extends Cost {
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
  /** No other design has as small an output from as few gates. Fewer clocks break a tie. */
  readonly isBest: boolean;
}

type Candidate = Omit<Design, 'isBest'>;

const WINDOW_SIZES = [256, 512, 1024, 2048, 4096, 8192, 16384];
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
  function figures(circuit: CircuitName, clocks: number): CircuitFigures {
    const cost = estimateCost(circuit, windowSize);
    const clocksPerByte = clocks / data.length;
    return { ...cost, clocksPerByte, megabytesPerSecond: 1000 / (cost.delayNs * clocksPerByte) };
  }
  const family = threshold === undefined ? 'PAHL' : 'PAHL-LZSS';
  return {
    codec: threshold === undefined ? 'lz77' : 'lzss',
    windowSize,
    lookahead,
    threshold: threshold ?? null,
    bytes,
    encoder: figures(`${family}-C`, encodeClocks),
    decoder: figures(`${family}-D`, decodeClocks),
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
    isBest: !candidates.some((other) => beats(other, candidate)),
  }));
}
