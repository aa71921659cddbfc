// The PAHL thesis's tables 3.4 to 4.3. It synthesised windows of 8 to 32 cells, and scaled them with N.

import { OptionReader } from '../support/option-reader.js';
import { WINDOW_SIZE } from '../support/window-options.js';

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
