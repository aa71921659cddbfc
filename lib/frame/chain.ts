// One block through every link of a chain. With several links, the payload begins with a byte that
// says which of them coded it, and the sizes between those.
import type { BlockDecoder, BlockEncoder } from '../codecs/codec.js';
import { ByteCursor, pushVarint, varintBytes } from '../support/byte-cursor.js';
import { concat } from '../support/bytes.js';
import type { Steps } from '../support/steps.js';

export function chainEncoder(links: readonly BlockEncoder[]): BlockEncoder {
  if (links.length === 1) return links[0];
  return {
    *encode(plain, limit): Steps<Uint8Array | undefined> {
      const route = [0];
      let bytes = plain;
      for (const [index, link] of links.entries()) {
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
    },
  };
}

export function chainDecoder(links: readonly BlockDecoder[]): BlockDecoder {
  if (links.length === 1) return links[0];
  return {
    *decode(payload, plainBytes): Steps<Uint8Array | undefined> {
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
          links[index].noteStored(bytes);
        }
        yield;
      }
      return bytes;
    },
    noteStored(plain): void {
      for (const link of links) link.noteStored(plain);
    },
  };
}
