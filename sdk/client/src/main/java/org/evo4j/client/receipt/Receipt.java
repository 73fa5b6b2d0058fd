package org.evo4j.client.receipt;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Evo4jException;
import org.evo4j.Network;
import org.evo4j.client.Stage;
import org.evo4j.client.read.Answer;
import org.evo4j.client.read.BlockAnswer;
import org.evo4j.client.read.Method;
import org.evo4j.contract.DataContract;
import org.evo4j.proof.Inclusion;
import org.evo4j.proof.QuorumKeys;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.evo4j.verify.Verified;
import org.evo4j.verify.Verifier;
import org.jspecify.annotations.Nullable;

/**
 * A node's proved answer, with all that is needed to check it again offline: a proof of the state at one block, or,
 * from protocol 15, of the transitions in one block. Immutable.
 *
 * <p>A receipt brings its own quorum key and contract. One from a stranger counts only if you know that key to be the
 * network's: check it with {@link #verify(Network, QuorumKeys)}.
 */
public final class Receipt {
    private final Evidence evidence;
    private final Signatory signatory;
    private final Optional<Bytes> transition;

    /** What a block's receipt has attached. It has no transition of its own, and is read with this one's. */
    private final Optional<Receipt> state;

    /**
     * What a receipt shows, if it verifies.
     *
     * @since 0.2.0
     */
    public enum Proves {
        /** The state at one block. If the receipt names a write, the state is what that write leaves, but another write could have left it too. */
        STATE,
        /**
         * That a version of its write ran: a block holds its bytes and their success, or the state holds a document or
         * contract whose id no other nonce could have made.
         */
        WRITE_RAN,
        /** That its write failed and was charged: a block holds its bytes and an error's code. */
        WRITE_FAILED;

        /** Returns its name in JSON: {@code state}, {@code write-ran} or {@code write-failed}. */
        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    private record Signatory(String chainId, int quorumType, Bytes key) {
        static Signatory of(Verified<?> verified) {
            return new Signatory(verified.block().chainId(), verified.quorumType(), verified.quorumKey());
        }

        Verifier verifier() {
            return new Verifier(chainId, quorumType, (type, hash) -> Optional.of(key));
        }
    }

    private Receipt(Evidence evidence, Signatory signatory, Optional<Bytes> transition, Optional<Receipt> state) {
        this.evidence = evidence;
        this.signatory = signatory;
        this.transition = transition;
        this.state = state;
    }

    /**
     * Records a verified answer. The client calls this; its parameters are not public API.
     *
     * @param transition the write whose effect the answer shows, if any
     */
    public static Receipt of(Answer<?> answer, Verified<?> verified, @Nullable SignedTransition transition) {
        // Most receipts are never saved, so they share the contract rather than each holding its bytes.
        Optional<DataContract> contract = answer.contract();
        Evidence evidence = new StateEvidence(
                answer.method(),
                answer.request(),
                answer.response(),
                () -> contract.map(DataContract::toBytes).map(Bytes::of));
        return new Receipt(evidence, Signatory.of(verified), bytesOf(transition), Optional.empty());
    }

    /**
     * Records a verified block. The client calls this; its parameters are not public API.
     *
     * @param transition a write that the answer lists, if any
     * @since 0.2.0
     */
    public static Receipt of(BlockAnswer answer, Verified<?> verified, @Nullable SignedTransition transition) {
        return new Receipt(new BlockEvidence(answer), Signatory.of(verified), bytesOf(transition), Optional.empty());
    }

    /**
     * Reads what {@link #toJson} writes. Other members are ignored.
     *
     * @throws DecodeException naming a member that is missing or malformed
     */
    public static Receipt fromJson(String json) {
        Value record = Json.parse(json);
        Signatory signatory = signatory(record);
        Evidence evidence = evidence(record);
        return new Receipt(
                evidence,
                signatory,
                optionalHex(record, "transitionHex"),
                optional(record, "state")
                        .filter(nested -> evidence.method().provesBlock())
                        .map(Receipt::attachedState));
    }

