import { misused } from '../support/argument-errors.js';
import { BLOCK_BYTES } from '../support/block-size.js';
import type { OptionReader } from '../support/option-reader.js';
import type { BlockRunner } from './block-runner.js';
import type { Hardware } from './circuit-monitor.js';
import type { Codec, Direction, Engines, Format } from './codec.js';

/** A format with the settings and the engine that one stream has chosen. */
export interface Configured<Kind extends Format> {
  readonly format: Kind;
  readonly settings: object;
  /** Undefined for the fast engine. */
  readonly hardware: Hardware | undefined;
}

/** One link of a frame's chain. */
export type Link = Configured<Codec>;

/** Reads and checks a format's options. */
export function configure<Kind extends Format>(
  format: Kind,
  options: OptionReader,
  direction: Direction,
  hardware: Hardware | undefined,
): Configured<Kind> {
  if (hardware && format.noCircuit) {
    throw misused(options.nameOf('engine'), `cannot be 'hardware': ${format.noCircuit}`);
  }
  return { format, settings: format.readSettings(options, { direction, isHardware: Boolean(hardware) }), hardware };
}

function start<Made>(
  engines: Engines<object, Made> | undefined,
  { settings, hardware }: Configured<Format>,
  runner?: BlockRunner<never>,
): Made {
  // An entry point offers only the directions that it has, and `configure` has checked the engine.
  return (hardware ? engines?.hardware?.(settings, hardware) : engines?.fast(settings, runner)) as Made;
}

export function startEncoder<Encoder>(
  configured: Configured<Format<object, Encoder>>,
  runner?: BlockRunner<never>,
): Encoder {
  return start(configured.format.encoder, configured, runner);
}

export function startDecoder<Decoder>(configured: Configured<Format<object, unknown, Decoder>>): Decoder {
  return start(configured.format.decoder, configured);
}

/** The bytes of the dictionary or tables that both ends must have. */
export function sharedBytesOf({ format, settings }: Link): Uint8Array | undefined {
  return format.shared?.bytesOf(settings);
}

export function windowBytesOf({ settings }: Link): number {
  return (settings as { readonly windowSize?: number }).windowSize ?? 0;
}

/** The longest block that every link of a chain can code. */
export function maxBlockBytesOf(links: readonly Link[]): number {
  return Math.min(...links.map(({ format }) => format.maxBlockBytes ?? BLOCK_BYTES));
}

/** A link as plain data. Its dictionary is left out, because a coder's saved state includes that. */
export interface LinkRecipe {
  readonly codecId: number;
  readonly settings: object;
}

export function recipeOf({ format, settings }: Link): LinkRecipe {
  return { codecId: format.id, settings: { ...settings, dictionary: undefined } };
}
