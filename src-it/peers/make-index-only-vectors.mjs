// Writes ../vectors/index-only.jsonl: deletes of indexOnly documents as pshenmic-dpp makes them from fixed inputs, with
// those inputs as the expected values. Run it with `node make-index-only-vectors.mjs [FOLDER]`. The private key in the
// output is a throwaway.
import './loopback.mjs';
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as dpp from 'pshenmic-dpp';
import { hex, toJson } from './serve.mjs';

const fixed = (label) => new Uint8Array(createHash('sha256').update(`evo4j indexOnly vectors: ${label}`).digest());
const base58 = (label) => new dpp.IdentifierWASM(fixed(label)).base58();
const [ownerId, contractId, documentId] = ['owner', 'contract', 'document'].map(base58);

const rows = [{ mood: 'glad' }, { seat: 300, tags: ['ash', 'élm'] }].map((data, number) => {
  const nonce = 250n + BigInt(number);
  const document = new dpp.DocumentWASM(data, 'like', 1n, contractId, ownerId, documentId, undefined, nonce, 14);
  const inner = new dpp.DocumentIndexOnlyDeleteTransitionWASM(document, nonce).toDocumentTransition();
  const transition = dpp.BatchTransitionWASM
    .fromV1BatchedTransitions([new dpp.BatchedTransitionWASM(inner)], ownerId, number).toStateTransition();
  transition.signByPrivateKey(dpp.PrivateKeyWASM.fromBytes(fixed('key'), 'testnet'), 1, 'ECDSA_SECP256K1');
  return {
    name: `documentDelete-${number}-dpp-p14`,
    source: 'pshenmic-dpp 2.0.1-dev.6',
    protocol: 14,
    hex: hex(transition.bytes()),
    expected: {
      operation: 'documentDelete', hash: transition.hash(false), ownerId, contractId, documentType: 'like', nonce, userFeeIncrease: number, data,
    },
    privateKeyHex: hex(fixed('key')),
  };
});

const folder = process.argv[2] ?? fileURLToPath(new URL('../vectors', import.meta.url));
mkdirSync(folder, { recursive: true });
writeFileSync(`${folder}/index-only.jsonl`, rows.map((row) => `${toJson(row)}\n`).join(''));
