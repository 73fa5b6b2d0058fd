package org.evo4j.kind;

import java.util.function.Supplier;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.client.WriteOptions;
import org.evo4j.contract.Reference;
import org.evo4j.document.ReferencedEntity;

/**
 * What checking a request takes, beside the request.
 *
 * @param random gives 32 random bytes
 * @param draftTransitions whether contracts are written with the unreleased transitions
 */
public record WriteContext(
        Identifier authorId,
        WriteOptions options,
        ProtocolVersion protocol,
        ProvedState state,
        Supplier<Bytes> random,
        boolean draftTransitions) {
    /** Whether these options leave nothing that a write must read from the network. */
    public static boolean isOffline(WriteOptions options) {
        return options.nonce().isPresent() && options.key().isPresent();
    }

    /** Whether an identity that a write names is to be checked, and is proved not to exist. */
    public boolean lacksIdentity(Identifier id) {
        return options.checksReferences() && !state.exists(new ReferencedEntity("", Reference.Target.IDENTITY, id));
    }
}
