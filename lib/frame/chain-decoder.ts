// One block back through the links of a chain, along the route that chain-encoder.ts describes.
import type { BlockDecoder } from '../codecs/codec.js';
import { IS_SMALL_BUNDLE } from '../support/bundle.js';
import { ByteCursor } from '../support/byte-cursor.js';
import type { Steps } from '../support/steps.js';

export function decodeChain(
  links: readonly BlockDecoder[],
  payload: Uint8Array,
  plainBytes: number,
): Steps<Uint8Array | undefined> {
  return IS_SMALL_BUNDLE || links.length === 1
    ? links[0].decode(payload, plainBytes)
    : followRoute(links, payload, plainBytes);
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
