// Keeps a list of URLs packed in memory, searches it, and codes the keys of a store with the same stages.
import { createStringCodec, loadStrings, packStrings } from 'latchpack/strings';

const SECTIONS = ['news', 'sport', 'travel', 'weather'];
const urls = Array.from({ length: 20_000 }, (_, id) => `https://example.com/${SECTIONS[id % 4]}/article-${id}.html`);

const bytes = packStrings(urls).toBytes();
console.log(`${urls.join('').length} bytes of URLs take ${bytes.length}`);

const packed = loadStrings(bytes);
console.log(`URL 1234 is ${packed.get(1234)}`);
console.log(`${packed.indicesStartingWith('https://example.com/sport/').length} are about sport`);

const keys = createStringCodec(packed.stages);
const key = keys.encode('https://example.com/travel/article-987654.html');
console.log(`A new key takes ${key.length} bytes, and comes back as ${keys.decode(key)}`);
