// Trains a dictionary for short events, and then changes it without losing the old ones.
import { createMessageCodec, decodeSync, encodeSync, trainDictionary } from 'latchpack';

function events(kind, first, count) {
  return Array.from({ length: count }, (_, index) => {
    const id = first + index;
    const outcome = ['accepted', 'sent for review', 'declined by the issuer'][id % 3];
    return JSON.stringify({ kind, id, customer: `customer-${(id * 7) % 500}`, currency: 'EUR', outcome });
  });
}

// The window keeps only a dictionary's last `windowSize` bytes, so raise that option if `size` passes 8192.
const dictionary = trainDictionary(events('payment', 0, 2000), { size: 2048 });

const [event] = events('payment', 5000, 1);
const [without, withIt] = [{}, { dictionary }].map((options) =>
  createMessageCodec({ ...options, independent: true }).encode(event),
);
console.log(`${event.length} bytes take ${without.length} alone, and ${withIt.length} with the dictionary`);

// Each frame names its dictionary by a hash, so one decoder reads frames from before and after a change.
const newer = trainDictionary(events('refund', 0, 2000), { size: 2048 });
const [later] = events('refund', 6000, 1);
const stored = Buffer.concat([encodeSync(`${event}\n`, { dictionary }), encodeSync(later, { dictionary: newer })]);
console.log(String(decodeSync(stored, { dictionaries: [dictionary, newer] })));
