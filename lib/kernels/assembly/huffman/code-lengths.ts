// The lengths of a Huffman code, from its symbols' counts.
//
// The symbols are sorted by count, and the tree is then built in linear time from two queues: the
// leaves, and the inner nodes, which arise in rising order. Only the number of leaves at each depth
// is kept. Leaves that are too deep are lifted to the limit, others sink until the code is complete
// again, and the depths are dealt out with the greatest to the rarest symbol.

export const MAX_SYMBOLS: i32 = 288;
export const MAX_CODE_BITS: i32 = 15;

/** A leaf is a symbol below its count. */
const SYMBOL_BITS: i32 = 9;
const DIGIT_BITS: i32 = 6;
const LIST_BYTES: i32 = 4 * (MAX_SYMBOLS + 1);
const LEAVES: usize = memory.data(LIST_BYTES, 16);
const SPARE_LEAVES: usize = memory.data(LIST_BYTES, 16);
const BUCKETS: usize = memory.data(4 << DIGIT_BITS, 16);
/** For each inner node, its weight and later its depth. */
const NODES: usize = memory.data(LIST_BYTES, 16);
const PARENTS: usize = memory.data(LIST_BYTES, 16);
const LEAVES_AT_DEPTH: usize = memory.data(4 * (MAX_CODE_BITS + 1), 16);

/** How many symbols the latest code has. */
export let usedSymbols: i32 = 0;

// @inline
function addTo(address: usize, amount: i32): i32 {
  const before = load<i32>(address);
  store<i32>(address, before + amount);
  return before;
}

// @inline
function bucketOf(leaf: u32, shift: i32): usize {
  return BUCKETS + (((leaf >> shift) & ((1 << DIGIT_BITS) - 1)) << 2);
}

/** A radix sort, which small counts leave after one pass. Returns the address of the sorted list. */
function sortLeaves(leaves: i32, allBits: u32): usize {
  let from = LEAVES;
  let to = SPARE_LEAVES;
  for (let shift = SYMBOL_BITS; shift < 32 - i32(clz(allBits)); shift += DIGIT_BITS) {
    const end = from + (leaves << 2);
    for (let at = 0; at < 4 << DIGIT_BITS; at += 16) v128.store(at, i32x4.splat(0), BUCKETS);
    for (let at = from; at < end; at += 4) addTo(bucketOf(load<u32>(at), shift), 4);
    for (let at = 0, start = to; at < 4 << DIGIT_BITS; at += 4) {
      const bytes = load<usize>(at, BUCKETS);
      store<usize>(at, start, BUCKETS);
      start += bytes;
    }
    for (let at = from; at < end; at += 4) {
      const leaf = load<u32>(at);
      store<u32>(addTo(bucketOf(leaf, shift), 4), leaf);
    }
    const sorted = to;
    to = from;
    from = sorted;
  }
  return from;
}

/** Fills PARENTS. The choice between the queues is a coin toss, so it is made without a branch. */
function buildTree(sorted: usize, leaves: i32): void {
  store<u32>(sorted + (leaves << 2), u32.MAX_VALUE);
  let nextLeaf = sorted;
  let nextNode = 0;
  for (let node = 0; node < (leaves - 1) << 2; node += 4) {
    store<u32>(node, u32.MAX_VALUE, NODES);
    let weight: u32 = 0;
    for (let child = 0; child < 2; child++) {
      const leafWeight = load<u32>(nextLeaf) >> SYMBOL_BITS;
      const nodeWeight = load<u32>(nextNode, NODES);
      const nodeStep = i32(nodeWeight < leafWeight) << 2;
      weight += min(leafWeight, nodeWeight);
      store<i32>(nextNode, node, PARENTS);
      nextNode += nodeStep;
      nextLeaf += 4 - nodeStep;
    }
    store<u32>(node, weight, NODES);
  }
}

/** Turns a leaf at one depth into two at the next, with both depths held to the limit. */
// @inline
function splitLeaf(depth: i32, maxBits: i32): void {
  addTo(LEAVES_AT_DEPTH + (min(depth, maxBits) << 2), -1);
  addTo(LEAVES_AT_DEPTH + (min(depth + 1, maxBits) << 2), 2);
}

function countDepths(leaves: i32, maxBits: i32): void {
  for (let depth = 0; depth <= maxBits; depth++) store<i32>(depth << 2, depth === 1 ? 2 : 0, LEAVES_AT_DEPTH);
  const root = (leaves - 2) << 2;
  store<i32>(root, 0, NODES);
  for (let node = root - 4; node >= 0; node -= 4) {
    const depth = load<i32>(load<i32>(node, PARENTS), NODES) + 1;
    store<i32>(node, depth, NODES);
    splitLeaf(depth, maxBits);
  }

  let excess = -(1 << maxBits);
  for (let depth = 1; depth <= maxBits; depth++) excess += load<i32>(depth << 2, LEAVES_AT_DEPTH) << (maxBits - depth);
  // Each turn frees one longest code: the deepest leaf above the limit sinks, and one at the limit joins it.
  for (; excess > 0; excess--) {
    let depth = maxBits - 1;
    while (load<i32>(depth << 2, LEAVES_AT_DEPTH) === 0) depth--;
    splitLeaf(depth, maxBits);
    addTo(LEAVES_AT_DEPTH + (maxBits << 2), -1);
  }
}

/**
 * Reads a u32 count for each symbol and writes a byte for its code's length, which is 0 where the count is.
 * Returns the bits that all the counted symbols then take. The counts add up to less than 2^22, and at most
 * 2^maxBits of them are not 0. The code is complete, except that a lone symbol gets one bit.
 */
export function buildCodeLengths(counts: usize, symbols: i32, maxBits: i32, lengths: usize): i32 {
  let leaves = 0;
  let allBits: u32 = 0;
  for (let symbol = 0; symbol < symbols; symbol++) {
    const count = load<u32>(counts + (symbol << 2));
    store<u32>(leaves << 2, (count << SYMBOL_BITS) | symbol, LEAVES);
    store<u8>(lengths + symbol, count !== 0);
    leaves += i32(count !== 0);
    allBits |= count;
  }
  usedSymbols = leaves;
  if (leaves < 2) return allBits;

  let next = sortLeaves(leaves, allBits << SYMBOL_BITS);
  buildTree(next, leaves);
  countDepths(leaves, maxBits);
  let bits = 0;
  for (let depth = maxBits; depth > 0; depth--) {
    for (let left = load<i32>(depth << 2, LEAVES_AT_DEPTH); left > 0; left--, next += 4) {
      const leaf = load<u32>(next);
      store<u8>(lengths + (leaf & ((1 << SYMBOL_BITS) - 1)), depth);
      bits += (leaf >> SYMBOL_BITS) * depth;
    }
  }
  return bits;
}
