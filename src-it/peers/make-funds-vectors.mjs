// Writes ../vectors/identity-transitions.jsonl: transitions of identities and credits that the two SDKs make from fixed
// inputs, with those inputs as the expected values. Run it with `node make-funds-vectors.mjs [FOLDER]`. The private keys
// in the output are throwaways.
import './loopback.mjs';
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import init, * as dash from '@dashevo/wasm-sdk';
import * as dpp from 'pshenmic-dpp';
import { bytes, hex, toJson } from './serve.mjs';

await init();

const fixed = (label) => new Uint8Array(createHash('sha256').update(`evo4j funds vectors: ${label}`).digest());
const base58 = (label) => new dpp.IdentifierWASM(fixed(label)).base58();

function keyPair(label) {
  const key = dpp.PrivateKeyWASM.fromBytes(fixed(label), 'testnet');
  const hash = bytes(key.getPublicKeyHash());
  return {
    secret: hex(fixed(label)),
    data: key.getPublicKey().bytes(),
    hash,
    address: Uint8Array.of(0, ...hash),
    sign: (signable) => key.sign(signable),
  };
}

const identityId = base58('identity');
const recipientId = base58('recipient');
const own = keyPair('own');
const byAddress = (a, b) => Buffer.compare(a.address, b.address);
const spenders = ['first', 'second'].map(keyPair).sort(byAddress);
const payee = keyPair('payee').address;
const scriptAddress = Uint8Array.of(1, ...fixed('script').subarray(0, 20));
const newKeys = [
  { pair: keyPair('master'), id: 0, type: 0, purpose: 0, securityLevel: 0 },
  { pair: keyPair('transfer'), id: 300, type: 2, purpose: 3, securityLevel: 1 },
].map((key) => ({ ...key, readOnly: false, data: key.type === 0 ? key.pair.data : key.pair.hash }));

const rows = [];

function add(name, sdk, transition, expected, secrets) {
  const official = sdk === dash;
  rows.push({
    name: `${name}-${official ? 'wasm-p13' : 'dpp-p14'}`,
    source: official ? '@dashevo/wasm-sdk 4.1.0' : 'pshenmic-dpp 2.0.1-dev.6',
    protocol: official ? 13 : 14,
    hex: hex(official ? transition.toBytes() : transition.bytes()),
    expected: { operation: name.split('-')[0], hash: transition.hash(false), ...expected },
    signableHex: hex(transition.getSignableBytes()),
    ...secrets,
  });
}

function byIdentity(name, sdk, unsigned, expected, secrets) {
  const transition = unsigned.toStateTransition();
  const PrivateKey = sdk === dash ? dash.PrivateKey : dpp.PrivateKeyWASM;
  transition.signByPrivateKey(PrivateKey.fromBytes(bytes(own.secret), 'testnet'), expected.keyId, 'ECDSA_SECP256K1');
  add(name, sdk, transition, { identityId, ...expected }, { privateKeyHex: own.secret, ...secrets });
}

/** Without the signable bytes, the keys have no signatures yet. */
const inCreation = (signable) => newKeys.map((key) => new dpp.IdentityPublicKeyInCreationWASM(
  key.id, key.purpose, key.securityLevel, key.type, key.readOnly, key.data,
  signable && key.type === 0 ? key.pair.sign(signable) : undefined));
const publicKeys = newKeys.map(({ pair, ...key }) => key);
const newPrivateKeysHex = newKeys.map((key) => key.pair.secret);
const output = ({ address, amount }) => new dpp.OutputAddressWASM(dpp.PlatformAddressWASM.fromBytes(address), amount);

/** `build` is called twice: for the signable bytes, and with the signatures. */
function fromAddresses(name, { inputs, outputs, feeStrategy, userFeeIncrease, ...rest }, build, secrets) {
  const Step = dpp.AddressFundsFeeStrategyStepWASM;
  const make = (signable) => build([
    inputs.map(({ pair, nonce, amount }) => new dpp.InputAddressWASM(dpp.PlatformAddressWASM.fromBytes(pair.address), nonce, amount)),
    feeStrategy.map(({ from, index }) => (from === 'input' ? Step.DeductFromInput(index) : Step.ReduceOutput(index))),
    userFeeIncrease,
    signable ? inputs.map(({ pair }) => dpp.AddressWitnessWASM.P2PKH(pair.sign(signable))) : [],
  ], outputs.map(output), signable).toStateTransition();
  const shown = inputs.map(({ pair, ...input }) => ({ address: pair.address, ...input }));
  add(name, dpp, make(make().getSignableBytes()), { inputs: shown, outputs, feeStrategy, userFeeIncrease, ...rest },
    { inputPrivateKeysHex: inputs.map(({ pair }) => [pair.secret]), ...secrets });
}

