// A message's packet (docs/format.md): a frame's blocks with no header, under one checksum.

import { type BlockWork, LocalRunner } from '../codecs/block-runner.js';
import type { Sink } from '../codecs/codec.js';
import type { Link } from '../codecs/link.js';
import { BLOCK_BYTES } from '../support/block-size.js';
import { ByteCursor, pushUint32 } from '../support/byte-cursor.js';
import { concat, totalLength } from '../support/bytes.js';
import { corrupt, mismatch, tooLarge, truncated } from '../support/errors.js';
import { runToEnd } from '../support/steps.js';
import { type BlockRules, scanBlock } from './block-head.js';
import { BlockReader } from './block-reader.js';
import { BlockWriter } from './block-writer.js';
import { type CodedBlock, encodingWork } from './chain-encoder.js';
import { checksum } from './checksum.js';

const IS_STORED = 0x80;
const NUMBER_MASK = 0x7f;
const BLOCK_RULES: BlockRules = { hasChecksums: false, blockBytes: BLOCK_BYTES };

export interface PacketRules {
  readonly links: readonly Link[];
  /** Stands for the options. Its low byte is in every packet, and it seeds the first checksum. */
  readonly seed: number;
  readonly hasChecksums: boolean;
  readonly isIndependent: boolean;
}

/** Where one direction stands. Independent packets are all the first. */
class Sequence {
  readonly #rules: PacketRules;
  number = 0;
  #lastCheck: number;

  constructor(rules: PacketRules) {
    this.#rules = rules;
    this.#lastCheck = rules.seed;
  }

  checkOf(first: number, body: Uint8Array): number {
    return this.#rules.hasChecksums ? checksum(body, (this.#lastCheck + first) >>> 0) : 0;
  }

  advance(check: number): void {
    if (this.#rules.isIndependent) return;
    this.number = (this.number + 1) & NUMBER_MASK;
    this.#lastCheck = check;
  }
}

export class PacketWriter {
  readonly #rules: PacketRules;
  readonly #sequence: Sequence;
  readonly #work: BlockWork<CodedBlock>;
  readonly #writer = new BlockWriter(false);
  readonly #runner = new LocalRunner<CodedBlock>();
  #hasHistory = false;

  constructor(rules: PacketRules) {
    this.#rules = rules;
    this.#sequence = new Sequence(rules);
    this.#work = encodingWork(rules.links);
  }

  write(message: Uint8Array, sink: Sink): void {
    const { seed, hasChecksums, isIndependent } = this.#rules;
    if (!this.#hasHistory) this.#runner.begin(this.#work);
    const coded: Uint8Array[] = [];
    const gather: Sink = { write: (...pieces) => coded.push(concat(pieces)) };
    let hasCodedBlock = false;
    const take = (block: CodedBlock, plain: Uint8Array): void => {
      hasCodedBlock ||= block.payload !== undefined || block.tables.length > 0;
      this.#writer.write(block, plain, gather);
    };
    for (let at = 0; at < message.length; at += BLOCK_BYTES)
      runToEnd(this.#runner.add(message.subarray(at, at + BLOCK_BYTES), take));
    if (isIndependent) this.#runner.release();
    else this.#hasHistory = true;

    // A coded block has taught the models something, so with history it must be sent.
    const isStored = isIndependent ? totalLength(coded) >= message.length : !hasCodedBlock;
    const body = isStored ? message : coded.length === 1 ? coded[0] : concat(coded);
    const head = [this.#sequence.number | (isStored ? IS_STORED : 0), seed & 0xff];
    const check = this.#sequence.checkOf(head[0], body);
    if (hasChecksums) pushUint32(head, check);
    this.#sequence.advance(check);
    sink.write(new Uint8Array(head), body);
  }
}

export class PacketReader {
  readonly #rules: PacketRules;
  readonly #maxOutputLength: number;
  readonly #sequence: Sequence;
  #blocks: BlockReader | undefined;
  /** A packet failed half-way, so the history is no longer the sender's. */
  #isBroken = false;

  constructor(rules: PacketRules, maxOutputLength: number) {
    this.#rules = rules;
    this.#maxOutputLength = maxOutputLength;
    this.#sequence = new Sequence(rules);
  }

  read(packet: Uint8Array, sink: Sink): void {
    const { links, seed, hasChecksums, isIndependent } = this.#rules;
    const cursor = new ByteCursor(packet);
    const [first, tag, check] = [cursor.byte(), cursor.byte(), hasChecksums ? cursor.uint32() : 0];
    if (cursor.ranOut) throw truncated("inside a packet's head", packet.length);
    if (this.#isBroken) throw corrupt('an earlier packet failed, and the history with it', 0);
    if (tag !== (seed & 0xff))
      throw mismatch('The packet was made with other options, dictionary or stages, or is no packet', 1);
    if ((first & NUMBER_MASK) !== this.#sequence.number) {
      throw corrupt(
        `packet ${first & NUMBER_MASK} came where ${this.#sequence.number} was due, so one is lost or out of order`,
        0,
      );
    }
    if (check !== this.#sequence.checkOf(first, packet.subarray(cursor.at))) {
      throw corrupt("a packet's checksum fails, so it is damaged, cut or out of place", 0);
    }

    const blocks = this.#blocks ?? new BlockReader(links);
    if (!isIndependent) this.#blocks = blocks;
    this.#isBroken = !isIndependent;
    this.#readBody(blocks, packet, cursor.at, first >= IS_STORED, sink);
    this.#isBroken = false;
    this.#sequence.advance(check);
  }

  #readBody(blocks: BlockReader, packet: Uint8Array, start: number, isStored: boolean, sink: Sink): void {
    let at = start;
    let room = this.#maxOutputLength;
    const limited: Sink = {
      write: (plain) => {
        room -= plain.length;
        if (room < 0)
          throw tooLarge(`The message is longer than ${this.#maxOutputLength} bytes`, at, 'maxOutputLength');
        sink.write(plain);
      },
    };
    while (at < packet.length) {
      if (isStored) {
        runToEnd(blocks.passStored(packet.subarray(at, at + BLOCK_BYTES), limited));
        at += BLOCK_BYTES;
        continue;
      }
      const bytes = packet.subarray(at);
      const part = scanBlock(bytes, BLOCK_RULES, at);
      if (!part || part.length > bytes.length) throw truncated('inside a block', packet.length);
      if (part.length === part.bodyAt) throw corrupt('a packet holds an empty block', at);
      runToEnd(blocks.read(part, bytes, at, limited));
      at += part.length;
    }
  }
}
