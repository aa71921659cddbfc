import type { BlockHead } from './block-head.js';

/** What the header of a frame says of the frames before it in its stream. */
export interface StreamLink {
  /** The checksum of the stream's first block, which serves as its name. */
  readonly stream: number;
  /** The last checksum of the frame before. */
  readonly previous: number;
  /** The stream's plain bytes before this frame. */
  readonly plainOffset: number;
  /** False if the writer took the size of the frame before from its block heads, because it could not decode it. */
  readonly isVerified: boolean;
}

interface StreamPlace {
  readonly stream: number | undefined;
  readonly plainOffset: number;
}

/** Whether a link belongs to the same stream as `place`, and comes no earlier in it. */
export function continuesFrom(link: StreamLink | undefined, place: StreamPlace | undefined): boolean {
  return link !== undefined && link.stream === place?.stream && link.plainOffset >= place.plainOffset;
}

/** How far a stream has come. Writers and readers both keep one, so they agree on each link. */
export class StreamCursor {
  /** The last checksum, which seeds the next. In a frame without them, it stays that of the header. */
  check = 0;
  plainOffset = 0;
  #stream: number | undefined;

  /** The link of a frame that follows from here. Undefined before the stream's first block. */
  get link(): StreamLink | undefined {
    const stream = this.#stream;
    if (stream === undefined) return undefined;
    return { stream, previous: this.check, plainOffset: this.plainOffset, isVerified: true };
  }

  passHeader(check: number, follows: StreamLink | undefined): void {
    this.check = check;
    this.#stream = follows?.stream;
    this.plainOffset = follows?.plainOffset ?? 0;
  }

  passBlock({ plainBytes, check }: BlockHead): void {
    this.check = check ?? this.check;
    this.#stream ??= this.check;
    this.plainOffset += plainBytes;
  }
}
