// Writes ../vectors/token-transitions.jsonl: the eleven token operations as pshenmic-dpp makes them from fixed inputs,
// with those inputs as the expected values. Run it with `node make-token-vectors.mjs [FOLDER]`. The private key in the
// output is a throwaway.
import './loopback.mjs';
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as dpp from 'pshenmic-dpp';
import { hex, toJson } from './serve.mjs';

const fixed = (label) => new Uint8Array(createHash('sha256').update(`evo4j token vectors: ${label}`).digest());
const base58 = (label) => new dpp.IdentifierWASM(fixed(label)).base58();

const ownerId = base58('owner');
const contractId = base58('contract');
const other = base58('other');
const tokenPosition = 300;
const tokenId = dpp.TokenConfigurationWASM.calculateTokenId(contractId, tokenPosition).base58();
const rows = [];

/** `build` gets the transition's base. Each row has a nonce of its own. */
function add(name, expected, build) {
  const nonce = 245n + BigInt(rows.length);
  const userFeeIncrease = rows.length % 3;
  const { group } = expected;
  const signature = group && new dpp.GroupStateTransitionInfoWASM(group.position, group.actionId, group.proposer);
  const operation = new dpp.TokenTransitionWASM(
    build(new dpp.TokenBaseTransitionWASM(nonce, tokenPosition, contractId, tokenId, signature)));
  const transition = dpp.BatchTransitionWASM
    .fromV1BatchedTransitions([new dpp.BatchedTransitionWASM(operation)], ownerId, userFeeIncrease).toStateTransition();
  transition.signByPrivateKey(dpp.PrivateKeyWASM.fromBytes(fixed('key'), 'testnet'), 1, 'ECDSA_SECP256K1');
  rows.push({
    name: `${name}-dpp-p14`,
    source: 'pshenmic-dpp 2.0.1-dev.6',
    protocol: 14,
    hex: hex(transition.bytes()),
    expected: {
      operation: name.split('-')[0],
      hash: transition.hash(false),
      ownerId,
      contractId,
      nonce,
      userFeeIncrease,
      keyId: 1,
      tokenId,
      tokenPosition,
      historyDocumentId: operation.getHistoricalDocumentId(ownerId),
      ...expected,
    },
    signableHex: hex(transition.getSignableBytes()),
    privateKeyHex: hex(fixed('key')),
  });
}

const amount = 2n ** 48n - 1n;
const note = 'für Mai';
const onOther = { frozenIdentityId: other };
const sharedNote = { senderKeyIndex: 1, recipientKeyIndex: 70_000, bytes: fixed('shared') };
const privateNote = { rootKeyIndex: 300, derivationKeyIndex: 2, bytes: fixed('private') };

add('tokenBurn', { amount, note }, (base) => new dpp.TokenBurnTransitionWASM(base, amount, note));
add('tokenBurn-approval', { amount: 5n, group: { position: 1, actionId: base58('action'), proposer: false } },
  (base) => new dpp.TokenBurnTransitionWASM(base, 5n));
add('tokenMint', { amount, recipientId: other }, (base) => new dpp.TokenMintTransitionWASM(base, other, amount));
add('tokenMint-default', { amount: 251n }, (base) => new dpp.TokenMintTransitionWASM(base, undefined, 251n));
add('tokenTransfer', { amount, recipientId: other }, (base) => new dpp.TokenTransferTransitionWASM(base, other, amount));
add('tokenTransfer-notes', { amount: 1n, recipientId: other, note, sharedNote, privateNote },
  (base) => new dpp.TokenTransferTransitionWASM(base, other, 1n, note,
    new dpp.SharedEncryptedNoteWASM(...Object.values(sharedNote)),
    new dpp.PrivateEncryptedNoteWASM(...Object.values(privateNote))));
add('tokenFreeze', onOther, (base) => new dpp.TokenFreezeTransitionWASM(base, other));
add('tokenUnfreeze', onOther, (base) => new dpp.TokenUnFreezeTransitionWASM(base, other));
add('tokenDestroyFrozenFunds', onOther, (base) => new dpp.TokenDestroyFrozenFundsTransitionWASM(base, other));
add('tokenClaim', { distribution: 'perpetual' }, (base) => new dpp.TokenClaimTransitionWASM(base, 'Perpetual'));
add('tokenEmergencyAction', { action: 'resume' }, (base) => new dpp.TokenEmergencyActionTransitionWASM(base, 'Resume'));
add('tokenConfigUpdate', { changeItem: Uint8Array.of(4, 1, 200) },
  (base) => new dpp.TokenConfigUpdateTransitionWASM(base, dpp.TokenConfigurationChangeItemWASM.MaxSupplyItem(200n)));
add('tokenDirectPurchase', { amount: 7n, totalPrice: 2n ** 53n + 1n },
  (base) => new dpp.TokenDirectPurchaseTransitionWASM(base, 7n, 2n ** 53n + 1n));

const setPrice = (schedule) => (base) => new dpp.TokenSetPriceForDirectPurchaseTransitionWASM(base, schedule);
add('tokenSetPrice-flat', { price: 70_000n }, setPrice(dpp.TokenPricingScheduleWASM.SinglePrice(70_000n)));
add('tokenSetPrice-tiers', { prices: [{ amount: 9n, price: 500n }, { amount: 1000n, price: 40n }] },
  setPrice(dpp.TokenPricingScheduleWASM.SetPrices({ 9: '500', 1000: '40' })));
add('tokenSetPrice-none', {}, setPrice(undefined));

const folder = process.argv[2] ?? fileURLToPath(new URL('../vectors', import.meta.url));
mkdirSync(folder, { recursive: true });
writeFileSync(`${folder}/token-transitions.jsonl`, rows.map((row) => `${toJson(row)}\n`).join(''));
