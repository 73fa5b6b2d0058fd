package org.evo4j.kind;

import java.util.List;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.ValidationException;
import org.evo4j.client.RefusedException;
import org.evo4j.client.WriteOptions;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.WriteRequest;

/** How one sort of request is checked and stored. */
public interface RequestKind<R extends WriteRequest> {
    /** Outboxes store this name, so it never changes. */
    String name();

    /** What users call it, such as {@code documentCreate}. */
    String operation();

    Class<R> requestType();

    default boolean accepts(WriteRequest request) {
        return requestType().isInstance(request);
    }

    /**
     * Applies every rule, so that no nonce is taken for a write that is bound to fail.
     *
     * @throws ValidationException if the request breaks a rule
     * @throws RefusedException if the state rules it out
     */
    UnsignedWrite check(R request, WriteContext context);

    /** Applies the rules that need no network, if they are worth applying before the write is stored. */
    default void checkOffline(R request, Identifier authorId, WriteOptions options) {}

    Intent store(R request, Identifier authorId);

    /** Makes the request again, against the state as it is now. */
    R restore(Intent intent, ProvedState state);

    /** Completes an intent that names its document by an earlier write, from that write's bytes. */
    default Intent after(Intent intent, SignedTransition earlier) {
        return intent;
    }

    /** The stored document id and payload, in a form that is equal whenever their meaning is. */
    default Object meaning(Intent intent) {
        return List.of(intent.documentId(), intent.payload());
    }

    /** What its stored writes must wait for each other on, beside a document. The intent may hold signed bytes. */
    default Optional<String> subject(Intent intent) {
        return Optional.empty();
    }

    /** Whether it is a payment, which neither takes a nonce that another write has had, nor passes its own on. */
    default boolean bindsNonce() {
        return false;
    }

    /** Whether only its nonce can show that it ran. */
    default boolean needsSoleWriter() {
        return false;
    }

    /** The credits that a payment takes, with its least fee. It throws if that breaks a rule. */
    default long cost(R request, Identifier authorId) {
        return 0;
    }

    /** The intent may hold signed bytes. */
    default Optional<TokenUse> tokenUse(Intent intent) {
        return Optional.empty();
    }
}
