import { compare, ours } from './contenders.js';

export async function run({ folders }) {
  const batch = ['full', 'selective'].flatMap((search) =>
    ['extended', 'basic'].map((code) => ours(`batchLz ${search}, ${code}`, { codec: 'batchLz', search, code })),
  );
  batch.push(ours('batchLz full, extended, raw', { codec: 'batchLz', format: 'raw' }));
  const contenders = [...['lz77', 'escapeLz', 'pair'].map((codec) => ours(codec, { codec })), ...batch];
  for (const { name, files } of folders) {
    await compare(
      `Other codecs: ${name}`,
      [...contenders, ours('pair + range', [{ codec: 'pair' }, { codec: 'range' }])],
      files,
    );
  }
}
