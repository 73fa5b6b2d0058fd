package org.evo4j.kind;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.ValidationException;
import org.evo4j.client.RefusedException;
import org.evo4j.client.WriteOptions;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.WriteRequest;

/**
 * All that is particular to one operation: how its request is checked and stored, and how the state shows whether it
 * ran. No other code asks what type a transition has.
 */
public interface Kind<R extends WriteRequest> {
    /** Outboxes store this name, so it never changes. */
    String name();

    /** What users call it, such as {@code documentCreate}. */
    String operation();

    Class<R> requestType();

    /** Whether these bytes are of this kind. The methods that take signed bytes require it. */
    boolean matches(SignedTransition signed);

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

    /** The stored payload in a form that is equal whenever its meaning is. */
    default Object meaning(Intent intent) {
        return intent.payload();
    }

    Lane lane(SignedTransition signed);

    /** Where the write lands. */
    StateKey key(SignedTransition signed);

    /** Where it or another version of it may land. */
    default List<StateKey> possibleKeys(SignedTransition signed) {
        return List.of(key(signed));
    }

    /** The same operation, to be signed again. */
    UnsignedWrite again(SignedTransition signed, WriteContext context);

    /** A value that is equal for two writes that do the same, whatever their fee, key and entropy. */
    Object effect(SignedTransition signed);

    /** Compares the write with the state. Reads that matter only once the nonce is closed are left out before. */
    TargetState compare(SignedTransition signed, ProvedState state, boolean nonceClosed);

    default IdSource idSource(SignedTransition signed) {
        return IdSource.EXISTING;
    }

    /** The ids that the write makes or changes, under their names in JSON. */
    default Map<String, Object> names(SignedTransition signed) {
        StateKey key = key(signed);
        return Map.of(key.documentId().isPresent() ? "documentId" : "contractId", key.id());
    }

    /** What its stored writes must wait for each other on, beside a document or a contract. */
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

    /** The credits that a payment takes, with its least fee. Other writes count as 0, since nodes check their cost. */
    default long cost(SignedTransition signed) {
        return 0;
    }

    /** The same for a request. It throws if that breaks a rule. */
    default long cost(R request, Identifier authorId) {
        return 0;
    }

    /** Whether a state in which this write has {@code NO_TRACE} shows that another under its nonce did not spend that. */
    default boolean rulesOut(SignedTransition signed, SignedTransition other) {
        return false;
    }

    /** Whether this protocol refuses the bytes for a reason that signing again removes. */
    default boolean isOutdated(SignedTransition signed, ProtocolVersion protocol) {
        return false;
    }

    /** Whether some failure in a block leaves the nonce open, so that the same bytes could be charged for again. */
    default boolean failureKeepsNonce(ProtocolVersion protocol) {
        return false;
    }

    /** Whether a failure with this error may. A duplicate spends the nonce at every protocol. */
    default boolean failureKeepsNonce(ProtocolVersion protocol, ConsensusError error) {
        return failureKeepsNonce(protocol) && error.kind() != ErrorKind.DUPLICATE_UNIQUE_INDEX;
    }

    /** Whether only a network with the unreleased contract transitions takes these bytes. */
    default boolean isUnreleased(SignedTransition signed) {
        return false;
    }
}
