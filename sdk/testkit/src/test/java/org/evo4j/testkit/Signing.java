package org.evo4j.testkit;

import java.util.List;
import java.util.stream.IntStream;
import org.evo4j.Bytes;
import org.evo4j.codec.Hashes;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.Signatures;
import org.evo4j.funds.SignedFunds;
import org.evo4j.signing.PrivateKeySigner;
import org.evo4j.transition.SignedTransition;

/** Signs transitions of identities and credits, valid or not. */
final class Signing {
    private Signing() {}

    static Bytes signature(PrivateKeySigner signer, FundsTransition transition) {
        return Bytes.of(signer.sign(Hashes.doubleSha256(transition.signableBytes())));
    }

    static SignedTransition byKey(FundsTransition transition, long keyId, PrivateKeySigner signer, TestKey... newKeys) {
        return SignedTransition.of(new SignedFunds(
                transition,
                new Signatures(keyId, signature(signer, transition), ofNewKeys(transition, newKeys), List.of())));
    }

    static SignedTransition payment(TestIdentity sender, FundsTransition transition) {
        return byKey(transition, 2, sender.transferSigner());
    }

    /** The spenders sign the inputs, in that order. */
    static SignedTransition spend(FundsTransition transition, List<TestKey> spenders, TestKey... newKeys) {
        return witnessed(
                transition,
                spenders.stream()
                        .map(key -> Signatures.Witness.of(signature(key.signer(), transition)))
                        .toList(),
                newKeys);
    }

    static SignedTransition witnessed(
            FundsTransition transition, List<Signatures.Witness> witnesses, TestKey... newKeys) {
        return SignedTransition.of(
                new SignedFunds(transition, new Signatures(0, Bytes.EMPTY, ofNewKeys(transition, newKeys), witnesses)));
    }

    /** New keys beyond the signers get no signature. */
    private static List<Bytes> ofNewKeys(FundsTransition transition, TestKey... signers) {
        return IntStream.range(0, transition.newKeys().size())
                .mapToObj(i -> i < signers.length ? signature(signers[i].signer(), transition) : Bytes.EMPTY)
                .toList();
    }
}
