// The PAHL thesis's circuits at many sizes: what each would cost, and what it achieves on some data.
import { OptionReader } from '../support/option-reader.js';
import { WINDOW_SIZE } from '../support/window-options.js';
import { type FpgaCost, lzCost } from './fpga.js';
import { matchHistogram, totalsOf } from './statistics.js';

/** One of the thesis's six circuits. */
export type CircuitName = 'PAHL-C' | 'PAHL-D' | 'PAHL' | 'PAHL-LZSS-C' | 'PAHL-LZSS-D' | 'PAHL-LZSS';

/** An estimate for the thesis's 1.5 µm CMOS process, at M = 32. */
export interface Cost {
  readonly gates: number;
  readonly areaMm2: number;
  readonly wattsPerMHz: number;
  /** The clock's period. */
  readonly delayNs: number;
}

export const COST_SOURCE: string =
  "Estimates from the PAHL thesis's synthesis tables, for a 1.5 µm CMOS process and M = 32";

/** The thesis's tables 3.4 to 4.3. It synthesised windows of 8 to 32 cells, and scaled them with N. */
const AT_1024: Readonly<Record<CircuitName, Cost>> = {
  'PAHL-C': { gates: 280_000, areaMm2: 200, wattsPerMHz: 0.8, delayNs: 50 },
  'PAHL-D': { gates: 160_000, areaMm2: 125, wattsPerMHz: 0.5, delayNs: 85 },
  PAHL: { gates: 320_000, areaMm2: 240, wattsPerMHz: 0.9, delayNs: 85 },
  'PAHL-LZSS-C': { gates: 300_000, areaMm2: 240, wattsPerMHz: 1, delayNs: 50 },
  'PAHL-LZSS-D': { gates: 160_000, areaMm2: 125, wattsPerMHz: 0.5, delayNs: 85 },
  'PAHL-LZSS': { gates: 330_000, areaMm2: 270, wattsPerMHz: 1, delayNs: 85 },
};

/** The multiplexer's delay is 85, 95 and 100 ns at 1, 4 and 8 KiB. */
const NS_PER_DOUBLING = 5;

/** What the thesis's synthesis tables say a circuit of this window size would cost, in 1.5 µm CMOS. */
export function estimateCost(circuit: CircuitName, windowSize: number): Cost {
  const given = new OptionReader({ circuit: circuit ?? null, windowSize: windowSize ?? null }, 'arguments');
  given.oneOf('circuit', Object.keys(AT_1024));
  given.powerOfTwo('windowSize', 4, WINDOW_SIZE.greatest);
  const { gates, areaMm2, wattsPerMHz, delayNs } = AT_1024[circuit];
  const scale = windowSize / 1024;
  return {
    gates: gates * scale,
    areaMm2: areaMm2 * scale,
    wattsPerMHz: wattsPerMHz * scale,
    delayNs: circuit.endsWith('-C') ? delayNs : delayNs + NS_PER_DOUBLING * Math.log2(scale),
  };
}

/**
 * One of the thesis's circuits on the analysed data. Only `clocksPerByte` is not an estimate.
 * `luts` and `rams` are those of the Verilog stream core that codes the same bytes.
 */
interface CircuitFigures extends Cost, FpgaCost {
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
