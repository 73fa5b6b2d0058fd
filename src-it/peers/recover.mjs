// Neither SDK checks a transition's signature, so an independent library recovers the signer.
import { secp256k1 } from '@noble/curves/secp256k1';
import { createHash } from 'node:crypto';

const sha256 = (data) => createHash('sha256').update(data).digest();

/** The compressed public key, in hex, that signed a decoded transition. */
export function signerOf(transition) {
  const signature = secp256k1.Signature.fromCompact(transition.signature.subarray(1));
  if (signature.hasHighS()) throw new Error('the signature has a high S');
  return signature
    .addRecoveryBit(transition.signature[0] - 31)
    .recoverPublicKey(sha256(sha256(transition.getSignableBytes())))
    .toHex(true);
}
