// Times one operation as the Java side does: CPU time of all threads, the median of some rounds after a warm-up.
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';

async function round(operation, millis) {
  const before = process.cpuUsage();
  const end = performance.now() + millis;
  let count = 0;
  do {
    const result = operation(++count);
    if (result instanceof Promise) await result;
    // Both SDKs free their native objects in finalizers, which run only between turns of the event loop.
    if (count % 256 === 0) await yieldToEventLoop();
  } while (performance.now() < end);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / count;
}

/** Returns microseconds for each operation. The operation gets a count that starts at 1. */
export async function time(operation, { rounds, millis }) {
  await round(operation, millis);
  const samples = [];
  while (samples.length < rounds) samples.push(await round(operation, millis));
  return samples.sort((a, b) => a - b)[rounds >> 1];
}

/** Stops a benchmark whose operation does not do the work. */
export function expect(actual, wanted) {
  if (actual !== wanted) throw new Error(`expected ${wanted} but got ${actual}`);
}
