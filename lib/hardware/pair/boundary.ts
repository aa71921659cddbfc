// The boundary circuit of 0092 to 0097: three comparators, and the encoder that enables the CAM.

type Order = '<' | '=' | '>';

/** Undefined where the block has no such symbol. */
function compare(left: number | undefined, right: number | undefined): Order | undefined {
  if (left === undefined || right === undefined) return undefined;
  return left < right ? '<' : left > right ? '>' : '=';
}

/** Whether the pair (b, c) lies within one run. Equal runs claim a symbol first, then rising ones. */
export function enablesLookUp(a: number | undefined, b: number, c: number, d: number | undefined): boolean {
  const before = compare(a, b);
  const within = compare(b, c);
  const after = compare(c, d);
  if (within === '=') return true;
  return before !== '=' && after !== (within === '<' ? '=' : '<');
}
