// Options as data, and their checks. The parameters in a frame's header and the command's flags come from the same data.
import { invalidType, invalidValue, misused, type Name, OptionName, outOfRange } from './argument-errors.js';
import { privateCopy, tailOf, toBytes } from './bytes.js';

interface Described {
  readonly name: string;
  /** Whether a frame's decoder needs it from its caller, because the header does not record it. */
  readonly isSupplied?: boolean;
}

export interface NumberOption extends Described {
  readonly kind: 'integer' | 'powerOfTwo';
  readonly least: number;
  readonly greatest: number;
  readonly default?: number;
  /** What it counts. Without a unit, the command's help shows the range. */
  readonly unit?: string;
}

export interface ChoiceOption<Choice extends string = string> extends Described {
  readonly kind: 'choice';
  readonly choices: readonly Choice[];
  readonly default?: Choice;
}

interface BooleanOption extends Described {
  readonly kind: 'boolean';
  readonly default?: boolean;
}

/** Its value is a private copy of the last `greatest` bytes. No bytes count as no value. */
interface BytesOption extends Described {
  readonly kind: 'bytes';
  readonly greatest: number;
}

/** An option with a structure of its own. */
interface CustomOption<Value = unknown> extends Described {
  readonly kind: 'custom';
  /** Checks the caller's value, and gives one that shares no memory with it. */
  parse(options: OptionReader): Value;
}

export type Option = NumberOption | ChoiceOption | BooleanOption | BytesOption | CustomOption;

type ValueOf<Declared extends Option> =
  Declared extends ChoiceOption<infer Choice>
    ? Choice
    : Declared extends CustomOption<infer Value>
      ? Value
      : { integer: number; powerOfTwo: number; boolean: boolean; bytes: Uint8Array }[Exclude<
          Declared['kind'],
          'choice' | 'custom'
        >];

/** What reading an option gives. Only an option without a default can be absent. */
export type Reading<Declared extends Option> =
  ValueOf<Declared> | (Declared extends { readonly default: unknown } ? never : undefined);

/** Whether the value lies in the option's range. Options without a range accept anything until they are read. */
export function isInRange(option: Option, value: unknown): boolean {
  if (option.kind === 'choice') return option.choices.includes(value as string);
  if (option.kind !== 'integer' && option.kind !== 'powerOfTwo') return true;
  if (typeof value !== 'number' || !(value >= option.least && value <= option.greatest)) return false;
  return value === (option.kind === 'integer' ? Math.floor(value) : 2 ** (31 - Math.clz32(value)));
}

export type RawOptions = Readonly<Record<string, unknown>>;

const NO_VALUES: RawOptions = {};

/** Checks options as they are asked for. Whatever nobody asked for is misspelt or out of place. */
export class OptionReader {
  readonly values: RawOptions;
  readonly asked: string[] = [];
  readonly #forbidden: string[] = [];
  readonly #path: string;
  /** Whether its values are options, and not the fields of one option's value. */
  #holdsOptions: boolean;
  readonly #wereRead: boolean;

  /** `wereRead` says that the values are what another reader gave, so they need not be parsed or copied again. */
  constructor(values: unknown, path = 'options', wereRead = false) {
    if (values !== undefined && (typeof values !== 'object' || values === null || ArrayBuffer.isView(values))) {
      throw invalidType(path, 'an object', values);
    }
    this.values = (values ?? NO_VALUES) as RawOptions;
    this.#path = path;
    this.#holdsOptions = path === 'options';
    this.#wereRead = wereRead;
  }

  /** A reader for further options that stand within these, as a link's do in a chain. */
  within(path: string, values: unknown): OptionReader {
    const reader = new OptionReader(values, `${this.#path}.${path}`);
    reader.#holdsOptions = true;
    return reader;
  }

  /** The option's name for an error. */
  nameOf(name: string): Name {
    return this.#holdsOptions ? new OptionName(name, this.#path) : `${this.#path}.${name}`;
  }

