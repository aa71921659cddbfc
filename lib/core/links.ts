// Reads the codecs that a caller's options name.
import type { BlockRunner } from '../codecs/block-runner.js';
import type { CircuitMonitor } from '../codecs/circuit-monitor.js';
import type { BareFormat, Codec, Damage, Direction, Finding, Format } from '../codecs/codec.js';
import { type Configured, configure, type Link } from '../codecs/link.js';
import { MAX_LINKS } from '../frame/header.js';
import { invalidType, outOfRange } from '../support/argument-errors.js';
import type { OptionReader } from '../support/option-reader.js';

/** What options can name. */
export interface Catalog {
  /** The first is the default of a chain's link, and wherever none is preferred. */
  readonly codecs: readonly Codec[];
  readonly formats: readonly BareFormat[];
  /** The default of a stream, unless its options are those of the first codec. */
  readonly preferred?: Codec | undefined;
}

/** What the options of one stream are read against. */
export interface Context extends Catalog {
  readonly direction: Direction;
  readonly monitor: CircuitMonitor;
  readonly onDamage?: ((damage: Damage) => void) | undefined;
  readonly onFindings?: ((findings: readonly Finding[]) => void) | undefined;
  readonly isFile?: boolean | undefined;
  readonly startOffset?: number | undefined;
  /** Set where blocks may go to other threads. */
  readonly runner?: BlockRunner<never> | undefined;
  readonly ownLinks?: readonly Link[] | undefined;
  /** These are set for a frame's encoder. */
  blockSize?: number | undefined;
  links?: readonly Link[];
}

function declares({ options }: Format, name: string): boolean {
  return options.some((option) => option.name === name);
}

/** Whether the options ask for something that the `first` codec has and the `preferred` one lacks. */
function impliesFirst({ values }: OptionReader, first: Codec, preferred: Codec): boolean {
  if ((values.format ?? 'frame') !== 'frame' || values.engine === 'hardware') return true;
  return first.options.some(({ name }) => values[name] !== undefined && !declares(preferred, name));
}

export function readCodec(options: OptionReader, { codecs, formats, preferred }: Catalog): Codec {
  const chosen = options.take('codec');
  if (chosen === undefined) return preferred && !impliesFirst(options, codecs[0], preferred) ? preferred : codecs[0];
  if (formats.some(({ name }) => name === chosen))
    options.forbid('codec', `cannot be '${chosen}', which is a format of its own; give format: '${chosen}'`);
  const names = codecs.map(({ name }) => name);
  return codecs[names.indexOf(options.oneOf('codec', names) as string)];
}

/** Gives the format that the options name, or undefined for the frame, and the codec if that format has one. */
export function chooseFormat(
  options: OptionReader,
  catalog: Catalog,
): { codec?: Codec; bare?: BareFormat | undefined } {
  const { codecs, formats } = catalog;
  const name = options.take('format');
  if (options.has('chain')) {
    options.oneOf('format', ['frame']);
    return {};
  }
  const bare = formats.find((format) => format.name === name);
  if (bare && !options.has('codec') && codecs[0].name === 'lzss') return { bare };
  const codec = readCodec(options, catalog);
  if (name === undefined) return { codec };
  // Their tokens are of LZSS's kind, so its streams write them too.
  const others = codec.name === 'lzss' ? formats : [];
  if (bare && others.length === 0)
    options.forbid('format', `cannot be '${name}' with ${codec.name}, as that format needs no codec`);
  if (name === 'raw' && codec.noRawFormat) options.forbid('format', `cannot be 'raw': ${codec.noRawFormat}`);
  const bares = codec.raw ? [codec.raw, ...others] : others;
  options.oneOf('format', ['frame', ...bares.map((format) => format.name)]);
  return bare ? { bare } : { codec, bare: name === 'raw' ? codec.raw : undefined };
}

export function readFormat<Kind extends Format>(
  format: Kind,
  options: OptionReader,
  { direction, monitor, blockSize }: Context,
): Configured<Kind> {
  const hardware = monitor.readEngine(options);
  return configure(format, options, direction, hardware && { ...hardware, blockSize });
}

/** Gives what `take` makes of each link, whose own options it may read further. */
export function readChain<Result>(
  options: OptionReader,
  context: Context,
  take: (link: Link, linkOptions: OptionReader) => Result,
): Result[] {
  const chain = options.take('chain');
  const name = options.nameOf('chain');
  if (!Array.isArray(chain)) throw invalidType(name, 'an array of links', chain);
  if (chain.length < 1 || chain.length > MAX_LINKS) throw outOfRange(name, `1 to ${MAX_LINKS} links long`, chain);
  options.forbid('codec', 'cannot stand beside a chain; each link names its own');
  return Array.from(chain, (values: unknown, index) => {
    const linkOptions = options.within(`chain[${index}]`, values ?? null);
    const link = readFormat(readCodec(linkOptions, { ...context, preferred: undefined }), linkOptions, context);
    linkOptions.refuseUnasked(`a link of ${link.format.name}`);
    return take(link, linkOptions);
  });
}

/** The links of a `chain`, or the one of a `codec`. */
export function readLinks(options: OptionReader, context: Context): Link[] {
  if (options.has('chain')) return readChain(options, context, (link) => link);
  return [readFormat(readCodec(options, context), options, context)];
}
