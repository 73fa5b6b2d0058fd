// The benchmarks' work on the official SDK, by its fastest calls.
import { allow } from './loopback.mjs';
import { setTimeout as sleep } from 'node:timers/promises';
import init, * as dash from '@dashevo/wasm-sdk';
import { bytes, serve } from './serve.mjs';
import { expect, time } from './stopwatch.mjs';

await init();

let create;
let pay;
let reconnect;

async function connect(quorumUrl, addresses, protocol) {
  const context = await dash.WasmTrustedContext.prefetchLocalWithUrl(quorumUrl);
  return dash.WasmSdkBuilder.withAddresses(addresses, 'local').withTrustedContext(context).withVersion(protocol).build();
}

function frame(kind, body) {
  const head = Buffer.from([kind, 0, 0, 0, 0]);
  head.writeUInt32BE(body.length, 1);
  return Buffer.concat([head, body]);
}

/** The SDK has no verifier of its own to call, so its fetch answers from memory and its clock shows the block's time. */
async function replaying(records, work) {
  const trailer = frame(0x80, Buffer.from('grpc-status:0\r\n'));
  const answers = records.map((record) => ({ ...record, body: Buffer.concat([frame(0, bytes(record.responseHex)), trailer]) }));
  let latest = answers[0];
  const data = {
    '/quorums': records.map(({ quorumHash, quorumPublicKeyHex }) =>
      ({ quorum_hash: quorumHash, key: quorumPublicKeyHex, height: 1, valid_members_count: 1 })),
    '/previous': { height: 1, quorums: [] },
    '/masternodes': [{ address: '127.0.0.1:1', status: 'ENABLED', versionCheck: 'success', platformHTTPPort: 1 }],
  };
  const real = { fetch, Date };
  globalThis.fetch = async ({ url }) => {
    const listed = data[new URL(url).pathname];
    latest = answers.find(({ method }) => url.endsWith(`/${method}`)) ?? latest;
    const response = listed
      ? Response.json({ success: true, data: listed })
      : new Response(latest.body, { headers: { 'content-type': 'application/grpc-web+proto' } });
    return Object.defineProperty(response, 'url', { value: url });
  };
  globalThis.Date = class extends real.Date {
    constructor(...time) {
      super(...(time.length ? time : [Date.now()]));
    }

    static now() {
      return Number(latest.timeMs);
    }
  };
  try {
    return await work(await connect('http://127.0.0.1:1', ['http://127.0.0.1:1'], 13));
  } finally {
    Object.assign(globalThis, real);
  }
}

// It fetches the contract once, before the timing starts.
function verify({ millis, record, contractRecord }) {
  return replaying([contractRecord, record], async (sdk) => {
    const read = () => sdk.getDocuments(record.params);
    expect([...(await read()).values()][0].id.toBase58(), record.expected[0].$id);
    return time(read, millis);
  });
}

await serve({
  prepare({ millis, contractId, ownerId, privateKey, message }) {
    const key = dash.PrivateKey.fromBytes(bytes(privateKey), 'testnet');
    const [dataContractId, owner] = [contractId, ownerId].map((id) => new dash.Identifier(id).toBytes());
    const prepare = (count) => {
      const document = new dash.Document({ properties: { message }, documentTypeName: 'note', dataContractId, ownerId: owner });
      const create = new dash.DocumentCreateTransition({ document, identityContractNonce: BigInt(count) });
      const batched = new dash.BatchedTransition(create.toDocumentTransition());
      return dash.BatchTransition.fromBatchedTransitions([batched], owner, 0).toStateTransition()
        .signByPrivateKey(key, 1, 'ecdsa_secp256k1');
    };
    expect(dash.StateTransition.fromBytes(prepare(1)).signature.length, 65);
    return time(prepare, millis);
  },

  decode({ millis, contractHex, documentHex, protocol, label }) {
    const contract = dash.DataContract.fromBytes(bytes(contractHex), false, protocol);
    const stored = bytes(documentHex);
    const decode = () => dash.Document.fromBytes(stored, contract, 'domain', protocol).properties;
    expect(decode().label, label);
    return time(decode, millis);
  },

  verifyFirst: verify,

  /** Fetches the keys of the first identities, which an application would keep. */
  async connect({ devnet, writers, message }) {
    allow(devnet.quorumUrl, ...devnet.webAddresses);
    let sdk;
    reconnect = async () => { sdk = await connect(devnet.quorumUrl, devnet.webAddresses, devnet.protocol); };
    await reconnect();
    const signing = [];
    for (const { id, keyId, privateKeyWif } of devnet.identities.slice(0, writers)) {
      const signer = new dash.IdentitySigner();
      signer.addKeyFromWif(privateKeyWif);
      signing.push({ signer, identityKey: (await sdk.getIdentity(id)).getPublicKeyById(keyId) });
    }
    create = (as) => sdk.documentCreate({
      document: new dash.Document({
        properties: { message }, documentTypeName: 'note', dataContractId: devnet.contractId, ownerId: devnet.identities[as].id,
      }),
      ...signing[as],
    });
    pay = (as, number) => sdk.tokenTransfer({
      dataContractId: new dash.Identifier(devnet.tokenContractId),
      tokenPosition: 0,
      amount: 1n,
      senderId: new dash.Identifier(devnet.identities[as].id),
      recipientId: new dash.Identifier(devnet.identities.at(-1 - number).id),
      ...signing[as],
    });
  },

  /** Starts each write once the one `atOnce` before it is proved, since nodes skip a nonce that falls too far behind. */
  async send({ pays, first, identities, writes, atOnce, startAt }) {
    if (startAt > Date.now()) await sleep(startAt - Date.now());
    const [cpu, start] = [process.cpuUsage(), performance.now()];
    const started = [];
    let failure;
    for (let number = 0; number < writes && !failure; number++) {
      await started[number - atOnce];
      started.push((pays ? pay : create)(first + number % identities, number).catch((error) => { failure = error; }));
    }
    await Promise.all(started);
    if (failure) {
      await reconnect(); // it has banned the nodes
      throw failure;
    }
    const { user, system } = process.cpuUsage(cpu);
    return { seconds: (performance.now() - start) / 1e3, cpuSeconds: (user + system) / 1e6 };
  },
});
