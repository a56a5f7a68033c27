// Runs the snapshot tests, built for wasm32-unknown-unknown, and compares them with the records.

import { readFileSync, readdirSync } from "node:fs";

const folder = new URL("recorded/", import.meta.url);
const unseen = new Set(readdirSync(folder).filter((name) => name.endsWith(".snap")));
const total = unseen.size;

const text = (start, length) =>
  new TextDecoder().decode(new Uint8Array(instance.exports.memory.buffer, start >>> 0, length));

function fail(message) {
  console.error(message);
  process.exitCode = 1;
}

const host = {
  snapshot(nameStart, nameLength, start, length) {
    const file = `${text(nameStart, nameLength)}.snap`;
    // A record follows a header between two lines of dashes.
    const recorded = readFileSync(new URL(file, folder), "utf8").split("---\n")[2].trim();
    const found = text(start, length).trim();
    if (found !== recorded) fail(`${file} has\n${recorded}\nbut WebAssembly gives\n${found}\n`);
    unseen.delete(file);
  },
  panicked: (start, length) => fail(text(start, length)),
};

const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { host });
instance.exports.report_panics();
if (instance.exports.main(0, 0) !== 0) fail("a test failed");
if (unseen.size > 0) fail(`never compared: ${[...unseen].join(", ")}`);
console.log(`compared ${total - unseen.size} snapshots`);
