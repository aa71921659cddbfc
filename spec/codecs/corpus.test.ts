import { expect, test } from 'vitest';
import { decodeSync, encodeSync } from '../../lib/index.js';
import { CODEC_NAMES } from '../support/arbitraries.js';
import { corpusFiles, DATA, readData } from '../support/data.js';

const ALL = [...CODEC_NAMES.map((codec) => ({ codec })), { level: 1 }, { level: 9 }, { codec: 'lzRange', level: 8 }];

test.skipIf(!DATA).each(ALL)('%j restores every file of the corpus', (options) => {
  expect(corpusFiles()).not.toEqual([]);
  for (const file of corpusFiles())
    expect(decodeSync(encodeSync(readData(file), options)), file).toEqual(readData(file));
});
