// The pair stages, straight from the format's definition.

function mayLookUp(symbols, at) {
  const [a, b, c, d] = [-1, 0, 1, 2].map((offset) => symbols[at + offset]);
  return b === c || (a !== b && (d === undefined || (b < c && c !== d) || (b > c && c >= d)));
}

export function applyStage(symbols, { table, pairing = 'slide', symbolBits = 8 }) {
  const size = (table[0]?.length ?? 3) - 1;
  const codes = new Map(table.map((entry) => [entry.slice(0, size).join(), entry[size]]));
  const [out, flags] = [[], []];
  for (let at = 0; at < symbols.length; ) {
    const group = [...symbols.subarray(at, at + size)];
    const isLookedUp = group.length === size && (pairing !== 'boundary' || mayLookUp(symbols, at));
    const code = isLookedUp ? codes.get(group.join()) : undefined;
    const passed = isLookedUp && pairing !== 'slide' ? group : [group[0]];
    out.push(...(code === undefined ? passed : [code]));
    flags.push(...(code === undefined ? passed.map(() => 0) : [1]));
    at += code === undefined ? passed.length : size;
  }
  return { symbols: (symbolBits > 8 ? Uint16Array : Buffer).from(out), flags: Buffer.from(flags) };
}

/** The last stage's symbols, for wide stages. */
export function applyWideStages(bytes, stages) {
  return stages.reduce((symbols, stage) => applyStage(symbols, stage).symbols, bytes);
}

/** Top bit first, with zeros to fill the last byte. */
export function packedSymbols(symbols, symbolBits) {
  const bits = Array.from(symbols, (symbol) => symbol.toString(2).padStart(symbolBits, '0')).join('');
  return Buffer.from((bits.match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)));
}
