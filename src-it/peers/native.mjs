// dash-platform-sdk, and upstream's Rust decoders and verifiers under it (pshenmic-dpp). They know protocols up to 14.
import { allow } from './loopback.mjs';
import * as dpp from 'pshenmic-dpp';
import { DashPlatformSDK } from 'dash-platform-sdk';
import { signerOf } from './recover.mjs';
import { bytes, hex, serve } from './serve.mjs';

let sdk;
let devnet;

const shown = (document) => ({
  id: document.id,
  ownerId: document.ownerId,
  revision: document.revision,
  data: document.properties,
});
const shownContract = (contract) =>
  contract && { id: contract.id, version: contract.version, types: Object.keys(contract.getSchemas()) };
const contracts = new Map();
function parsed(contract, protocol) {
  const key = `${protocol} ${contract}`;
  if (!contracts.has(key)) contracts.set(key, dpp.DataContractWASM.fromHex(contract, false, protocol));
  return contracts.get(key);
}
const platformAddress = (text) => dpp.PlatformAddressWASM.fromBytes(bytes(text));
const identifier = (id) => id && new dpp.IdentifierWASM(id);
const byId = (list, entry) => Object.fromEntries(list.map(entry).map(([id, value]) => [id.base58(), value]));
const tokenBalances = ({ rootHash, balances }) => ({ rootHash, value: byId(balances, (each) => [each.id, each.balance]) });

async function quorumKey(type, hash) {
  const { data } = await (await fetch(`${devnet.quorumUrl}/quorums`)).json();
  return data.find((quorum) => quorum.quorum_hash === hash).key;
}

async function submit(transition) {
  await sdk.stateTransitions.broadcast(transition);
  return sdk.stateTransitions.waitForStateTransitionResult(transition);
}

async function signAndSubmit(transition, as = 0) {
  const { id, keyId, privateKeyWif } = devnet.identities[as];
  const [key] = await sdk.identities.getIdentityPublicKeys(id, [keyId]);
  transition.sign(dpp.PrivateKeyWASM.fromWIF(privateKeyWif), key);
  return submit(transition);
}

const nextNonce = async (as = 0, contractId = devnet.contractId) =>
  await sdk.identities.getIdentityContractNonce(devnet.identities[as].id, contractId) + 1n;

async function change({ type, id, where = [['$id', '==', id]], as = 0, data }, action, params) {
  const [document] = await sdk.documents.query(devnet.contractId, type, where);
  // A queried document knows neither its type nor its contract.
  document.documentTypeName = type;
  document.dataContractId = devnet.contractId;
  if (data) document.properties = data;
  if (action === 'purchase') document.ownerId = devnet.identities[as].id;
  const identityContractNonce = await nextNonce(as);
  await signAndSubmit(sdk.documents.createStateTransition(document, action, { identityContractNonce, ...params }), as);
}

