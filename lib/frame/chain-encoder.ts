// One block through every link of a chain. With several links, the payload begins with a route: a
// byte that says which of them coded it, and the sizes between those.
import type { BlockCoder, BlockWork } from '../codecs/block-runner.js';
import type { BlockEncoder } from '../codecs/codec.js';
import { type Link, type LinkRecipe, recipeOf, startEncoder, windowBytesOf } from '../codecs/link.js';
import { pushVarint, varintBytes } from '../support/byte-cursor.js';
import { concat } from '../support/bytes.js';
import type { Steps } from '../support/steps.js';

/** What a chain made of one block. */
export interface CodedBlock {
  /** The bodies of the blocks of tables that must go before it. */
  readonly tables: readonly Uint8Array[];
  /** Undefined if coding did not pay, so that the block is stored. */
  readonly payload: Uint8Array | undefined;
}

type LinkState = readonly [saved: unknown, stretchState: number | undefined];

class ChainEncoder implements BlockCoder<CodedBlock> {
  loaded: Uint8Array | undefined;
  readonly #links: readonly BlockEncoder[];

  constructor(links: readonly Link[]) {
    this.#links = links.map((link) => startEncoder(link));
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
      if (links.length === 1) {
        const payload = yield* link.encode(plain, limit);
        // The checksum of any tables comes first, and overwrites the kernels' copy.
        this.loaded = newTables ? undefined : link.loaded;
        return { tables, payload };
      }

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

  save(): unknown {
    const links = this.#links;
    return links.length === 1 ? links[0].save?.() : links.map((link): LinkState => [link.save?.(), link.stretchState]);
  }

  restore(state: unknown): void {
    const states = (this.#links.length === 1 ? [[state, undefined]] : state) as LinkState[];
    for (const [index, link] of this.#links.entries()) {
      link.restore?.(states[index][0]);
      link.stretchState = states[index][1];
    }
  }

  release(): void {
    for (const link of this.#links) link.release?.();
  }
}

export interface EncodingRecipe {
  readonly kind: 'encode';
  readonly links: readonly LinkRecipe[];
}

export function encodingWork(links: readonly Link[]): BlockWork<CodedBlock> {
  const [{ format, settings }] = links;
  // A circuit's registers cannot be saved.
  const isFast = links.every(({ hardware }) => !hardware);
  return {
    start: () => new ChainEncoder(links),
    windowBytes: Math.max(...links.map(windowBytesOf)),
    // A later link's window holds the output of those before it.
    stretchBytes: isFast && links.length === 1 ? format.stretchBytes?.(settings) : undefined,
    recipe: isFast ? (): EncodingRecipe => ({ kind: 'encode', links: links.map(recipeOf) }) : undefined,
  };
}
