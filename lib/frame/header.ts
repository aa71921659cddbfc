// A frame's header, as docs/format.md lays it out.
import { type Link, sharedBytesOf } from '../codecs/link.js';
import { BLOCK_BYTES, LONG_BLOCK_BYTES } from '../support/block-size.js';
import { ByteCursor, pushUint32, pushVarint } from '../support/byte-cursor.js';
import { beginAlike } from '../support/bytes.js';
import { corrupt, unsupported } from '../support/errors.js';
import { xxh64Low } from '../support/xxh64.js';
import type { BlockRules } from './block-head.js';
import { CHECK_BYTES, checksum } from './checksum.js';
import type { StreamLink } from './stream-cursor.js';

export const MAGIC: readonly number[] = [0x89, 0x4c, 0x50, 0x4b];
export const MAX_LINKS: number = 8;
/** No header is longer, and no block's head either. */
export const MAX_HEADER_BYTES: number = 616;
const VERSION = 1;

const LINK_COUNT_MASK = 0x07;
const HAS_CHECKSUMS = 0x08;
const SPARE_FLAGS = 0x10;
const HAS_LONG_BLOCKS = 0x20;
const IS_LINKED = 0x40;
const IS_UNVERIFIED = 0x80;

const PARAMETER_COUNT_MASK = 0x0f;
const HAS_SHARED = 0x80;
const SPARE_LINK_FLAGS = 0x70;

export interface RecordedLink {
  readonly codecId: number;
  /** Without the trailing ones that have their usual value. */
  readonly parameters: readonly number[];
  readonly sharedHash: number | undefined;
}

export interface Header extends BlockRules {
  /** The codecs of its chain. */
  readonly links: readonly RecordedLink[];
  /** Undefined for the first frame of a stream. */
  readonly follows: StreamLink | undefined;
  /** The header's own checksum, which seeds that of the first block. */
  readonly check: number;
  readonly length: number;
}

export function hashOfShared(shared: Uint8Array): number {
  return checksum(shared, 0);
}

/** A hash as messages and listings show it. */
export function hashText(hash: number): string {
  return hash.toString(16).padStart(8, '0');
}

function pushLink(out: number[], link: Link): void {
  const { format: codec, settings } = link;
  const [parameters, shared] = [codec.header.write(settings), sharedBytesOf(link)];
  const count = parameters.findLastIndex((value, index) => value !== codec.header.usual[index]) + 1;
  out.push(codec.id, count | (shared ? HAS_SHARED : 0));
  for (let index = 0; index < count; index++) pushVarint(out, parameters[index]);
  if (shared) pushUint32(out, hashOfShared(shared));
}

const FLAGS_AT = MAGIC.length + 1;

export interface WrittenHeader {
  readonly bytes: readonly number[];
  readonly check: number;
}

/** The header of a stream's first frame. */
export function writeHeader(links: readonly Link[], { hasChecksums, blockBytes }: BlockRules): WrittenHeader {
  const flags = (hasChecksums ? HAS_CHECKSUMS : 0) | (blockBytes > BLOCK_BYTES ? HAS_LONG_BLOCKS : 0);
  const bytes = [...MAGIC, VERSION, (links.length - 1) | flags];
  for (const link of links) pushLink(bytes, link);
  const check = checksum(new Uint8Array(bytes), 0);
  pushUint32(bytes, check);
  return { bytes, check };
}

/** The same header for a later frame. */
export function linkedHeader(first: WrittenHeader, link: StreamLink): WrittenHeader {
  const { stream, previous, plainOffset, isVerified } = link;
  const bytes = first.bytes.slice(0, -CHECK_BYTES);
  bytes[FLAGS_AT] |= IS_LINKED | (isVerified ? 0 : IS_UNVERIFIED);
  for (const word of [stream, previous, plainOffset >>> 0, Math.floor(plainOffset / 2 ** 32)]) pushUint32(bytes, word);
  // The kernels' checksum would overwrite their copy of the frame's first block, which is coded by now.
  const check = xxh64Low(new Uint8Array(bytes), 0);
  pushUint32(bytes, check);
  return { bytes, check };
}