// These allow no layer that the query does not need, which makes them stricter than the client's calls.
const verifiers = {
  identity: (proof, { id }, v) => dpp.verifyIdentityByIdentifierProof(proof, id, false, v),
  keyHash: (proof, { hash }, v) => dpp.verifyIdentityByUniqueKeyHashProof(proof, bytes(hash), v),
  sharedKeyHash: (proof, { second, hash, after }, v) =>
    dpp.verifyFullIdentityByNonUniquePublicKeyHashTwoProofs(proof, second && bytes(second), bytes(hash), after, v, v),
  address(proof, { addresses: [address] }, v) {
    const { rootHash, ...found } = dpp.verifyPlatformAddressInfo(proof, platformAddress(address), false, v);
    return { rootHash, infos: [found] };
  },
  addresses: (proof, { addresses }, v) => dpp.verifyPlatformAddressesInfos(proof, addresses.map(platformAddress), false, v),
  keys: (proof, { id, keyIds }, v) =>
    dpp.verifyIdentityKeysByIdentifierProof(proof, id, keyIds, false, false, false, undefined, undefined, v),
  balance: (proof, { id }, v) => dpp.verifyIdentityBalanceProof(proof, id, false, v),
  nonce: (proof, { id }, v) => dpp.verifyIdentityNonceProof(proof, id, false, v),
  contractNonce: (proof, { id, contractId }, v) => dpp.verifyIdentityContractNonceProof(proof, id, contractId, false, v),
  contract: (proof, { id }, v) => dpp.verifyContractProof(proof, undefined, false, false, id, v),
  documents: (proof, { contract, type, where, orderBy, limit, startAt, startAfter }, v) => dpp.verifyDocumentsProof(
    proof, parsed(contract, v), type, where, orderBy, limit ?? 100,
    startAt ?? startAfter, startAt !== undefined, undefined, v),
  total(proof, { contract, type, where, orderBy, groupBy, limit, measure, property }, v) {
    const query = [proof, parsed(contract, v), { documentTypeName: type, where, orderBy, groupBy, limit }];
    const { rootHash, value } = measure === 'count'
      ? dpp.verifyDocumentsCountProof(...query, v)
      : (measure === 'sum' ? dpp.verifyDocumentsSumProof : dpp.verifyDocumentsAverageProof)(...query, property, v);
    return { rootHash, value: value.entries.map((each) => ({ key: hex(each.inKey ?? each.key), count: each.count, sum: each.sum })) };
  },
  tokenBalances: (proof, { token, ids }, v) =>
    tokenBalances(dpp.verifyTokenBalancesForIdentitiesProof(proof, token, false, ids, v)),
  identityTokenBalances: (proof, { id, tokens }, v) =>
    tokenBalances(dpp.verifyTokensBalancesForIdentityProof(proof, tokens, id, false, v)),
  tokenPrices(proof, { tokens }, v) {
    const { rootHash, prices } = dpp.verifyTokenDirectPurchasePrices(proof, tokens, false, v);
    return { rootHash, value: byId(prices, (each) => [each.tokenId, each.pricingSchedule?.getValue()]) };
  },
  tokenSupply(proof, { token }, v) {
    const { rootHash, totalBalance } = dpp.verifyTokenTotalSupplyProof(proof, token, false, v);
    return { rootHash, value: [totalBalance.tokenSupply, totalBalance.aggregatedTokenAccountBalances] };
  },
  tokenContract(proof, { token }, v) {
    const { rootHash, contractInfo } = dpp.verifyTokenContractInfoProof(proof, token, false, v);
    return { rootHash, value: contractInfo };
  },
  voteState(proof, { contract, values, content, abstainAndLock, count, after }, v) {
    const { rootHash, result } = dpp.verifyVotePollVoteStateProof(
      proof, dpp.DataContractWASM.fromHex(contract, false, v), 'domain', 'parentNameAndLabel', values.map(bytes),
      content, abstainAndLock, count, after && { startIdentifier: after, startIdentifierIncluded: false }, v);
    const contenders = result.contenders.map((each) => each.identityId);
    const documents = result.contenders.map((each) => each.serializedDocument).filter(Boolean).map(hex);
    return { rootHash, value: { contenders, documents, result: result.winner?.type } };
  },
  write: (proof, { contract, transition, timeMs, height, coreHeight }, v) => dpp.verifyStateTransitionResult(
    proof, dpp.StateTransitionWASM.fromHex(transition),
    { timeMs: BigInt(timeMs), height: BigInt(height), coreHeight, epoch: 0 },
    contract ? [dpp.DataContractWASM.fromHex(contract, false, v)] : [], v),
};

