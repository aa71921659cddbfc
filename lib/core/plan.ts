// Turns a caller's options into a coder. Every option is checked here, before any data moves.
import type { BareFormat, Codec, Coder, Context, Link } from '../codecs/codec.js';
import { MAX_FAR_WINDOW } from '../codecs/lz-range/settings.js';
import { FrameDecoder } from '../frame/decoder.js';
import { FrameEncoder } from '../frame/encoder.js';
import { MAX_LINKS } from '../frame/header.js';
import { invalidType, invalidValue, outOfRange } from '../support/argument-errors.js';
import { OptionReader, type RawOptions } from '../support/option-reader.js';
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
const SUPPLIED_OPTIONS: readonly string[] = ['coderLatency', 'dictionary', 'engine', 'stages', 'trace', 'traceWindow'];
const DEFAULT_MAX_WINDOW = 4 * 2 ** 20;

export function readerOf(options: unknown): OptionReader {
  return new OptionReader(Array.isArray(options) ? { chain: options } : options);
}

/** For one options object that serves both directions. */
export function forEncoder({ values }: OptionReader): OptionReader {
  return new OptionReader({ ...values, maxOutputLength: undefined, maxWindowSize: undefined, partial: undefined });
}

/** A header may need them long after the call, when the caller has changed the originals. */
function copyOfSupplied(options: OptionReader): RawOptions {
  const copy: Record<string, unknown> = {};
  for (const name in options.values) if (SUPPLIED_OPTIONS.includes(name)) copy[name] = options.values[name];
  copy.dictionary &&= new OptionReader(copy).lastBytes('dictionary', MAX_FAR_WINDOW);
  return copy;
}

function readChain(options: OptionReader, context: Context): Link[] {
  const chain = options.take('chain');
  const name = options.nameOf('chain');
  if (!Array.isArray(chain)) throw invalidType(name, 'an array of links', chain);
  if (chain.length < 1 || chain.length > MAX_LINKS) throw outOfRange(name, `1 to ${MAX_LINKS} links long`, chain);
  options.forbid('codec', 'cannot stand beside "chain"; each link names its own');
  options.oneOf('format', ['frame']);
  return Array.from(chain, (values: unknown, index) => {
    const linkOptions = new OptionReader(values ?? null, `${name}[${index}]`);
    const codec = codecNamed(linkOptions.oneOf('codec', CODEC_NAMES));
    const link = codec.link(linkOptions, context);
    linkOptions.refuseUnasked(`a link of ${codec.name}`);
    return link;
  });
}

/**
 * A decoder of any frame accepts the options of any encoder, though they may not name its codec.
 * An option is valid if some codec takes it.
 */
function readAnyCodecs(options: OptionReader, context: Context): Link[] {
  const links: Link[] = [];
  const hasStrays = (): boolean => options.unasked().some((name) => !SHELL_OPTIONS.includes(name));
  let firstError: unknown;
  for (const codec of CODECS) {
    if (!hasStrays()) return links;
    const trial = new OptionReader(options.values);
    try {
      links.push(codec.link(trial, context));
      options.asked.push(...trial.asked);
    } catch (error) {
      firstError ??= error;
    }
  }
  if (firstError && hasStrays()) throw firstError;
  return links;
}

function supplierOf(links: Link[], options: OptionReader, context: Context): LinkSupplier {
  const supplied = copyOfSupplied(options);
  return (codec, index) => {
    if (links[index]?.codec === codec) return links[index];
    const known = links.find((link) => link.codec === codec);
    if (known) return known;
    links.push(codec.link(new OptionReader(supplied), context));
    return links[links.length - 1];
  };
}

/** The links of a `chain`, or the one of a `codec`. */
export function readLinks(options: OptionReader, context: Context): Link[] {
  if (options.has('chain')) return readChain(options, context);
  options.oneOf('format', ['frame']);
  return [codecNamed(options.oneOf('codec', CODEC_NAMES)).link(options, context)];
}

function planFrame(options: OptionReader, context: Context, links: () => Link[], only: Codec | undefined): Plan {
  options.forbid('size', "is for formats without a frame, such as format: 'raw'");
  const hasChecksums = options.boolean('checksum') ?? true;
  if (context.direction === 'encode') return { coder: new FrameEncoder(links(), hasChecksums), canFlush: true };
  const maxWindowSize = options.limit('maxWindowSize') ?? DEFAULT_MAX_WINDOW;
  const resolver = linkResolver(supplierOf(links(), options, context), maxWindowSize, only);
  return { coder: new FrameDecoder(resolver), canFlush: true };
}

function planBare(options: OptionReader, context: Context, codec: Codec, formatName: string): Plan {
  if (options.boolean('checksum')) {
    throw invalidValue(options.nameOf('checksum'), `false or absent, as format '${formatName}' has none`, true);
  }
  const format = codec.bare?.(options, context, formatName) as BareFormat;
  if (context.direction === 'encode') return { coder: format.encoder(), canFlush: format.canFlush };
  return { coder: format.decoder(), canFlush: true };
}

/** `only` is set for a codec's own functions. */
export function plan(options: OptionReader, context: Context, only: Codec | undefined): Plan {
  const { direction } = context;
  let subject = `a chain's ${direction}r`;
  let result: Plan;
  if (!only && options.has('chain')) {
    result = planFrame(options, context, () => readChain(options, context), only);
  } else {
    const name = options.oneOf('codec', only ? [only.name] : CODEC_NAMES);
    const codec = only ?? codecNamed(name);
    const format = options.oneOf('format', ['frame', ...codec.bareFormats]) ?? 'frame';
    const readsAny = direction === 'decode' && !only && name === undefined && format === 'frame';
    const links = (): Link[] => (readsAny ? readAnyCodecs(options, context) : [codec.link(options, context)]);
    subject = readsAny ? 'any decoder' : `the ${codec.name} ${direction}r for format '${format}'`;
    result = format === 'frame' ? planFrame(options, context, links, only) : planBare(options, context, codec, format);
  }
  options.refuseUnasked(subject, SHELL_OPTIONS);
  return result;
}
