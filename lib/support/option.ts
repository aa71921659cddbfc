// An option as data. Checking, the parameters in a frame's header and the command's flags all come from it.
import type { OptionReader } from './option-reader.js';

interface Described {
  readonly name: string;
  /** What it means, for the command's help. An option without it has no flag. */
  readonly help?: string;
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
export interface BytesOption extends Described {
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
