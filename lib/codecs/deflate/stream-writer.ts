import { pushUint32 } from '../../support/byte-cursor.js';
import { NO_BYTES } from '../../support/bytes.js';
import type { Sink } from '../codec.js';
import type { Settings } from './definition.js';
import { Tally } from './tally.js';
import type { Wrapper } from './wrapper.js';

/** Puts a header and a trailer around coded blocks. This is the only part of encoding that must be done in order. */
export class StreamWriter {
  /** It must be given all the plain bytes. */
  readonly tally: Tally;
  #header: Uint8Array;

  constructor(wrapper: Wrapper, { level, dictionary }: Settings) {
    this.tally = new Tally(wrapper);
    this.#header = wrapper.header(level, dictionary);
  }

  write(coded: Uint8Array, isLast: boolean, sink: Sink): void {
    const header = this.#header;
    this.#header = NO_BYTES;
    sink.write(header, coded, isLast ? this.#trailer() : NO_BYTES);
  }

  #trailer(): Uint8Array {
    const bytes: number[] = [];
    for (const field of this.tally.trailer()) pushUint32(bytes, field);
    return new Uint8Array(bytes);
  }
}
