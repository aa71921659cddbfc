// Turns a caller's options into a coder. Every option is checked here, before any data moves.

import { LEAST_THREADED_BLOCK } from '../codecs/block-runner.js';
import { CircuitMonitor } from '../codecs/circuit-monitor.js';
import type { BareFormat, Codec, Coder, Damage, Direction } from '../codecs/codec.js';
import { type Link, maxBlockBytesOf, startDecoder, startEncoder, windowBytesOf } from '../codecs/link.js';
import { FrameDecoder, type LinkResolver } from '../frame/decoder.js';
import { FrameEncoder, fileFrameBytes } from '../frame/encoder.js';
import { SalvageDecoder } from '../frame/salvage-decoder.js';
import { offloadingTo } from '../frame/threaded-reader.js';
import { invalidValue } from '../support/argument-errors.js';
import { FRAME_BLOCK_SIZE } from '../support/block-size.js';
import { hasCode, mismatch, restated } from '../support/errors.js';
import type { OptionReader } from '../support/option-reader.js';
import { CHECKSUM, FRAME_SIZE, MAX_WINDOW_SIZE, PARTIAL, SALVAGE, STREAM_OPTIONS, THREADS } from './common-options.js';
import { linkResolver } from './link-resolver.js';
import { type Catalog, type Context, chooseFormat, readFormat, readLinks } from './links.js';
import type { Coding, Plan } from './session.js';
import { readSupplier } from './supplies.js';

/** A socket accepts a window of this size from any peer. */
const PEER_WINDOW_BYTES = 2 ** 20;

/** A codec's own functions accept only that codec's options. */
function narrowed(context: Context, only: Codec | undefined): Context {
  return only ? { ...context, codecs: [only], preferred: only } : context;
}

function planFrameEncoder(options: OptionReader, context: Context, only: Codec | undefined): Coder {
  const hasChecksums = options.read(CHECKSUM);
  context.blockSize = options.read(FRAME_BLOCK_SIZE);
  const links = readLinks(options, narrowed(context, only));
  context.links = links;
  const maxBlockBytes = maxBlockBytesOf(links);
  const blockBytes = options.readUpTo(FRAME_BLOCK_SIZE, maxBlockBytes) ?? maxBlockBytes;
  const frameBytes = options.read(FRAME_SIZE) ?? (context.isFile ? fileFrameBytes(links) : Infinity);
  const runner = blockBytes < LEAST_THREADED_BLOCK ? undefined : context.runner;
  return new FrameEncoder(links, { hasChecksums, blockBytes, frameBytes, onFindings: context.onFindings }, runner);
}

function damageReporter({ monitor, onDamage }: Context): (damage: Damage) => void {
  monitor.add('bytesSkipped', 0);
  return (damage) => {
    monitor.add('bytesSkipped', damage.length);
    onDamage?.(damage);
  };
}

function pointingToSalvage(error: unknown): unknown {
  const isDamage = hasCode(error, 'ERR_LATCHPACK_CORRUPT') || hasCode(error, 'ERR_LATCHPACK_FORMAT');
  return isDamage ? restated(error, ['salvage', 'skips damage, which is more than a cut at the end']) : error;
}

/** A socket accepts no other chain than its own. */
function keepingTo(ownLinks: readonly Link[], codecs: readonly Codec[], resolve: LinkResolver): LinkResolver {
  const ownChain = ownLinks.map(({ format }) => format.name).join(' + ');
  return (header, offset) => {
    const chain = header.links.map(({ codecId }) => codecs.find(({ id }) => id === codecId)?.name).join(' + ');
    if (header.links.length === 1 || chain === ownChain) return resolve(header, offset);
    throw mismatch(`The peer sends the chain ${chain}, which this socket's options do not name`, offset);
  };
}

