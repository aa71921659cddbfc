// How a codec's settings become the parameters in a frame's header, and back.

import type { RawOptions } from '../support/option-reader.js';
import { type ChoiceOption, isInRange, type NumberOption } from '../support/option-reader.js';

export interface HeaderLayout<Settings> {
  /** A header leaves out the trailing parameters that equal these. They belong to the format, so they never change. */
  readonly usual: readonly number[];
  write(settings: Settings): number[];
  /** Gives a new object of the options that the parameters stand for, or undefined if one is out of its range. */
  read(parameters: readonly number[]): RawOptions | undefined;
}

type Recordable = NumberOption | ChoiceOption;

/** A power of two is recorded as its exponent, and a choice as its place in the list. */
function toParameter(option: Recordable, value: unknown): number {
  if (option.kind === 'choice') return option.choices.indexOf(value as string);
  return option.kind === 'powerOfTwo' ? Math.log2(value as number) : (value as number);
}

function toValue(option: Recordable, parameter: number): unknown {
  if (option.kind === 'choice') return option.choices[parameter];
  return option.kind === 'powerOfTwo' ? 2 ** parameter : parameter;
}

/** Records these options in order. The settings must hold each one under its own name. */
export function recording(
  ...recorded: readonly (readonly [option: Recordable, usual: number])[]
): HeaderLayout<object> {
  return {
    usual: recorded.map(([, usual]) => usual),
    write: (settings) => recorded.map(([option]) => toParameter(option, (settings as RawOptions)[option.name])),
    read(parameters) {
      const values: Record<string, unknown> = {};
      for (const [index, [option]] of recorded.entries()) {
        values[option.name] = toValue(option, parameters[index]);
        if (!isInRange(option, values[option.name])) return undefined;
      }
      return values;
    },
  };
}
