import { NO_BYTES } from '../../support/bytes.js';
import type { Wrapper } from './wrapper.js';

/** What a trailer says about the plain bytes of one stream. */
export class Tally {
  readonly #wrapper: Wrapper;
  #checksum: number | undefined;
  #plainBytes = 0;

  constructor(wrapper: Wrapper) {
    this.#wrapper = wrapper;
  }

  add(plain: Uint8Array): void {
    this.#checksum = this.#wrapper.checksum(plain, this.#checksum);
    this.#plainBytes += plain.length;
  }

  trailer(): readonly number[] {
    return this.#wrapper.trailer(this.#checksum ?? this.#wrapper.checksum(NO_BYTES, undefined), this.#plainBytes);
  }
}
