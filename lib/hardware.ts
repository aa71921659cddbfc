export { type Analysis, analyze } from './analysis/analyze.js';
export { type CircuitName, type Cost, estimateCost } from './analysis/cost.js';
export { type MatchStatistics, matchStatistics } from './analysis/statistics.js';
export { pahlVectors, type VectorOptions } from './analysis/vectors.js';
export type { ByteInput, ByteOutput, Circuit, Tick } from './hardware/kit/circuit.js';
export { PahlC, PahlD, PahlLzssC, PahlLzssD } from './hardware/pahl/one-way.js';
export type { PahlLzssOptions, PahlOptions } from './hardware/pahl/settings.js';
export type { Lz77Token, LzssToken } from './hardware/pahl/tokens.js';
export { Pahl, PahlLzss } from './hardware/pahl/unified.js';
