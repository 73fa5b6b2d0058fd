package org.evo4j.testkit.chain;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.codec.Hashes;
import org.evo4j.crypto.Curves;
import org.evo4j.crypto.JavaBls;
import org.evo4j.funds.Signatures;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.PlatformAddress;

/** Checks signatures over one transition's signable bytes, each only once. */
final class SignatureChecks {
    private static final BigInteger ORDER =
            new BigInteger("fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141", 16);
    private static final int ECDSA_SIZE = 65;
    private static final int FIRST_HEADER = 31;
    private static final int KEY_SIZE = 33;
    private static final int OP_0 = 0x50;
    private static final int OP_CHECKMULTISIG = 0xae;

    private final byte[] signable;
    private final Map<Bytes, Optional<Bytes>> signers = new HashMap<>();
    private final Map<List<Bytes>, Boolean> blsResults = new HashMap<>();

    SignatureChecks(byte[] signable) {
        this.signable = signable;
    }

    boolean isBy(IdentityKey key, Bytes signature) {
        if (key.type() == KeyType.BLS12_381) {
            return blsResults.computeIfAbsent(
                    List.of(key.data(), signature),
                    pair -> new JavaBls().verify(key.data().toArray(), signable, signature.toArray()));
        }
        return signer(signature)
                .map(found -> key.type() == KeyType.ECDSA_HASH160 ? hash(found) : found)
                .filter(key.data()::equals)
                .isPresent();
    }

    /** Whether a witness may spend from an address: by its key, or by enough keys of its script. */
    boolean spends(PlatformAddress address, Signatures.Witness witness) {
        Bytes hash = Bytes.of(address.bytes().toArray(), 1, PlatformAddress.SIZE - 1);
        if (address.isKeyHash()) {
            return witness.script().isEmpty()
                    && signer(witness.signatures().get(0))
                            .filter(key -> hash(key).equals(hash))
                            .isPresent();
        }
        return witness.script()
                .filter(script -> hash(script).equals(hash) && satisfies(script, witness.signatures()))
                .isPresent();
    }

    /** The only script that nodes run is "m, the keys, n, CHECKMULTISIG", with signatures in the order of the keys. */
    private boolean satisfies(Bytes script, List<Bytes> signatures) {
        byte[] bytes = script.toArray();
        List<Bytes> keys = new ArrayList<>();
        int at = 1;
        for (; at + KEY_SIZE < bytes.length && bytes[at] == KEY_SIZE; at += KEY_SIZE + 1) {
            keys.add(Bytes.of(bytes, at + 1, KEY_SIZE));
        }
        if (at + 2 != bytes.length || bytes[at] != OP_0 + keys.size() || (bytes[at + 1] & 0xff) != OP_CHECKMULTISIG) {
            return false;
        }
        // Wallets lead with a dummy, as Core's scripts need.
        List<Bytes> given =
                signatures.stream().filter(signature -> signature.size() > 1).toList();
        int matched = 0;
        for (Bytes key : keys) {
            if (matched < given.size() && signer(given.get(matched)).equals(Optional.of(key))) {
                matched++;
            }
        }
        int needed = bytes[0] - OP_0;
        return needed >= 1 && matched >= needed;
    }

    private Optional<Bytes> signer(Bytes signature) {
        return signers.computeIfAbsent(signature, key -> recover(key.toArray()));
    }

    private Optional<Bytes> recover(byte[] signature) {
        if (signature.length != ECDSA_SIZE || signature[0] < FIRST_HEADER || signature[0] > FIRST_HEADER + 3) {
            return Optional.empty();
        }
        BigInteger r = new BigInteger(1, signature, 1, 32);
        BigInteger s = new BigInteger(1, signature, 33, 32);
        if (r.signum() == 0 || r.compareTo(ORDER) >= 0 || s.signum() == 0 || s.compareTo(ORDER.shiftRight(1)) > 0) {
            return Optional.empty();
        }
        return Curves.secp256k1()
                .recover(
                        Arrays.copyOfRange(signature, 1, ECDSA_SIZE),
                        signature[0] - FIRST_HEADER,
                        Hashes.doubleSha256(signable))
                .map(Bytes::of);
    }

    private static Bytes hash(Bytes bytes) {
        return Bytes.of(Hashes.hash160(bytes.toArray()));
    }
}
