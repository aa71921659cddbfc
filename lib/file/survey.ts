// Finds a file's frames from their block heads, and where its whole blocks end. Appending and ranges share this,
// so a reader sees just the blocks that a repair would keep.
import { holdsUncoded } from '../frame/block-reader.js';
import { type BlockPart, FrameScanner, type Part } from '../frame/scanner.js';
import { corrupt, hasCode } from '../support/errors.js';
import type { RawOptions } from '../support/option-reader.js';
import type { Steps } from '../support/steps.js';
import { checkFrames } from './decode-frames.js';
import type { PackedBytes } from './packed-bytes.js';
import { checkTornTail } from './torn-tail.js';

const PARTS_PER_STEP = 64;
/** A payload often ends in a zero or two of its own. */
const USUAL_ZEROS = 8;

export interface FramePlace {
  readonly offset: number;
  /** The plain bytes before it. */
  readonly plainOffset: number;
}

export interface Survey {
  readonly frames: readonly FramePlace[];
  readonly plainBytes: number;
  /** What follows this is part of one block or header, and then perhaps zeros. */
  readonly wholeBytes: number;
  /** Set if the last frame has no end mark. `check` is its last checksum, if it has them. */
  readonly openFrame: { readonly offset: number; readonly check: number | undefined } | undefined;
}

/** A head that is impossible only because zeros took the place of its end is torn, and not damaged. */
function scanBeforeZeros(scanner: FrameScanner, bytes: Uint8Array, zerosFrom: number): Part | undefined {
  try {
    return scanner.scan(bytes);
  } catch {
    return scanner.scan(bytes.subarray(0, Math.max(zerosFrom - scanner.offset, 0)));
  }
}

class Surveyor {
  readonly #file: PackedBytes;
  readonly #options: RawOptions;
  readonly #zerosFrom: number;
  readonly #scanner = new FrameScanner();
  readonly #frames: FramePlace[] = [];
  #plainBytes = 0;
  #check: number | undefined;

  constructor(file: PackedBytes, options: RawOptions, zerosFrom: number) {
    this.#file = file;
    this.#options = options;
    this.#zerosFrom = zerosFrom;
  }

  *walk(): Steps<Survey> {
    const [file, scanner] = [this.#file, this.#scanner];
    for (let count = 1; scanner.offset < file.size; count++) {
      const { offset } = scanner;
      const bytes = file.headAt(offset);
      const part = scanBeforeZeros(scanner, bytes, this.#zerosFrom);
      if (!part || offset + part.length > file.size) break;
      if (part.kind === 'header') {
        this.#frames.push({ offset, plainOffset: this.#plainBytes });
        this.#check = part.header.check;
      } else {
        if (offset + part.length > this.#zerosFrom && !(yield* this.#ownsItsZeros(part))) break;
        if (part.kind === 'end' && !holdsUncoded(part, bytes, this.#check))
          throw corrupt("an end mark's checksum fails", offset);
        this.#plainBytes += part.head.plainBytes;
        this.#check = part.head.check;
      }
      scanner.pass(part);
      if (count % PARTS_PER_STEP === 0) yield;
    }
    const openFrame = scanner.header && { offset: this.#frameOffset, check: this.#check };
    yield* checkTornTail(file, scanner, this.#zerosFrom, openFrame?.offset, this.#options);
    return { frames: this.#frames, plainBytes: this.#plainBytes, wholeBytes: scanner.offset, openFrame };
  }

  get #frameOffset(): number {
    return this.#frames[this.#frames.length - 1].offset;
  }

  /** After a power cut, a file can have its new length with zeros for its last bytes. Only a checksum can tell. */
  *#ownsItsZeros(part: BlockPart): Steps<boolean> {
    const file = this.#file;
    const { offset } = this.#scanner;
    const end = offset + part.length;
    if (part.kind !== 'coded') return holdsUncoded(part, yield* file.read(offset, end), this.#check);
    try {
      yield* checkFrames(file, this.#frameOffset, end, this.#options);
      return true;
    } catch (error) {
      if (hasCode(error, 'ERR_LATCHPACK_CORRUPT') && error.offset === offset) return false;
      // A run with a new dictionary cannot decode the old frame, and must still be able to start.
      if (hasCode(error, 'ERR_LATCHPACK_MISMATCH') && file.size - this.#zerosFrom <= USUAL_ZEROS) return true;
      throw error;
    }
  }
}

/** Throws unless the file is frames, of which only the last may be cut short. `options` are a decoder's. */
export function* survey(file: PackedBytes, options: RawOptions): Steps<Survey> {
  return yield* new Surveyor(file, options, yield* file.zerosFrom()).walk();
}
