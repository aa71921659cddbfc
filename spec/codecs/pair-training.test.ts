import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { applyStage as applyToSample, rankGroups } from '../../lib/codecs/pair/groups.js';
import { sampleOf } from '../../lib/codecs/pair/sample.js';
import { readStage } from '../../lib/codecs/pair/stage.js';
import { Trainer } from '../../lib/codecs/pair/trainer.js';
import { decodeSync, describePairStages, encodeSync, trainPairStages } from '../../lib/index.js';
import { applyStage } from '../reference/pair.js';
import { data, pairStage } from '../support/arbitraries.js';
import { prose } from '../support/samples.js';
import { tries } from '../support/tries.js';

const [SEEN, FRESH] = [prose(30_000).subarray(0, 20_000), prose(30_000).subarray(20_000)];
const raw = (stages) => ({ codec: 'pair', format: 'raw', stages });

describe('groupSize', () => {
  test.each([3, 4])('%i gives entries of that length, which compress other text', (groupSize) => {
    for (const options of [{}, { pairing: 'fixed' }, { flags: false }]) {
      const stages = trainPairStages([SEEN], { stages: 1, groupSize, ...options });
      expect(new Set(stages[0].table.map(({ length }) => length))).toEqual(new Set([groupSize + 1]));
      const packed = encodeSync(FRESH, raw(stages));
      expect(packed.length).toBeLessThan(0.95 * FRESH.length);
      expect(decodeSync(packed, raw(stages))).toEqual(FRESH);
    }
  });

  test('chooses the commonest groups, also of the highest byte values', () => {
    const [common, rare] = [
      [255, 254, 253, 252],
      [1, 2, 3, 4],
    ];
    const samples = [rare, common, rare, common, common].map((group) => Buffer.from(group));
    const [{ table }] = trainPairStages(samples, { stages: 1, groupSize: 4, entries: 1 });
    expect(table.map((entry) => entry.slice(0, 4))).toEqual([common]);
  });

  test.each([
    [{ groupSize: 1 }, /from 2 to 4/],
    [{ groupSize: 5 }, /from 2 to 4/],
    [{ groupSize: 3, pairing: 'boundary' }, /takes pairs only/],
  ])('refuses %j', (options, message) => {
    expect(() => trainPairStages([SEEN], options)).toThrow(message);
  });

  test('the trainer tries a stage as the format defines it', () => {
    const property = fc.property(pairStage, fc.array(data(200), { maxLength: 3 }), (stage, pieces) => {
      const { symbols } = applyToSample(sampleOf(pieces), readStage(stage, 'stage'));
      expect(Buffer.from(symbols)).toEqual(Buffer.concat(pieces.map((piece) => applyStage(piece, stage).symbols)));
    });
    fc.assert(property, tries(100));
  });

  test.each(['slide', 'fixed', 'boundary'])('with %s pairing, groups are counted as pairs are', (pairing) => {
    const sample = sampleOf([SEEN, FRESH]);
    const trainer = new Trainer(pairing);
    const { hits } = rankGroups(sample, { pairing, groupSize: 2, symbolBits: 8 }, 50, 1, pairing === 'slide' ? 2 : 1);
    expect(hits).toEqual(trainer.rank(sample, 50, 1, 2).hits);
  });
});

describe('after', () => {
  const first = trainPairStages([SEEN], { stages: 2, entries: 40 });

  test('goes on where the earlier stages stopped', () => {
    expect(trainPairStages([SEEN], { after: first, stages: 1, entries: 40 })).toEqual(
      trainPairStages([SEEN], { after: [], stages: 3, entries: 40 }),
    );
  });

  test("lets each stage have its own options, and keeps a flagless one clear of the others' codes", () => {
    const unmet = { table: [[0x51, 0x51, 0x51, 0]], pairing: 'fixed', flags: true };
    const stages = trainPairStages([SEEN], { after: [unmet], stages: 1, flags: false, pairing: 'boundary' });
    expect(stages).toMatchObject([unmet, { pairing: 'boundary', flags: false }]);
    expect(stages[1].table.map((entry) => entry[2])).not.toContain(0);
  });

  test('leaves room for eight stages in all', () => {
    const six = [...first, ...first, ...first];
    expect(trainPairStages(['abab'], { after: six })).toHaveLength(8);
    expect(() => trainPairStages(['abab'], { after: six, stages: 3 })).toThrow(/"options.stages".* from 1 to 2/);
    expect(() => trainPairStages(['abab'], { after: [...six, ...first] })).toThrow(/"options.after".* at most 7/);
    expect(() => trainPairStages(['abab'], { after: first[0] })).toThrow(/"options.after".* an array of stages/);
  });
});

describe('describePairStages', () => {
  const stageOf = (flags, ...entries) => ({ table: entries.map((entry) => [...Buffer.from(entry)]), flags });
  const entry = (symbols, code, plain, more) => ({
    code: code.charCodeAt(0),
    symbols: [...Buffer.from(symbols)],
    plain: Buffer.from(plain),
    isAmbiguous: false,
    ...more,
  });

  test('follows each code back through the earlier stages', () => {
    expect(describePairStages([stageOf(false, 'cdY', 'abX'), stageOf(false), stageOf(true, 'XY!Z')])).toEqual([
      { pairing: 'slide', flags: false, groupSize: 2, codes: [entry('ab', 'X', 'ab'), entry('cd', 'Y', 'cd')] },
      { pairing: 'slide', flags: false, groupSize: 2, codes: [] },
      { pairing: 'slide', flags: true, groupSize: 3, codes: [entry('XY!', 'Z', 'abcd!')] },
    ]);
  });

  test('takes the bytes of an ambiguous code from the samples', () => {
    const stages = [stageOf(true, 'abX'), stageOf(true, 'X!Y', '..Z')];
    expect(describePairStages(stages)[1].codes[0]).toEqual(entry('X!', 'Y', 'ab!', { isAmbiguous: true }));
    expect(describePairStages(stages, ['ab!', 'ab X! X!'])[1].codes).toEqual([
      entry('X!', 'Y', 'X!', { isAmbiguous: true, hits: 3 }),
      entry('..', 'Z', '..', { hits: 0 }),
    ]);
  });

  test('counts the hits that the encoder has, block by block', () => {
    const plain = Buffer.concat([Buffer.from('x'), Buffer.alloc(70_000, 'ab')]);
    const stages = [stageOf(false, 'abX'), stageOf(false, 'XXXY')];
    const saved = describePairStages(stages, [plain]).map(({ codes, groupSize }) => codes[0].hits * (groupSize - 1));
    expect(plain.length - saved[0] - saved[1] + 2 * 4).toBe(encodeSync(plain, raw(stages)).length);
  });

  test('refuses what is not stages or samples', () => {
    expect(() => describePairStages({})).toThrow(/"stages" must be an array/);
    expect(() => describePairStages([stageOf(true)], 'text')).toThrow(/"samples" must be an array/);
  });
});
