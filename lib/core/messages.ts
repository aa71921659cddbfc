import { CircuitMonitor } from '../codecs/circuit-monitor.js';
import { writeHeader } from '../frame/header.js';
import { PacketReader, type PacketRules, PacketWriter } from '../frame/packet.js';
import { BLOCK_BYTES } from '../support/block-size.js';
import { type BytesLike, toBytes } from '../support/bytes.js';
import { runToEnd } from '../support/steps.js';
import { CATALOG } from './codecs.js';
import { type Allocator, Collector } from './collector.js';
import { CHECKSUM, MAX_OUTPUT_LENGTH, readerOf } from './common-options.js';
import { readLinks } from './links.js';
import { DEFAULT_MAX_OUTPUT } from './one-shot.js';

/** The two directions of one end of a connection. Each has a history of its own. */
export interface MessageCodec<Bytes = Uint8Array> {
  encode(message: BytesLike): Bytes;
  /** A packet that is refused by its number or checksum changes nothing, so the right one may still follow. */
  decode(packet: BytesLike): Bytes;
}

export function messageCodec<Bytes extends Uint8Array>(
  allocate: Allocator<Bytes>,
  values: unknown,
): MessageCodec<Bytes> {
  const options = readerOf(values);
  const isIndependent = options.boolean('independent') ?? false;
  const hasChecksums = options.read(CHECKSUM);
  const maxOutputLength = options.read(MAX_OUTPUT_LENGTH) ?? DEFAULT_MAX_OUTPUT;
  options.oneOf('format', ['frame']);
  const links = readLinks(options, {
    ...CATALOG,
    preferred: undefined,
    direction: 'encode',
    monitor: new CircuitMonitor(),
  });
  options.refuseUnasked('a message codec');

  // No header travels. The checksum of the one that would have stands for the options.
  const seed = (writeHeader(links, { hasChecksums, blockBytes: BLOCK_BYTES }).check ^ Number(isIndependent)) >>> 0;
  const rules: PacketRules = { links, seed, hasChecksums, isIndependent };
  const writer = new PacketWriter(rules);
  const reader = new PacketReader(rules, maxOutputLength);
  return {
    encode(message) {
      const collector = new Collector(allocate, 0);
      writer.write(toBytes(message, 'message'), collector);
      return runToEnd(collector.result());
    },
    decode(packet) {
      const collector = new Collector(allocate, 0);
      reader.read(toBytes(packet, 'packet'), collector);
      return runToEnd(collector.result());
    },
  };
}
