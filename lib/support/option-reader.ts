import { invalidType, invalidValue, outOfRange, refused } from './argument-errors.js';
import { tailOf, toBytes } from './bytes.js';

export type RawOptions = Readonly<Record<string, unknown>>;

/** Checks options as they are asked for. Whatever nobody asked for is misspelt or out of place. */
export class OptionReader {
  readonly values: RawOptions;
  readonly #path: string;
  readonly asked: string[] = [];

  constructor(values: unknown, path = 'options') {
    if (values !== undefined && (typeof values !== 'object' || values === null || ArrayBuffer.isView(values))) {
      throw invalidType(path, 'an object', values);
    }
    this.values = (values ?? {}) as RawOptions;
    this.#path = path;
  }

  /** The option's name in a message. */
  nameOf(name: string): string {
    return `${this.#path}.${name}`;
  }

  has(name: string): boolean {
    return this.values[name] !== undefined;
  }

  /** The value, unchecked. */
  take(name: string): unknown {
    this.asked.push(name);
    return this.values[name];
  }

  integer(name: string, least: number, greatest: number): number | undefined {
    return this.#number(name, least, greatest, 'an integer', Number.isInteger);
  }

  powerOfTwo(name: string, least: number, greatest: number): number | undefined {
    return this.#number(name, least, greatest, 'a power of two', (value) => value === 2 ** (31 - Math.clz32(value)));
  }

  /** A count of bytes, where Infinity means no limit. */
  limit(name: string): number | undefined {
    return this.#number(name, 0, Infinity, 'an integer', (value) => value === Math.floor(value));
  }

  boolean(name: string): boolean | undefined {
    const value = this.take(name);
    if (value === undefined || typeof value === 'boolean') return value;
    throw invalidType(this.nameOf(name), 'true or false', value);
  }

  oneOf<const Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const value = this.take(name);
    if (value === undefined || choices.includes(value as Choice)) return value as Choice | undefined;
    const allowed = `${choices.length > 1 ? 'one of ' : ''}${choices.map((choice) => `'${choice}'`).join(', ')}`;
    throw (typeof value === 'string' ? invalidValue : invalidType)(this.nameOf(name), allowed, value);
  }

  /** A copy of the last `count` bytes. No bytes count as no value. */
  lastBytes(name: string, count: number): Uint8Array | undefined {
    const value = this.take(name);
    if (value === undefined) return undefined;
    const bytes = tailOf(toBytes(value, this.nameOf(name)), count);
    return bytes.length > 0 ? bytes.slice() : undefined;
  }

  /** Refuses an option that the other options leave no place for. */
  forbid(name: string, reason: string): void {
    if (this.has(name)) throw refused(`"${this.nameOf(name)}" ${reason}`);
  }

  /** The options that are set and were not asked for. */
  unasked(): string[] {
    return Object.keys(this.values).filter((name) => this.has(name) && !this.asked.includes(name));
  }

  refuseUnasked(subject: string, ignored: readonly string[] = []): void {
    const stray = this.unasked().find((name) => !ignored.includes(name));
    if (stray === undefined) return;
    const known = [...new Set(this.asked)].sort().join(', ');
    throw refused(`"${this.nameOf(stray)}" is not an option of ${subject}, which takes: ${known}`);
  }

  #number(
    name: string,
    least: number,
    greatest: number,
    kind: string,
    isOfKind: (value: number) => boolean,
  ): number | undefined {
    const value = this.take(name);
    if (value === undefined) return undefined;
    if (typeof value === 'number' && value >= least && value <= greatest && isOfKind(value)) return value;
    const allowed = `${kind} from ${least} to ${greatest}`;
    throw (typeof value === 'number' ? outOfRange : invalidType)(this.nameOf(name), allowed, value);
  }
}
