// Mistakes with a dictionary that give no error, and only cost compression.
import type { Format } from '../codecs/codec.js';
import type { WindowSettings } from '../codecs/lz/settings.js';
import { CODECS } from '../core/codecs.js';
import { WINDOW_SIZE } from '../hardware/pahl/settings.js';
import { bitsFor } from '../support/bytes.js';
import { isInRange } from '../support/option.js';
import { OptionReader } from '../support/option-reader.js';
import type { CodecFlags, Options } from './codec-flags.js';
import { warn } from './report.js';
import { beginsLikeStages } from './stages-file.js';

function formatsOf({ codec: names = [CODECS[0].name], format }: CodecFlags): Format[] {
  return CODECS.filter(({ name }) => names.includes(name)).map(
    (codec) => codec.bareFormats?.find(({ name }) => name === format) ?? codec,
  );
}

/** Undefined if the format takes no dictionary, or refuses the options, which is reported elsewhere. */
function keptBytes(format: Format, settings: Options): number | undefined {
  try {
    const purpose = { direction: 'encode', isHardware: settings.engine === 'hardware' } as const;
    return (format.readSettings(new OptionReader(settings), purpose) as WindowSettings).dictionary?.length;
  } catch {
    return undefined;
  }
}

export function warnOfDictionary(file: string, flags: CodecFlags, settings: Options): void {
  const dictionary = settings.dictionary as Uint8Array;
  if (beginsLikeStages(dictionary)) {
    warn(file, 'is a stages file, which is no good as a dictionary; give it to --stages');
    return;
  }
  const windowSize = 2 ** bitsFor(dictionary.length);
  for (const format of formatsOf(flags)) {
    const kept = keptBytes(format, settings);
    if (kept === undefined || kept === dictionary.length) continue;
    const canGrow =
      format.options.some((option) => option.name === WINDOW_SIZE.name && isInRange(option, windowSize)) &&
      keptBytes(format, { ...settings, windowSize }) === dictionary.length;
    const remedy = canGrow ? `give --window-size ${windowSize}` : `train one with --size ${kept}`;
    warn(file, `only the last ${kept} of its ${dictionary.length} bytes fit the window; ${remedy}`);
    return;
  }
}
