// The benchmarks' work on pshenmic-dpp, upstream's Rust as a native addon, by its fastest calls.
import './loopback.mjs';
import * as dpp from 'pshenmic-dpp';
import { bytes, hex, serve } from './serve.mjs';
import { expect, time } from './stopwatch.mjs';

/** Verifies the tree proof. Unlike evo4j, it is handed the proof already taken out of its response. */
function treeCheck({ record, grovedbProof }) {
  const { protocolVersion, params: { documentTypeName, where, limit } } = record;
  const contract = dpp.DataContractWASM.fromHex(record.contractHex, false, protocolVersion);
  const proof = bytes(grovedbProof);
  const check = () => dpp.verifyDocumentsProof(
    proof, contract, documentTypeName, where, undefined, limit, undefined, false, undefined, protocolVersion);
  expect(hex(check().rootHash), record.rootHashHex);
  expect(check().documents.length, 1);
  return check;
}

await serve({
  prepare({ millis, contractId, ownerId, privateKey, message }) {
    const key = dpp.PrivateKeyWASM.fromBytes(bytes(privateKey), 'testnet');
    const [contract, owner] = [contractId, ownerId].map((id) => new dpp.IdentifierWASM(id));
    const prepare = (count) => {
      const nonce = BigInt(count);
      const document = new dpp.DocumentWASM({ message }, 'note', 1n, contract, owner, undefined, undefined, nonce, 14);
      const create = new dpp.DocumentCreateTransitionWASM(document, nonce);
      const batched = new dpp.BatchedTransitionWASM(create.toDocumentTransition());
      return dpp.BatchTransitionWASM.fromV1BatchedTransitions([batched], owner, 0).toStateTransition()
        .signByPrivateKey(key, 1, 'ECDSA_SECP256K1');
    };
    expect(dpp.StateTransitionWASM.fromBytes(prepare(1)).signature.length, 65);
    return time(prepare, millis);
  },

  decode({ millis, contractHex, documentHex, protocol, label }) {
    const contract = dpp.DataContractWASM.fromHex(contractHex, false, protocol);
    const stored = bytes(documentHex);
    const decode = () => dpp.DocumentWASM.fromBytes(stored, contract, 'domain', protocol).properties;
    expect(decode().label, label);
    return time(decode, millis);
  },

  verifyFirst({ millis, digest, signature, ...answer }) {
    const check = treeCheck(answer);
    const signed = [digest, signature, answer.record.quorumPublicKeyHex].map(bytes);
    expect(dpp.verifySignatureDigest(...signed), true);
    return time(() => check() && dpp.verifySignatureDigest(...signed), millis);
  },

  // Its own client checks the signature of every answer. A caller who remembers blocks could skip that, so this does.
  verifyAgain: ({ millis, ...answer }) => time(treeCheck(answer), millis),
});