function readStreamLink(cursor: ByteCursor, flags: number): StreamLink {
  return {
    stream: cursor.uint32(),
    previous: cursor.uint32(),
    plainOffset: cursor.uint32() + cursor.uint32() * 2 ** 32,
    isVerified: (flags & IS_UNVERIFIED) === 0,
  };
}

export function mayBeHeader(bytes: Uint8Array): boolean {
  return beginAlike(bytes, MAGIC);
}

/** A quick test for data that may hold a header. */
export function holdsMagic(bytes: Uint8Array): boolean {
  for (let at = bytes.indexOf(MAGIC[0]); at >= 0; at = bytes.indexOf(MAGIC[0], at + 1))
    if (MAGIC.every((byte, index) => bytes[at + index] === byte)) return true;
  return false;
}

/** Gives what makes the error for a fault, because a search meets many faults, and an error is costly to make. */
function parseHeader(bytes: Uint8Array): Header | undefined | ((offset: number) => Error) {
  const cursor = new ByteCursor(bytes, MAGIC.length);
  const version = cursor.byte();
  if (cursor.ranOut) return undefined;
  // The magic's first byte stands here where a header was torn after its magic, and another was appended.
  if (version > VERSION && version !== MAGIC[0])
    return (offset) => unsupported(`The frame has format version ${version}, and needs a newer latchpack`, offset);

  const flags = cursor.byte();
  let spareBits = flags & (flags & IS_LINKED ? SPARE_FLAGS : SPARE_FLAGS | IS_UNVERIFIED);
  const links: RecordedLink[] = [];
  while (links.length <= (flags & LINK_COUNT_MASK)) {
    const codecId = cursor.byte();
    const linkFlags = cursor.byte();
    spareBits |= linkFlags & SPARE_LINK_FLAGS;
    const parameters: number[] = [];
    while (parameters.length < (linkFlags & PARAMETER_COUNT_MASK)) parameters.push(cursor.varint());
    links.push({ codecId, parameters, sharedHash: linkFlags & HAS_SHARED ? cursor.uint32() : undefined });
  }
  const follows = flags & IS_LINKED ? readStreamLink(cursor, flags) : undefined;
  const checked = bytes.subarray(0, cursor.at);
  const check = cursor.uint32();
  if (cursor.ranOut) return undefined;
  if (version !== VERSION || check !== checksum(checked, 0))
    return (offset) => corrupt("the frame's header is damaged", offset);
  if (spareBits !== 0) return (offset) => unsupported('The frame uses a feature of a newer latchpack', offset);
  const hasChecksums = (flags & HAS_CHECKSUMS) !== 0;
  const blockBytes = flags & HAS_LONG_BLOCKS ? LONG_BLOCK_BYTES : BLOCK_BYTES;
  return { links, follows, hasChecksums, blockBytes, check, length: cursor.at };
}

/** Reads the header that `bytes` begin with, at `offset` in the input. Undefined if it is not all there. */
export function readHeader(bytes: Uint8Array, offset: number): Header | undefined {
  const header = parseHeader(bytes);
  if (typeof header === 'function') throw header(offset);
  return header;
}

/**
 * Finds the first valid header, or gives the end of `bytes`. If `mayGoOn`, it also stops at the start of
 * what more bytes could make one.
 */
export function findHeader(bytes: Uint8Array, mayGoOn = false): { at: number; header?: Header | undefined } {
  for (let at = bytes.indexOf(MAGIC[0]); at >= 0; at = bytes.indexOf(MAGIC[0], at + 1)) {
    const rest = bytes.subarray(at);
    const header = mayBeHeader(rest) && parseHeader(rest);
    if (typeof header === 'object' || (header === undefined && mayGoOn)) return { at, header };
  }
  return { at: bytes.length };
}
