// Stages files, and the streams that undo composed stages.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseStagesFile, stagesText } from '../../lib/cli/input/stages-file.js';
import { deframerStep, unstageStep } from '../../lib/codecs/pair/composed.js';
import { readStages } from '../../lib/codecs/pair/stage.js';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { runToEnd } from '../../lib/support/steps.js';
import { data, pairStage, sample } from '../support/arbitraries.js';
import { prose } from '../support/samples.js';
import { MUTANTS, mutateBytes, mutateJson } from './mutate.js';
import { assertSame, refusalOf, run } from './outcome.js';

const TEXT = prose(3000);
const anyStages = fc.array(pairStage, { minLength: 1, maxLength: 3 });

export function fuzzStageFiles(seed, random) {
  const text = stagesText(sample(anyStages, seed));
  for (let count = 0; count < MUTANTS; count++) {
    const file = random(2)
      ? mutateBytes(random, Buffer.from(`\ufeff${text}`))
      : Buffer.from(JSON.stringify(mutateJson(random, JSON.parse(text))));
    let options;
    try {
      options = { codec: 'pair', stages: parseStagesFile(file) };
    } catch (error) {
      assert.match(
        error.code ?? error.message,
        /^ERR_(OUT_OF_RANGE|INVALID_ARG_(TYPE|VALUE))$|^is not (JSON:|UTF-8;) .*$/,
      );
      continue;
    }
    assert.ok(decodeSync(encodeSync(TEXT, options), options).equals(TEXT), 'stages that were accepted lose data');
  }
}

function undoInSteps(stages, packed) {
  const output = [];
  const steps = [deframerStep(stages, 65536), ...stages.toReversed().map(unstageStep)];
  const pass = (place, chunk) =>
    place < steps.length ? runToEnd(steps[place](chunk, 'end', (made) => pass(place + 1, made))) : output.push(chunk);
  const refusal = refusalOf(() => pass(0, packed));
  return { bytes: Buffer.concat(output), code: refusal?.code };
}

/** Its stages may lack flags, so each has codes of its own, above all of the input. */
export function fuzzComposedStages(seed, random) {
  const stages = sample(anyStages, seed).map((stage, place) => ({
    ...stage,
    table: stage.table.map((entry, index) => [...entry.slice(0, -1), 0x80 + 40 * place + index]),
  }));
  const options = { codec: 'pair', format: 'raw', stages };
  const plain = sample(data(3000), seed).map((byte) => byte & 0x7f);
  const packed = encodeSync(plain, options);
  for (let count = 0; count < MUTANTS; count++) {
    const mutant = count === 0 ? packed : mutateBytes(random, packed);
    const { bytes, code } = run('decode', options, [mutant]);
    assertSame(
      undoInSteps(readStages(stages, 'stages'), mutant),
      { bytes, code },
      'the steps and the decoder disagree',
    );
    const simulated = run('decode', { ...options, engine: 'hardware' }, [mutant]);
    assertSame({ bytes: simulated.bytes, code: simulated.code }, { bytes, code }, 'the engines disagree');
  }
}
