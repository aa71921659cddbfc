// The kinds of work that a worker can do.
import type { BlockWork, Recipe } from '../codecs/block-runner.js';
import type { Codec } from '../codecs/codec.js';
import { type DeflateRecipe, deflateWork } from '../codecs/deflate/block-coder.js';
import type { Link, LinkRecipe } from '../codecs/link.js';
import { CODECS } from '../core/codecs.js';
import { type EncodingRecipe, encodingWork } from '../frame/chain-encoder.js';
import { type DecodingRecipe, decodingWork } from '../frame/threaded-decoder.js';

function linkOf({ codecId, settings }: LinkRecipe): Link {
  return { format: CODECS.find(({ id }) => id === codecId) as Codec, settings, hardware: undefined };
}

export function workOf(given: Recipe): BlockWork<object> {
  const recipe = given as EncodingRecipe | DecodingRecipe | DeflateRecipe;
  switch (recipe.kind) {
    case 'encode':
      return encodingWork(recipe.links.map(linkOf));
    case 'decode':
      return decodingWork(recipe.links.map(linkOf));
    case 'deflate':
      return deflateWork(recipe.level);
  }
}
