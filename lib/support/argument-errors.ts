// Errors for a caller's mistakes, with the classes and codes that Node gives its own.

function describe(value: unknown): string {
  if (typeof value === 'string') return value.length > 40 ? `'${value.slice(0, 40)}…'` : `'${value}'`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? `an array of ${value.length}` : `an instance of ${value.constructor?.name ?? 'Object'}`;
}

function mustBe(name: string, allowed: string, value: unknown): string {
  return `"${name}" must be ${allowed}. Received ${describe(value)}`;
}

export function invalidType(name: string, allowed: string, value: unknown): TypeError {
  return Object.assign(new TypeError(mustBe(name, allowed, value)), { code: 'ERR_INVALID_ARG_TYPE' });
}

export function outOfRange(name: string, allowed: string, value: unknown): RangeError {
  return Object.assign(new RangeError(mustBe(name, allowed, value)), { code: 'ERR_OUT_OF_RANGE' });
}

export function invalidValue(name: string, allowed: string, value: unknown): TypeError {
  return refused(mustBe(name, allowed, value));
}

export function refused(message: string): TypeError {
  return Object.assign(new TypeError(message), { code: 'ERR_INVALID_ARG_VALUE' });
}

export function detached(name: string): TypeError {
  const message = `The memory of "${name}" was detached or shrunk before all of it had been read`;
  return Object.assign(new TypeError(message), { code: 'ERR_INVALID_STATE' });
}
