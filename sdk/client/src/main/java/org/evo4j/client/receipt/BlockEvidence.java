package org.evo4j.client.receipt;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Evo4jException;
import org.evo4j.block.BlockProof;
import org.evo4j.block.ProvedTransition;
import org.evo4j.client.Stage;
import org.evo4j.client.read.BlockAnswer;
import org.evo4j.client.read.Method;
import org.evo4j.codec.Hashes;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.proof.Inclusion;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Value;
import org.evo4j.verify.Verified;
import org.evo4j.verify.Verifier;
import org.evo4j.verify.WriteClaims;

/** A proof of transitions in one block. */
record BlockEvidence(BlockAnswer answer) implements Evidence {
    @Override
    public Method method() {
        return answer.method();
    }

    @Override
    public Bytes request() {
        return answer.request();
    }

    @Override
    public Bytes response() {
        return answer.response();
    }

    @Override
    public Optional<Bytes> contract() {
        return Optional.empty();
    }

    @Override
    public Verified<Value> verify(Optional<Bytes> transition, Verifier verifier) {
        return answer.verify(verifier)
                .map(proved -> transition.isEmpty()
                        ? new Value.Array(
                                proved.stream().map(BlockEvidence::describe).toList())
                        : describe(find(proved, transition.get()).orElseThrow(() -> notListed(transition.get()))));
    }

    @Override
    public Receipt.Proves proves(Bytes transition, Verifier verifier) {
        return inclusion(transition)
                .map(found -> found.succeeded() ? Receipt.Proves.WRITE_RAN : Receipt.Proves.WRITE_FAILED)
                .orElse(Receipt.Proves.STATE);
    }

    /** A block does not say whether a signature completed its group, nor what unknown bytes began. */
    @Override
    public Stage stage(Bytes transition, Verifier verifier) {
        if (inclusion(transition).filter(Inclusion::succeeded).isEmpty()) {
            return Stage.UNKNOWN;
        }
        SignedTransition signed = SignedTransition.fromBytes(transition.toArray());
        if (signed.groupActionId().isPresent() || Kinds.find(signed).isEmpty()) {
            return Stage.UNKNOWN;
        }
        return WriteClaims.entersVote(signed) ? Stage.VOTE_OPEN : Stage.COMPLETE;
    }

    @Override
    public Optional<Inclusion> inclusion(Bytes transition) {
        BlockProof proof = answer.unverified();
        return find(proof.claimed(), transition).map(found -> found.in(proof.block()));
    }

    /** Up to protocol 11 a failure may leave its nonce unspent, so bytes can be there twice. Their success counts. */
    private static Optional<ProvedTransition> find(List<ProvedTransition> listed, Bytes transition) {
        return listed.stream()
                .filter(entry -> entry.bytes().equals(transition))
                .reduce((first, later) -> later.code() == 0 ? later : first);
    }

    private static Value describe(ProvedTransition proved) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("hash", proved.hash().toHex());
        fields.put("code", proved.code());
        fields.put("fee", proved.fee());
        return Value.of(fields);
    }

    private static Evo4jException notListed(Bytes transition) {
        return new Evo4jException(
                "the proof holds, but does not list transition " + Bytes.of(Hashes.sha256(transition.toArray())));
    }
}
