// Turns a caller's options into a coder. Every option is checked here, before any data moves.
import type { Codec, Coder, Direction, Link } from '../codecs/codec.js';
import { FrameDecoder } from '../frame/decoder.js';
import { FrameEncoder } from '../frame/encoder.js';
import { MAX_LINKS } from '../frame/header.js';
import { invalidType, invalidValue, outOfRange } from '../support/argument-errors.js';
import { OptionReader } from '../support/option-reader.js';
import { CODEC_NAMES, CODECS, codecNamed } from './codecs.js';
import { type LinkSupplier, linkResolver } from './link-resolver.js';

export interface Plan {
  readonly coder: Coder;
  readonly canFlush: boolean;
}

/** Options that are for whoever drives the coder. They are allowed everywhere, so that one object serves all calls. */
export const SHELL_OPTIONS: readonly string[] = [
  'allowHalfOpen',
  'autoDestroy',
  'defaultEncoding',
  'emitClose',
  'encoding',
  'highWaterMark',
  'readableHighWaterMark',
  'signal',
  'writableHighWaterMark',
];

/** What a frame's decoder takes from its caller, for whichever codec the header names. */
const SUPPLIED_OPTIONS: readonly string[] = ['dictionary', 'engine', 'stages', 'trace'];
const DEFAULT_MAX_WINDOW = 4 * 2 ** 20;

export function readerOf(options: unknown): OptionReader {
  return new OptionReader(Array.isArray(options) ? { chain: options } : options);
}

function subsetOf(options: OptionReader, names: readonly string[]): OptionReader {
  return new OptionReader(Object.fromEntries(names.map((name) => [name, options.values[name]])));
}

function readChain(options: OptionReader, direction: Direction): Link[] {
  const chain = options.take('chain');
  const name = options.nameOf('chain');
  if (!Array.isArray(chain)) throw invalidType(name, 'an array of links', chain);
  if (chain.length < 1 || chain.length > MAX_LINKS) throw outOfRange(name, `1 to ${MAX_LINKS} links long`, chain);
  options.forbid('codec', 'cannot stand beside "chain"; each link names its own');
  options.oneOf('format', ['frame']);
  return Array.from(chain, (values: unknown, index) => {
    const linkOptions = new OptionReader(values ?? null, `${name}[${index}]`);
    const codec = codecNamed(linkOptions.oneOf('codec', CODEC_NAMES));
    const link = codec.link(linkOptions, direction);
    linkOptions.refuseUnasked(`a link of ${codec.name}`);
    return link;
  });
}

/**
 * A decoder of any frame accepts the options of any encoder, though they may not name its codec.
 * An option is valid if some codec takes it.
 */
function readAnyCodecs(options: OptionReader): Link[] {
  const links: Link[] = [];
  let firstError: unknown;
  for (const codec of CODECS) {
    const open = options.unasked().filter((name) => !SHELL_OPTIONS.includes(name));
    if (open.length === 0) return links;
    const trial = new OptionReader(options.values);
    try {
      links.push(codec.link(trial, 'decode'));
      const left = trial.unasked();
      for (const name of open) if (!left.includes(name)) options.take(name);
    } catch (error) {
      firstError ??= error;
    }
  }
  if (firstError && options.unasked().some((name) => !SHELL_OPTIONS.includes(name))) throw firstError;
  return links;
}

function supplierOf(links: Link[], options: OptionReader): LinkSupplier {
  return (codec, index) => {
    if (links[index]?.codec === codec) return links[index];
    const known = links.find((link) => link.codec === codec);
    if (known) return known;
    links.push(codec.link(subsetOf(options, SUPPLIED_OPTIONS), 'decode'));
    return links[links.length - 1];
  };
}

function planFrame(
  options: OptionReader,
  direction: Direction,
  readLinks: () => Link[],
  only: Codec | undefined,
): Plan {
  options.forbid('size', "is for formats without a frame, such as format: 'raw'");
  const hasChecksums = options.boolean('checksum') ?? true;
  if (direction === 'encode') return { coder: new FrameEncoder(readLinks(), hasChecksums), canFlush: true };
  const maxWindowSize = options.limit('maxWindowSize') ?? DEFAULT_MAX_WINDOW;
  const resolver = linkResolver(supplierOf(readLinks(), options), maxWindowSize, only);
  return { coder: new FrameDecoder(resolver), canFlush: true };
}

function planBare(options: OptionReader, direction: Direction, codec: Codec, formatName: string): Plan {
  if (options.boolean('checksum')) {
    throw invalidValue(options.nameOf('checksum'), `false or absent, as format '${formatName}' has none`, true);
  }
  const format = codec.bare(options, direction, formatName);
  if (direction === 'encode') return { coder: format.encoder(), canFlush: format.canFlush };
  return { coder: format.decoder(), canFlush: true };
}

/** `only` is set for a codec's own functions. */
export function plan(options: OptionReader, direction: Direction, only: Codec | undefined): Plan {
  let subject = `a chain's ${direction}r`;
  let result: Plan;
  if (!only && options.has('chain')) {
    result = planFrame(options, direction, () => readChain(options, direction), only);
  } else {
    const name = options.oneOf('codec', only ? [only.name] : CODEC_NAMES);
    const codec = only ?? codecNamed(name);
    const format = options.oneOf('format', ['frame', ...codec.bareFormats]) ?? 'frame';
    const readsAny = direction === 'decode' && !only && name === undefined && format === 'frame';
    const readLinks = (): Link[] => (readsAny ? readAnyCodecs(options) : [codec.link(options, direction)]);
    subject = readsAny ? 'any decoder' : `the ${codec.name} ${direction}r for format '${format}'`;
    result =
      format === 'frame' ? planFrame(options, direction, readLinks, only) : planBare(options, direction, codec, format);
  }
  options.refuseUnasked(subject, SHELL_OPTIONS);
  return result;
}
