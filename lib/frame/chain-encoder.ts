// One block through every link of a chain. With several links, the payload begins with a route: a
// byte that says which of them coded it, and the sizes between those.
import type { BlockCoder, BlockWork } from '../codecs/block-runner.js';
import type { BlockEncoder } from '../codecs/codec.js';
import { type Link, startEncoder } from '../codecs/link.js';
import { pushVarint, varintBytes } from '../support/byte-cursor.js';
import { concat } from '../support/bytes.js';
import type { Steps } from '../support/steps.js';

/** What a chain made of one block. */
export interface CodedBlock {
  /** The bodies of the blocks of tables that must go before it. */
  readonly tables: readonly Uint8Array[];
  /** Undefined if coding did not pay, so that the block is stored. */
  readonly payload: Uint8Array | undefined;
  /** The plain bytes, where the kernels still hold them. */
  readonly loaded?: Uint8Array | undefined;
}

class ChainEncoder implements BlockCoder<CodedBlock> {
  readonly #links: readonly BlockEncoder[];

  constructor(links: readonly Link[]) {
    this.#links = links.map(startEncoder);
  }

  *code(plain: Uint8Array): Steps<CodedBlock> {
    const links = this.#links;
    // A payload must also win back the bytes that its size takes in the head.
    const limit = plain.length - varintBytes(plain.length);
    const tables: Uint8Array[] = [];
    const route = [0];
    let bytes = plain;
    for (let index = 0; index < links.length; index++) {
      const link = links[index];
      const newTables = link.updateTables && (yield* link.updateTables(bytes));
      if (newTables) tables.push(concat([Uint8Array.of(index), newTables]));
      if (links.length === 1) return { tables, payload: yield* link.encode(plain, limit), loaded: link.loaded };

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
    return { tables, payload: bytes === plain ? undefined : concat([new Uint8Array(route), bytes]) };
  }

  save(): unknown[] {
    return this.#links.map((link) => link.save?.());
  }

  restore(states: readonly unknown[]): void {
    for (const [index, link] of this.#links.entries()) link.restore?.(states[index]);
  }

  release(): void {
    for (const link of this.#links) link.release?.();
  }
}

export function encodingWork(links: readonly Link[]): BlockWork<CodedBlock> {
  const [{ format, settings, hardware }] = links;
  // A later link's window holds the output of those before it, and a circuit must keep its registers.
  const hasStretches = links.length === 1 && !hardware;
  return {
    start: () => new ChainEncoder(links),
    stretchBytes: hasStretches ? format.stretchBytes?.(settings) : undefined,
  };
}
