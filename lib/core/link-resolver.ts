// Matches a frame's header with what the caller supplied: engines, dictionaries and tables.
import type { Codec } from '../codecs/codec.js';
import { configure, type Link, sharedBytesOf, windowBytesOf } from '../codecs/link.js';
import type { LinkResolver } from '../frame/decoder.js';
import { hashOfShared, type RecordedLink } from '../frame/header.js';
import { corrupt, mismatch, tooLarge, unsupported } from '../support/errors.js';
import { OptionReader } from '../support/option-reader.js';
import type { Supplier, Supply } from './supplies.js';

export interface FrameRules {
  readonly codecs: readonly Codec[];
  /** Set for a codec's own decoder, which refuses every other frame. */
  readonly only: Codec | undefined;
  readonly maxWindowSize: number;
}

function codecOf({ codecId, parameters }: RecordedLink, codecs: readonly Codec[], offset: number): Codec {
  const codec = codecs.find(({ id }) => id === codecId);
  if (codec && parameters.length <= codec.header.usual.length) return codec;
  const remedy = codec || codecs.length > 1 ? 'a newer latchpack' : "another of latchpack's entry points";
  throw unsupported(`The frame uses codec number ${codecId} in a way that needs ${remedy}`, offset);
}

function linkOf(codec: Codec, { parameters, sharedHash }: RecordedLink, supply: Supply, offset: number): Link {
  const impossible = `the header has impossible parameters for ${codec.name}`;
  const recorded = codec.header.read(codec.header.usual.map((usual, at) => parameters[at] ?? usual));
  if (!recorded || (sharedHash !== undefined && !codec.shared)) throw corrupt(impossible, offset);
  const values = { ...supply.values, ...recorded };
  if (codec.shared && sharedHash === undefined) values[codec.shared.option] = undefined;
  try {
    return configure(codec, new OptionReader(values, 'options', true), 'decode', supply.hardware);
  } catch (error) {
    // The caller's options were valid at the call, so the frame is the cause.
    if (error instanceof RangeError) throw corrupt(impossible, offset);
    throw unsupported(`The frame holds ${codec.name}, for which ${(error as Error).message}`, offset);
  }
}

function checkShared(link: Link, hash: number, offset: number): void {
  const [shared, name] = [sharedBytesOf(link), link.format.shared?.option];
  if (!shared) throw mismatch(`The frame needs the "${name}" that it was made with`, offset);
  if (hashOfShared(shared) !== hash) {
    throw mismatch(`The frame was made with a different "${name}" than the one given`, offset);
  }
}

export function linkResolver(supplier: Supplier, { codecs, only, maxWindowSize }: FrameRules): LinkResolver {
  return (header, offset) => {
    const chain = header.links.map((recorded) => codecOf(recorded, codecs, offset));
    if (only && (chain.length > 1 || chain[0] !== only)) {
      const names = chain.map(({ name }) => name).join(' + ');
      throw mismatch(`The frame holds ${names}, not ${only.name}; createDecoder() reads any frame`, offset);
    }
    return header.links.map((recorded, index) => {
      const link = linkOf(chain[index], recorded, supplier(chain[index], index), offset);
      const windowBytes = windowBytesOf(link);
      if (windowBytes > maxWindowSize) {
        throw tooLarge(`The frame's window of ${windowBytes} bytes is past maxWindowSize, ${maxWindowSize}`, offset);
      }
      if (recorded.sharedHash !== undefined) checkShared(link, recorded.sharedHash, offset);
      return link;
    });
  };
}
