// Writes ../vectors/*.jsonl: bytes that the two SDKs make from fixed inputs, with those inputs as the expected values.
// Run it with `node make-vectors.mjs [FOLDER]`. The private key in the output is a throwaway.
import './loopback.mjs';
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import init, * as dash from '@dashevo/wasm-sdk';
import * as dpp from 'pshenmic-dpp';
import { secp256k1 } from '@noble/curves/secp256k1';
import { hex, toJson } from './serve.mjs';

await init();

const fixed = (label) => new Uint8Array(createHash('sha256').update(`evo4j vectors: ${label}`).digest());
const base58 = (label) => new dpp.IdentifierWASM(fixed(label)).base58();

const ownerId = base58('owner');
const recipientId = base58('recipient');
const privateKey = fixed('key');
const publicKey = secp256k1.getPublicKey(privateKey, true);
const keyId = 1;
const price = 70_000n;
const type = 'listing';

const schemas = {
  listing: {
    type: 'object',
    transferable: 1,
    tradeMode: 1,
    properties: {
      title: { type: 'string', maxLength: 63, position: 0 },
      stock: { type: 'integer', minimum: 0, maximum: 60000, position: 1 },
      offset: { type: 'integer', position: 2 },
      weight: { type: 'number', position: 3 },
      used: { type: 'boolean', position: 4 },
      origin: {
        type: 'object',
        position: 5,
        properties: { city: { type: 'string', maxLength: 40, position: 0 }, zone: { type: 'integer', position: 1 } },
        additionalProperties: false,
      },
    },
    indices: [{ name: 'byTitle', properties: [{ title: 'asc' }], unique: true }],
    required: ['title', 'stock'],
    additionalProperties: false,
  },
};
const samples = {
  full: { title: 'Zürich ☂', stock: 300, offset: -5, weight: 1.5, used: true, origin: { city: 'Bern', zone: 7 } },
  bare: { title: '', stock: 0 },
};

// Each SDK behind the same calls.
const official = {
  label: 'official',
  source: '@dashevo/wasm-sdk 4.1.0',
  protocol: 13,
  contract: () => new dash.DataContract({ ownerId, identityNonce: 1n, schemas, fullValidation: true, platformVersion: 13 }),
  contractBytes: (contract) => contract.toBytes(13),
  document: (contractId, properties, revision, entropy) =>
    new dash.Document({ properties, documentTypeName: type, dataContractId: contractId, ownerId, revision, entropy }),
  documentBytes: (document, contract) => document.toBytes(contract, 13),
  batch(action, document, identityContractNonce, increase) {
    const extra = { Transfer: { recipientOwnerId: recipientId }, UpdatePrice: { price }, Purchase: { amount: price } };
    const inner = new dash[`Document${action}Transition`]({ document, identityContractNonce, ...extra[action] });
    const batched = new dash.BatchedTransition(inner.toDocumentTransition());
    return dash.BatchTransition.fromBatchedTransitions([batched], ownerId, increase).toStateTransition();
  },
  contractWrite: (action, contract, nonce) => new dash[`DataContract${action}Transition`](contract, nonce, 13).toStateTransition(),
  key: (id, level, data) => new dash.IdentityPublicKey({
    keyId: id, purpose: 'authentication', securityLevel: level.toLowerCase(), keyType: 'ecdsa_secp256k1', data,
  }),
  sign: (transition, key) => transition.sign(dash.PrivateKey.fromBytes(privateKey, 'testnet'), key),
  identity: () => new dash.Identity(ownerId),
  identityBytes: (identity) => identity.toBytes(),
};
const native = {
  label: 'native',
  source: 'pshenmic-dpp 2.0.1-dev.6',
  protocol: 14,
  contract: () => new dpp.DataContractWASM(ownerId, 1n, schemas, undefined, undefined, true, 14),
  contractBytes: (contract) => contract.bytes(14),
  document(contractId, properties, revision, entropy, nonce) {
    const id = dpp.DocumentWASM.generateId(type, ownerId, contractId, entropy, nonce, 14);
    const document = new dpp.DocumentWASM(properties, type, revision, contractId, ownerId, id, undefined, nonce, 14);
    document.entropy = entropy;
    return document;
  },
  documentBytes: (document, contract) => document.bytes(contract, 14),
  batch(action, document, nonce, increase) {
    const extra = { Transfer: [recipientId], UpdatePrice: [price], Purchase: [price] }[action] ?? [];
    const inner = new dpp[`Document${action}TransitionWASM`](document, nonce, ...extra);
    const batched = new dpp.BatchedTransitionWASM(inner.toDocumentTransition());
    return dpp.BatchTransitionWASM.fromV1BatchedTransitions([batched], ownerId, increase).toStateTransition();
  },
  contractWrite: (action, contract, nonce) => new dpp[`DataContract${action}TransitionWASM`](contract, nonce, 14).toStateTransition(),
  key: (id, level, data) => new dpp.IdentityPublicKeyWASM(id, 'AUTHENTICATION', level, 'ECDSA_SECP256K1', false, hex(data)),
  sign: (transition, key) => transition.sign(dpp.PrivateKeyWASM.fromBytes(privateKey, 'testnet'), key),
  identity: () => new dpp.IdentityWASM(ownerId, 14),
  identityBytes: (identity) => identity.bytes(),
};