await serve({
  connect(line) {
    devnet = line;
    allow(devnet.quorumUrl, ...devnet.webAddresses);
    sdk = new DashPlatformSDK({
      network: 'testnet',
      grpc: { dapiUrl: devnet.webAddresses[0], minProtocolVersion: devnet.protocol, retries: 0 },
      quorumKeyProvider: { getQuorumPublicKey: quorumKey },
    });
  },

  async identity({ id }) {
    const identity = await sdk.identities.getIdentityByIdentifier(id);
    return {
      balance: identity.balance,
      keys: identity.getPublicKeys().map((key) => key.data),
      provedBalance: await sdk.identities.getIdentityBalance(id),
      revision: identity.revision,
      keyIds: (await sdk.identities.getIdentityPublicKeys(id)).map((key) => key.keyId),
      nonce: await sdk.identities.getIdentityNonce(id),
      contractNonce: await sdk.identities.getIdentityContractNonce(id, devnet.contractId),
    };
  },
  identityByKeyHash: async ({ hash }) => (await sdk.identities.getIdentityByPublicKeyHash(hash)).id,
  contract: async ({ id }) => shownContract(await sdk.dataContracts.getDataContractByIdentifier(id)),

  query: async ({ type, where, orderBy, limit, startAt, startAfter }) => (await sdk.documents.query(
    devnet.contractId, type, where, orderBy, limit, identifier(startAt), identifier(startAfter))).map(shown),

  async create({ type, data, as = 0 }) {
    const identityContractNonce = await nextNonce(as);
    const document = sdk.documents.create(devnet.contractId, type, data, devnet.identities[as].id, identityContractNonce);
    await signAndSubmit(sdk.documents.createStateTransition(document, 'create', { identityContractNonce }), as);
    return document.id;
  },
  replace: (args) => change(args, 'replace'),
  delete: (args) => change(args, 'delete'),
  transfer: (args) => change(args, 'transfer', { recipientId: devnet.identities[args.to].id }),
  setPrice: (args) => change(args, 'updatePrice', { price: BigInt(args.price) }),
  purchase: (args) => change(args, 'purchase', { amount: BigInt(args.price) }),

  async publish({ schemas }) {
    const ownerId = devnet.identities[0].id;
    const nonce = await sdk.identities.getIdentityNonce(ownerId) + 1n;
    const contract = sdk.dataContracts.create(ownerId, nonce, schemas);
    await signAndSubmit(sdk.dataContracts.createStateTransition(contract, 'create', nonce));
    return contract.id;
  },
  async update({ id, schemas }) {
    const current = await sdk.dataContracts.getDataContractByIdentifier(id);
    const contract = sdk.dataContracts.create(current.ownerId, 1n, schemas);
    contract.id = id;
    contract.version = current.version + 1;
    await signAndSubmit(sdk.dataContracts.createStateTransition(contract, 'update', await nextNonce(0, id)));
  },

  /** Sends a transition that someone else signed, and verifies the proof of its result. */
  send: ({ transition }) => submit(dpp.StateTransitionWASM.fromHex(transition)),

  /** Verifies a tree proof. The caller must compare the root hash. */
  verify({ kind, proof, protocol, ...args }) {
    const found = verifiers[kind](bytes(proof), args, protocol);
    return {
      rootHash: hex(found.rootHash),
      number: found.balance ?? found.nonce ?? found.contractNonce ?? found.ownerBalance,
      id: found.dataContract?.id ?? found.identity?.id,
      keyIds: Object.values(found.identity?.loadedPublicKeys ?? {}).map((key) => key.keyId),
      documents: found.documents?.map(shown),
      balances: found.infos?.map((info) => info.balance ?? null),
      value: found.value,
      executionProved: found.isExecutionProved,
    };
  },

  decode({ transition, protocol }) {
    const decoded = dpp.StateTransitionWASM.fromHex(transition);
    const common = { hex: hex(decoded.bytes()), hash: decoded.hash(false), signer: signerOf(decoded) };
    if (transition.startsWith('02')) {
      const inner = dpp.BatchTransitionWASM.fromStateTransition(decoded).transitions[0].toTransition();
      const nonce = inner.identityContractNonce;
      const create = inner.actionTypeNumber === 0 ? inner.createTransition : undefined;
      const derivedId = create && dpp.DocumentWASM.generateId(
        inner.documentTypeName, decoded.getOwnerId(), inner.dataContractId, create.entropy, nonce, protocol);
      return { ...common, documentId: inner.id, nonce, derivedId, data: create?.data };
    }
    const contract = transition.startsWith('00')
      ? dpp.DataContractCreateTransitionWASM.fromStateTransition(decoded).getDataContract(protocol, true)
      : dpp.DataContractUpdateTransitionWASM.fromStateTransition(decoded).getDataContract(true, protocol);
    return { ...common, contract: shownContract(contract) };
  },

  reencode({ transition }) {
    const decoded = dpp.StateTransitionWASM.fromHex(transition);
    return { hex: hex(decoded.bytes()), hash: decoded.hash(false), signable: hex(decoded.getSignableBytes()) };
  },

  describeError: ({ error }) => dpp.ConsensusErrorWASM.deserialize(bytes(error)).message,
});
