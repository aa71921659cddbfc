// Codes one block with a frame's codecs. This is the work that threads can take.
import type { BlockCoder, BlockWork } from '../codecs/block-runner.js';
import type { BlockEncoder, Finding } from '../codecs/codec.js';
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
  readonly findings?: readonly Finding[] | undefined;
}

/** A payload must also win back the bytes that its size takes in the head. */
function payloadLimit(plain: Uint8Array): number {
  return plain.length - varintBytes(plain.length);
}

function tablesBlock(linkIndex: number, tables: Uint8Array): Uint8Array {
  return concat([Uint8Array.of(linkIndex), tables]);
}

/** One codec alone, whose payload is the block's. */
class SoleEncoder implements BlockCoder<CodedBlock> {
  loaded: Uint8Array | undefined;
  readonly #encoder: BlockEncoder;

  constructor(link: Link) {
    this.#encoder = startEncoder(link);
  }

  *code(plain: Uint8Array): Steps<CodedBlock> {
    const encoder = this.#encoder;
    const tables = encoder.updateTables && (yield* encoder.updateTables(plain));
    const payload = yield* encoder.encode(plain, payloadLimit(plain));
    // The checksum of any tables comes first, and overwrites the kernels' copy.
    this.loaded = tables ? undefined : encoder.loaded;
    return { tables: tables ? [tablesBlock(0, tables)] : [], payload, findings: encoder.findings };
  }

  save(): unknown {
    return this.#encoder.save?.();
  }

  restore(state: unknown): void {
    this.#encoder.restore?.(state);
  }

  release(): void {
    this.#encoder.release?.();
  }
}

type LinkState = readonly [saved: unknown, stretchState: unknown];

/** Several codecs. The payload begins with a route: a byte that says which of them coded it, and the sizes between. */
class ChainEncoder implements BlockCoder<CodedBlock> {
  readonly #links: readonly BlockEncoder[];

  constructor(links: readonly Link[]) {
    this.#links = links.map((link) => startEncoder(link));
  }

  *code(plain: Uint8Array): Steps<CodedBlock> {
    const tables: Uint8Array[] = [];
    const route = [0];
    let bytes = plain;
    for (const [index, link] of this.#links.entries()) {
      const newTables = link.updateTables && (yield* link.updateTables(bytes));
      if (newTables) tables.push(tablesBlock(index, newTables));
      // A link must also win back what it adds to the route.
      const coded = yield* link.encode(bytes, payloadLimit(bytes) - 1);
      if (coded) {
        route[0] |= 1 << index;
        if (bytes !== plain) pushVarint(route, bytes.length);
        bytes = coded.slice();
      }
      yield;
    }
    const payload = bytes === plain ? undefined : concat([new Uint8Array(route), bytes]);
    return { tables, payload, findings: this.#links[0].findings };
  }

  save(): LinkState[] {
    return this.#links.map((link) => [link.save?.(), link.stretchState]);
  }

  restore(states: readonly LinkState[]): void {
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
    start: () => (links.length === 1 ? new SoleEncoder(links[0]) : new ChainEncoder(links)),
    windowBytes: Math.max(...links.map(windowBytesOf)),
    // A later link's window holds the output of those before it.
    stretchBytes: isFast && links.length === 1 ? format.stretchBytes?.(settings) : undefined,
    recipe: isFast ? (): EncodingRecipe => ({ kind: 'encode', links: links.map(recipeOf) }) : undefined,
  };
}
