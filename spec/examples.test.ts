import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, workspace } from './support/command.js';
import { prose } from './support/samples.js';

test.each([
  ['file.js notes.txt', /notes.txt: 50000 bytes\ncreateEncoder.*createLzssEncoder.*createGzip.*identical/s],
  ['table.js', /a table: \d{6} bytes take \d{5}, .*samples: 400000 bytes take 1\d{5}, and with gzip 3\d{5}/s],
  ['socket.js', /sent (\d+) bytes as \d+, and got \1 back/],
  ['http.js notes.txt', /gzip: fetched 50000 bytes as \d{5}, identical/],
  ['socket-http.js', /100 responses of \d{5} bytes came as \d{4}\n/],
  ['messages.js', /pump-9.*pump-7/s],
  ['dictionary.js', /take \d{3} alone, and [1-3]\d with.*"payment".*"refund"/s],
  ['log.js', /\d{7} bytes of log take \d{4,5} .*run 1: request 4\d{4} .*run 2: request 3 took 111 ms/s],
  ['pair-stages.js', /columns of \d+ and \d+ flags.*restored/s],
  ['strings.js', /878890 bytes of URLs take \d{5,6}\n.*travel\/article-1234\.html\n5000 are.*987654/s],
  ['chain.js', /pair \+ range: .*restored/],
  ['hardware-trace.js', /162a62661261 in 18 clocks/],
])('examples/%s runs', (call, output) => {
  expect(
    String(workspace({ 'notes.txt': prose(50_000) }).ok(`"${process.execPath}" "${ROOT}"/examples/${call}`)),
  ).toMatch(output);
});

const docs = readdirSync(join(ROOT, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
const pages = ['README.md', ...docs.map((name) => `docs/${name}`)];
const samples = pages.flatMap((page) =>
  [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^```(js|sh)\n(.*?)^```/gms)].map(
    ([, language, code], index) => ({ page, index, language, code }),
  ),
);

// A sample with "// prints X" prints those lines in that order, and nothing else. Commands for the repository itself are CI's to run.
test.each(samples.filter(({ code }) => !/^(npm|\.ci)/m.test(code)))(
  'sample $index of $page runs',
  ({ language, code }) => {
    const text = prose(20_000);
    const space = workspace({
      'notes.txt': text,
      'app.log': text,
      'firmware.bin': text,
      'short.txt': 'ababbababaa',
      'sample.mjs': code,
    });
    const output = String(space.ok(language === 'js' ? `"${process.execPath}" sample.mjs` : code));
    const promised = [...code.matchAll(/\/\/ prints (.*)$/gm)].map(([, line]) => line);
    if (promised.length > 0) expect(output.trimEnd().split('\n')).toEqual(promised);
  },
);

const proseOf = (path) => readFileSync(path, 'utf8').replaceAll(/^```.*?^```/gms, '');
const anchorsIn = (path) =>
  Array.from(proseOf(path).matchAll(/^#+ (.*)$/gm), ([, title]) =>
    title
      .toLowerCase()
      .replaceAll(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each([...pages, 'CHANGELOG.md', 'CONTRIBUTING.md'])('the links of %s lead somewhere', (page) => {
  const from = join(ROOT, page);
  const broken = Array.from(proseOf(from).matchAll(/\]\((?!https?:)([^)]+)\)/g), ([, link]) => link).filter((link) => {
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(from), path) : from;
    return !existsSync(target) || (anchor !== undefined && !anchorsIn(target).includes(anchor));
  });
  expect(broken).toEqual([]);
});
