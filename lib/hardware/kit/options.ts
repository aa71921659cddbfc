import { OptionReader } from '../../support/option-reader.js';

/** Reads the options of a circuit's constructor, and refuses any that `read` does not ask for. */
export function readCircuitOptions<Settings>(values: unknown, read: (options: OptionReader) => Settings): Settings {
  const options = new OptionReader(values);
  const settings = read(options);
  options.refuseUnasked('this circuit');
  return settings;
}
