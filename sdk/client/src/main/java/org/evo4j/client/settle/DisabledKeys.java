package org.evo4j.client.settle;

import java.util.List;
import java.util.function.Supplier;
import org.evo4j.identity.Identity;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;
import org.evo4j.transition.SignedTransition;

/** The row of the recovery table that ends a payment under an open nonce. A disabled key is never enabled again. */
public final class DisabledKeys {
    private DisabledKeys() {}

    /**
     * Whether no version can ever run, and none has.
     *
     * @param versions all that were ever signed; one that is left out may have another key
     * @param after reads the nonce no earlier than all that {@code state} has read
     */
    public static boolean end(List<SignedTransition> versions, ProvedState state, Supplier<NonceState> after) {
        SignedTransition first = versions.get(0);
        return Kinds.of(first).bindsNonce()
                && !Kinds.lane(first).isOfAddress()
                && state.identity(first.ownerId())
                        .filter(identity ->
                                versions.stream().allMatch(version -> isDisabled(identity, version.keyId())))
                        .isPresent()
                && after.get().status(first.nonce()) == NonceState.Status.OPEN;
    }

    /** The key's id is not among the signed bytes, so the same key must not be enabled under another. */
    private static boolean isDisabled(Identity identity, long keyId) {
        return identity.key(keyId)
                .filter(signer -> identity.publicKeys().stream()
                        .noneMatch(
                                key -> key.disabledAt().isEmpty() && key.hash().equals(signer.hash())))
                .isPresent();
    }
}
