package org.evo4j.client.receipt;

import java.util.Optional;
import java.util.function.Supplier;
import org.evo4j.Bytes;
import org.evo4j.client.Stage;
import org.evo4j.client.read.Method;
import org.evo4j.client.read.Recording;
import org.evo4j.contract.DataContract;
import org.evo4j.index.EntryWrite;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.proof.Inclusion;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Value;
import org.evo4j.verify.Verified;
import org.evo4j.verify.Verifier;

/** A proof of the state at one block. */
record StateEvidence(Method method, Bytes request, Bytes response, Supplier<Optional<Bytes>> contractBytes)
        implements Evidence {
    @Override
    public Optional<Bytes> contract() {
        return contractBytes.get();
    }

    @Override
    public Verified<Value> verify(Optional<Bytes> transition, Verifier verifier) {
        return recording(transition).verify(verifier);
    }

    @Override
    public Receipt.Proves proves(Bytes transition, Verifier verifier) {
        SignedTransition signed = SignedTransition.fromBytes(transition.toArray());
        boolean idUsesNonce = Kinds.find(signed)
                .filter(kind -> kind.idSource(signed).usesNonce())
                .isPresent();
        return idUsesNonce && !isIndexOnly(signed) && showsWhatItMade(transition, verifier)
                ? Receipt.Proves.WRITE_RAN
                : Receipt.Proves.STATE;
    }

    /** The entry of such a document holds no id. */
    private boolean isIndexOnly(SignedTransition signed) {
        return contract()
                .filter(bytes -> EntryWrite.isIn(DataContract.fromBytes(bytes.toArray()), signed))
                .isPresent();
    }

    /** A signer of a group's action, or a contender of a finished vote, is named by its identity alone. */
    private boolean showsWhatItMade(Bytes transition, Verifier verifier) {
        return method != Method.GROUP_ACTION_SIGNERS
                && (method != Method.VOTE_STATE || stage(transition, verifier) == Stage.VOTE_OPEN);
    }

    @Override
    public Stage stage(Bytes transition, Verifier verifier) {
        return recording(Optional.of(transition)).stage(verifier);
    }

    @Override
    public Optional<Inclusion> inclusion(Bytes transition) {
        return Optional.empty();
    }

    private Recording recording(Optional<Bytes> transition) {
        return new Recording(
                method,
                request,
                response,
                contract().map(Bytes::toArray).map(DataContract::fromBytes).orElse(null),
                transition.map(Bytes::toArray).map(SignedTransition::fromBytes).orElse(null));
    }
}
