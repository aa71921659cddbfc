// One block through every link of a chain. With several links, the payload begins with a route: a
// byte that says which of them coded it, and the sizes between those.
import type { BlockDecoder, BlockEncoder } from '../codecs/codec.js';
import { ByteCursor, pushVarint, varintBytes } from '../support/byte-cursor.js';
import { concat } from '../support/bytes.js';
import type { Steps } from '../support/steps.js';

/** Gives undefined if no link makes the block `limit` bytes or fewer. */
export function* encodeChain(
  links: readonly BlockEncoder[],
  plain: Uint8Array,
  limit: number,
  noteTables: (linkIndex: number, tables: Uint8Array) => void,
): Steps<Uint8Array | undefined> {
  const route = [0];
  let bytes = plain;
  for (let index = 0; index < links.length; index++) {
    const link = links[index];
    const tables = link.updateTables && (yield* link.updateTables(bytes));
    if (tables) noteTables(index, tables);
    if (links.length === 1) return yield* link.encode(plain, limit);

    // A link must also win back what it adds to the route.
    const isFirst = bytes === plain;
    const coded = yield* link.encode(bytes, isFirst ? limit - 1 : bytes.length - 1 - varintBytes(bytes.length));
    if (coded) {
      route[0] |= 1 << index;
      if (!isFirst) pushVarint(route, bytes.length);
      bytes = coded.slice();
    }
    yield;
  }
  return bytes === plain ? undefined : concat([new Uint8Array(route), bytes]);
}

export function decodeChain(
  links: readonly BlockDecoder[],
  payload: Uint8Array,
  plainBytes: number,
): Steps<Uint8Array | undefined> {
  return links.length === 1 ? links[0].decode(payload, plainBytes) : followRoute(links, payload, plainBytes);
}

function* followRoute(
  links: readonly BlockDecoder[],
  payload: Uint8Array,
  plainBytes: number,
): Steps<Uint8Array | undefined> {
  const cursor = new ByteCursor(payload);
  const used = cursor.byte();
  if (used === 0 || used >> links.length !== 0) return undefined;
  const sizes = [plainBytes];
  for (let others = used & (used - 1); others !== 0; others &= others - 1) sizes.push(cursor.varint());
  let bytes = payload.subarray(cursor.at);
  const shrinks = [...sizes, bytes.length].every((size, index) => index === 0 || size < sizes[index - 1]);
  if (bytes.length === 0 || !shrinks) return undefined;

  for (let index = links.length - 1; index >= 0; index--) {
    if (used & (1 << index)) {
      const decoded = yield* links[index].decode(bytes, sizes.pop() as number);
      if (!decoded) return undefined;
      bytes = decoded.slice();
    } else {
      yield* links[index].noteStored(bytes);
    }
    yield;
  }
  return bytes;
}
