// Damage that knows where the interesting bytes are.
import { checksum } from '../../lib/frame/checksum.js';
import { pushUint32, pushVarint } from '../../lib/support/byte-cursor.js';
import { framesIn, partsOf } from '../support/frames.js';

/** Damaged copies of each case's input. */
export const MUTANTS = 12;

const EDGES = [
  0,
  1,
  2,
  3,
  4,
  7,
  8,
  16,
  22,
  31,
  32,
  33,
  127,
  128,
  254,
  255,
  256,
  4096,
  8191,
  8192,
  65_535,
  65_536,
  2 ** 21,
  2 ** 28 - 1,
];

export function pick(random, choices) {
  return choices[random(choices.length)];
}

/** Sizes and tables stand at the front, and pointers at the back. */
function placeIn(random, length) {
  const near = random(Math.min(length, 24) || 1);
  return pick(random, [near, Math.max(length - 1 - near, 0), random(length || 1)]);
}

export function mutateBytes(random, input) {
  let bytes = Buffer.from(input);
  for (let left = 1 + random(3); left > 0; left--) {
    const at = placeIn(random, bytes.length);
    const span = 1 + random(1 + random(300));
    const splice = (removed, added) => Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
    bytes = pick(random, [
      () => splice(1, Buffer.of(bytes[at] ^ (1 << random(8)))),
      () => splice(1, Buffer.of(bytes[at] + pick(random, [1, -1]))),
      () => splice(1, Buffer.of(pick(random, EDGES))),
      () => splice(span, Buffer.alloc(span, pick(random, [0, 0xff, 0x80]))),
      () => splice(span, Buffer.alloc(0)),
      () => splice(0, bytes.subarray(random(bytes.length || 1)).subarray(0, span)),
      () => splice(Infinity, Buffer.alloc(0)),
    ])();
  }
  return bytes;
}

function split(stream) {
  const frames = [];
  for (const { header, head, bytes, bodyAt } of partsOf(stream)) {
    if (header) frames.push({ header, blocks: [] });
    else frames.at(-1).blocks.push({ ...head, body: bytes.subarray(bodyAt) });
  }
  return frames;
}

/** The header gets a right checksum again, so that the damage reaches the codecs. */
function join({ header, blocks }) {
  const { hasChecksums, blockBytes, follows } = header;
  const flags = (hasChecksums ? 0x08 : 0) | (blockBytes > 65_536 ? 0x20 : 0) | (follows ? 0x40 : 0);
  const out = [0x89, 0x4c, 0x50, 0x4b, 1, (header.links.length - 1) | flags];
  for (const { codecId, parameters, sharedHash } of header.links) {
    out.push(codecId, parameters.length | (sharedHash === undefined ? 0 : 0x80));
    for (const parameter of parameters) pushVarint(out, parameter ?? 0);
    if (sharedHash !== undefined) pushUint32(out, sharedHash);
  }
  if (follows) for (const word of [follows.stream, follows.previous, follows.plainOffset, 0]) pushUint32(out, word);
  pushUint32(out, checksum(new Uint8Array(out), 0));
  const pieces = blocks.flatMap(({ plainBytes, payloadBytes, check, body }) => {
    const head = [];
    const sizes = payloadBytes > 0 ? [plainBytes, body.length || payloadBytes] : [body.length, 0];
    for (const size of sizes) pushVarint(head, size);
    if (header.hasChecksums) pushUint32(head, check);
    return [Buffer.from(head), body];
  });
  return Buffer.concat([Buffer.from(out), ...pieces]);
}

/** Damages one frame of a stream. */
export function mutateFrame(random, stream) {
  const frames = split(stream);
  const index = random(frames.length);
  const pieces = framesIn(stream);
  return Buffer.concat(pieces.with(index, mutateOne(random, pieces[index], frames[index])));
}

function mutateOne(random, frame, { header, blocks }) {
  const block =
    pick(
      random,
      blocks.filter(({ payloadBytes, body }) => payloadBytes > 0 && body.length > 0),
    ) ?? blocks[0];
  const link = pick(random, header.links);
  const kind = random(13);
  if (kind === 0) return mutateBytes(random, frame);
  if (kind === 1) link.parameters[random(link.parameters.length + 1)] = pick(random, EDGES);
  else if (kind === 2) Object.assign(link, { codecId: 1 + random(8), parameters: [] });
  else if (kind === 3) blocks.splice(random(blocks.length), random(2), pick(random, blocks));
  else if (kind === 4)
    block.plainBytes = pick(random, [block.plainBytes + 1, Math.max(block.plainBytes - 1, 0), 65_536]);
  else if (kind === 5 && header.follows)
    header.follows[pick(random, ['stream', 'previous', 'plainOffset'])] ^= 1 << random(20);
  else if (kind === 5) header.blockBytes = 2 ** 20 + 65_536 - header.blockBytes;
  else block.body = mutateBytes(random, block.body);
  return join({ header, blocks });
}

/** Replaces one value anywhere in a JSON document. */
export function mutateJson(random, value) {
  const keys = typeof value === 'object' && value !== null ? Object.keys(value) : [];
  if (keys.length === 0 || random(8) === 0)
    return pick(random, [null, -1, 256, 1.5, 97, 'slide', 'boundary', false, [], [1, 2, 3], {}, [value]]);
  const key = pick(random, keys);
  return Object.assign(structuredClone(value), { [key]: mutateJson(random, value[key]) });
}
