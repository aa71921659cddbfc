// The four ways to split escape-coded LZ between hardware and software, from 4.2 of its thesis.
import { codeWithStats } from './statistics.js';

type Module = 'Mem' | 'Loop' | 'Out';

/** One split. Hardware clocks are our model's; all else is the thesis's, scaled to the sample. */
export interface Split {
  readonly name: string;
  readonly hardware: readonly Module[];
  readonly hardwareClocks: number;
  readonly softwareClocks: number;
  readonly milliseconds: number;
  readonly slices: number;
}

/** The four splits, and what their figures rest on. */
export interface EscapeSplits {
  /** The model ran on this many bytes from the sample's start. */
  readonly sampleBytes: number;
  readonly windowSize: number;
  readonly processorMHz: number;
  /** An assumption: the thesis gives its circuit no clock rate. */
  readonly circuitMHz: number;
  readonly allSoftwareClocks: number;
  readonly allHardwareClocks: number;
  readonly splits: readonly Split[];
}

const THESIS_BYTES = 45 * 1024;
const THESIS_WINDOW = 30;
const PROCESSOR_MHZ = 3000;
const CIRCUIT_MHZ = 100;
const SOFTWARE_CLOCKS: Readonly<Record<Module, number>> = { Mem: 93e6, Loop: 141e6, Out: 3e6 };
const SLICES: Readonly<Record<Module, number>> = { Mem: 3479, Loop: 2147, Out: 1482 };
const MODULES: readonly Module[] = ['Mem', 'Loop', 'Out'];
const PATTERNS: Readonly<Record<string, readonly Module[]>> = {
  A: ['Loop', 'Out'],
  B: ['Loop'],
  C: ['Loop', 'Mem'],
  D: ['Mem'],
};

function sum(modules: readonly Module[], figures: Readonly<Record<Module, number>>): number {
  return modules.reduce((total, module) => total + figures[module], 0);
}

export function escapeSplits(data: Uint8Array): EscapeSplits {
  const sample = data.subarray(0, THESIS_BYTES);
  const stats = codeWithStats(sample, {
    codec: 'escapeLz',
    engine: 'hardware',
    format: 'raw',
    windowSize: THESIS_WINDOW,
  });
  const clocks = { Mem: stats.memCycles ?? 0, Loop: stats.loopCycles ?? 0, Out: stats.outCycles ?? 0 };
  const inSoftware = (modules: readonly Module[]): number =>
    Math.round((sum(modules, SOFTWARE_CLOCKS) * sample.length) / THESIS_BYTES);
  const splits = Object.entries(PATTERNS).map(([name, hardware]) => {
    const hardwareClocks = sum(hardware, clocks);
    const softwareClocks = inSoftware(MODULES.filter((module) => !hardware.includes(module)));
    const milliseconds = (hardwareClocks / CIRCUIT_MHZ + softwareClocks / PROCESSOR_MHZ) / 1000;
    return { name, hardware, hardwareClocks, softwareClocks, milliseconds, slices: sum(hardware, SLICES) };
  });
  return {
    sampleBytes: sample.length,
    windowSize: THESIS_WINDOW,
    processorMHz: PROCESSOR_MHZ,
    circuitMHz: CIRCUIT_MHZ,
    allSoftwareClocks: inSoftware(MODULES),
    allHardwareClocks: sum(MODULES, clocks),
    splits,
  };
}
