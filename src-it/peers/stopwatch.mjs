// Times one operation as the Java side does: by the CPU time of all threads in one round.
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';

/** Returns microseconds for each operation. The operation gets a count that starts at 1. */
export async function time(operation, millis) {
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

/** Stops a benchmark whose operation does not do the work. */
export function expect(actual, wanted) {
  if (actual !== wanted) throw new Error(`expected ${wanted} but got ${actual}`);
}
