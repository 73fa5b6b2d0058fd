// Lets a Java test call a script's functions: one JSON request a line in, one JSON answer a line out.
import { createInterface } from 'node:readline';

export const hex = (bytes) => Buffer.from(bytes).toString('hex');
export const bytes = (text) => new Uint8Array(Buffer.from(text, 'hex'));

/** JSON with big integers as numbers with all their digits, bytes as base64 and identifiers as base58. */
export function toJson(value) {
  const text = JSON.stringify(value, function (key, item) {
    const raw = this[key];
    if (typeof raw === 'bigint') return `\u0001${raw}`;
    if (raw instanceof Uint8Array) return Buffer.from(raw).toString('base64');
    return raw?.toBase58?.() ?? raw?.base58?.() ?? item;
  });
  return text.replace(/"\\u0001(-?\d+)"/g, '$1');
}

/** Answers requests until standard input ends. Answers start with "=", since one SDK prints to standard output. */
export async function serve(functions) {
  for await (const line of createInterface({ input: process.stdin })) {
    const { call, args } = JSON.parse(line, (key, item) => (item === null ? undefined : item));
    let answer;
    try {
      answer = { result: (await functions[call](args)) ?? null };
    } catch (error) {
      answer = { error: String(error?.message ?? error) };
    }
    await new Promise((written) => process.stdout.write(`=${toJson(answer)}\n`, written));
  }
  process.exit(0);
}