const files = { transitions: [], contracts: [], documents: [], identities: [] };

for (const sdk of [official, native]) {
  const add = (file, name, bytes, expected, more) => files[file].push({
    name: `${name}-${sdk.label}`, source: sdk.source, protocol: sdk.protocol, hex: hex(bytes), expected, ...more,
  });
  const addSigned = (kind, transition, expected) => add(
    'transitions', kind, sdk.sign(transition, sdk.key(keyId, 'CRITICAL', publicKey)),
    { kind, hash: transition.hash(false), ownerId, contractId, keyId, userFeeIncrease: 0, ...expected },
    { signableHex: hex(transition.getSignableBytes()), publicKeyHex: hex(publicKey), privateKeyHex: hex(privateKey) });

  const contract = sdk.contract();
  const contractId = JSON.parse(toJson(contract.id));
  add('contracts', 'shop', sdk.contractBytes(contract), { id: contractId, ownerId, version: 1, documentSchemas: schemas });
  addSigned('contractCreate', sdk.contractWrite('Create', sdk.contract(), 1n), { nonce: 1 });
  const updated = sdk.contract();
  updated.version = 2;
  addSigned('contractUpdate', sdk.contractWrite('Update', updated, 2n), { nonce: 2 });

  for (const [name, data] of Object.entries(samples)) {
    const document = sdk.document(contractId, data, 300n, fixed(name), 1n);
    const bytes = sdk.documentBytes(document, contract);
    add('documents', name, bytes, { $id: document.id, $ownerId: ownerId, $revision: 300, data },
      { contract: `shop-${sdk.label}`, documentType: type, format: bytes[0] });
  }

  const entropy = fixed('entropy');
  const data = samples.full;
  const actions = {
    Create: { entropy, data },
    Replace: { revision: 2, data },
    Delete: {},
    Transfer: { revision: 2, recipientId },
    UpdatePrice: { revision: 2, price },
    Purchase: { revision: 2, price },
  };
  Object.entries(actions).forEach(([action, expected], i) => {
    const nonce = 249n + BigInt(i);
    const document = sdk.document(contractId, data, 1n, entropy, nonce);
    const documentId = document.id;
    addSigned(`document${action}`, sdk.batch(action, document, nonce, i),
      { nonce, userFeeIncrease: i, documentType: type, documentId, ...expected });
  });

  const identity = sdk.identity();
  const keys = [secp256k1.getPublicKey(fixed('master'), true), publicKey];
  keys.forEach((key, id) => identity.addPublicKey(sdk.key(id, ['MASTER', 'CRITICAL'][id], key)));
  identity.balance = 2n ** 53n + 1n;
  identity.revision = 3n;
  add('identities', 'two-keys', sdk.identityBytes(identity), {
    id: ownerId,
    balance: 2n ** 53n + 1n,
    revision: 3,
    publicKeys: keys.map((key, id) => ({ id, type: 0, purpose: 0, securityLevel: id, data: key })),
  });
}

const folder = process.argv[2] ?? fileURLToPath(new URL('../vectors', import.meta.url));
mkdirSync(folder, { recursive: true });
for (const [file, rows] of Object.entries(files)) {
  writeFileSync(`${folder}/${file}.jsonl`, rows.map((row) => `${toJson(row)}\n`).join(''));
}
