// Files that put a header with lengths and a checksum around a dialect that has none. They are read, never written.
import { adler32, crc32 } from '../../kernels/checksums.js';
import { beginAlike } from '../../support/bytes.js';
import { corrupt, truncated, unsupported } from '../../support/errors.js';
import type { Container, Fields } from './dialect.js';
import { SIZE_HEADERS } from './headers.js';

const COMPLZSS_MAGIC = new TextEncoder().encode('complzss');

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Apple's kernel caches. */
const COMPLZSS: Container = {
  name: 'complzss',
  format: 'okumura',
  headerBytes: 384,
  allowsMore: true,
  begins: (start) => beginAlike(start, COMPLZSS_MAGIC) && (start.length >= COMPLZSS_MAGIC.length || undefined),
  read(header) {
    const [expected, size, packedBytes] = [8, 12, 16].map((at) => viewOf(header).getUint32(at));
    return { size, packedBytes, checksum: { name: 'Adler-32', covers: 'plain', add: adler32, first: 1, expected } };
  },
};

const OTA_HEADER_BYTES = 20;
/** The length and the CRC-32 cover all that follows them. */
const OTA_COVERED_AT = 8;
const OTA_COMPRESSED = 0x40;
const ARDUINO_VENDOR = 0x2341;
const ESP32_BOARD = 0x45535033;

/** The header has no magic, so it is known by any two of three signs. A bare stream is all but sure to lack them. */
function beginsOta(start: Uint8Array): boolean | undefined {
  // No update is 256 MiB long. Four literals set this bit, so a bare stream is seldom held up for longer.
  if (start[3] >= 0x10) return false;
  if (start.length < OTA_HEADER_BYTES) return undefined;
  const board = viewOf(start).getUint32(8, true);
  const hasKnownBoard = board >>> 16 === ARDUINO_VENDOR || board === ESP32_BOARD;
  const hasUsualVersion = start.subarray(12, 19).every((byte) => byte === 0);
  return [hasKnownBoard, hasUsualVersion, start[19] === OTA_COMPRESSED].filter(Boolean).length >= 2;
}

/** Arduino's over-the-air updates. */
const OTA: Container = {
  name: 'ota',
  format: 'arduino',
  headerBytes: OTA_HEADER_BYTES,
  // A board refuses an update of any other length than its header's.
  allowsMore: false,
  begins: beginsOta,
  read(header) {
    const [length, expected, board] = [0, 4, 8].map((at) => viewOf(header).getUint32(at, true));
    const packedBytes = OTA_COVERED_AT + length - OTA_HEADER_BYTES;
    if (packedBytes < 0) throw corrupt('the ota header declares less than its own length', 0);
    if (!(header[19] & OTA_COMPRESSED))
      throw unsupported(`This ota file is not compressed; its firmware starts at byte ${OTA_HEADER_BYTES}`, 0);
    const first = crc32(header.subarray(OTA_COVERED_AT, OTA_HEADER_BYTES));
    return {
      packedBytes,
      checksum: { name: 'CRC-32', covers: 'packed', add: crc32, first, expected },
      fields: { board: `0x${board.toString(16).padStart(8, '0')}` },
    };
  },
};

export const CONTAINERS: readonly Container[] = [COMPLZSS, OTA];

/** Enough bytes to tell whether a file is any of them. */
export const CONTAINER_TELLING_BYTES: number = OTA_HEADER_BYTES;

export function containerOf(start: Uint8Array): Container | undefined {
  return CONTAINERS.find((container) => container.begins(start));
}

// What a dialect's header says, without decoding what follows it.

export interface Described {
  readonly size?: number | undefined;
  /** With the header. */
  readonly packedBytes?: number;
  readonly checksum?: string;
  readonly fields?: Fields | undefined;
}

export const LONGEST_HEADER_BYTES: number = Math.max(...CONTAINERS.map(({ headerBytes }) => headerBytes));

/** `start` is the whole input, or at least the longest header. Undefined where there is no header. */
export function describeHeader(format: string, start: Uint8Array): Described | undefined {
  const container = containerOf(start);
  if (container?.format === format) {
    const { name, headerBytes } = container;
    if (start.length < headerBytes) throw truncated(`inside the ${name} header`, start.length);
    const { size, packedBytes, checksum, fields } = container.read(start);
    return {
      size,
      packedBytes: headerBytes + packedBytes,
      checksum: checksum.name,
      fields: { container: name, ...fields },
    };
  }
  if (!SIZE_HEADERS[format]) return undefined;
  const declared = SIZE_HEADERS[format].read(start, true);
  if (!declared) throw truncated('inside the header', start.length);
  return declared;
}