function planFrameDecoder(options: OptionReader, context: Context, only: Codec | undefined): Coder {
  // A decoder accepts its encoder's options unchanged.
  options.read(CHECKSUM);
  options.read(FRAME_SIZE);
  const blockSize = options.read(FRAME_BLOCK_SIZE);
  const { ownLinks } = context;
  const maxWindowSize =
    ownLinks && !options.has(MAX_WINDOW_SIZE.name)
      ? Math.max(PEER_WINDOW_BYTES, ...ownLinks.map(windowBytesOf))
      : options.read(MAX_WINDOW_SIZE);
  const salvages = options.read(SALVAGE);
  const namesCodec = only !== undefined || (options.has('codec') && !options.has('chain'));
  const supplier = readSupplier(options, narrowed(context, only), namesCodec, maxWindowSize);
  const resolveAny = linkResolver(supplier, { codecs: context.codecs, only, maxWindowSize });
  const resolve = ownLinks ? keepingTo(ownLinks, context.codecs, resolveAny) : resolveAny;
  if (salvages) return new SalvageDecoder(resolve, blockSize, damageReporter(context));
  const { runner, startOffset } = context;
  const offload = runner && offloadingTo(runner);
  return new FrameDecoder(resolve, { blockSize, isPartial: options.read(PARTIAL), startOffset, offload });
}

function startBare(format: BareFormat, options: OptionReader, context: Context): Coder {
  const hasChecksum = format.hasChecksum ?? false;
  if (options.boolean('checksum') === !hasChecksum) {
    const reason = `format '${format.name}' ${hasChecksum ? 'always has one' : 'has none'}`;
    throw invalidValue(options.nameOf('checksum'), `${hasChecksum} or absent, as ${reason}`, !hasChecksum);
  }
  const configured = readFormat(format, options, context);
  if (context.direction === 'encode') return startEncoder(configured, context.runner);
  if (!format.salvager) return startDecoder(configured);
  if (configured.hardware && options.values.salvage !== false)
    options.forbid(SALVAGE.name, `needs the fast engine for format '${format.name}'`);
  return options.read(SALVAGE) ? format.salvager(damageReporter(context)) : startDecoder(configured);
}

function plan(options: OptionReader, context: Context, only: Codec | undefined): Plan {
  const planFrames = context.direction === 'encode' ? planFrameEncoder : planFrameDecoder;
  if (only) options.forbid('chain', `is for create${context.direction === 'encode' ? 'En' : 'De'}coder()`);
  const { codec, bare } = chooseFormat(options, narrowed(context, only));
  if (!bare) options.forbid('size', "is for formats without a frame, such as format: 'raw'");
  const coder = bare ? startBare(bare, options, context) : planFrames(options, context, only);

  // Building the message on every call would be felt by short ones.
  if (options.unasked().length > 0) {
    const coderName = `${context.direction}r`;
    const takesAnyCodec = context.direction === 'decode' && !bare && !only && !options.has('codec');
    const kind = codec ? `the ${bare ? 'raw ' : ''}${codec.name}` : bare ? `the ${bare.name}` : "a chain's";
    options.refuseUnasked(codec && takesAnyCodec ? 'any decoder' : `${kind} ${coderName}`, STREAM_OPTIONS);
  }
  const canFlush = !bare || context.direction === 'decode' || Boolean(bare.canFlush);
  return {
    coder,
    canFlush,
    advise: bare ? undefined : pointingToSalvage,
    links: context.links,
    counters: context.monitor.counters,
  };
}

/** One direction with all that the package can do, for the codecs and formats of a catalog. */
export function codingOf(direction: Direction, { codecs, formats, preferred }: Catalog): Coding {
  return {
    direction,
    plan(options, { only, openTrace, onDamage, onFindings, isFile, startOffset, ownLinks, startRunner }) {
      const threads = options.read(THREADS) ?? 'auto';
      const runner = threads === 0 ? undefined : startRunner?.(threads);
      return plan(
        options,
        {
          codecs,
          formats,
          preferred,
          direction,
          monitor: new CircuitMonitor(openTrace),
          onDamage,
          onFindings,
          isFile,
          startOffset,
          ownLinks,
          runner,
        },
        only,
      );
    },
  };
}