  has(name: string): boolean {
    return this.values !== NO_VALUES && this.values[name] !== undefined;
  }

  /** The value, unchecked. */
  take(name: string): unknown {
    this.asked.push(name);
    // Most calls give no options, and looking a name up in an empty object is still slow.
    return this.values === NO_VALUES ? undefined : this.values[name];
  }

  /** The checked value of a declared option, or its default. */
  read<const Declared extends Option>(option: Declared): Reading<Declared> {
    const value = this.take(option.name);
    const result = value === undefined ? (option as { default?: unknown }).default : this.#check(option, value);
    return result as Reading<Declared>;
  }

  /** Like `read`, where another option lowers the greatest value. The default is left as it is. */
  readUpTo<const Declared extends NumberOption | BytesOption>(option: Declared, greatest: number): Reading<Declared> {
    // Copying the declaration on every call would be felt by short ones.
    return this.read(this.has(option.name) ? { ...option, greatest } : option);
  }

  integer(name: string, least: number, greatest: number): number | undefined {
    return this.read({ name, kind: 'integer', least, greatest });
  }

  powerOfTwo(name: string, least: number, greatest: number): number | undefined {
    return this.read({ name, kind: 'powerOfTwo', least, greatest });
  }

  boolean(name: string): boolean | undefined {
    return this.read({ name, kind: 'boolean' });
  }

  oneOf<const Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    return this.read({ name, kind: 'choice', choices }) as Choice | undefined;
  }

  /** Refuses an option that the other options leave no place for. */
  forbid(name: string, reason: string): void {
    if (this.has(name)) throw misused(this.nameOf(name), reason);
    this.#forbidden.push(name);
  }

  /** The options that were asked for, and that the others leave a place for. */
  get accepted(): string[] {
    return this.asked.filter((name) => !this.#forbidden.includes(name));
  }

  /** The options that are set and were not asked for. */
  unasked(): string[] {
    return Object.keys(this.values).filter((name) => this.has(name) && !this.asked.includes(name));
  }

  refuseUnasked(subject: string, ignored: readonly string[] = []): void {
    const stray = this.unasked().find((name) => !ignored.includes(name));
    if (stray === undefined) return;
    const error = misused(this.nameOf(stray), `is not an option of ${subject}`);
    error.message += `, which takes: ${[...new Set(this.accepted)].sort().join(', ')}`;
    throw error;
  }

  #check(option: Option, value: unknown): unknown {
    switch (option.kind) {
      case 'custom':
        return this.#wereRead ? value : option.parse(this);
      case 'bytes':
        return this.#checkBytes(option, value);
      case 'boolean':
        if (typeof value === 'boolean') return value;
        throw invalidType(this.nameOf(option.name), 'true or false', value);
      case 'choice': {
        if (isInRange(option, value)) return value;
        const { name, choices } = option;
        const allowed = `${choices.length > 1 ? 'one of ' : ''}${choices.map((choice) => `'${choice}'`).join(', ')}`;
        throw (typeof value === 'string' ? invalidValue : invalidType)(this.nameOf(name), allowed, value);
      }
      default:
        return this.#checkNumber(option, value);
    }
  }

  #checkBytes({ name, greatest }: BytesOption, value: unknown): Uint8Array | undefined {
    if (this.#wereRead) return tailOf(value as Uint8Array, greatest);
    const bytes = tailOf(toBytes(value, this.nameOf(name)), greatest);
    if (bytes.length === 0) return undefined;
    return privateCopy(value, bytes);
  }

  #checkNumber(option: NumberOption, value: unknown): unknown {
    if (isInRange(option, value)) return value;
    const { name, kind, least, greatest } = option;
    const allowed = `${kind === 'integer' ? 'an integer' : 'a power of two'} from ${least} to ${greatest}`;
    throw (typeof value === 'number' ? outOfRange : invalidType)(this.nameOf(name), allowed, value);
  }
}
