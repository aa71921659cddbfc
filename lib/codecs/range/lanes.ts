import type { OptionReader } from '../../support/option-reader.js';
import type { Hardware } from '../circuit-monitor.js';
import type { Context } from '../codec.js';

/** The range coder's options, which lzRange has too. */
export interface Lanes {
  readonly lanes: number;
  readonly hardware: Hardware | undefined;
  readonly coderLatency: number;
}

export const MAX_LANES: number = 32;
/** Enough to keep a processor busy. Each costs four bytes a block. */
export const USUAL_LANES: number = 8;

export function readLanes(options: OptionReader, { monitor }: Context): Lanes {
  const hardware = monitor.readEngine(options);
  if (!hardware) options.forbid('coderLatency', "needs engine: 'hardware'");
  return {
    lanes: options.integer('lanes', 1, MAX_LANES) ?? USUAL_LANES,
    hardware,
    coderLatency: options.integer('coderLatency', 1, 64) ?? 8,
  };
}
