// What a dialect's header says, without decoding what follows it.
import { truncated } from '../../support/errors.js';
import { CONTAINERS, containerOf } from './containers.js';
import type { Fields } from './dialect.js';
import { SIZE_HEADERS } from './headers.js';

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
