// A frame's header, as docs/format.md lays it out.
import { type Link, sharedBytesOf } from '../codecs/link.js';
import { IS_SMALL_BUNDLE } from '../support/bundle.js';
import { ByteCursor, pushUint32, pushVarint } from '../support/byte-cursor.js';
import { beginAlike } from '../support/bytes.js';
import { corrupt, unsupported } from '../support/errors.js';
import { checksum } from './checksum.js';

const MAGIC: readonly number[] = [0x89, 0x4c, 0x50, 0x4b];
export const MAX_LINKS: number = 8;
/** No header is longer, and no block's head either. */
export const MAX_HEADER_BYTES: number = 600;
const VERSION = 1;

const LINK_COUNT_MASK = 0x07;
const HAS_CHECKSUMS = 0x08;
const SPARE_FLAGS = 0xf0;

const PARAMETER_COUNT_MASK = 0x0f;
const HAS_SHARED = 0x80;
const SPARE_LINK_FLAGS = 0x70;

export interface RecordedLink {
  readonly codecId: number;
  /** Without the trailing ones that have their usual value. */
  readonly parameters: readonly number[];
  readonly sharedHash: number | undefined;
}

export interface Header {
  readonly links: readonly RecordedLink[];
  readonly hasChecksums: boolean;
  /** The header's own checksum, which seeds that of the first block. Undefined if blocks have none. */
  readonly check: number | undefined;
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

export function writeHeader(links: readonly Link[], hasChecksums: boolean): { bytes: number[]; check: number } {
  const header = [...MAGIC, VERSION, (links.length - 1) | (hasChecksums ? HAS_CHECKSUMS : 0)];
  for (const link of links) pushLink(header, link);
  const check = checksum(new Uint8Array(header), 0);
  pushUint32(header, check);
  return { bytes: header, check };
}

export function mayBeHeader(bytes: Uint8Array): boolean {
  return beginAlike(bytes, MAGIC);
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
  let spareBits = flags & SPARE_FLAGS;
  const links: RecordedLink[] = [];
  while (links.length <= (flags & LINK_COUNT_MASK)) {
    const codecId = cursor.byte();
    const linkFlags = cursor.byte();
    spareBits |= linkFlags & SPARE_LINK_FLAGS;
    const parameters: number[] = [];
    while (parameters.length < (linkFlags & PARAMETER_COUNT_MASK)) parameters.push(cursor.varint());
    links.push({ codecId, parameters, sharedHash: linkFlags & HAS_SHARED ? cursor.uint32() : undefined });
  }
  const checked = bytes.subarray(0, cursor.at);
  const check = cursor.uint32();
  if (cursor.ranOut) return undefined;
  if (version !== VERSION || check !== checksum(checked, 0))
    return (offset) => corrupt("the frame's header is damaged", offset);
  if (spareBits !== 0) return (offset) => unsupported('The frame uses a feature of a newer latchpack', offset);
  const hasChecksums = (flags & HAS_CHECKSUMS) !== 0;
  return { links, hasChecksums, check: hasChecksums ? check : undefined, length: cursor.at };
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
export function findHeader(bytes: Uint8Array, mayGoOn = false): { at: number; isWhole: boolean } {
  for (let at = bytes.indexOf(MAGIC[0]); at >= 0; at = bytes.indexOf(MAGIC[0], at + 1)) {
    const rest = bytes.subarray(at);
    const header = mayBeHeader(rest) && parseHeader(rest);
    if (typeof header === 'object' || (header === undefined && mayGoOn)) return { at, isWhole: header !== undefined };
  }
  return { at: bytes.length, isWhole: false };
}

/** A small bundle has room only to look for the magic and the version. */
export function holdsHeader(bytes: Uint8Array): boolean {
  return IS_SMALL_BUNDLE ? `${bytes}`.includes(`${MAGIC},${VERSION},`) : findHeader(bytes).isWhole;
}
