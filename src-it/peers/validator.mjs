// The nodes' own validation of contracts and documents, at protocol 11. The package has no network code.
import { createRequire } from 'node:module';
import { bytes, serve } from './serve.mjs';

const dash = createRequire(import.meta.url)('@dashevo/wasm-dpp');
await dash.default();

const PROTOCOL = 11;
const dpp = new dash.DashPlatformProtocol({ generate: () => Buffer.alloc(32) }, PROTOCOL);

function accepts(contract, type, stored) {
  const document = dpp.document.createExtendedDocumentFromDocumentBuffer(bytes(stored), type, contract);
  const result = document.validate(PROTOCOL);
  const valid = result.isValid();
  result.free();
  document.free();
  return valid;
}

await serve({
  /** Says why a contract is refused, or else whether each stored document is valid. Bytes keep every digit. */
  async judge({ contract, type, documents = [] }) {
    let parsed;
    try {
      // Unlike createFromObject, this validates.
      parsed = await dpp.dataContract.createFromBuffer(bytes(contract));
    } catch (error) {
      return { refusal: String(error?.message ?? error).replace(/\s+/g, ' ') };
    }
    const valid = documents.map((stored) => accepts(parsed, type, stored));
    parsed.free();
    return { valid };
  },
});
