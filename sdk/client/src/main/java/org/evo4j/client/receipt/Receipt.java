package org.evo4j.client.receipt;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Evo4jException;
import org.evo4j.Network;
import org.evo4j.client.Stage;
import org.evo4j.client.read.Answer;
import org.evo4j.client.read.Method;
import org.evo4j.client.read.Recording;
import org.evo4j.contract.DataContract;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.proof.QuorumKeys;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.evo4j.verify.Verified;
import org.evo4j.verify.Verifier;
import org.jspecify.annotations.Nullable;

/**
 * A node's proved answer, with all that is needed to check it again offline. Immutable.
 *
 * <p>A receipt brings its own quorum key and contract. One from a stranger counts only if you know that key to be the
 * network's: check it with {@link #verify(Network, QuorumKeys)}.
 */
public final class Receipt {
    private final Method method;
    private final Bytes request;
    private final Bytes response;
    private final Signatory signatory;
    private final Supplier<Optional<Bytes>> contractBytes;
    private final Optional<Bytes> transition;

    /**
     * What a receipt shows, if it verifies.
     *
     * @since 0.2.0
     */
    public enum Proves {
        /** The state at one block. If the receipt names a write, the state is what that write leaves, but another write could have left it too. */
        STATE,
        /** That a version of its write ran: the state holds a document or contract whose id no other nonce could have made. */
        WRITE_RAN;

        /** Returns its name in JSON: {@code state} or {@code write-ran}. */
        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    private record Signatory(String chainId, int quorumType, Bytes key) {}

    private Receipt(
            Method method,
            Bytes request,
            Bytes response,
            Signatory signatory,
            Supplier<Optional<Bytes>> contractBytes,
            Optional<Bytes> transition) {
        this.method = method;
        this.request = request;
        this.response = response;
        this.signatory = signatory;
        this.contractBytes = contractBytes;
        this.transition = transition;
    }

    /**
     * Records a verified answer. The client calls this; its parameters are not public API.
     *
     * @param transition the write whose effect the answer shows, if any
     */
    public static Receipt of(Answer<?> answer, Verified<?> verified, @Nullable SignedTransition transition) {
        // Most receipts are never saved, so they share the contract rather than each holding its bytes.
        Optional<DataContract> contract = answer.contract();
        return new Receipt(
                answer.method(),
                answer.request(),
                answer.response(),
                new Signatory(verified.block().chainId(), verified.quorumType(), verified.quorumKey()),
                () -> contract.map(DataContract::toBytes).map(Bytes::of),
                Optional.ofNullable(transition).map(SignedTransition::toBytes).map(Bytes::of));
    }

    /**
     * Reads what {@link #toJson} writes. Other members are ignored.
     *
     * @throws DecodeException naming a member that is missing or malformed
     */
    public static Receipt fromJson(String json) {
        Value record = Json.parse(json);
        int quorumType = record.get("quorumType")
                .flatMap(Value::asInteger)
                .filter(number -> number.signum() >= 0 && number.bitLength() <= 8)
                .orElseThrow(() -> new DecodeException("a receipt needs quorumType, a number from 0 to 255"))
                .intValue();
        Optional<Bytes> contract = optionalHex(record, "contractHex");
        return new Receipt(
                Method.named(text(record, "method")),
                hex(record, "requestHex"),
                hex(record, "responseHex"),
                new Signatory(text(record, "chainId"), quorumType, hex(record, "quorumPublicKeyHex")),
                () -> contract,
                optionalHex(record, "transitionHex"));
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
        map.put("method", method.rpcName());
        map.put("requestHex", request.toHex());
        map.put("responseHex", response.toHex());
        map.put("chainId", signatory.chainId());
        map.put("quorumType", signatory.quorumType());
        map.put("quorumPublicKeyHex", signatory.key().toHex());
        contractBytes.get().ifPresent(bytes -> map.put("contractHex", bytes.toHex()));
        transition.ifPresent(bytes -> map.put("transitionHex", bytes.toHex()));
        return Collections.unmodifiableMap(map);
    }

