// The official SDK, unmodified and with its proofs on. It knows protocols up to 13.
import { allow } from './loopback.mjs';
import init, * as dash from '@dashevo/wasm-sdk';
import { signerOf } from './recover.mjs';
import { bytes, hex, serve } from './serve.mjs';

await init();

let sdk;
let devnet;

const shown = (document) => ({
  id: document.id,
  ownerId: document.ownerId,
  revision: document.revision,
  data: document.properties,
});
const shownContract = (contract) =>
  contract && { id: contract.id, version: contract.version, types: Object.keys(contract.schemas) };

async function signing(as = 0) {
  const { id, keyId, privateKeyWif } = devnet.identities[as];
  const signer = new dash.IdentitySigner();
  signer.addKeyFromWif(privateKeyWif);
  return { signer, identityKey: (await sdk.getIdentity(id)).getPublicKeyById(keyId) };
}

async function nextRevision(type, id) {
  const document = await sdk.getDocument(devnet.contractId, type, id);
  document.revision += 1n;
  return document;
}

await serve({
  async connect(line) {
    devnet = line;
    allow(devnet.quorumUrl, ...devnet.webAddresses);
    const context = await dash.WasmTrustedContext.prefetchLocalWithUrl(devnet.quorumUrl);
    const builder = dash.WasmSdkBuilder.withAddresses(devnet.webAddresses, 'local').withTrustedContext(context);
    // Without bans, a refusal that a test expects does not take a node out of use.
    sdk = builder.withVersion(devnet.protocol).withSettings(undefined, undefined, 0, false).build();
  },

  async identity({ id }) {
    const identity = await sdk.getIdentity(id);
    return identity && {
      balance: identity.balance,
      keys: identity.publicKeys.map((key) => key.data),
      provedBalance: await sdk.getIdentityBalance(id),
      revision: (await sdk.getIdentityBalanceAndRevision(id)).revision,
      keyIds: (await sdk.getIdentityKeys({ identityId: id, request: { type: 'all' } })).map((key) => key.keyId),
      nonce: await sdk.getIdentityNonce(id),
      contractNonce: await sdk.getIdentityContractNonce(id, devnet.contractId),
    };
  },
  identityByKeyHash: async ({ hash }) => (await sdk.getIdentityByPublicKeyHash(hash))?.id,
  identitiesBySharedKeyHash: async ({ hash }) =>
    (await sdk.getIdentityByNonUniquePublicKeyHash(hash, undefined)).map((identity) => identity.id),
  contract: async ({ id }) => shownContract((await sdk.getDataContractWithProofInfo(id)).data),
  contracts: async ({ ids }) => Object.fromEntries([...await sdk.getDataContracts(ids)].map(([id, c]) => [id, shownContract(c)])),
  contractHistory: async ({ id }) =>
    [...(await sdk.getDataContractHistory({ dataContractId: id })).values()].map((contract) => contract.version),
  status: async () => (await sdk.getStatus()).toJSON(),

  async query({ type, ...query }) {
    const found = await sdk.getDocuments({ dataContractId: devnet.contractId, documentTypeName: type, ...query });
    return [...found.values()].filter(Boolean).map(shown);
  },

  async create({ type, data, as = 0 }) {
    const document = new dash.Document({
      properties: data,
      documentTypeName: type,
      dataContractId: devnet.contractId,
      ownerId: devnet.identities[as].id,
    });
    const id = document.id.toBase58();
    await sdk.documentCreate({ document, ...await signing(as) });
    return id;
  },
  async replace({ type, id, data }) {
    const document = await nextRevision(type, id);
    document.properties = data;
    await sdk.documentReplace({ document, ...await signing() });
  },
  async delete({ type, id }) {
    await sdk.documentDelete({ document: await sdk.getDocument(devnet.contractId, type, id), ...await signing() });
  },
  async transfer({ type, id, to, as }) {
    const recipientId = new dash.Identifier(devnet.identities[to].id);
    await sdk.documentTransfer({ document: await nextRevision(type, id), recipientId, ...await signing(as) });
  },
  async setPrice({ type, id, price, as }) {
    await sdk.documentSetPrice({ document: await nextRevision(type, id), price: BigInt(price), ...await signing(as) });
  },
  async purchase({ type, id, price, as }) {
    const buyerId = new dash.Identifier(devnet.identities[as].id);
    const document = await nextRevision(type, id);
    await sdk.documentPurchase({ document, buyerId, price: BigInt(price), ...await signing(as) });
  },

  async publish({ schemas }) {
    const ownerId = devnet.identities[0].id;
    const identityNonce = (await sdk.getIdentityNonce(ownerId) ?? 0n) + 1n;
    const dataContract = new dash.DataContract({
      ownerId, identityNonce, schemas, fullValidation: true, platformVersion: devnet.protocol,
    });
    return (await sdk.contractPublish({ dataContract, ...await signing() })).id;
  },
  async update({ id, schemas }) {
    const dataContract = await sdk.getDataContract(id);
    dataContract.setSchemas(schemas, undefined, true, devnet.protocol);
    dataContract.version += 1;
    await sdk.contractUpdate({ dataContract, ...await signing() });
  },

  /** Makes an identity with a master and a transfer key, from the address of another key. */
  async createFromAddress({ wif, credits, master, transfer }) {
    const addressSigner = new dash.PlatformAddressSigner();
    const address = addressSigner.addKey(dash.PrivateKey.fromWIF(wif));
    const identitySigner = new dash.IdentitySigner();
    const identity = new dash.Identity(new Uint8Array(32));
    [[master, 'authentication', 'master'], [transfer, 'transfer', 'critical']].forEach(([key, purpose, securityLevel], keyId) => {
      const data = dash.PrivateKey.fromWIF(key).getPublicKey().toBytes();
      identity.addPublicKey(new dash.IdentityPublicKey({ keyId, purpose, securityLevel, keyType: 'ecdsa_secp256k1', data }));
      identitySigner.addKeyFromWif(key);
    });
    const { nonce } = await sdk.getAddressInfo(address.toBytes());
    const inputs = [{ address: address.toBytes(), nonce: Number(nonce) + 1, amount: BigInt(credits) }];
    return (await sdk.identityCreateFromAddresses({ identity, inputs, identitySigner, addressSigner })).identity.id;
  },

  /** Returns the balances of the sender and the recipient. */
  async transferCredits({ id, wif, to, credits }) {
    const signer = new dash.IdentitySigner();
    signer.addKeyFromWif(wif);
    const identity = await sdk.getIdentity(id);
    const result = await sdk.identityCreditTransfer({ identity, recipientId: to, amount: BigInt(credits), signer });
    return [result.senderBalance, result.recipientBalance];
  },

  /** Pays from the first identity, and returns the id of the history document that the SDK verified. */
  async transferTokens({ contractId, to, amount }) {
    const result = await sdk.tokenTransfer({
      dataContractId: new dash.Identifier(contractId),
      tokenPosition: 0,
      amount: BigInt(amount),
      senderId: new dash.Identifier(devnet.identities[0].id),
      recipientId: new dash.Identifier(to),
      ...await signing(),
    });
    return result.document.id;
  },

  /** Reads one identity's holding of the devnet's token by every method there is. */
  async token({ id }) {
    const token = devnet.tokenId;
    const only = (answer) => [...answer.values()][0];
    return {
      balances: [only(await sdk.getIdentityTokenBalances(id, [token])), only(await sdk.getIdentitiesTokenBalances([id], token))],
      frozen: [only(await sdk.getIdentityTokenInfos(id, [token])), only(await sdk.getIdentitiesTokenInfos([id], token))]
        .map((info) => info?.isFrozen ?? false),
      paused: only(await sdk.getTokenStatuses([token])).isPaused,
      supply: (await sdk.getTokenTotalSupply(token)).totalSupply,
      contractId: (await sdk.getTokenContractInfo(token)).contractId,
    };
  },
  groupSigners: async ({ contractId, actionId, status }) => Object.fromEntries(
    await sdk.getGroupActionSigners({ dataContractId: contractId, groupContractPosition: 0, status, actionId })),

  async registerName({ label, as }) {
    const identity = await sdk.getIdentity(devnet.identities[as].id);
    await sdk.dpnsRegisterName({ label, identity, ...await signing(as) });
  },
  resolveName: ({ name }) => sdk.dpnsResolveName(name),
  async contenders({ contractId, label }) {
    const state = await sdk.getContestedResourceVoteState({
      dataContractId: contractId,
      documentTypeName: 'domain',
      indexName: 'parentNameAndLabel',
      indexValues: ['dash', label],
      resultType: 'documentsAndVoteTally',
      includeLockedAndAbstaining: true,
    });
    return state.contenders.map((contender) => contender.identityId);
  },

  /** Sends a transition that someone else signed, and verifies the proof of its result. */
  async send({ transition, contractId, type }) {
    // The verifier knows a contract only once a document call has needed it.
    if (type) await sdk.getDocuments({ dataContractId: contractId, documentTypeName: type, limit: 1 });
    await sdk.broadcastAndWaitForAffectedState(dash.StateTransition.fromBytes(bytes(transition)));
  },

  reencode({ transition }) {
    const decoded = dash.StateTransition.fromBytes(bytes(transition));
    return { hex: hex(decoded.toBytes()), hash: decoded.hash(false), signable: hex(decoded.getSignableBytes()) };
  },

  decode({ transition, protocol }) {
    const decoded = dash.StateTransition.fromBytes(bytes(transition));
    const common = { hex: hex(decoded.toBytes()), hash: decoded.hash(false), signer: signerOf(decoded) };
    if (transition.startsWith('02')) {
      const inner = dash.BatchTransition.fromStateTransition(decoded).transitions[0].toTransition();
      return { ...common, documentId: inner.id, nonce: inner.identityContractNonce };
    }
    const contract = transition.startsWith('00')
      ? dash.DataContractCreateTransition.fromStateTransition(decoded).getDataContract(protocol, true)
      : dash.DataContractUpdateTransition.fromStateTransition(decoded).getDataContract(true, protocol);
    return { ...common, contract: shownContract(contract) };
  },
});
