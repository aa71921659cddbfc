// Matches a frame's header with what the caller supplied: engines, dictionaries and tables.
import type { Codec, Link } from '../codecs/codec.js';
import type { LinkResolver } from '../frame/decoder.js';
import { hashOfShared, type RecordedLink } from '../frame/header.js';
import { corrupt, mismatch, tooLarge, unsupported } from '../support/errors.js';
import { CODECS } from './codecs.js';

/** The caller's settings for a codec at a place in the chain. */
export type LinkSupplier = (codec: Codec, index: number) => Link;

function codecOf({ codecId, parameters }: RecordedLink, offset: number): Codec {
  const codec = CODECS.find(({ id }) => id === codecId);
  if (codec && parameters.length <= codec.usualParameters.length) return codec;
  throw unsupported(`The frame uses codec number ${codecId} in a way that needs a newer latchpack`, offset);
}

function checkShared({ codec, shared }: Link, hash: number, offset: number): void {
  if (!shared) throw mismatch(`The frame needs the "${codec.sharedName}" that it was made with`, offset);
  if (hashOfShared(shared) !== hash) {
    throw mismatch(`The frame was made with a different "${codec.sharedName}" than the one given`, offset);
  }
}

/** The options were valid at the call, so if they do not suit this codec, the frame is the cause. */
function blamingFrame(codec: Codec, offset: number, build: () => Link | undefined): Link | undefined {
  try {
    return build();
  } catch (error) {
    throw unsupported(`The frame holds ${codec.name}, for which ${(error as Error).message}`, offset);
  }
}

/** `only` is set for a codec's own decoder. */
export function linkResolver(supply: LinkSupplier, maxWindowSize: number, only: Codec | undefined): LinkResolver {
  return (header, offset) => {
    const codecs = header.links.map((recorded) => codecOf(recorded, offset));
    if (only && (codecs.length > 1 || codecs[0] !== only)) {
      const names = codecs.map(({ name }) => name).join(' + ');
      throw mismatch(`The frame holds ${names}, not ${only.name}; createDecoder() reads any frame`, offset);
    }
    return header.links.map(({ parameters, sharedHash }, index) => {
      const codec = codecs[index];
      const complete = codec.usualParameters.map((usual, at) => parameters[at] ?? usual);
      const link = blamingFrame(codec, offset, () => supply(codec, index).adopt(complete, sharedHash !== undefined));
      if (!link) throw corrupt(`the header has impossible parameters for ${codec.name}`, offset);
      if (link.windowBytes > maxWindowSize) {
        throw tooLarge(
          `The frame's window of ${link.windowBytes} bytes is past maxWindowSize, ${maxWindowSize}`,
          offset,
        );
      }
      if (sharedHash !== undefined) checkShared(link, sharedHash, offset);
      return link;
    });
  };
}
