import { readRawSettings } from '../../codecs/pair/definition.js';
import { type PairCircuitOptions, PairDecoder, PairEncoder } from '../../codecs/pair/hardware.js';
import { type TrainOptions, trainPairStages } from '../../codecs/pair/train.js';
import type { ByteOutput } from '../../hardware/kit/circuit.js';
import { LatchpackError } from '../../support/errors.js';
import { OptionReader, type RawOptions } from '../../support/option-reader.js';
import { joinSymbols, PAIRINGS, type Stage } from '../../support/pair-table.js';
import type { Steps } from '../../support/steps.js';
import { byteInputs, hexFile, outputsOf, type Rig, type RigMaker } from './rig.js';

/** Where no tables are given, they are trained on the data, as a frame's encoder would do. */
function withTables(plain: Uint8Array, options: RawOptions): PairCircuitOptions & RawOptions {
  const { stages, pairing } = options;
  const tables = Array.isArray(stages) ? stages : trainPairStages([plain], { stages, pairing } as TrainOptions);
  return { ...options, stages: tables };
}

function tableFile(stage: Stage): string {
  const { codes, groups, groupSize, symbolBits } = stage;
  const groupBits = symbolBits * groupSize;
  const words = new Array<number>(2 ** symbolBits).fill(0);
  for (const [entry, code] of codes.entries())
    words[code] = 2 ** groupBits + joinSymbols(groups, entry * groupSize, stage);
  return hexFile(
    `{valid[1], group[${groupBits}]} for each code, with the group's first symbol lowest`,
    words,
    groupBits + 1,
  );
}

function contentsOf(options: PairCircuitOptions): Pick<Rig, 'parameters' | 'files'> {
  const { given, blockSize } = readRawSettings(new OptionReader(options));
  const parameters: Record<string, number> = {
    STAGES: given.length,
    BLOCK_SIZE: blockSize,
    SYMBOL_BITS: given[0].symbolBits,
  };
  const files: Record<string, string> = {};
  for (const [index, stage] of given.entries()) {
    parameters[`GROUP_SIZE_${index}`] = stage.groupSize;
    parameters[`PAIRING_${index}`] = PAIRINGS.indexOf(stage.pairing);
    parameters[`HAS_FLAGS_${index}`] = Number(stage.hasFlags);
    files[`table${index}.hex`] = tableFile(stage);
  }
  return { parameters, files };
}

function* encoded(plain: Uint8Array, options: PairCircuitOptions): Steps<number[]> {
  const circuit = new PairEncoder(options);
  const outputs = (yield* outputsOf({ circuit, inputs: byteInputs(plain), parameters: {} })) as ByteOutput[];
  if (!circuit.hasFault) return outputs.map(({ byte }) => byte);
  throw new LatchpackError('ERR_LATCHPACK_MISMATCH', 'The data holds one of the codes of a stage without flags');
}

const encoder: RigMaker = function* (plain, values) {
  const options = withTables(plain, values);
  // This run only refuses data that the tables cannot carry.
  if (options.stages.some((stage) => stage?.flags === false)) yield* encoded(plain, options);
  return { circuit: new PairEncoder(options), inputs: byteInputs(plain), ...contentsOf(options) };
};

const decoder: RigMaker = function* (plain, values) {
  const options = withTables(plain, values);
  return {
    circuit: new PairDecoder(options),
    inputs: byteInputs(yield* encoded(plain, options)),
    ...contentsOf(options),
  };
};

export const PAIR_RIGS: Record<string, RigMaker> = { encoder, decoder };
