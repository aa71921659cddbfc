// What a frame's decoder keeps of its options until a header says which codec needs them.
import type { Hardware } from '../codecs/circuit-monitor.js';
import type { Codec, Purpose } from '../codecs/codec.js';
import { invalidType } from '../support/argument-errors.js';
import { privateCopy, tailOf, toBytes } from '../support/bytes.js';
import { isInRange, type Option, OptionReader, type RawOptions } from '../support/option-reader.js';
import { DICTIONARY } from '../support/window-options.js';
import { DICTIONARIES } from './common-options.js';
import { type Context, readChain, readCodec, readFormat } from './links.js';

/** An engine, and checked copies of the options that no header records, such as the dictionary. */
export interface Supply {
  readonly hardware: Hardware | undefined;
  readonly values: RawOptions;
}

/** Gives the supplies that may serve a codec at a place in a frame's chain. They differ in their dictionaries. */
export type Supplier = (codec: Codec, index: number) => readonly Supply[];

type SingleSupplier = (codec: Codec, index: number) => Supply;

const NOTHING: Supply = { hardware: undefined, values: {} };

function suppliedOption(name: string, codecs: readonly Codec[]): Option | undefined {
  for (const { options } of codecs)
    for (const option of options) if (option.name === name && option.isSupplied) return option;
  return undefined;
}

function suppliedValues(options: OptionReader, codecs: readonly Codec[], maxWindowSize: number): RawOptions {
  const values: Record<string, unknown> = {};
  for (const name in options.values) {
    const option = options.has(name) && suppliedOption(name, codecs);
    if (!option) continue;
    // No frame that will be accepted can use more of a dictionary than the largest window.
    values[option.name] =
      option.kind === 'bytes'
        ? options.readUpTo(option, Math.min(option.greatest, maxWindowSize))
        : options.read(option);
  }
  return values;
}

/** Each option goes to the first codec that has it in range, or else to the first that has it at all. */
function ownerOf(name: string, value: unknown, codecs: readonly Codec[]): Codec | undefined {
  const takers = codecs.filter(({ options }) => options.some((option) => option.name === name));
  const fitting = takers.find(({ options }) =>
    options.some((option) => option.name === name && isInRange(option, value)),
  );
  return fitting ?? takers[0];
}

function acceptedBy(codec: Codec, purpose: Purpose): string[] {
  const options = new OptionReader({});
  codec.readSettings(options, purpose);
  return options.accepted;
}

/** A decoder that names no codec accepts any encoder's options, so that one object can configure both ends. */
function checkForAnyCodec(options: OptionReader, { codecs, direction }: Context, isHardware: boolean): void {
  const given = new Map<Codec, Record<string, unknown>>();
  for (const name of options.unasked()) {
    // No other option bears on the dictionary, so it is copied only once, as a supplied value.
    if (name === DICTIONARY.name) continue;
    const owner = ownerOf(name, options.values[name], codecs);
    if (owner) given.set(owner, { ...given.get(owner), [name]: options.take(name) });
    // The error for a stray option lists those that were asked for.
    else options.asked.push(...codecs.flatMap((codec) => acceptedBy(codec, { direction, isHardware })));
  }
  for (const [codec, values] of given) codec.readSettings(new OptionReader(values), { direction, isHardware });
}

function chainSupplier(options: OptionReader, context: Context, maxWindowSize: number): SingleSupplier {
  const supplies = readChain(options, context, ({ format: codec, hardware }, linkOptions) => ({
    codec,
    hardware,
    values: suppliedValues(linkOptions, [codec], maxWindowSize),
  }));
  return (codec, index) =>
    supplies[index]?.codec === codec ? supplies[index] : (supplies.find((each) => each.codec === codec) ?? NOTHING);
}

function singleSupplier(
  options: OptionReader,
  context: Context,
  namesCodec: boolean,
  maxWindowSize: number,
): SingleSupplier {
  if (!namesCodec && options.has('chain')) return chainSupplier(options, context, maxWindowSize);
  const codecs = namesCodec ? [readCodec(options, context)] : context.codecs;
  const hardware = namesCodec ? readFormat(codecs[0], options, context).hardware : context.monitor.readEngine(options);
  if (!namesCodec) checkForAnyCodec(options, context, hardware !== undefined);
  const supply = { hardware, values: suppliedValues(options, codecs, maxWindowSize) };
  return () => supply;
}

function readDictionaries(options: OptionReader, maxWindowSize: number): Uint8Array[] {
  const values = options.take(DICTIONARIES.name);
  if (values === undefined) return [];
  const name = options.nameOf(DICTIONARIES.name);
  if (!Array.isArray(values)) throw invalidType(name, 'an array of buffers or strings', values);
  return Array.from(values, (value, index) =>
    privateCopy(value, tailOf(toBytes(value, `${name}[${index}]`), maxWindowSize)),
  );
}

/** Checks a frame decoder's options. `namesCodec` says that they are those of one codec. */
export function readSupplier(
  options: OptionReader,
  context: Context,
  namesCodec: boolean,
  maxWindowSize: number,
): Supplier {
  const dictionaries = readDictionaries(options, maxWindowSize);
  const supplyFor = singleSupplier(options, context, namesCodec, maxWindowSize);
  return (codec, index) => {
    const supply = supplyFor(codec, index);
    if (dictionaries.length === 0 || codec.shared?.option !== DICTIONARY.name) return [supply];
    return [supply, ...dictionaries.map((dictionary) => ({ ...supply, values: { ...supply.values, dictionary } }))];
  };
}
