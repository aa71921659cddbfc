// Matches a frame's header with what the caller supplied: engines, dictionaries and tables.
import type { Codec } from '../codecs/codec.js';
import { configure, type Link, sharedBytesOf, windowBytesOf } from '../codecs/link.js';
import type { LinkResolver } from '../frame/decoder.js';
import { hashOfShared, hashText, type RecordedLink } from '../frame/header.js';
import { BLOCK_BYTES } from '../support/block-size.js';
import { corrupt, mismatch, tooLarge, unsupported } from '../support/errors.js';
import { OptionReader } from '../support/option-reader.js';
import type { Supplier, Supply } from './supplies.js';

interface ResolverRules {
  readonly codecs: readonly Codec[];
  /** Set for a codec's own decoder, which refuses every other frame. */
  readonly only: Codec | undefined;
  readonly maxWindowSize: number;
}

function codecOf({ codecId, parameters }: RecordedLink, codecs: readonly Codec[], offset: number): Codec {
  const codec = codecs.find(({ id }) => id === codecId);
  if (codec && parameters.length <= codec.header.usual.length) return codec;
  throw unsupported(`The frame uses codec number ${codecId} in a way that needs a newer latchpack`, offset);
}

function linkOf(codec: Codec, { parameters, sharedHash }: RecordedLink, supply: Supply, offset: number): Link {
  const impossible = `the header has impossible parameters for ${codec.name}`;
  const recorded = codec.header.read(codec.header.usual.map((usual, at) => parameters[at] ?? usual));
  if (!recorded || (sharedHash !== undefined && !codec.shared)) throw corrupt(impossible, offset);
  const values: Record<string, unknown> = Object.assign(recorded, supply.values);
  if (codec.shared && sharedHash === undefined) values[codec.shared.option] = undefined;
  try {
    return configure(codec, new OptionReader(values, 'options', true), 'decode', supply.hardware);
  } catch (error) {
    // The caller's options were valid at the call, so the frame is the cause.
    if (error instanceof RangeError) throw corrupt(impossible, offset);
    throw unsupported(`The frame holds ${codec.name}, for which ${(error as Error).message}`, offset);
  }
}

/** The link with the first supply whose dictionary or tables have the hash that the header names. */
function linkWithShared(first: Link, recorded: RecordedLink, supplies: readonly Supply[], offset: number): Link {
  const codec = first.format;
  const given: string[] = [];
  for (const supply of supplies) {
    const link = supply === supplies[0] ? first : linkOf(codec, recorded, supply, offset);
    const shared = sharedBytesOf(link);
    const hash = shared && hashOfShared(shared);
    if (hash === recorded.sharedHash) return link;
    if (hash !== undefined) given.push(hashText(hash));
  }
  const needed = `The frame needs the "${codec.shared?.option}" with the hash ${hashText(recorded.sharedHash ?? 0)}`;
  throw mismatch(given.length > 0 ? `${needed}, but was given a different one: ${given.join(', ')}` : needed, offset);
}

export function linkResolver(supplier: Supplier, { codecs, only, maxWindowSize }: ResolverRules): LinkResolver {
  return (header, offset) => {
    if (only && (header.links.length > 1 || header.links[0].codecId !== only.id)) {
      const names = header.links.map(({ codecId }) => codecs.find(({ id }) => id === codecId)?.name ?? 'another codec');
      throw mismatch(`The frame holds ${names.join(' + ')}, not ${only.name}; createDecoder() reads any frame`, offset);
    }
    const chain = header.links.map((recorded) => codecOf(recorded, codecs, offset));
    if (chain.some(({ maxBlockBytes = BLOCK_BYTES }) => header.blockBytes > maxBlockBytes))
      throw corrupt('the header allows longer blocks than its codec does', offset);
    return header.links.map((recorded, index) => {
      const supplies = supplier(chain[index], index);
      const link = linkOf(chain[index], recorded, supplies[0], offset);
      const windowBytes = windowBytesOf(link);
      if (windowBytes > maxWindowSize) {
        throw tooLarge(`The frame's window of ${windowBytes} bytes is past ${maxWindowSize}`, offset, 'maxWindowSize');
      }
      return recorded.sharedHash === undefined ? link : linkWithShared(link, recorded, supplies, offset);
    });
  };
}
