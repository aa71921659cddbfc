// Batch LZ's raw format, plainly: a comparison sort for the table, and both searches as the format defines them.
import { commonLength } from './pahl.js';

function recentOccurrences(data) {
  const gram = (at) => data.readUIntBE(at, 3);
  const sorted = Array.from({ length: Math.max(data.length - 2, 0) }, (_, at) => at).sort(
    (a, b) => gram(a) - gram(b) || a - b,
  );
  const recent = new Array(data.length).fill(-Infinity);
  for (const [rank, at] of sorted.entries())
    if (rank > 0 && gram(sorted[rank - 1]) === gram(at)) recent[at] = sorted[rank - 1];
  return recent;
}

function matchAt(data, recent, at, { search, code }) {
  const oldest = Math.max(at - (code === 'basic' ? 4096 : 8192), 0);
  const room = Math.min(code === 'basic' ? 18 : 65535, data.length - at);
  let best = { from: at, length: 0 };
  function consider(from) {
    const length = from >= oldest && from < best.from ? commonLength(data, from, at, room) : 0;
    if (length > best.length) best = { from, length };
  }
  consider(recent[at]);
  if (search === 'selective') {
    for (let offset = 1; best.length > 0 && best.length < 32 && offset <= best.length + 1; offset++)
      consider((recent[at + offset] ?? -Infinity) - offset);
  } else {
    for (let from = recent[at]; from >= oldest && best.length < room; from = recent[from]) consider(from);
  }
  return best;
}

export function encodeBatch(data, options) {
  const recent = recentOccurrences(data);
  const out = [];
  for (let at = 0, token = 0, flagsAt = 0; at < data.length; token++) {
    if (token % 8 === 0) flagsAt = out.push(0) - 1;
    const { from, length } = matchAt(data, recent, at, options);
    if (length === 0) {
      out.push(data[at++]);
      continue;
    }
    out[flagsAt] |= 0x80 >> (token % 8);
    const word = (options.code === 'basic' ? (length - 3) << 12 : Math.min(length - 3, 7) << 13) | (at - from - 1);
    out.push(word >> 8, word & 0xff);
    if (options.code !== 'basic') for (let rest = length - 10; rest >= 0; rest -= 255) out.push(Math.min(rest, 255));
    at += length;
  }
  return Buffer.from(out);
}
