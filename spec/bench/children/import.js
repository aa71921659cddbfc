// Prints the milliseconds that importing a module takes.
const started = performance.now();
await import(process.argv[2]);
console.log(performance.now() - started);
