// What the test vectors need of a circuit, and the run that records its ports.
import { TICKS_PER_STEP } from '../../codecs/simulation.js';
import type { ByteInput, Circuit } from '../../hardware/kit/circuit.js';
import type { RawOptions } from '../../support/option-reader.js';
import type { Steps } from '../../support/steps.js';

/** A circuit at reset, with all that it will be offered. */
export interface Rig {
  readonly circuit: Circuit<never, object>;
  readonly inputs: readonly object[];
  /** Its sizes, for parameters.vh. */
  readonly parameters: Readonly<Record<string, number>>;
  /** What it holds at reset, such as a window or tables, by file name. */
  readonly files?: Readonly<Record<string, string>>;
}

/** Builds a circuit for `plain`, which a decoder gets encoded. It throws for an option that the circuit lacks. */
export type RigMaker = (plain: Uint8Array, options: RawOptions) => Steps<Rig>;

/** When a word became valid at a port, and when it crossed. Clocks count from 0. */
export interface Crossing {
  readonly word: object;
  readonly validAt: number;
  readonly crossedAt: number;
}

export interface Recording {
  readonly inputs: readonly Crossing[];
  readonly outputs: readonly Crossing[];
}

export function byteInputs(bytes: ArrayLike<number>): ByteInput[] {
  return Array.from(bytes, (byte, index) => ({ byte, last: index === bytes.length - 1 }));
}

/** Marsaglia's xorshift, which chooses the clocks in which a port stalls. */
export function randomWords(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b9) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> 0;
  };
}

/** The text of a file for Verilog's $readmemh. */
export function hexFile(comment: string, words: Iterable<number | bigint>, width: number): string {
  const lines = Array.from(words, (word) => `${word.toString(16).padStart(Math.ceil(width / 4), '0')}\n`);
  return `// ${comment}\n${lines.join('')}`;
}

/** Ticks until all inputs are taken and the circuit is idle. An input that has been offered stays until it is taken. */
export function* record({ circuit, inputs }: Rig, stalls: () => boolean): Steps<Recording> {
  const taken: Crossing[] = [];
  const outputs: Crossing[] = [];
  let offeredAt: number | undefined;
  let shownAt: number | undefined;
  for (let clock = 0; taken.length < inputs.length || !circuit.idle; clock++) {
    const word = inputs[taken.length];
    if (word && !stalls()) offeredAt ??= clock;
    const isReady = !stalls();
    const tick = circuit.tick(offeredAt === undefined ? undefined : (word as never), isReady);
    if (tick.taken) {
      taken.push({ word, validAt: offeredAt ?? clock, crossedAt: clock });
      offeredAt = undefined;
    }
    if (tick.output) shownAt ??= clock;
    if (tick.output && isReady) {
      outputs.push({ word: tick.output, validAt: shownAt ?? clock, crossedAt: clock });
      shownAt = undefined;
    }
    if (clock % TICKS_PER_STEP === 0) yield;
  }
  return { inputs: taken, outputs };
}

/** Runs an encoder's rig, to get a decoder's inputs. */
export function* outputsOf(rig: Rig): Steps<object[]> {
  const { outputs } = yield* record(rig, () => false);
  return outputs.map(({ word }) => word);
}
