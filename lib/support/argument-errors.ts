// Errors for a caller's mistakes, with the classes and codes that Node gives its own.

function describe(value: unknown): string {
  if (typeof value === 'string') return value.length > 40 ? `'${value.slice(0, 40)}…'` : `'${value}'`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? `an array of ${value.length}` : `an instance of ${value.constructor?.name ?? 'Object'}`;
}

/** An error about an option has its `option` and a `reason`, so that the command can word it for a flag. */
export class OptionName {
  readonly option: string;
  readonly #path: string;

  constructor(option: string, path = 'options') {
    this.option = option;
    this.#path = path;
  }

  toString(): string {
    return `${this.#path}.${this.option}`;
  }
}

/** An argument, an option, or a part of either. */
export type Name = string | OptionName;

function fault(Class: new (message: string) => Error, code: string, name: Name, reason: string): Error {
  const data = name instanceof OptionName && { option: name.option, reason };
  return Object.assign(new Class(`"${name}" ${reason}`), { code }, data);
}

function mustBe(allowed: string, value: unknown): string {
  return `must be ${allowed}. Received ${describe(value)}`;
}

export function invalidType(name: Name, allowed: string, value: unknown): TypeError {
  return fault(TypeError, 'ERR_INVALID_ARG_TYPE', name, mustBe(allowed, value));
}

export function outOfRange(name: Name, allowed: string, value: unknown): RangeError {
  return fault(RangeError, 'ERR_OUT_OF_RANGE', name, mustBe(allowed, value));
}

export function invalidValue(name: Name, allowed: string, value: unknown): TypeError {
  return misused(name, mustBe(allowed, value));
}

/** The reason goes on from the name, as in "needs a trace". */
export function misused(name: Name, reason: string): TypeError {
  return fault(TypeError, 'ERR_INVALID_ARG_VALUE', name, reason);
}

export function refused(message: string): TypeError {
  return Object.assign(new TypeError(message), { code: 'ERR_INVALID_ARG_VALUE' });
}

export function detached(name: Name): TypeError {
  const message = `The memory of "${name}" was detached or shrunk before all of it had been read`;
  return Object.assign(new TypeError(message), { code: 'ERR_INVALID_STATE' });
}
