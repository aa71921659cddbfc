// One seed is one case: valid input for some decoder, damaged in several ways.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { createMessageCodec } from '../../lib/index.js';
import { BARE, CIRCUITS, FRAMES, RAW_CIRCUITS } from '../support/arbitraries.js';
import { checkCanaries } from '../support/canaries.js';
import { prose, randomSource } from '../support/samples.js';
import { fuzzBodies } from './columnar.js';
import { fuzzComplzss, fuzzOta, fuzzWiiPrefix } from './containers.js';
import { fuzzEncoders } from './encoders.js';
import { fuzzFiles, fuzzLinks, fuzzSalvage } from './files.js';
import { pick } from './mutate.js';
import { fuzzPackets } from './packets.js';
import { fuzzComposedStages, fuzzPackedStrings, fuzzStageFiles } from './pair.js';
import { fuzzDecoder } from './streams.js';
import { fuzzAgainstZlib, fuzzGzipSalvage } from './zlib.js';

const WITNESS = prose(3000);

const CIRCUIT_CHAINS = fc
  .array(fc.oneof(...Object.values(CIRCUITS)), { minLength: 2, maxLength: 3 })
  .map((chain) => ({ chain }));

function decoders(table, hasCircuit) {
  return Object.fromEntries(
    Object.entries(table).map(([name, anyOptions]) => [
      hasCircuit ? `${name} circuit` : name,
      (seed, random) => fuzzDecoder(seed, random, anyOptions, hasCircuit),
    ]),
  );
}

export const TARGETS = {
  ...decoders({ ...FRAMES, ...BARE }, false),
  ...decoders({ ...CIRCUITS, ...RAW_CIRCUITS, chain: CIRCUIT_CHAINS }, true),
  encoders: fuzzEncoders,
  'columnar bodies': fuzzBodies,
  zlib: fuzzAgainstZlib,
  'gzip salvage': fuzzGzipSalvage,
  packets: fuzzPackets,
  'stages files': fuzzStageFiles,
  'composed stages': fuzzComposedStages,
  'packed strings': fuzzPackedStrings,
  links: fuzzLinks,
  salvage: fuzzSalvage,
  files: fuzzFiles,
  ota: fuzzOta,
  complzss: fuzzComplzss,
  LZ77: fuzzWiiPrefix,
};

export async function fuzzOnce(target, seed) {
  const random = randomSource(seed);
  // A stream that is open all the while must not notice.
  const bystander = pick(random, [
    {},
    { codec: 'lzRange' },
    { codec: 'lzHuffman' },
    { codec: 'range' },
    { codec: 'pair' },
  ]);
  const [sender, receiver] = [createMessageCodec(bystander), createMessageCodec(bystander)];
  receiver.decode(sender.encode(WITNESS));
  await TARGETS[target](seed, random);
  assert.ok(receiver.decode(sender.encode(WITNESS)).equals(WITNESS), 'another stream is harmed');
  checkCanaries();
}
