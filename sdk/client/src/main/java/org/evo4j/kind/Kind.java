package org.evo4j.kind;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.WriteRequest;

/**
 * An operation that is one transition: beside its request, how the state shows whether it ran. No other code asks what type a transition has.
 */
public interface Kind<R extends WriteRequest> extends RequestKind<R> {
    /** Whether these bytes are of this kind. The methods that take signed bytes require it. */
    boolean matches(SignedTransition signed);

    Lane lane(SignedTransition signed);

    /** The signature of whoever pays. */
    default Bytes signature(SignedTransition signed) {
        return signed.signature();
    }

    /** Where the write lands. */
    StateKey key(SignedTransition signed);

    /** The document that shows the write, if that is not where it lands. */
    default StateKey evidence(SignedTransition signed) {
        return key(signed);
    }

    /** What a cache must forget once it has run. */
    default StateKey changes(SignedTransition signed) {
        return key(signed);
    }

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

    /** Whether its target is a position in an index, which holds no id. Another write can then leave just the same state. */
    default boolean isIndexOnly(SignedTransition signed, ProvedState state) {
        return false;
    }

    /** The ids that the write makes or changes, under their names in JSON. */
    default Map<String, Object> names(SignedTransition signed) {
        StateKey key = key(signed);
        return Map.of(key.documentId().isPresent() ? "documentId" : "contractId", key.id());
    }

    /** The credits that a payment takes, with its least fee. Other writes count as 0, since nodes check their cost. */
    default long cost(SignedTransition signed) {
        return 0;
    }

    default Optional<TokenUse> tokenUse(SignedTransition signed) {
        return Optional.empty();
    }

    /** Whether it can run and still leave the decision to others: to a group, or to a vote. */
    default boolean mayAwaitOthers(SignedTransition signed) {
        return false;
    }

    /** Whether a state that has this write's record, or {@code NO_TRACE}, shows that another under its nonce did not spend that. */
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
