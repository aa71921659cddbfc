// Reads the codecs that a caller's options name.
import type { BlockRunner } from '../codecs/block-runner.js';
import type { CircuitMonitor } from '../codecs/circuit-monitor.js';
import type { Codec, Damage, Direction, Format } from '../codecs/codec.js';
import { type Configured, configure, type Link } from '../codecs/link.js';
import { MAX_LINKS } from '../frame/header.js';
import { invalidType, outOfRange } from '../support/argument-errors.js';
import type { OptionReader } from '../support/option-reader.js';

/** What the options of one stream are read against. */
export interface Context {
  /** The codecs of the entry point. The first is the default of a chain's link, and wherever none is preferred. */
  readonly codecs: readonly Codec[];
  /** The default of a stream, unless its options are those of the first codec. */
  readonly preferred?: Codec | undefined;
  readonly direction: Direction;
  readonly monitor: CircuitMonitor;
  readonly onDamage?: ((damage: Damage) => void) | undefined;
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

export function readCodec(options: OptionReader, codecs: readonly Codec[], preferred?: Codec): Codec {
  const chosen = options.has('codec')
    ? options.oneOf(
        'codec',
        codecs.map(({ name }) => name),
      )
    : options.take('codec');
  const named = codecs.find(({ name }) => name === chosen);
  return named ?? (preferred && !impliesFirst(options, codecs[0], preferred) ? preferred : codecs[0]);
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
    const link = readFormat(readCodec(linkOptions, context.codecs), linkOptions, context);
    linkOptions.refuseUnasked(`a link of ${link.format.name}`);
    return take(link, linkOptions);
  });
}

/** The links of a `chain`, or the one of a `codec`. */
export function readLinks(options: OptionReader, context: Context): Link[] {
  if (options.has('chain')) return readChain(options, context, (link) => link);
  return [readFormat(readCodec(options, context.codecs, context.preferred), options, context)];
}