    private static Receipt attachedState(Value record) {
        Evidence evidence = evidence(record);
        if (evidence.method().provesBlock()) {
            throw new DecodeException("a receipt's member state needs a proof of the state, not of a block");
        }
        return new Receipt(evidence, signatory(record), Optional.empty(), Optional.empty());
    }

    private static Evidence evidence(Value record) {
        Method method = Method.named(text(record, "method"));
        Bytes request = hex(record, "requestHex");
        Bytes response = hex(record, "responseHex");
        Optional<Bytes> contract = optionalHex(record, "contractHex");
        return method.provesBlock()
                ? new BlockEvidence(new BlockAnswer(method, request, response))
                : new StateEvidence(method, request, response, () -> contract);
    }

    private static Signatory signatory(Value record) {
        int quorumType = record.get("quorumType")
                .flatMap(Value::asInteger)
                .filter(number -> number.signum() >= 0 && number.bitLength() <= 8)
                .orElseThrow(() -> new DecodeException("a receipt needs quorumType, a number from 0 to 255"))
                .intValue();
        return new Signatory(text(record, "chainId"), quorumType, hex(record, "quorumPublicKeyHex"));
    }

    /** Returns the line that {@code evo4j verify} takes. */
    public String toJson() {
        return Json.write(toMap());
    }

    /**
     * Returns the members of that JSON.
     *
     * @since 0.2.0
     */
    @JsonValue
    public Map<String, Object> toMap() {
        Map<String, Object> map = new LinkedHashMap<>();
        map.put("proves", proves().label());
        map.put("method", evidence.method().rpcName());
        map.put("requestHex", evidence.request().toHex());
        map.put("responseHex", evidence.response().toHex());
        map.put("chainId", signatory.chainId());
        map.put("quorumType", signatory.quorumType());
        map.put("quorumPublicKeyHex", signatory.key().toHex());
        evidence.contract().ifPresent(bytes -> map.put("contractHex", bytes.toHex()));
        transition.ifPresent(bytes -> map.put("transitionHex", bytes.toHex()));
        state.ifPresent(attached -> map.put("state", attached.toMap()));
        return Collections.unmodifiableMap(map);
    }

    /**
     * Returns what it shows if it verifies. That follows from its bytes, whatever its JSON claims, and is
     * {@link Proves#STATE} if it names no write.
     *
     * @since 0.2.0
     */
    public Proves proves() {
        return aboutItsWrite(bytes -> evidence.proves(bytes, signatory.verifier()), Proves.STATE);
    }

    /**
     * Returns its write's block, result and fee, if it verifies. Only a block's receipt has them. No signature is
     * checked here.
     *
     * @since 0.2.0
     */
    public Optional<Inclusion> inclusion() {
        return aboutItsWrite(evidence::inclusion, Optional.empty());
    }

    /**
     * Returns what remained after its write ran, as of its block or its {@linkplain #withState attached state}, if it
     * verifies. That follows from its bytes, and is {@link Stage#UNKNOWN} if it names no write, or one that failed.
     *
     * @since 0.2.0
     */
    public Stage stage() {
        Receipt source = state.filter(attached -> proves() == Proves.WRITE_RAN).orElse(this);
        return aboutItsWrite(bytes -> source.evidence.stage(bytes, source.signatory.verifier()), Stage.UNKNOWN);
    }

    private <T> T aboutItsWrite(Function<Bytes, T> question, T otherwise) {
        try {
            return transition.map(question).orElse(otherwise);
        } catch (Evo4jException unreadable) {
            return otherwise;
        }
    }

    /**
     * Returns the same answer as a receipt for another write that it shows, or with {@code null}, for none.
     *
     * @since 0.2.0
     */
    public Receipt withTransition(@Nullable SignedTransition write) {
        return new Receipt(evidence, signatory, bytesOf(write), state);
    }

