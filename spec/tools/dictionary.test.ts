import { expect, test } from 'vitest';
import { createMessageCodec, trainDictionary } from '../../lib/index.js';
import { DATA, readData } from '../support/data.js';
import { linesOf } from '../support/samples.js';
import { SPLITS, zstdDictionary } from '../support/zstd-dictionary.js';

const cases = ['hdfs.log', 'amazon.ndjson', 'birdstrikes.csv'].flatMap((file) =>
  Object.keys(SPLITS).flatMap((split) => [2048, 8192].map((size) => [file, split, size])),
);

test.skipIf(!DATA).each(cases)('%s, trained on %s: %i bytes do as well as from zstd --train', (file, split, size) => {
  const [seen, unseen] = SPLITS[split](linesOf(readData('corpus', 'modern', file)));
  const [ours, theirs] = [trainDictionary(seen, { size }), zstdDictionary(seen, size)].map((dictionary) => {
    const codec = createMessageCodec({ independent: true, dictionary });
    return unseen.reduce((total, line) => total + codec.encode(line).length, 0);
  });
  expect(ours).toBeLessThanOrEqual(theirs);
});
