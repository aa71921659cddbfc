// What a dialect's header says, without decoding what follows it.
import { truncated } from '../../support/errors.js';
import { CONTAINERS, containerOf } from './containers.js';
import type { DialectHeader, Fields } from './dialect.js';
import { nintendoHeader, SZDD_HEADER, yaz0Header } from './headers.js';

export interface Described {
  readonly size?: number | undefined;
  /** With the header. */
  readonly packedBytes?: number;
  readonly checksum?: string;
  readonly fields?: Fields | undefined;
}

const HEADERS: Readonly<Record<string, DialectHeader>> = {
  szdd: SZDD_HEADER,
  lz10: nintendoHeader('lz10', 0x10),
  lz11: nintendoHeader('lz11', 0x11),
  yaz0: yaz0Header(0),
};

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
  if (!HEADERS[format]) return undefined;
  const declared = HEADERS[format].read(start, true);
  if (!declared) throw truncated('inside the header', start.length);
  return declared;
}