    /**
     * Returns this block's receipt with a proof of the state that its write left, which says what a block cannot: how
     * a group's action or a vote stands. Both must then verify, for this receipt's write, and the verdict is
     * the state's.
     *
     * @throws IllegalArgumentException unless this is a block's receipt and the other is not
     * @since 0.2.0
     */
    public Receipt withState(Receipt stateReceipt) {
        if (!evidence.method().provesBlock() || stateReceipt.evidence.method().provesBlock()) {
            throw new IllegalArgumentException(
                    "only a block's receipt takes one of the state; cannot attach a " + stateReceipt + " to a " + this);
        }
        return new Receipt(evidence, signatory, transition, Optional.of(stateReceipt.withTransition(null)));
    }

    /** Returns the public key of the quorum that is said to have signed. An attached state brings a key of its own. */
    public Bytes quorumPublicKey() {
        return signatory.key();
    }

    /**
     * Checks the proof and its signature under the receipt's own key, however old they are. For a write, the proved
     * block must also hold its bytes, or the proved state be exactly what it leaves.
     */
    public Verdict verify() {
        return verifyEach(Signatory::verifier);
    }

    /** Checks as {@link #verify()} does, but for your own network and under your own source of keys. */
    public Verdict verify(Network network, QuorumKeys keys) {
        return verify(new Verifier(network.chainId(), network.quorumType(), keys));
    }

    Verdict verify(Verifier verifier) {
        return verifyEach(any -> verifier);
    }

    private Verdict verifyEach(Function<Signatory, Verifier> verifiers) {
        try {
            Verified<Value> verified = evidence.verify(transition, verifiers.apply(signatory));
            Verified<Value> shown =
                    state.map(attached -> verifyState(attached, verifiers)).orElse(verified);
            return new Verdict.Proved(shown.root(), shown.block(), shown.value());
        } catch (Evo4jException e) {
            return new Verdict.Refused(String.valueOf(e.getMessage()));
        }
    }

    /** Another quorum may have signed the state, but for the same chain. */
    private Verified<Value> verifyState(Receipt attached, Function<Signatory, Verifier> verifiers) {
        Signatory signer = new Signatory(signatory.chainId(), signatory.quorumType(), attached.signatory.key());
        try {
            return attached.evidence.verify(transition, verifiers.apply(signer));
        } catch (Evo4jException e) {
            throw new Evo4jException("in the attached state, " + e.getMessage(), e);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Receipt that
                && signatory.equals(that.signatory)
                && transition.equals(that.transition)
                && state.equals(that.state)
                && (evidence.equals(that.evidence) || hasSameBytes(that.evidence));
    }

    private boolean hasSameBytes(Evidence other) {
        return evidence.method() == other.method()
                && evidence.request().equals(other.request())
                && evidence.response().equals(other.response())
                && evidence.contract().equals(other.contract());
    }

    @Override
    public int hashCode() {
        // A block's response can have megabytes, and is shared by many receipts.
        return Objects.hash(evidence.request(), evidence.response().size(), transition);
    }

    /** Names the method and the chain. */
    @Override
    public String toString() {
        return "receipt of " + evidence.method().rpcName() + " on " + Json.printable(signatory.chainId());
    }

    private static Optional<Bytes> bytesOf(@Nullable SignedTransition write) {
        return Optional.ofNullable(write).map(SignedTransition::toBytes).map(Bytes::of);
    }

    private static String text(Value record, String member) {
        return record.get(member)
                .flatMap(Value::asText)
                .orElseThrow(() -> new DecodeException("a receipt needs the text member " + member));
    }

    private static Bytes hex(Value record, String member) {
        String text = text(record, member);
        try {
            return Bytes.fromHex(text);
        } catch (DecodeException e) {
            throw new DecodeException(member + " needs an even number of hex digits", e);
        }
    }

    private static Optional<Bytes> optionalHex(Value record, String member) {
        return optional(record, member).map(value -> hex(record, member));
    }

    private static Optional<Value> optional(Value record, String member) {
        return record.get(member).filter(value -> !(value instanceof Value.Null));
    }
}
