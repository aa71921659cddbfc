// Stages files, the streams that undo composed stages, and packed strings.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseStagesFile, stagesText } from '../../lib/cli/input/stages-file.js';
import { deframerStep, unstageStep } from '../../lib/codecs/pair/composed.js';
import { readStages } from '../../lib/codecs/pair/stage.js';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { createStringCodec, loadStrings, packStrings } from '../../lib/strings.js';
import { runToEnd } from '../../lib/support/steps.js';
import { checksumOf } from '../reference/strings.js';
import { data, pairStage, sample, wideStages } from '../support/arbitraries.js';
import { prose } from '../support/samples.js';
import { MUTANTS, mutateBytes, mutateJson } from './mutate.js';
import { assertSame, refusalOf, run } from './outcome.js';

const TEXT = prose(3000);
const anyStages = fc.array(pairStage, { minLength: 1, maxLength: 3 });

export function fuzzStageFiles(seed, random) {
  const text = stagesText(sample(fc.oneof(anyStages, wideStages), seed));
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
  const narrow = sample(anyStages, seed).map((stage, place) => ({
    ...stage,
    table: stage.table.map((entry, index) => [...entry.slice(0, -1), 0x80 + 40 * place + index]),
  }));
  const stages = random(2) ? narrow : sample(wideStages, seed);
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

/** Half of the mutants get a right size and checksum, so that the checks behind those are reached. */
export function fuzzPackedStrings(seed, random) {
  const stages = sample(wideStages, seed);
  const strings = String(Buffer.from(sample(data(2000), seed))).split(/[ b]/);
  const bytes = Buffer.from(packStrings(strings, { stages }).toBytes());
  assert.deepEqual([...loadStrings(bytes)], strings);
  const codec = createStringCodec(stages);
  for (let count = 0; count < MUTANTS; count++) {
    const mutant = Buffer.from(mutateBytes(random, bytes));
    const isMended = mutant.length > 21 && random(2);
    if (isMended) {
      mutant.writeUInt32LE(mutant.length, 5);
      mutant.set(checksumOf(mutant.subarray(0, -4)), mutant.length - 4);
    }
    const refusal = refusalOf(() => {
      const loaded = loadStrings(mutant);
      loaded.indicesOf(strings[0]);
      const found = loaded.indicesStartingWith('a');
      assert.deepEqual(
        found,
        [...loaded].flatMap((text, index) => (text.startsWith('a') ? index : [])),
      );
    });
    assert.ok(refusal || isMended || mutant.equals(bytes), 'damaged strings are loaded');
    refusalOf(() => assert.ok(codec.decode(mutateBytes(random, Buffer.from(codec.encode(strings[0])))).isWellFormed()));
  }
}