const transfer = { recipientId, amount: 2n ** 53n + 1n, nonce: 251n, userFeeIncrease: 300, keyId: 2 };
byIdentity('creditTransfer', dash, new dash.IdentityCreditTransfer({ senderId: identityId, ...transfer }), transfer);
byIdentity('creditTransfer', dpp, new dpp.IdentityCreditTransferWASM(
  identityId, transfer.amount, recipientId, transfer.nonce, transfer.userFeeIncrease), transfer);

const withdrawal = { amount: 70_000_000n, coreFeePerByte: 2, nonce: 70_000n, userFeeIncrease: 1, keyId: 3 };
const toKey = dash.CoreScript.fromP2PKH(own.hash);
const toScript = dpp.CoreScriptWASM.newP2SH(scriptAddress.subarray(1));
const withdrawn = { ...withdrawal, outputScript: toKey.toBytes() };
byIdentity('creditWithdrawal-p2pkh', dash, new dash.IdentityCreditWithdrawalTransition(
  { identityId, ...withdrawal, pooling: 'never', outputScript: toKey }), withdrawn);
byIdentity('creditWithdrawal-p2sh', dpp, new dpp.IdentityCreditWithdrawalTransitionWASM(
  identityId, withdrawal.amount, withdrawal.coreFeePerByte, 'Never', withdrawal.nonce, toScript, withdrawal.userFeeIncrease),
{ ...withdrawal, outputScript: toScript.bytes() });

const update = { revision: 7n, nonce: 8n, disabledKeyIds: [5, 1], userFeeIncrease: 0, keyId: 5 };
const updateWith = (signable) => new dpp.IdentityUpdateTransitionWASM(
  identityId, update.revision, update.nonce, inCreation(signable), update.disabledKeyIds, update.userFeeIncrease);
byIdentity('identityUpdate', dpp, updateWith(updateWith().toStateTransition().getSignableBytes()),
  { ...update, publicKeys }, { newPrivateKeysHex });

const outputs = [{ address: payee, amount: 500_000n }, { address: scriptAddress, amount: 5_000_000_000n }];
byIdentity('creditTransferToAddresses', dpp,
  new dpp.IdentityCreditTransferToAddressesTransitionWASM(identityId, outputs.map(output), 1n, 0),
  { outputs, nonce: 1n, userFeeIncrease: 0, keyId: 2 });

const spends = {
  'one-input': {
    inputs: [{ pair: spenders[0], nonce: 300, amount: 5_000_500_000n }],
    outputs: [],
    feeStrategy: [{ from: 'input', index: 0 }],
    userFeeIncrease: 0,
  },
  'two-inputs': {
    inputs: [{ pair: spenders[0], nonce: 1, amount: 500_000n }, { pair: spenders[1], nonce: 70_000, amount: 5_000_000_000n }],
    outputs: outputs.slice(0, 1),
    feeStrategy: [{ from: 'output', index: 0 }, { from: 'input', index: 1 }],
    userFeeIncrease: 2,
  },
};
for (const [name, spend] of Object.entries(spends)) {
  fromAddresses(`identityCreateFromAddresses-${name}`, { ...spend, publicKeys }, (common, [change], signable) =>
    new dpp.IdentityCreateFromAddressesTransitionWASM(inCreation(signable), ...common, change), { newPrivateKeysHex });
  fromAddresses(`identityTopUpFromAddresses-${name}`, { ...spend, identityId }, (common, [change]) =>
    new dpp.IdentityTopUpFromAddressesTransitionWASM(identityId, ...common, change));
  fromAddresses(`addressTransfer-${name}`, { ...spend, outputs }, (common, all) =>
    new dpp.AddressFundsTransferTransitionWASM(...common, all));
}

const folder = process.argv[2] ?? fileURLToPath(new URL('../vectors', import.meta.url));
mkdirSync(folder, { recursive: true });
writeFileSync(`${folder}/identity-transitions.jsonl`, rows.map((row) => `${toJson(row)}\n`).join(''));
