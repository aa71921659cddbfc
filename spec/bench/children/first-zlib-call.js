// Prints the CPU milliseconds of a whole process that imports a module, if one is named, and gzips 10 KB with it.
const [name, file] = process.argv.slice(2);
const { readFileSync, writeSync } = process.getBuiltinModule('node:fs');
const input = readFileSync(file).subarray(0, 10_000);
if (name) (await import(name)).gzipSync(input);
process.on('exit', () => {
  const { user, system } = process.cpuUsage();
  writeSync(1, String((user + system) / 1000));
});
