import type { Host } from '../core/host.js';

export const WEB: Host<Uint8Array<ArrayBuffer>> = {
  allocate: (length) => new Uint8Array(length),
  // A browser holds nested timers back by 4 ms, longer than a slice of work. It does not hold messages back.
  nextTurn: () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => {
        port1.close();
        resolve();
      };
      port2.postMessage(0);
    }),
};