    /**
     * Returns what it shows if it verifies. That follows from its bytes, whatever its JSON claims.
     *
     * @since 0.2.0
     */
    public Proves proves() {
        try {
            return showsWhatTheWriteMade()
                            && transition
                                    .map(bytes -> SignedTransition.fromBytes(bytes.toArray()))
                                    .filter(signed -> Kinds.find(signed)
                                            .filter(kind ->
                                                    kind.idSource(signed).usesNonce())
                                            .isPresent())
                                    .isPresent()
                    ? Proves.WRITE_RAN
                    : Proves.STATE;
        } catch (Evo4jException unreadable) {
            return Proves.STATE;
        }
    }

    /** A signer of a group's action, or a contender of a finished vote, is named by its identity alone. */
    private boolean showsWhatTheWriteMade() {
        return method != Method.GROUP_ACTION_SIGNERS && (method != Method.VOTE_STATE || stage() == Stage.VOTE_OPEN);
    }

    /**
     * Returns what remained after its write ran, as of its block, if it verifies. That follows from its bytes, and is
     * {@link Stage#UNKNOWN} if it names no write.
     *
     * @since 0.2.0
     */
    public Stage stage() {
        try {
            return recording().stage(ownVerifier());
        } catch (Evo4jException unreadable) {
            return Stage.UNKNOWN;
        }
    }

    /**
     * Returns the same answer as a receipt for another write that it shows, or with {@code null}, for none.
     *
     * @since 0.2.0
     */
    public Receipt withTransition(@Nullable SignedTransition write) {
        return new Receipt(
                method,
                request,
                response,
                signatory,
                contractBytes,
                Optional.ofNullable(write).map(SignedTransition::toBytes).map(Bytes::of));
    }

    /** Returns the public key of the quorum that is said to have signed. */
    public Bytes quorumPublicKey() {
        return signatory.key();
    }

    /**
     * Checks the proof and its signature under the receipt's own key, however old they are. For a write, the proved
     * state must also be exactly what the transition leaves.
     */
    public Verdict verify() {
        return verify(ownVerifier());
    }

    /** Checks as {@link #verify()} does, but for your own network and under your own source of keys. */
    public Verdict verify(Network network, QuorumKeys keys) {
        return verify(new Verifier(network.chainId(), network.quorumType(), keys));
    }

    Verdict verify(Verifier verifier) {
        try {
            Verified<Value> verified = recording().verify(verifier);
            return new Verdict.Proved(verified.root(), verified.block(), verified.value());
        } catch (Evo4jException e) {
            return new Verdict.Refused(String.valueOf(e.getMessage()));
        }
    }

    private Verifier ownVerifier() {
        return new Verifier(signatory.chainId(), signatory.quorumType(), (type, hash) -> Optional.of(signatory.key()));
    }

    private Recording recording() {
        return new Recording(
                method,
                request,
                response,
                contractBytes
                        .get()
                        .map(Bytes::toArray)
                        .map(DataContract::fromBytes)
                        .orElse(null),
                transition.map(Bytes::toArray).map(SignedTransition::fromBytes).orElse(null));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Receipt that
                && method == that.method
                && request.equals(that.request)
                && response.equals(that.response)
                && signatory.equals(that.signatory)
                && transition.equals(that.transition)
                && contractBytes.get().equals(that.contractBytes.get());
    }

    @Override
    public int hashCode() {
        return response.hashCode();
    }

    /** Names the method and the chain. */
    @Override
    public String toString() {
        return "receipt of " + method.rpcName() + " on " + Json.printable(signatory.chainId());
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
        return record.get(member)
                .filter(value -> !(value instanceof Value.Null))
                .map(value -> hex(record, member));
    }
}
